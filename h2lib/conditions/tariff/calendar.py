"""When a charge applies, and the billing periods that a timeline falls into."""

from calendar import SATURDAY, THURSDAY
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from h2lib.physics.constants import Array
from h2lib.series.timeline import Timeline

Indices = NDArray[np.int64]
QUARTERS = 96
# A schedule is an array of this shape: by month, by weekday or weekend, and by quarter of an hour on the local clock.
SHAPE = (12, 2, QUARTERS)
_DAYS = {"all": [0, 1], "weekdays": [0], "weekends": [1]}


def schedule(months: Sequence[int] | None = None, days: str = "all", hours: Sequence[float] | None = None) -> Array:
    """One where a charge applies, and zero elsewhere. `hours` holds the start and the end of each window.

    >>> float(schedule([7], "weekends", [22, 6]).sum() / 4)
    8.0
    """
    table, clock, is_open = np.zeros(SHAPE), np.arange(QUARTERS) / 4, np.zeros(QUARTERS, bool)
    edges = hours or (0, 24)
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        is_open |= (clock >= start) & (clock < end) if start < end else (clock >= start) | (clock < end)
    table[np.ix_(np.array(months or range(1, 13)) - 1, _DAYS[days])] = is_open
    return table


def by_step(table: Array, timeline: Timeline) -> Array:
    """A schedule's mean over each step. The month and the kind of day are those in which the step begins."""
    if table.min() == table.max():
        return np.full(len(timeline.index), table.flat[0], dtype=float)
    day, quarter = _places(timeline)
    rows = np.tile(table.reshape(-1, QUARTERS), 2)  # A step may run past midnight.
    totals = np.append(0, np.cumsum(rows))
    start, quarters = day * 2 * QUARTERS + quarter, timeline.step_minutes / 15
    first, last = start.astype(int), np.ceil(start + quarters).astype(int) - 1
    changes = np.cumsum(np.diff(rows.ravel(), prepend=0) != 0)
    means, mixed = rows.ravel()[first], np.flatnonzero(changes[first] != changes[last])
    before, after = (np.interp(start[mixed] + by, np.arange(len(totals)), totals) for by in (0, quarters))
    means[mixed] = (after - before) / quarters
    return means


@lru_cache(maxsize=8)
def _places(timeline: Timeline) -> tuple[Indices, Array]:
    """For each step, its month and kind of day as a row of a schedule, and the quarters of an hour since midnight."""
    local = timeline.local.to_numpy()
    days = local.astype("datetime64[D]")  # From 1 January 1970, a Thursday.
    is_weekend = (days.astype(np.int64) + THURSDAY) % 7 >= SATURDAY
    month = days.astype("datetime64[M]").astype(np.int64) % 12
    return 2 * month + is_weekend, (local - days) / np.timedelta64(15, "m")


class Periods(NamedTuple):
    """The stretches of a timeline that lie within one calendar month and one billing year.

    Billing years count from the first day, so that any twelve months stand for a whole year.
    """

    first_step: Indices
    month: Indices  # From January 1970.
    year: Indices  # From zero.
    days: Indices
    month_share: Array  # Of the days of its month.
    year_share: Array


@lru_cache(maxsize=8)
def billing_periods(timeline: Timeline) -> Periods:
    dates, start = timeline.dates.to_numpy().astype("datetime64[D]"), pd.Timestamp(timeline.start)
    anniversaries = np.array([start + pd.DateOffset(years=n) for n in range(timeline.days // 365 + 2)], "datetime64[D]")
    month, year = dates.astype("datetime64[M]"), np.searchsorted(anniversaries, dates, "right") - 1
    first = np.flatnonzero(np.append(True, (month[1:] != month[:-1]) | (year[1:] != year[:-1])))
    days, month, year = np.diff(first, append=len(dates)), month[first], year[first]
    month_days = ((month + 1).astype("datetime64[D]") - month.astype("datetime64[D]")).astype(int)
    first_step = np.searchsorted(timeline.local.to_numpy().astype("datetime64[D]"), dates[first])
    year_days = np.diff(anniversaries).astype(int)[year]
    return Periods(first_step, month.astype(np.int64), year, days, days / month_days, days / year_days)
