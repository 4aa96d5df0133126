"""The windows of a rolling horizon, prepared many at a time."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from h2lib.base.compiled import compiled
from h2lib.control.forecast.interface import Forecast, Indices, Outlook, steps_ahead
from h2lib.control.forecast.realistic import reach_hours
from h2lib.control.levels import Reserve
from h2lib.control.problem import Site
from h2lib.control.store import has_vehicles
from h2lib.control.terminal import FinalValue
from h2lib.dispatch import End, Steps
from h2lib.dispatch.statement.problem import LONG_WINDOW_STEPS
from h2lib.physics.constants import Array
from h2lib.scenario import Scenario

# Enough to hide the cost of a call from Python, and few enough to stay in the processor's cache.
BATCH_STEPS = 8192
FORESIGHT_HOURS, FORESIGHT_REPLAN_HOURS = 168, 4


class Batch(NamedTuple):
    """Windows that overlap in one table, so that what a forecast says again need not be worked through again."""

    issues: Indices  # The step of the period at which each window begins.
    starts: Indices  # Where it begins and ends in `steps`.
    stops: Indices
    followed: Indices  # How many of its steps are carried out.
    steps: Steps
    # What each window sees, one after the other, to be put in `steps` when its time comes. That is only its first
    # step, as measured, where a forecast does not depend on its time of issue.
    news: Steps
    is_changed: NDArray[np.bool_]  # By step of one window's news, the last to be put there.
    is_cyclic: bool
    target_kg: Array
    from_kg: Array
    value_per_kg: Array  # A row for each window.
    reserve_kg: float
    aim_kg: Array  # By step of the period: see `Reserve`.

    def window(self, number: int) -> tuple[Steps, End]:
        table, width = np.array(self.steps.window(self.starts[number], self.stops[number])), len(self.is_changed)
        table[:, :width] = self.news.window(number * width, number * width + min(width, table.shape[1]))
        return Steps(*table), End(self.is_cyclic, self.target_kg[number], self.from_kg, self.value_per_kg[number])


@compiled
def put_news(batch: Batch, number: int) -> int:
    """Write what a window sees into the table. Returns how many of its steps `is_changed` then speaks for."""
    start, is_changed = batch.starts[number], batch.is_changed
    count = min(len(is_changed), batch.stops[number] - start)
    is_changed[:count] = False
    for field in range(len(batch.steps)):
        series, news = batch.steps[field][start:], batch.news[field][number * len(is_changed) :]
        for place in range(count):
            is_changed[place] |= series[place] != news[place]
            series[place] = news[place]
    return count


def horizon_and_interval(site: Site) -> tuple[int, int]:
    """The steps in a window, and those between one plan and the next."""
    control, known = site.scenario.control, site.known

    def steps_in(hours: float) -> int:
        return max(round(min(hours * 60 / (site.stride * site.scenario.time.step_minutes), known)), 1)

    if is_replanned_whole(site.scenario):
        return min(steps_in(FORESIGHT_HOURS), LONG_WINDOW_STEPS), steps_in(FORESIGHT_REPLAN_HOURS)
    if control.horizon_hours == "all":
        return known, steps_in(control.replan_hours or np.inf)
    # With nothing to learn, a plan drifts too little in an hour for one that takes long to be worth making again.
    is_slow = has_vehicles(site.scenario) or site.has_battery or bool(site.peak_rates)
    is_foreseen = control.strategy == "optimal" and control.forecast == "perfect" and is_slow
    hours = min(control.horizon_hours, useful_hours(site))
    return steps_in(hours), steps_in(control.replan_hours or min(is_foreseen, hours))


def useful_hours(site: Site) -> float:
    """How far it pays to plan.

    A far forecast is a flat mean, which hides the cheap hours to come. The value of the final level is made from weeks
    of real ones, so it is the better guide from there on.
    """
    control = site.scenario.control
    if control.forecast != "realistic" or control.terminal != "value":
        return np.inf
    return reach_hours(site.scenario, site.conditions) + max((control.replan_hours or 0) - site.step_hours, 0)


def is_replanned_whole(scenario: Scenario) -> bool:
    """Whether perfect foresight of the whole period is carried out a week at a time.

    A cascade or a failure takes the plant away from any single plan, which would then do worse than a rolling one.
    """
    control = scenario.control
    is_whole = control.horizon_hours == "all" and control.forecast == "perfect" and not control.replan_hours
    return is_whole and (has_vehicles(scenario) or scenario.has_outages)


def batches(site: Site, forecast: Forecast, reserve: Reserve, only: int | None = None) -> Iterator[Batch]:
    """Every window in order, or `only` that of one step. None has over `BATCH_STEPS` steps besides one window's."""
    period, known = site.period, site.known
    last, fixed = site.scenario.control.terminal, forecast.fixed
    terminal, first_kg = "value" if is_replanned_whole(site.scenario) else last, site.plant.vessels["kg"].sum()
    horizon, interval = horizon_and_interval(site)
    value = (
        FinalValue(site, forecast, reserve.station, horizon, is_lent=bool(reserve.loan))
        if terminal == "value"
        else None
    )
    every_issue = np.arange(0, period, interval) if only is None else np.array([only])
    count = BATCH_STEPS // (interval if fixed else max(horizon, interval)) + 1
    # A loan is reviewed every day, once the caller has carried out the batch before.
    days = every_issue * site.step_hours // 24 if reserve.loan else np.zeros(len(every_issue))
    spans = np.split(every_issue, np.flatnonzero(np.diff(days)) + 1)
    for issues in (span[first : first + count] for span in spans for first in range(0, len(span), count)):
        present = reserve.at(int(issues[0]))
        index, width = np.arange(issues[0], min(issues[-1] + horizon, known)), 1 if fixed else horizon
        seen = Outlook(*(series.ravel() for series in forecast.ahead(issues, width)))
        news = site.steps(seen, steps_ahead(issues, width, known).ravel())
        # Where all is news, any valid step can hold the places.
        steps = site.steps(fixed.at(index), index) if fixed else Steps(*np.tile(news.window(0, 1), len(index)))
        ends = np.minimum(issues + horizon, known)
        target_kg, values = (
            present.target_kg(issues, ends),
            value.per_kg(issues, present.station.reserve_kg) if value else np.zeros((len(issues), 1)),
        )
        if last != terminal:  # The scenario's end condition is for the period's end.
            target_kg[ends == known], values[ends == known] = first_kg * (last == "cyclic"), 0.0
        yield Batch(
            issues=issues,
            starts=issues - issues[0],
            stops=ends - issues[0],
            followed=np.minimum(interval, period - issues),
            steps=steps,
            news=news,
            is_changed=np.zeros(width, bool),
            is_cyclic=terminal == "cyclic",
            target_kg=target_kg,
            from_kg=value.from_kg if value else np.zeros(1),
            value_per_kg=values,
            reserve_kg=float(present.station.reserve_kg),
            aim_kg=present.aim_kg,
        )
