"""What the fields of a URDB record charge. They are described at openei.org/services/doc/rest/util_rates."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from h2lib.base.errors import InputError
from h2lib.conditions.reader import Reader
from h2lib.conditions.tariff.calendar import SHAPE, Indices
from h2lib.conditions.tariff.form import MONTHS_LOOKED_BACK, Charge, Limit, Ratchet, Rates, Sum
from h2lib.conditions.tariff.urdb_doubts import left_out, remarks
from h2lib.conditions.tariff.urdb_file import Record, read_record
from h2lib.conditions.tariff.wording import when_in_words
from h2lib.physics.constants import Array
from h2lib.scenario.equipment import Grid
from h2lib.scenario.fields import LARGEST
from h2lib.scenario.source import Source
from h2lib.scenario.tariff import Tariff

Tier = dict[str, Any]
_CURRENCIES = {
    "USA": "USD",
    "US": "USD",
    "UNITED STATES": "USD",
    "CAN": "CAD",
    "MEX": "MXN",
    "GBR": "GBP",
    "AUS": "AUD",
}
_ENERGY_UNITS = ("kwh", "kwh daily", "kwh/kw", "kwh/kw daily", "kwh/kva", "kwh/kva daily", "kwh/hp", "kwh/hp daily")
_DEMAND_UNITS = ("kw", "kw daily", "kva", "kva daily", "hp", "hp daily")
KW_PER_HP = 0.7457
MOST_TIERS = 500  # In one structure. The largest real ones have a few dozen.


def record_rates(grid: Grid, tariff: Tariff, reader: Reader) -> Rates:
    """The charges of a tariff's file, in the scenario's currency."""
    assert tariff.file
    record, name = read_record(tariff.file, tariff.record), tariff.file.name
    try:
        ratchet, rate = _ratchet(record), _exchange_rate(record, tariff, reader.currency)
        charges = (*_energy(record, ratchet), *_flat_demand(record, ratchet), *_timed_demand(record))
        fixed = _sums(record, "fixedchargefirstmeter", "fixedchargeunits", {"fixedmonthlycharge": "month"})
        least = _sums(record, "mincharge", "minchargeunits", {"minmonthlycharge": "month", "annualmincharge": "year"})
        sell = _sell_per_mwh(record)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    title = ": ".join(str(record[key]) for key in ("utility", "name") if key in record)[:200] or name
    reader.record_origin("tariff", Source(file=tariff.file), title)
    reader.warn(*left_out(record, name, grid, reader.timeline))
    reader.note(*remarks(record, name))
    return Rates(charges, fixed, least, None if sell is None else sell * rate, title).times(rate)


def _exchange_rate(record: Record, tariff: Tariff, currency: str) -> float:
    country = str(record.get("country", "USA")).strip().upper()
    own = str(record.get("currency", _CURRENCIES.get(country, ""))).strip().upper()
    if tariff.exchange_rate is None and own != currency:
        if own:
            raise InputError(
                f"the record is in {own}, and the scenario's currency is {currency}. Set grid.tariff.exchange_rate to "
                f"the worth of 1 {own} in {currency}, or convert the scenario to {own}."
            )
        raise InputError(
            f"the record's country is {country}, and it does not name its currency. Set grid.tariff.exchange_rate to "
            f"the worth of one unit of it in {currency}, which is 1 if they are the same."
        )
    if own == currency and not math.isclose(tariff.exchange_rate or 1, 1, rel_tol=1e-6):
        raise InputError(f"the record is in {currency}, as the scenario is. Remove grid.tariff.exchange_rate.")
    return tariff.exchange_rate or 1.0


def _number(value: Any, field: str) -> float:
    if not isinstance(value, bool):
        with suppress(TypeError, ValueError, OverflowError):
            if abs(number := float(value)) < math.inf:
                return min(max(number, -LARGEST), LARGEST)  # Tools write 1e38 for no limit.
    raise InputError(f"{field} is {str(value)[:40]!r}, which is not a number. Give one with a decimal point.")


def _twelve(record: Record, field: str) -> list[Any]:
    values = record[field]
    if not (isinstance(values, list) and len(values) == 12):
        found = f"{len(values)} values" if isinstance(values, list) else "no list"
        raise InputError(f"{field} has {found}. It needs 12, one for each month.")
    return values


def _structure(record: Record, field: str) -> list[list[Tier]]:
    """By period, its tiers, with their figures as numbers."""
    periods = record.get(field, [])
    if not (
        isinstance(periods, list)
        and all(isinstance(tiers, list) and all(isinstance(tier, dict) for tier in tiers) for tiers in periods)
    ):
        raise InputError(f'{field} has the wrong shape. It needs a list of tiers for each period: [[{{"rate": 0.1}}]].')
    if sum(map(len, periods)) > MOST_TIERS:
        raise InputError(f"{field} is too large: it has more than {MOST_TIERS} tiers.")

    def read(tier: Tier, place: str) -> Tier:
        given = {str(key).lower(): value for key, value in tier.items() if value not in (None, "")}
        if unknown := given.keys() - {"rate", "adj", "max", "sell", "unit"}:
            raise InputError(f"{place} has '{min(unknown)}'. A tier can have rate, adj, max, sell and unit.")
        return {key: value if key == "unit" else _number(value, f"{place}.{key}") for key, value in given.items()}

    return [
        [read(tier, f"{field}[{period}][{number}]") for number, tier in enumerate(tiers)]
        for period, tiers in enumerate(periods)
    ]


def _period(value: Any, field: str, structure: str, periods: list[list[Tier]]) -> int:
    number = _number(value, f"a period in {field}")
    if number % 1 or not 0 <= number < len(periods):
        raise InputError(
            f"{field} names the unknown period {number:g}. {structure} has {len(periods)}, counted from 0."
        )
    return int(number)


def _schedule(record: Record, kind: str, periods: list[list[Tier]]) -> Indices:
    """The period of each quarter of an hour."""
    tables, structure = [], f"{kind}ratestructure"
    for field in (f"{kind}weekdayschedule", f"{kind}weekendschedule"):
        if field not in record and len(periods) > 1:
            raise InputError(f"{field} is missing, so nothing says when each period of {structure} applies.")
        months = record.get(field, [[0] * 24] * 12)
        widths = {len(hours) if isinstance(hours, list) else 1 for hours in months} if isinstance(months, list) else {}
        if widths != {24} or len(months) != 12:
            found = f"{len(months)} rows of {' or '.join(map(str, sorted(widths)))}" if widths else "no rows"
            raise InputError(f"{field} has the wrong shape: {found}. A schedule has 12 months of 24 hours.")
        tables.append([[_period(value, field, structure, periods) for value in hours] for hours in months])
    return np.array(tables).transpose(1, 0, 2).repeat(4, axis=2)


def _unit(value: Any, known: tuple[str, ...], field: str) -> str:
    unit = " ".join(str(value).lower().split())
    if unit not in known:
        raise InputError(f"{field} has the unknown unit '{str(value)[:40]}'. Choose from: {', '.join(known)}.")
    return unit


def _rate(tier: Tier) -> float:
    return float(tier.get("rate", 0.0) + tier.get("adj", 0.0))


def _energy(record: Record, ratchet: Ratchet) -> Iterator[Charge]:
    periods = _structure(record, "energyratestructure")
    which = _schedule(record, "energy", periods) if periods else np.zeros(SHAPE, np.int64)
    for period, tiers in enumerate(periods):
        when = (which == period) * 1.0
        name = f"Energy, {when_in_words(when) or 'all hours'}"
        for rate, above, up_to in _energy_tiers(tiers, f"energyratestructure[{period}]") if when.any() else ():
            yield Charge(name, "energy", when, np.full(12, 1000 * rate), above, up_to, ratchet=ratchet)
    if "fueladjustmentsmonthly" in record:
        rates = [_number(each or 0, "fueladjustmentsmonthly") for each in _twelve(record, "fueladjustmentsmonthly")]
        yield Charge("Fuel adjustment", "energy", np.ones(SHAPE), 1000 * np.array(rates))


def _energy_tiers(tiers: list[Tier], field: str) -> Iterator[tuple[float, tuple[Limit, ...], tuple[Limit, ...]]]:
    """Each tier's rate and limits. The last has no end.

    A tier in kWh per kW that has no rate of its own is a heading: the tiers in kWh that follow divide it up.
    """
    units = [_unit(tier.get("unit", "kWh"), _ENERGY_UNITS, field) for tier in tiers]
    above: tuple[Limit, ...] = ()
    inner: tuple[Limit, ...] = ()
    heading: tuple[Limit, ...] = ()
    for number, (tier, unit) in enumerate(zip(tiers, units, strict=True)):
        is_last, per_kw = number + 1 == len(tiers), "/" in unit
        amount = tier.get("max", math.inf) / (KW_PER_HP if "hp" in unit else 1)
        own = () if is_last or amount == math.inf else (Limit(amount, per_kw, "daily" in unit),)
        if per_kw:
            above, inner, heading = above + heading, (), ()
            if own and not _rate(tier) and "/" not in units[number + 1]:
                heading = own
                continue
        if not (own or heading or is_last):
            raise InputError(f"{field}[{number}] has no max, so nothing says where the next tier begins.")
        yield _rate(tier), above + inner, own + (() if is_last else heading)
        if heading and own:
            inner += own
        else:
            above, inner, heading = above + (own or heading), (), ()


def _demand_tiers(record: Record, field: str, unit_field: str, tiers: list[Tier], whole: Charge) -> Iterator[Charge]:
    """`whole` has a rate of one in the months that are charged."""
    unit = _unit(record.get(unit_field, record.get("demandunits", "kW")), _DEMAND_UNITS, unit_field)
    kw, above = KW_PER_HP if "hp" in unit else 1.0, 0.0
    for number, tier in enumerate(tiers):
        is_last = number + 1 == len(tiers)
        if not (is_last or "max" in tier):
            raise InputError(f"{field} has a tier with no max, so nothing says where the next one begins.")
        if "unit" in tier and _unit(tier["unit"], _DEMAND_UNITS, field) != unit:
            raise InputError(f"{field} has a tier in {tier['unit']}, but {unit_field} is {unit}. Make them agree.")
        yield replace(
            whole,
            rate=whole.rate * _rate(tier) / kw,
            above=(Limit(above),) if above else (),
            up_to=() if is_last else (Limit(tier["max"] * kw),),
            period="day" if "daily" in unit else "month",
        )
        above = max(above, tier.get("max", 0) * kw)


def _flat_demand(record: Record, ratchet: Ratchet) -> Iterator[Charge]:
    field, months = "flatdemandstructure", "flatdemandmonths"
    if not (periods := _structure(record, field)):
        return
    # The database's CSV has a column for each month.
    columns = [record[key] for key in record if key.startswith("flatdemandmonth") and key != months]
    if months not in record and not columns and len(periods) > 1:
        raise InputError(f"{months} is missing, so nothing says when each period of {field} applies.")
    stated = _twelve({months: columns or [0] * 12} | record, months)
    which = np.array([_period(value, months, field, periods) for value in stated])
    for period, tiers in enumerate(periods):
        whole = Charge("Demand, all hours", "demand", np.ones(SHAPE), (which == period) * 1.0, ratchet=ratchet)
        yield from _demand_tiers(record, field, "flatdemandunit", tiers, whole)


def _timed_demand(record: Record) -> Iterator[Charge]:
    field = "demandratestructure"
    if not (periods := _structure(record, field)):
        return
    which = _schedule(record, "demand", periods)
    for period, tiers in enumerate(periods):
        when = (which == period) * 1.0
        name = f"Demand, {when_in_words(when) or 'all hours'}"
        whole = Charge(name, "demand", when, when.max(axis=(1, 2)))
        yield from _demand_tiers(record, field, "demandrateunit", tiers, whole)


def _ratchet(record: Record) -> Ratchet:
    old, new = "demandratchetpercentage", "lookbackpercent"
    field = new if _number(record.get(new, 0), new) or old not in record else old
    stated = _twelve(record, old) if field == old else [record.get(new, 0)] * 12
    shares = tuple(_number(each or 0, field) for each in stated)
    if not 0 <= min(shares) <= max(shares) <= 100:
        raise InputError(f"{field} must be a share from 0 to 1.")
    counted = _twelve(record, "lookbackmonths") if "lookbackmonths" in record else []
    counts = tuple(str(each).lower() in ("true", "1", "1.0") for each in counted)
    return Ratchet(
        tuple(share / 100 if max(shares) > 1 else share for share in shares),  # Some records have it in per cent.
        int(_number(record.get("lookbackrange", 0), "lookbackrange")) or MONTHS_LOOKED_BACK,
        counts if any(counts) else (True,) * 12,
    )


def _sums(record: Record, field: str, unit_field: str, formerly: dict[str, Any]) -> tuple[Sum, ...]:
    """A record may give one charge under both its new name and its old one."""
    sums = {period: _number(record[old], old) for old, period in formerly.items() if old in record}
    if amount := _number(record.get(field, 0), field):
        unit = str(record.get(unit_field, "$/month")).rpartition("/")[2]
        period = _unit(unit, ("day", "month", "year"), unit_field)
        sums = {each: sums[each] for each in sums if each == "year"} | {period: amount}
    return tuple(Sum(amount, period) for period, amount in sums.items())


def _sell_per_mwh(record: Record) -> Array | None:
    periods = _structure(record, "energyratestructure")
    rates = np.array([1000 * tiers[0].get("sell", 0.0) if tiers else 0.0 for tiers in periods])
    return rates[_schedule(record, "energy", periods)] if rates.any() else None
