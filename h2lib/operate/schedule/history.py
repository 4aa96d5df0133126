"""A scenario's series as they stood when a plan begins."""

from bisect import bisect_left
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from functools import cached_property

import pandas as pd

from h2lib.base.errors import InputError
from h2lib.conditions import Conditions, load_conditions
from h2lib.conditions.reader import Reader
from h2lib.conditions.supplied_forecasts import kind_of, read_options
from h2lib.control.forecast.published import published_until
from h2lib.control.forecast.realistic import LEAST_DAYS, SERIES, forecaster_name
from h2lib.operate.schedule.window import Window
from h2lib.scenario import Scenario
from h2lib.scenario.source import Source
from h2lib.series.reader import read_column
from h2lib.series.request import Caller, counted
from h2lib.series.timeline import Timeline

MOST_DAYS = 120  # No forecaster looks further back.


def flag_for(key: str) -> str:
    """The flag of `h2 plan` that takes a forecast file for a section or a contract."""
    section, _, position = key.partition(".")
    return f"--contract {position}=FILE" if position else f"--{section}"


@dataclass(frozen=True)
class _Opening(Timeline):
    """The first steps of a timeline."""

    count: int

    @cached_property
    def index(self) -> pd.DatetimeIndex:
        return Timeline(self.start, self.days, self.step_minutes, self.timezone).index[: self.count]


@dataclass(kw_only=True)
class PastReader(Reader):
    """Reads each series only as far as it was known, and repeats its last value, which no forecaster looks at."""

    scenario: Scenario
    window: Window
    optional: Collection[str]  # Sections that have a forecast file, and so can do without a past.
    absent: set[str] = field(default_factory=set)

    def load(self, source: Source, section: str, quantity: str) -> pd.Series:
        whole, first, owner = self.timeline, self.window.steps.start, self.entry or section.partition(".")[0]
        is_day_ahead = section == "price" and forecaster_name(self.scenario, "price") == "day_ahead"
        is_early = owner not in self.optional and (is_day_ahead or section.endswith((".forecast", ".load")))
        count = int(published_until(whole)[first]) if is_early else max(first, 1)
        self.timeline = _Opening(whole.start, whole.days, whole.step_minutes, whole.timezone, count)
        try:
            known = super().load(source, section, quantity)
        except InputError:
            if owner not in self.optional:
                self._refuse_short(source, section, count)
                raise
            self.absent.add(owner)
            known = pd.Series(0.0, whole.index[:1])
            known.attrs["step_minutes"] = whole.step_minutes
        finally:
            self.timeline = whole
        step = pd.Timedelta(minutes=known.attrs["step_minutes"])
        series = known.reindex(pd.date_range(known.index[0], whole.end, freq=step, unit="us"), method="ffill")
        series.attrs = known.attrs
        return series

    def _refuse_short(self, source: Source, section: str, count: int) -> None:
        window, owner = self.window, section.partition(".")[0]
        has = f"the sample {source.sample} does not have those dates"
        if source.file:
            caller = Caller("scenario", section, timezone=window.time.timezone)
            grid = read_column(source.file, read_options(source), caller).grid
            if grid.start <= window.timeline.index[0].timestamp() and grid.end >= self.timeline.end.timestamp():
                return
            has = f"{source.file.name} runs from {window.spoken_time(grid.start)} to {window.spoken_time(grid.end)}"
        name = f"the {forecaster_name(self.scenario, owner)} forecaster" if owner in SERIES else "its forecast"
        instead = f", or a forecast file ({flag_for(self.entry or owner)})" if owner in ("price", "wind", "pv") else ""
        history = f"{counted(window.history_days, 'day')} of history, and so " * bool(window.history_days)
        raise InputError(
            f"{section}: {name} needs {history}values from "
            f"{window.spoken(0)} to {window.spoken(count)}, but {has}. "
            f"Give a series that covers them{instead}."
        )


def _least_days(scenario: Scenario, section: str) -> int:
    """The whole days that a section's forecaster must have. `auto` makes do with one."""
    name = getattr(scenario.control, f"{kind_of(scenario, section)}_forecaster", "auto")
    return 0 if section == "price" and forecaster_name(scenario, section) == "day_ahead" else LEAST_DAYS.get(name, 1)


def with_history(scenario: Scenario, window: Window, optional: Collection[str]) -> tuple[Conditions, PastReader]:
    """The conditions from as many days before the window as the scenario's series allow."""
    inputs = {**scenario.power_inputs, "demand": scenario.demand, "station_load": scenario.station_load}
    read = [name for name, section in inputs.items() if section and section.has_series]

    def load(days: int, spared: Collection[str]) -> tuple[Conditions, PastReader]:
        longer = replace(window, history_days=days)
        site = scenario.currency, scenario.site.ambient_c
        reader = PastReader(longer.timeline, *site, scenario=scenario, window=longer, optional=spared)
        time = scenario.time.model_copy(update={"start": longer.timeline.start, "days": longer.timeline.days})
        return load_conditions(scenario.model_copy(update={"time": time}), reader), reader

    def is_too_long(days: int) -> bool:
        try:
            absent = load(days, optional)[1].absent
        except InputError:
            return True
        return not absent <= without_a_past

    for name in read:  # Each on its own, so that a refusal names what that one needs.
        if name not in optional:
            load(_least_days(scenario, name), set(read) - {name})
    least = max([0, *(_least_days(scenario, name) for name in read if name not in optional)])
    without_a_past = load(max(least, 1), read)[1].absent & set(optional)
    more = bisect_left(range(least + 1, MOST_DAYS + 1), True, key=is_too_long)
    return load(least + more, optional)
