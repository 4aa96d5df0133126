"""Forecasts of the price of electricity."""

from typing import NamedTuple

import numpy as np

from h2lib.base.compiled import compiled
from h2lib.control.forecast.interface import Indices, steps_ahead
from h2lib.control.forecast.learning import Learner
from h2lib.control.forecast.persistence import SameTime, latest_like
from h2lib.control.forecast.published import day_numbers, published_until
from h2lib.physics.constants import Array
from h2lib.series.timeline import Timeline

MONDAY, SATURDAY, SUNDAY = 0, 5, 6
FITTED_DAYS = 91
SPIKE_SHARE = 0.01  # Prices beyond this quantile, at either end, are cut back, or a few would decide the whole fit.


class DayAhead:
    """Grüger's rule: day-ahead prices as far as they are out, and beyond that the mean of today's."""

    def __init__(self, timeline: Timeline, day_ahead_per_mwh: Array) -> None:
        day = day_numbers(timeline)
        self._prices, self._until = day_ahead_per_mwh, published_until(timeline)
        self._day_mean = (np.bincount(day, day_ahead_per_mwh) / np.bincount(day).clip(1))[day]

    def __call__(self, issues: Indices, length: int) -> Array:
        targets, now = steps_ahead(issues, length, len(self._prices)), issues[:, np.newaxis]
        return np.where(targets < self._until[now], self._prices[targets], self._day_mean[now])


class ArxModel(NamedTuple):
    of_lags: Array
    of_inputs: Array
    lowest: float
    highest: float


class Arx(Learner[ArxModel]):
    """Xiao (2009), §4.1.3: φ(B) p = ψ L + d₁ Monday + d₂ Saturday + d₃ Sunday + ε, here with a constant.

    It knows no price beyond the present one, as in a real-time market. The thesis gives no lags: ours are a step and
    an hour, and a day, two days and a week, each with the step before it.
    """

    LEAST_DAYS, REFIT_DAYS = 21, 14

    def __init__(self, timeline: Timeline, prices: Array, load_mw: Array | None) -> None:
        day = round(24 / timeline.step_hours)
        super().__init__(prices, day, SameTime(prices, day))
        days = day * np.array([1, 2, 7])
        self._lags = np.unique([1, 2, round(1 / timeline.step_hours), *days, *(days + 1)])
        self._load_mw, self._until = load_mw, published_until(timeline)
        weekday = timeline.local.day_of_week.to_numpy()
        self._calendar = np.column_stack([np.ones(len(prices)), *(weekday == d for d in (MONDAY, SATURDAY, SUNDAY))])

    def _inputs(self, issues: Indices, targets: Indices) -> Array:
        """The calendar, and the load forecast or, where that is not out yet, the latest for that time of the week."""
        if self._load_mw is None:
            return self._calendar[targets]
        is_out = targets < self._until[issues]
        load_mw = self._load_mw[np.where(is_out, targets, latest_like(issues, targets - issues, 7 * self.day))]
        return np.concatenate([self._calendar[targets], load_mw[..., np.newaxis]], axis=-1)

    def fit(self, stop: int) -> ArxModel:
        steps = np.arange(max(self._lags[-1], stop - FITTED_DAYS * self.day), stop)
        lowest, highest = np.quantile(self.values[steps], [SPIKE_SHARE, 1 - SPIKE_SHARE])
        prices = self.values[:stop].clip(lowest, highest)
        terms = np.column_stack([prices[steps[:, np.newaxis] - self._lags], self._inputs(steps, steps)])
        weights = np.linalg.lstsq(terms, prices[steps])[0]
        return ArxModel(weights[: len(self._lags)], weights[len(self._lags) :], lowest, highest)

    def predict(self, model: ArxModel, issues: Indices, length: int) -> Array:
        inputs = self._inputs(issues[:, np.newaxis], steps_ahead(issues, length, len(self.values)))
        return _run_forward(model, self.values, issues, self._lags, inputs @ model.of_inputs)


@compiled
def _run_forward(model: ArxModel, prices: Array, issues: Indices, lags: Indices, paths: Array) -> Array:
    """Add the lagged terms to what the inputs give. A lag that lies after the issue takes its own forecast."""
    for row, issue in enumerate(issues):
        paths[row, 0] = prices[issue]
        for lead in range(1, paths.shape[1]):
            price = paths[row, lead]
            for term, lag in enumerate(lags):
                earlier = paths[row, lead - lag] if lag < lead else prices[issue + lead - lag]
                price += model.of_lags[term] * min(max(earlier, model.lowest), model.highest)
            paths[row, lead] = min(max(price, model.lowest), model.highest)
    return paths
