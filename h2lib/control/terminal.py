"""What the hydrogen left at the end of a window is worth, judged from the recent past.

With hindsight, a stored kilogram is worth the dearest one that it later saves making. That is worked out for every
level and step of the last weeks, and averaged over the days for each time of day.
"""

import numpy as np

from h2lib.control.forecast.interface import Forecast, Indices, Outlook
from h2lib.control.hindsight import BANDS, marginal_costs, mean_worth, worth_holding_kg
from h2lib.control.problem import Site
from h2lib.dispatch import Limits, Station, load_steps, new_workspace
from h2lib.dispatch.statement.problem import SHORTFALL_SHARE_OF_PENALTY
from h2lib.physics.constants import Array

HISTORY_DAYS = 42
HALF_LIFE_DAYS = 20.0  # Of a past day's weight, as prices drift.
FUTURE_DAYS = 14  # Long enough for a small daily shortage to empty a store.
REJUDGE_DAYS = 4  # Judging takes longer than planning, and a few days add little to weeks of history.
DAILY_UNTIL_DAY = 16  # Before this they add much, so it is done every day.
# Assumed, of the dearest kilogram: what reaching a lent reserve costs. Few customers are lost there.
LENT_RUNNING_OUT = 2
_COST_QUANTILES = np.linspace(0, 1, 32)
_UNDER_ONE = 0.999


class FinalValue:
    """The worth of each band of the store. It is judged every few days, from the past and that moment's forecast."""

    def __init__(self, site: Site, forecast: Forecast, station: Station, horizon: int, *, is_lent: bool) -> None:
        self._is_lent = is_lent
        self._site, self._forecast, self._station, self._horizon = site, forecast, station, horizon
        self._day = round(24 / station.step_hours)
        self._work = new_workspace(station, HISTORY_DAYS * self._day, Limits(nodes=1))
        self._judged_on, self._by_time, self.from_kg = -1, np.empty((0, BANDS)), np.zeros(BANDS)

    def per_kg(self, issues: Indices, reserve_kg: float) -> Array:
        """A row of values for the window of each issue, which must rise from call to call, and their `from_kg`."""
        band_kg = max(self._station.capacity_kg - reserve_kg, 1e-3) / BANDS
        self.from_kg = np.append(0, reserve_kg + band_kg * np.arange(1, BANDS))
        values, days = np.empty((len(issues), BANDS)), issues // self._day
        days = np.where(days < DAILY_UNTIL_DAY, days, days - days % REJUDGE_DAYS)
        ends = np.minimum(issues + self._horizon, self._forecast.length)
        for day in np.unique(days):
            today = days == day
            if day != self._judged_on:
                self._judged_on, self._by_time = day, self._judge(int(issues[today][0]), band_kg)
            values[today] = self._by_time[ends[today] % self._day]
        # With the charge for missing its target, a kilogram kept must still be worth less than one served.
        return np.minimum(values, _UNDER_ONE * SHORTFALL_SHARE_OF_PENALTY * self._station.unmet_penalty_per_kg)

    def _judge(self, issue: int, band_kg: float) -> Array:
        """Values by step of the day and band."""
        station, work, day = self._station, self._work, self._day
        past, ahead = self._forecast.past(issue, HISTORY_DAYS * day), self._forecast.window(issue, self._horizon)
        stop, known = issue + len(ahead.demand_kg), len(past.demand_kg) + len(ahead.demand_kg)
        length = min(known // day, HISTORY_DAYS) * day or known
        trace = Outlook(*(np.concatenate(parts)[-length:] for parts in zip(past, ahead, strict=True)))
        # One step stands for its hour, in a store that much smaller. A mean would hide the spread of prices.
        every = day // 24 if day % 24 == 0 and length % day == 0 else 1
        count, cycle = length // every, day // every
        chosen = np.arange(count) * every + (np.arange(count) + np.arange(count) // cycle) % every
        sample = trace.at(chosen)._replace(demand_kg=trace.demand_kg.reshape(-1, every).mean(axis=1))
        load_steps(work, station, self._site.steps(sample, stop - length + chosen), 0, count)
        counts, points = work.curves["points"][:count].astype(np.int64), work.points[:count]
        seen, running_out = marginal_costs(points, counts), SHORTFALL_SHARE_OF_PENALTY * station.unmet_penalty_per_kg
        if self._is_lent and (seen > 0).any():
            running_out = min(running_out, LENT_RUNNING_OUT * seen.max())
        costs = _cost_grid(seen, running_out)
        held_kg = worth_holding_kg(points, counts, work.demand_kg, costs, band_kg * BANDS / every, FUTURE_DAYS * cycle)
        weights = 0.5 ** (np.arange(count, 0, -1) / (HALF_LIFE_DAYS * cycle))
        by_sample = mean_worth(held_kg * every / band_kg, costs, weights, min(cycle, count))
        before, part = np.divmod((np.arange(day) - stop + length) % day, every)
        share = (part / every)[:, np.newaxis]
        by_step = (1 - share) * by_sample[before % len(by_sample)] + share * by_sample[(before + 1) % len(by_sample)]
        return np.minimum.accumulate(by_step, axis=1)  # Rounding must not make a higher band worth more.


def _cost_grid(seen: Array, highest: float) -> Array:
    """Rising costs per kilogram that span those seen. The last stands for running out."""
    seen = np.sort(seen) if len(seen) else np.zeros(1)
    return np.unique(np.append(seen[(_COST_QUANTILES * (len(seen) - 1)).astype(int)].clip(None, highest), highest))
