"""Units as headers and people write them, and what each is worth in ours."""

import re
import unicodedata
from dataclasses import dataclass


@dataclass(frozen=True)
class Unit:
    """`factor` turns a value into our unit of its dimension: per MWh, m/s, kW, kWh, kg, kg/h or W/m²."""

    label: str
    dimension: str
    factor: float = 1.0
    currency: str | None = None

    @property
    def is_amount(self) -> bool:
        """Whether a value is a total over its interval, and so is divided when the interval is."""
        return self.dimension in ("energy", "mass", "irradiation")


_NORMAL_CUBIC_METRE_KG = 0.08988  # Hydrogen at 0 °C and 1.01325 bar.
_SPELLINGS = {
    Unit("m/s", "speed"): "m/s ms-1 ms^-1 ms**-1 mps m/sec meters/second metres/second",
    Unit("km/h", "speed", 1 / 3.6): "km/h kmh kph kmph km/hr kmh-1",
    Unit("mph", "speed", 0.44704): "mph mp/h mi/h",
    Unit("knots", "speed", 1852 / 3600): "knots knot kn kt kts",
    Unit("W", "power", 1e-3): "w watt watts",
    Unit("kW", "power"): "kw",
    Unit("MW", "power", 1e3): "mw mwh/h megawatts",
    Unit("GW", "power", 1e6): "gw",
    Unit("Wh", "energy", 1e-3): "wh",
    Unit("kWh", "energy"): "kwh",
    Unit("MWh", "energy", 1e3): "mwh megawatthours",
    Unit("GWh", "energy", 1e6): "gwh",
    Unit("g", "mass", 1e-3): "g grams",
    Unit("kg", "mass"): "kg kgs kgh2 kilogram kilograms",
    Unit("t", "mass", 1e3): "t tonne tonnes",
    Unit("lb", "mass", 0.45359237): "lb lbs",
    Unit("Nm³", "mass", _NORMAL_CUBIC_METRE_KG): "nm3",
    Unit("kg/h", "flow"): "kg/h kg/hr kg/hour",
    Unit("kg/min", "flow", 60): "kg/min",
    Unit("kg/s", "flow", 3600): "kg/s",
    Unit("g/s", "flow", 3.6): "g/s",
    Unit("kg/day", "flow", 1 / 24): "kg/d kg/day",
    Unit("t/h", "flow", 1e3): "t/h",
    Unit("t/day", "flow", 1e3 / 24): "t/d t/day",
    Unit("Nm³/h", "flow", _NORMAL_CUBIC_METRE_KG): "nm3/h",
    Unit("W/m²", "irradiance"): "w/m2 w/m^2 wm-2 wm^-2 wm**-2 watt/m2 w/sqm wh/m2/h wh/m^2/h",
    Unit("MJ/m²/h", "irradiance", 1e6 / 3600): "mj/hr mj/m2/h mj/m2/hr mj/m^2/h mj/m^2/hr",  # NASA omits the m².
    Unit("MJ/m²/day", "irradiance", 1e6 / 86400): "mj/m2/day mj/m^2/day mj/m2/d",
    Unit("kWh/m²/day", "irradiance", 1e3 / 24): "kwh/m2/day kwh/m^2/day kwh/m2/d kw-hr/m^2/day",
    Unit("Wh/m²/day", "irradiance", 1 / 24): "wh/m2/day wh/m^2/day wh/m2/d",
    Unit("kW/m²", "irradiance", 1e3): "kw/m2 kw/m^2",
    Unit("Wh/m²", "irradiation"): "wh/m2 wh/m^2",
    Unit("kWh/m²", "irradiation", 1e3): "kwh/m2 kwh/m^2 kw-hr/m^2",
    Unit("kJ/m²", "irradiation", 1 / 3.6): "kj/m2 kj/m^2",
    Unit("J/m²", "irradiation", 1 / 3600): "j/m2 j/m^2 jm-2 jm**-2",
    Unit("J/cm²", "irradiation", 1e4 / 3600): "j/cm2 j/cm^2",
    Unit("MJ/m²", "irradiation", 1e6 / 3600): "mj/m2 mj/m^2",
    Unit("fraction", "share"): "fraction p.u. pu kw/kwp",
    Unit("W/kWp", "share", 1e-3): "w/kwp",
    Unit("%", "share", 0.01): "% percent",
    Unit("°C", "other"): "°c degc c celsius degreecelsius",
    Unit("°", "other"): "° deg degree degrees",
    Unit("hPa", "other"): "hpa mbar",
    Unit("Pa", "other"): "pa",
    Unit("bar", "other"): "bar",
    Unit("atm", "other"): "atm",
    Unit("mm", "other"): "mm",
}
_UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_CODES = (
    "aud bgn brl cad chf clp cny czk dkk eur gbp hkd huf inr isk jpy krw mxn nok nzd pln ron rsd sek sgd uah usd zar"
)
# A spelling, with its currency and its worth in that currency. "$", "kr" and "cent" each fit several currencies.
_MONEY = {code: (code.upper(), 1.0) for code in _CODES.split()} | {
    **dict.fromkeys(("€", "euro", "euros"), ("EUR", 1.0)),
    **dict.fromkeys(("p", "pence", "gbx"), ("GBP", 0.01)),
    **dict.fromkeys(("ct", "€ct", "€c", "c€", "ct€", "eurct", "eurocent", "snt"), ("EUR", 0.01)),
    **dict.fromkeys(("c", "¢", "cent", "cents"), ("cent", 0.01)),
    **dict.fromkeys(("øre", "öre", "ore"), ("kr", 0.01)),
    **{"£": ("GBP", 1.0), "$": ("$", 1.0), "us$": ("USD", 1.0), "a$": ("AUD", 1.0), "r$": ("BRL", 1.0)},
    **{"kr": ("kr", 1.0), "zł": ("PLN", 1.0), "tl": ("TRY", 1.0), "yen": ("JPY", 1.0), "rs": ("INR", 1.0)},
    **{"円": ("JPY", 1.0), "¥": ("¥", 1.0), "元": ("CNY", 1.0), "rmb": ("CNY", 1.0), "₹": ("INR", 1.0)},
    **{"원": ("KRW", 1.0), "₩": ("KRW", 1.0), "won": ("KRW", 1.0), "kč": ("CZK", 1.0), "₺": ("TRY", 1.0)},
    **{"c$": ("CAD", 1.0), "nz$": ("NZD", 1.0), "lei": ("RON", 1.0), "грн": ("UAH", 1.0), "rp.": ("CHF", 0.01)},
}
_DOLLARS = ("USD", "AUD", "CAD", "NZD", "SGD", "HKD")
_FAMILIES = {"$": _DOLLARS, "cent": (*_DOLLARS, "EUR"), "kr": ("DKK", "NOK", "SEK", "ISK"), "¥": ("JPY", "CNY")}
# Alone at the end of a name these are more often a label ("Turbine C", "Mast W") than a unit.
_UNITS_ONLY_IN_BRACKETS = ("c", "g", "t", "pa", "kt", "kn", "mm")
EXAMPLES = "EUR/MWh, p/kWh, m/s, km/h, knots, kW, MW, kWh, MWh, kg, kg/h, W/m2 or fraction"


def parse_unit(text: str) -> Unit | None:
    """The unit that the whole of `text` spells.

    >>> parse_unit("p / kWh")
    Unit(label='p/kWh', dimension='price', factor=10.0, currency='GBP')
    >>> parse_unit("0.1 m/s").factor
    0.1
    """
    plain = unicodedata.normalize("NFKC", text).casefold().replace("−", "-").strip(" ()[]")
    plain = re.sub(r"\s+", "", re.sub(r"(^|\s)(per|pro)\s", "/", plain))
    plain = re.sub(r"(?<=[kmg]w)(h?)_?(r|el?|ac)$", r"\1", plain)  # As in MWHr, MWhe and kWac.
    if scaled := re.fullmatch(r"(0\.0*1)(\D.*)", plain):
        unit = _UNITS.get(scaled[2])
        return unit and Unit(f"{scaled[1]} {unit.label}", unit.dimension, unit.factor * float(scaled[1]))
    price = re.fullmatch(r"(.*)/([km])wh", plain)
    if not price:
        return _UNITS.get(plain)
    money, energy, per_mwh = price[1], *(("kWh", 1000) if price[2] == "k" else ("MWh", 1))
    if money in ("", "currency"):
        return Unit(f"per {energy}", "price", per_mwh)
    is_foreign = not money.isascii() and not re.search(r"[a-z\d]", money) and len(money) < 5  # A currency's own sign.
    if money not in _MONEY and not is_foreign and not re.fullmatch(r"\W*[A-Z]{3}\s*/.*", text):
        return None
    currency, worth = _MONEY.get(money, (money.upper(), 1.0))
    return Unit(f"{currency if worth == 1 else money}/{energy}", "price", worth * per_mwh, currency)


def unit_in(name: str) -> Unit | None:
    """The unit that a header or a title holds.

    >>> [unit_in(name).label for name in ("Price [€/MWh]", "day_ahead_eur_mwh", "wind_speed_m_s", "Prices in p/kWh")]
    ['EUR/MWh', 'EUR/MWh', 'm/s', 'p/kWh']
    """
    for bracketed in reversed(re.findall(r"[(\[]([^()\[\]]*)[)\]]", name)):
        if unit := parse_unit(bracketed.split(",")[0]) or _unit_among_words(bracketed):
            return unit
    return _unit_among_words(name)


def _unit_among_words(name: str) -> Unit | None:
    spaced = re.sub(r"\s*/\s*", "/", re.sub(r"(?<=[a-z]{2})(?=[A-Z]{2}|kW)", " ", name))
    spaced = re.sub(r"(?i)(?<![a-z\d])([kmg])[ _](wh|(?<=k.)w)(?![a-z])", r"\1\2", spaced)  # kWh, split into words.
    words = [word for word in re.split(r"[\s_,;:'()\[\]]+", spaced.casefold()) if word]
    words = [part for word in words for part in _parts(word)]
    about_price = bool(re.search("price|preis|prix|pris|precio|cost|tariff", name, re.IGNORECASE))
    for end in range(len(words), 0, -1):
        last, before = words[end - 1], [word for word in words[: end - 1] if word != "per"]
        if last in ("mwh", "kwh") and before and before[-1] in _MONEY and (len(before[-1]) > 1 or about_price):
            return parse_unit(f"{before[-1]}/{last}")
        if last in ("mwh", "kwh") and (about_price or "per" in words[: end - 1]):
            money = [word for word in words if word in _MONEY and (len(word) > 1 or not word.isalpha())]
            return parse_unit(f"{money[0] if money else ''}/{last}")
        if before and (unit := _UNITS.get(f"{before[-1]}/{last}")):
            return unit
        label = last in _UNITS_ONLY_IN_BRACKETS or (last == "w" and (end < len(words) or not before))
        if not label and not last[0].isdigit() and (unit := parse_unit(last)):
            return (parse_unit(f"{before[-1]} {last}") if before and before[-1].startswith("0.") else None) or unit
    codes = [word for word in words if word.upper() in _CODES.upper().split() or word in ("€", "£", "$")]
    return Unit(_MONEY[codes[0]][0], "money", currency=_MONEY[codes[0]][0]) if codes else None


def _parts(word: str) -> list[str]:
    """A word cut at its slashes and hyphens, as in "power/kW". A ratio such as kWh/kg is neither of its units."""
    parts = [part for part in re.split("[/-]", word) if part]
    # Grams or an unknown currency per kWh are not kWh, as "Consumption/kWh" is.
    is_per_energy = bool(re.fullmatch(r"(\S{1,5}|\S*(co2|ghg)\S*)/[km]wh", word)) and not re.match(
        "load|wind|solar|pv|price|preis|prix|pris|cost|use", word
    )
    if parse_unit(word) or (
        "/" in word and parts and (parts[0] in _UNITS or is_per_energy) and not re.search(r"min|int|step|period", word)
    ):
        return [word]
    return parts


def same_currency(written: str, currency: str) -> bool:
    """Whether a file's currency can be the scenario's.

    >>> same_currency("$", "AUD"), same_currency("$", "EUR"), same_currency("GBP", "£")
    (True, False, True)
    """
    code = _MONEY.get(currency.casefold(), (currency.upper(),))[0]
    return written == code or code in _FAMILIES.get(written, ()) or written in _FAMILIES.get(code, ())
