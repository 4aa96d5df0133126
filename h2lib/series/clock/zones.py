"""Time zones: their names, and the hours that their clocks skip and repeat."""

import re
from datetime import UTC, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

import numpy as np

from h2lib.series.reading import DAY, HOUR, index_of, offsets_at

# Hours ahead of UTC, for an abbreviation beside one stamp.
ABBREVIATIONS = {
    **{"utc": 0, "gmt": 0, "z": 0, "wet": 0, "west": 1, "bst": 1, "cet": 1, "cest": 2, "mez": 1, "mesz": 2},
    **{"eet": 2, "eest": 3, "jst": 9, "awst": 8, "acst": 9.5, "acdt": 10.5, "aest": 10, "aedt": 11, "nzst": 12},
    **{"nzdt": 13, "est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7},
    **{"kst": 9, "sgt": 8, "hkt": 8, "sast": 2, "msk": 3, "brt": -3, "hst": -10, "akst": -9, "akdt": -8},
}
_AMERICAN = ("eastern", "central", "mountain", "pacific")
_IN_WORDS = {
    r"universal time|greenwich mean time": "utc",
    r"(utc|gmt)[ _]offset\W*?(?=[-+−]\d)": "utc",
    r"(utc|gmt)[ _]offset|(offset (from|to)|ahead of|behind) (utc|gmt)": "",
    r"central european (summer |standard )?time|mitteleuropäische\w* (sommer)?zeit": "cet",
    r"eastern european (summer |standard )?time": "eet",
    r"british summer time|\b(uk|british|london) (local |clock )?time": "bst",
    r"china standard time|beijing time|北京时间": "utc+8",
    r"indian? standard time": "utc+5:30",
    r"japan standard time": "jst",
    r"new zealand standard time": "nzst",
    **{rf"australian? {name} standard time": f"a{name[0]}st" for name in ("eastern", "central", "western")},
    **{rf"(?<!australian )\b{name} standard time": f"{name[0]}st" for name in _AMERICAN},
    **{
        rf"(?<!australian )\b{name} (prevailing |daylight |local )?(time(?! ?series)|date)": f"{name[0]}dt"
        for name in _AMERICAN
    },
}
# Over a whole column, these mean the clock that changes.
_CLOCKS = {
    **dict.fromkeys(("cet", "cest", "mez", "mesz"), "Europe/Berlin"),
    **dict.fromkeys(("eet", "eest"), "Europe/Helsinki"),
    **dict.fromkeys(("edt", "ept"), "America/New_York"),
    **dict.fromkeys(("cdt", "cpt"), "America/Chicago"),
    **dict.fromkeys(("pdt", "ppt"), "America/Los_Angeles"),
    **{"wet": "Europe/Lisbon", "bst": "Europe/London", "mdt": "America/Denver", "aedt": "Australia/Sydney"},
}
# One zone for each widely used offset and rule of clock changes, the commonest first.
_CHANGING = (
    *("Europe/Berlin", "Europe/London", "Europe/Helsinki"),
    *("America/New_York", "America/Chicago", "America/Denver", "America/Los_Angeles", "America/Halifax"),
    *("Australia/Sydney", "Australia/Adelaide", "Pacific/Auckland", "America/Santiago"),
)


@cache
def zone_names() -> dict[str, str]:
    return {name.lower(): name for name in available_timezones() if name != "localtime"}


def parse_zone(text: str) -> tzinfo | None:
    """The zone that the whole of `text` names.

    >>> [str(parse_zone(text)) for text in ("europe/london", "GMT+1", "-6", "CET/CEST", "Z")]
    ['Europe/London', 'UTC+01:00', 'UTC-06:00', 'Europe/Berlin', 'UTC']
    """
    name = text.strip().lower().replace("−", "-")
    if fixed := re.fullmatch(r"(?:utc|gmt)?\s*([-+]?)\s*(\d\d?(?:\.\d+)?):?(\d\d)?", name):
        hours = float(fixed[2]) + int(fixed[3] or 0) / 60
        return fixed_zone(hours * HOUR * (-1 if fixed[1] == "-" else 1)) if hours <= 14 else None
    parts = name.split("/")
    if all(part in ABBREVIATIONS or part in _CLOCKS for part in parts):
        clocks = [_CLOCKS[part] for part in parts if part in _CLOCKS]
        return ZoneInfo(clocks[0]) if clocks else fixed_zone(ABBREVIATIONS[parts[0]] * HOUR)
    key = zone_names().get(name.replace(" ", "_"))
    return ZoneInfo(key) if key else None


def fixed_zone(seconds: float) -> tzinfo:
    return timezone(timedelta(seconds=round(seconds))) if seconds else UTC


def zone_in(text: str) -> tzinfo | None:
    """The zone that a header or a note mentions.

    >>> [str(zone_in(text)) for text in ("MTU (CET/CEST)", "HourUTC", "Date (GMT+1)", "time in Europe/Oslo", "Date")]
    ['Europe/Berlin', 'UTC', 'UTC+01:00', 'Europe/Oslo', 'None']
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z]{3})", " ", text).lower()
    for pattern, abbreviation in _IN_WORDS.items():
        spaced = re.sub(pattern, abbreviation, spaced)
    for pattern in (r"[a-z]+(?:/[a-z_]+){1,2}(?:[-+]\d+)?", r"(?:utc|gmt)\s*[-+−]\s*\d\d?(?::?\d\d)?"):
        for mention in re.findall(pattern, spaced):
            if zone := parse_zone(mention):
                return zone
    names = [word for word in re.findall("[a-z]{3,}", spaced) if word in ABBREVIATIONS | _CLOCKS and word != "west"]
    return parse_zone("/".join(names)) if names else None


def skipped(clock: np.ndarray, zone: tzinfo) -> np.ndarray:
    """Which clock times do not exist, because spring skips them."""
    first = np.ones(len(clock), dtype=bool)
    return np.asarray(index_of(clock).tz_localize(zone, ambiguous=first, nonexistent="NaT").isna())


def repeated(clock: np.ndarray, zone: tzinfo) -> np.ndarray:
    """Which clock times happen twice, because autumn repeats them."""
    return np.asarray(index_of(clock).tz_localize(zone, ambiguous="NaT", nonexistent="shift_forward").isna())


def changing_zones(preferred: tzinfo | None = None) -> list[tzinfo]:
    return [*([preferred] if preferred else []), *map(ZoneInfo, _CHANGING)]


def standard_offset(utc: int, zone: tzinfo | str) -> int:
    """A zone's offset outside summer time, in the year from `utc`."""
    return int(offsets_at(utc + np.arange(12) * 30 * DAY, zone).min())
