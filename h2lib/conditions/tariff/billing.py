"""What a tariff charges for a load, by month and item."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from h2lib.conditions.tariff.calendar import Indices, Periods, billing_periods, by_step
from h2lib.conditions.tariff.form import Charge, Limit, Ratchet, Rates, Sum
from h2lib.physics.constants import Array
from h2lib.series.timeline import Timeline

FIXED, MINIMUM = "Fixed charge", "Top-up to the minimum charge"


class Line(NamedTuple):
    kind: str  # "energy", "demand" or "fixed".
    name: str


def billed(rates: Rates, timeline: Timeline, import_kw: Array, price_per_mwh: Array) -> dict[Line, Array]:
    """Each line's cost in each of `billing_periods`. The price is not billed here, but counts towards a minimum.

    A part of a month or of a year pays its part, and has its part of each tier, so that a short run scales to a year.
    """
    meter = _Meter(timeline, import_kw)
    lines: dict[Line, Array] = defaultdict(lambda: np.zeros(len(meter.periods.days)))
    for charge in rates.charges:
        cost = meter.energy_cost(charge) if charge.kind == "energy" else meter.demand_cost(charge)
        lines[Line(charge.kind, charge.name)] += cost * meter.is_in_band(charge)
    for each in rates.fixed:
        lines[Line("fixed", FIXED)] += _spread(each, meter.periods)
    for each in sorted(rates.minimum, key=lambda each: each.period == "year"):
        groups, least = meter.groups(each.period), _spread(each, meter.periods)
        paid = sum(lines.values(), meter.kwh(price_per_mwh) / 1000)
        lacking = np.maximum(_total(least - paid, groups), 0)
        lines[Line("fixed", MINIMUM)] += lacking * meter.periods.days / _total(meter.periods.days, groups)
    return dict(lines)


def _spread(each: Sum, periods: Periods) -> Array:
    return each.amount * _lengths(each.period, periods)


def _lengths(period: str, periods: Periods) -> Array:
    return {"day": periods.days.astype(float), "month": periods.month_share, "year": periods.year_share}[period]


def _total(values: Array | Indices, groups: Indices) -> Array:
    """For each value, the sum of its group."""
    return np.asarray(np.bincount(groups, values)[groups], float)


def ratcheted(peak_kw: Array, month: Indices, ratchet: Ratchet) -> Array:
    """Each month's peak, raised to its floor. Nothing is known of the months before the first."""
    if not any(ratchet.share):
        return peak_kw
    ago = month[:, np.newaxis] - month
    sets_floor = (ago >= 1) & (ago <= ratchet.months) & np.array(ratchet.counts)[month % 12]
    return np.maximum(peak_kw, np.array(ratchet.share)[month % 12] * (sets_floor * peak_kw).max(axis=1))


class _Meter:
    """A load's readings. Each has a value for each of the billing periods."""

    def __init__(self, timeline: Timeline, import_kw: Array) -> None:
        self._timeline, self._kw, self.periods = timeline, import_kw, billing_periods(timeline)

    def groups(self, period: str) -> Indices:
        return self.periods.year if period == "year" else self.periods.month - self.periods.month[0]

    def kwh(self, weights: Array | float = 1.0) -> Array:
        return np.add.reduceat(self._kw * weights, self.periods.first_step) * self._timeline.step_hours

    def peak_kw(self, period: str, within: NDArray[np.bool_] | bool = True) -> Array:
        groups = self.groups(period)
        highest = np.zeros(groups[-1] + 1)
        np.maximum.at(highest, groups, np.maximum.reduceat(self._kw * within, self.periods.first_step))
        return highest[groups]

    def is_in_band(self, charge: Charge) -> NDArray[np.bool_] | bool:
        low, high = charge.hours_of_use
        if (low, high) == (0, np.inf):
            return True
        years = self.periods.year
        kwh = _total(self.kwh(), years) / _total(self.periods.year_share, years)
        hours = np.round(kwh / np.maximum(self.peak_kw("year"), 1e-12), 6)
        return (hours >= low) & (hours < high)

    def energy_cost(self, charge: Charge) -> Array:
        """A tier is of the month's whole energy, and its hours have their share of it."""
        periods = self.periods
        cost = self.kwh(by_step(charge.when, self._timeline)) * charge.rate[periods.month % 12] / 1000
        if not (charge.above or charge.up_to):
            return cost
        months, peak_kw = self.groups("month"), ratcheted(self.peak_kw("month"), periods.month, charge.ratchet)

        def kwh(limit: Limit) -> Array:
            length = _total(_lengths("day" if limit.per_day else "month", periods), months)
            return limit.amount * length * (peak_kw if limit.per_kw else 1.0)

        total = _total(self.kwh(), months)
        within = _within(total, list(map(kwh, charge.above)), list(map(kwh, charge.up_to)))
        return cost * within / np.maximum(total, 1e-12)

    def demand_cost(self, charge: Charge) -> Array:
        """A step counts if any part of it is in the window."""
        periods, month = self.periods, self.periods.month % 12
        peak_kw = self.peak_kw(charge.period, by_step(charge.when, self._timeline) > 0)
        limits = ([limit.amount for limit in side] for side in (charge.above, charge.up_to))
        kw = _within(ratcheted(peak_kw, periods.month, charge.ratchet), *limits)
        return np.asarray(kw * charge.rate[month] * _lengths(charge.period, periods))


def _within(amount: Array, above: list[Array] | list[float], up_to: list[Array] | list[float]) -> Array:
    """The part of an amount that lies in a tier."""
    for limit in up_to:
        amount = np.minimum(amount, limit)
    return np.maximum(np.min([amount - limit for limit in (0.0, *above)], axis=0), 0)
