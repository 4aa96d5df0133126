"""Values that follow the local clock."""

import numpy as np

from h2lib.conditions.demand.profiles import MINUTES_A_DAY, clock_minutes
from h2lib.physics.constants import Array
from h2lib.series.timeline import Timeline


def _step_means(hours: Array, totals: Array, timeline: Timeline) -> Array:
    """The mean over each step of a daily pattern, given its running total at clock hours from 0 to 24."""
    start = clock_minutes(timeline) % MINUTES_A_DAY / 60
    days, end = np.divmod(start + timeline.step_hours, 24)
    gained = days * totals[-1] + np.interp(end, hours, totals) - np.interp(start, hours, totals)
    return np.round(gained / timeline.step_hours, 9)


def by_hour(value: float | tuple[float, ...], timeline: Timeline) -> Array:
    """One figure, or one for each hour of the day, as a value for each step."""
    if not isinstance(value, tuple):
        return np.full(len(timeline.index), value, dtype=float)
    return _step_means(np.arange(25.0), np.append(0, np.cumsum(value)), timeline)


def share_of_night(dusk_hour: float, dawn_hour: float, timeline: Timeline) -> Array:
    """The part of each step that lies between dusk and dawn."""
    totals = np.array([0, dawn_hour, dawn_hour, dawn_hour + 24 - dusk_hour])
    return _step_means(np.array([0, dawn_hour, dusk_hour, 24]), totals, timeline)
