"""The connection's charges, compiled to one form. `billing` prices a load by it, and `margins` serves the plans."""

from dataclasses import replace

import numpy as np

from h2lib.conditions.reader import Reader
from h2lib.conditions.tariff.calendar import SHAPE, schedule
from h2lib.conditions.tariff.form import Charge, Limit, Ratchet, Rates, Sum
from h2lib.conditions.tariff.urdb import record_rates
from h2lib.conditions.tariff.wording import when_in_words
from h2lib.physics.constants import Array
from h2lib.scenario.equipment import Grid
from h2lib.scenario.tariff import DemandCharge, EnergyRate, Tariff

SURCHARGE = "Network charges"
_NO_TARIFF = Tariff()


def load_rates(grid: Grid, reader: Reader) -> Rates:
    """The record, the tariff's entries and the short keys together, less what is waived."""
    tariff = grid.tariff or _NO_TARIFF
    rates = record_rates(grid, tariff, reader) if tariff.file else Rates()
    least = Sum(tariff.minimum_per_month), Sum(tariff.minimum_per_year, "year")
    rates = replace(
        rates,
        charges=(*rates.charges, *map(_charge, tariff.energy), *map(_charge, tariff.demand)),
        fixed=(*rates.fixed, Sum(tariff.fixed_per_month)),
        minimum=(*rates.minimum, *least),
    ).times(tariff.factor)
    charges = (
        replace(each, rate=each.rate * share_paid(grid, each.kind, each.name))
        for each in (*rates.charges, *_short_charges(grid))
    )
    fixed = (each._replace(amount=each.amount * share_paid(grid, "fixed")) for each in rates.fixed)
    return replace(
        rates,
        charges=tuple(each for each in charges if each.rate.any()),
        fixed=tuple(each for each in fixed if each.amount),
        minimum=tuple(each for each in rates.minimum if each.amount),
        export_per_mwh=_export_per_mwh(grid, rates),
    )


def _export_per_mwh(grid: Grid, rates: Rates) -> Array | None:
    if grid.export_per_mwh is None:
        return rates.export_per_mwh
    return None if grid.export_per_mwh == "price" else np.full(SHAPE, grid.export_per_mwh)


def share_paid(grid: Grid, kind: str, name: str = "") -> float:
    """What exemptions leave of a charge."""
    exemptions = grid.tariff.exemptions if grid.tariff else ()
    waived = [each.share for each in exemptions if kind in each.covers or name in each.covers]
    return 1 - max([grid.surcharge_exemption * (kind == "energy"), *waived])


def _short_charges(grid: Grid) -> list[Charge]:
    weekend = grid.surcharge_per_mwh if grid.weekend_surcharge_per_mwh is None else grid.weekend_surcharge_per_mwh
    by_hour = np.array([np.broadcast_to(each, 24) for each in (grid.surcharge_per_mwh, weekend)], float)
    charges = [Charge(SURCHARGE, "energy", np.broadcast_to(by_hour.repeat(4, axis=1), SHAPE), np.ones(12))]
    return charges * bool(by_hour.any()) + [
        _charge(DemandCharge(per_kw=per_kw)) for per_kw in [grid.peak_charge_per_kw] if per_kw
    ]


def _charge(entry: EnergyRate | DemandCharge) -> Charge:
    when = schedule(entry.months, entry.days, entry.hours)
    if isinstance(entry, EnergyRate):
        charge = Charge("Energy", "energy", when, np.full(12, entry.per_mwh))
        above = Limit(1000 * entry.above_mwh), Limit(entry.above_kwh_per_kw, per_kw=True)
        up_to = Limit(1000 * (entry.up_to_mwh or 0)), Limit(entry.up_to_kwh_per_kw or 0, per_kw=True)
        limits: list[tuple[Limit, ...]] = [above, up_to]
    else:
        is_yearly = entry.period == "year"
        # A ratchet does not make a summer's charge payable in winter.
        rate = np.where(when.any(axis=(1, 2)) | is_yearly, entry.per_kw, 0.0)
        name, ratchet = "Yearly demand" if is_yearly else "Demand", Ratchet((entry.ratchet,) * 12)
        charge = Charge(name, "demand", when, rate, period=entry.period, ratchet=ratchet)
        limits = [(Limit(entry.above_kw),), (Limit(entry.up_to_kw or 0),)]
    lower, upper = (tuple(limit for limit in side if limit.amount) for side in limits)
    return replace(
        charge,
        name=entry.name or f"{charge.name}, {when_in_words(when) or 'all hours'}",
        above=lower,
        up_to=upper,
        hours_of_use=(entry.from_hours_of_use, entry.below_hours_of_use or np.inf),
    )
