"""Demand as a smooth daily shape on the local clock."""

from calendar import THURSDAY

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from h2lib.physics.constants import Array
from h2lib.scenario.demand import Demand
from h2lib.series.timeline import Timeline, shared_timeline

# Chevron's petrol stations, read from the figures of Nexant's 2008 H2A report, and so approximate.
# fmt: off
HOURLY_WEIGHTS = {
    "flat": (1.0,) * 24,
    "chevron": (0.6, 0.5, 0.6, 1.1, 2.0, 2.9, 3.9, 4.8, 5.5, 5.9, 6.2, 6.5,
                6.7, 7.0, 7.2, 7.3, 7.1, 6.5, 5.5, 4.3, 3.2, 2.3, 1.6, 1.0),
}
# fmt: on
CHEVRON_WEEKDAY_FACTORS = (0.935, 0.961, 1.000, 1.059, 1.075, 0.960, 1.011)
MINUTES_A_DAY = 1440


def clock_minutes(timeline: Timeline) -> NDArray[np.int64]:
    """Each step's start on the local clock, from the first midnight. pandas takes ten times as long over its fields."""
    return (timeline.local.to_numpy() - np.datetime64(timeline.start)) // np.timedelta64(1, "m")


def day_factors(demand: Demand, dates: pd.DatetimeIndex) -> Array:
    """Each date's demand as a multiple of the mean day's."""
    usual = CHEVRON_WEEKDAY_FACTORS if demand.profile == "chevron" else (1.0,) * 7
    weekdays, months = np.array(demand.weekday_factors or usual), np.array(demand.month_factors or (1.0,) * 12)
    days = dates.to_numpy().astype("datetime64[D]")  # From 1 January 1970, a Thursday.
    return weekdays[(days.astype(int) + THURSDAY) % 7] * months[days.astype("datetime64[M]").astype(int) % 12]


def profile_kg(demand: Demand, timeline: Timeline) -> Array:
    """Kilograms asked for in each step. A day of 23 or 25 hours has a whole day's demand."""
    weights = demand.profile if isinstance(demand.profile, tuple) else HOURLY_WEIGHTS[demand.profile or "flat"]
    kg_per_day = demand.kg_per_day if demand.kg_per_day is not None else (demand.cars_per_day or 0) * demand.tank_kg
    half_hours = shared_timeline(timeline.start, timeline.days, 30, timeline.timezone)
    day, minute = np.divmod(clock_minutes(half_hours), MINUTES_A_DAY)
    weight = np.array(weights)[minute // 60]
    day_weight = np.bincount(day, weight)[day]
    share = np.divide(weight, day_weight, out=np.zeros_like(weight), where=day_weight > 0)
    so_far = np.append(0, np.cumsum(share * kg_per_day * day_factors(demand, timeline.dates)[day]))
    edges = np.arange(len(timeline.index) + 1) * timeline.step_hours
    return np.diff(np.interp(edges, np.arange(len(so_far)) * half_hours.step_hours, so_far))
