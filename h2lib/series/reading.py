"""What was understood of one column of a file."""

from dataclasses import dataclass
from datetime import tzinfo
from typing import NamedTuple

import numpy as np
import pandas as pd

from h2lib.series.request import Request
from h2lib.series.units import Unit

MINUTE, HOUR, DAY = 60, 3600, 86400
MEAN_YEAR = 365.25 * DAY


@dataclass(frozen=True)
class Grid:
    """Values at equal steps. Times are seconds since 1970 in UTC, here and throughout the reader."""

    start: int
    step: int
    values: np.ndarray  # NaN in a gap.
    lines: np.ndarray  # The line that each step came from; in a gap without rows, the line after it.
    parts: np.ndarray | int = 1  # How many steps share the row that each step came from.

    @property
    def end(self) -> int:
        return self.start + self.step * len(self.values)

    @property
    def row_seconds(self) -> int:
        """How long one of the file's values usually holds."""
        return self.step * int(np.median(self.parts))


class Facts(NamedTuple):
    """What a file says of a column, beyond its unit and its clock."""

    latitude: float | None = None
    longitude: float | None = None
    tilt: float | None = None
    rated_kw: float | None = None  # Of the plant whose output it is.
    height_m: float | None = None  # Of a wind speed.
    typical: bool = False  # It is a typical year, and has no year of its own.


@dataclass(frozen=True)
class Rows:
    """Values with their times in UTC and their lines."""

    utc: np.ndarray
    values: np.ndarray
    lines: np.ndarray

    def __getitem__(self, keep: np.ndarray | slice) -> "Rows":
        return Rows(self.utc[keep], self.values[keep], self.lines[keep])


@dataclass(frozen=True)
class Reading:
    """A column on its grid, with how it was read."""

    request: Request
    grid: Grid
    column: str
    unit: Unit | None
    timezone: str
    format: str
    sampled: bool = False  # Stamps are instants within each interval, such as half past the hour.
    facts: Facts = Facts()  # noqa: RUF009 (a tuple)
    moved: bool = False  # The times are not the stamps on a local clock, so the series may end a little off midnight.
    offset_s: int | None = None  # The zone's standard offset from UTC; None where the stamps carry their own.
    events: Rows | None = None  # Of a log, each at its own time.
    ends: bool = False  # The stamps were read as the ends of their intervals, or are numbers.

    def values(self, unit: Unit | None) -> np.ndarray:
        """The value of each step. An amount is shared among the steps that its row covers."""
        return self.grid.values / self.grid.parts if unit and unit.is_amount else self.grid.values


def as_series(values: np.ndarray, start: int, step: int, name: str) -> pd.Series:
    """Equally spaced values with their UTC index, and their step in `attrs`."""
    first = pd.Timestamp(start, unit="s", tz="UTC")
    index = pd.date_range(first, periods=len(values), freq=pd.Timedelta(seconds=step), name="time_utc", unit="us")
    series = pd.Series(values, index=index, name=name, copy=True)
    series.attrs["step_minutes"] = step // MINUTE if step % MINUTE == 0 else step / MINUTE
    return series


def seconds_of(index: pd.DatetimeIndex) -> np.ndarray:
    return index.as_unit("s").asi8


def index_of(seconds: np.ndarray) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(seconds.astype("datetime64[s]"))


def distinct(times: np.ndarray) -> np.ndarray:
    """The different times in order. Sorting is many times faster than the hashing of `np.unique` on a series."""
    ordered = np.sort(times, kind="stable")
    return ordered[np.diff(ordered, prepend=ordered[:1] - 1) != 0]


def offsets_at(utc: np.ndarray, zone: tzinfo | str) -> np.ndarray:
    """How far a zone's clock is ahead of UTC at each time."""
    return seconds_of(index_of(utc).tz_localize("UTC").tz_convert(zone).tz_localize(None)) - utc


def spoken(seconds: int) -> str:
    """A time for a message.

    >>> spoken(1679796000)
    '02:00 on 26 March 2023'
    """
    time = pd.Timestamp(int(seconds), unit="s")
    return f"{time:%H:%M} on {time.day} {time.month_name()} {time.year}"


def duration(seconds: float) -> str:
    """A length of time for a message.

    >>> duration(900), duration(5400), duration(86400 * 3)
    ('15 min', '1.5 h', '3 days')
    """
    if seconds < HOUR:
        return f"{seconds / MINUTE:.3g} min"
    return f"{seconds / HOUR:.3g} h" if seconds < 2 * DAY else f"{round(seconds / DAY, 1):g} days"
