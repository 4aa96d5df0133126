"""What one more kWh, or one more kW of peak, adds to the bill. Plans and the plant decide by these."""

from dataclasses import replace

import numpy as np

from h2lib.conditions.tariff.calendar import SHAPE, by_step
from h2lib.conditions.tariff.form import Charge, Limit, PeakRate, Rates, Use
from h2lib.physics.constants import Array
from h2lib.scenario import Scenario
from h2lib.series.timeline import Timeline

_HOURS_A_YEAR, _DAYS_A_MONTH = 8760, 365 / 12
_USUAL_KWH_PER_KG, _USUAL_LOAD = 58.0, 0.5  # Assumed. They choose a plan's tier, and play no part in the bill.


def expected_use(scenario: Scenario) -> Use:
    """From the stated demand and the electrolyser's size, so that it gives away nothing of what is to come."""
    peak_kw, demand = scenario.electrolyser.rated_kw if scenario.electrolyser else 0.0, scenario.demand
    kg_per_day = sum((fleet.vehicles_per_day or 0) * fleet.fill_kg for fleet in scenario.fleets if not fleet.file)
    if demand:
        kg_per_day += demand.kg_per_day or (demand.cars_per_day or 0) * demand.tank_kg
    return Use(min(kg_per_day * _USUAL_KWH_PER_KG / 24, peak_kw) or _USUAL_LOAD * peak_kw, peak_kw)


def _in_band(rates: Rates, kind: str, use: Use) -> list[Charge]:
    hours = _HOURS_A_YEAR * use.mean_kw / use.peak_kw if use.peak_kw else 0.0
    return [
        each for each in rates.charges if each.kind == kind and each.hours_of_use[0] <= hours < each.hours_of_use[1]
    ]


def energy_per_mwh(rates: Rates, use: Use, timeline: Timeline) -> Array:
    """The energy rates of each step together, in the tier in which a month is expected to end."""

    def kwh(limit: Limit) -> float:
        return limit.amount * (use.peak_kw if limit.per_kw else 1) * (_DAYS_A_MONTH if limit.per_day else 1)

    table, month_kwh = np.zeros(SHAPE), use.mean_kw * _HOURS_A_YEAR / 12
    for charge in _in_band(rates, "energy", use):
        if max(map(kwh, charge.above), default=0) <= month_kwh < min(map(kwh, charge.up_to), default=np.inf):
            table += charge.when * charge.rate[:, np.newaxis, np.newaxis]
    return by_step(table, timeline)


def peak_rates(rates: Rates, use: Use) -> tuple[PeakRate, ...]:
    """One for each window, and a further one for each tier that is dearer than the one below it.

    A plan cannot weigh a rate that falls as the peak grows. It takes the lower rate if the electrolyser can reach it.
    """
    alike: dict[object, list[Charge]] = {}
    for charge in _in_band(rates, "demand", use):
        alike.setdefault((charge.when.tobytes(), charge.period == "year", charge.ratchet), []).append(charge)
    peaks: list[PeakRate] = []
    for charges in alike.values():
        first = charges[0]
        tiers = [(_lowest_kw(each), min((limit.amount for limit in each.up_to), default=np.inf)) for each in charges]
        rates_per_kw = [each.rate * (_DAYS_A_MONTH if each.period == "day" else 1) for each in charges]
        edges = sorted({edge for tier in tiers for edge in tier if edge < np.inf})
        # By edge and month, the rate just above that edge.
        above = np.array([np.dot([low <= edge < high for low, high in tiers], rates_per_kw) for edge in edges])
        reached = max(int(np.searchsorted(edges, use.peak_kw)), 1)
        above[:reached] = np.minimum.accumulate(above[:reached][::-1])[::-1]
        rises = np.diff(np.maximum.accumulate(above.clip(0)), axis=0, prepend=0)
        whole = PeakRate(first.name, first.when, rises[0], first.period == "year", 0.0, first.ratchet)
        peaks += [replace(whole, per_kw=rise, free_kw=kw) for kw, rise in zip(edges, rises, strict=True) if rise.any()]
    return tuple(peaks)


def _lowest_kw(charge: Charge) -> float:
    return max((limit.amount for limit in charge.above), default=0.0)
