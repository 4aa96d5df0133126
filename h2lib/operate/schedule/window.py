"""The hours that are planned, on a timeline that also holds the days before them."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from math import ceil
from zoneinfo import ZoneInfo

import pandas as pd

from h2lib.base.errors import InputError
from h2lib.scenario.inputs import Time
from h2lib.series.timeline import Timeline, shared_timeline

SHORTEST_HOURS, LONGEST_HOURS = 24, 168


@dataclass(frozen=True)
class Window:
    time: Time  # The scenario's, for its step and zone.
    start: pd.Timestamp  # In that zone.
    hours: float
    history_days: int = 0  # Before the day on which it starts.

    @cached_property
    def timeline(self) -> Timeline:
        first, days = self.start.date() - timedelta(self.history_days), self.history_days + ceil(self.hours / 24) + 2
        return shared_timeline(first, days, self.time.step_minutes, self.time.timezone)

    @cached_property
    def steps(self) -> slice:
        """From the first step that begins at or after the start."""
        first = int(self.timeline.index.searchsorted(self.start))
        return slice(first, first + round(self.hours / self.timeline.step_hours))

    def spoken(self, step: int) -> str:
        """When a step begins, on the station's clock."""
        return self.spoken_time(self.timeline.index[step].timestamp())

    def spoken_time(self, seconds: float) -> str:
        return f"{pd.Timestamp(int(seconds), unit='s', tz=self.time.timezone):%Y-%m-%d %H:%M %Z}"


def window_from(time: Time, start: str | datetime, hours: float) -> Window:
    if not SHORTEST_HOURS <= hours <= LONGEST_HOURS:
        raise InputError(f"A plan cannot cover {hours:g} hours. Give from {SHORTEST_HOURS} to {LONGEST_HOURS}.")
    try:
        stamp = datetime.now().astimezone() if start == "now" else datetime.fromisoformat(str(start).strip())
    except ValueError:
        raise InputError(f"The start '{start}' is not understood. Write it as 2024-01-31T14:00, or as now.") from None
    if not 1901 <= stamp.year < 2200:
        raise InputError(f"The start '{start}' is out of range. Give a time from 1901 to 2199.")
    when = pd.Timestamp(stamp.replace(microsecond=0))
    when = when.tz_convert(time.timezone) if when.tz else when.tz_localize(time.timezone, "NaT", "NaT")
    if pd.isna(when):
        either = (stamp.replace(tzinfo=ZoneInfo(time.timezone), fold=fold) for fold in (0, 1))
        raise InputError(
            f"The clocks of {time.timezone} skip or repeat {start}. Add its offset from UTC: "
            f"{' or '.join(each.isoformat(timespec='minutes') for each in either)}."
        )
    return Window(time, when, hours)
