"""A scenario's source as a gap-free series over its period, in our units."""

import hashlib
import re
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from h2lib.base.errors import InputError, suggest
from h2lib.scenario.source import ReadOptions, Source
from h2lib.series.clock.zones import standard_offset
from h2lib.series.conversion import QUANTITIES, convert, prices
from h2lib.series.daylight import DEGREES_AN_HOUR
from h2lib.series.gaps import SHORT_GAP_HOURS, fill_gaps
from h2lib.series.meanings import LIGHT, is_speed, topic_of
from h2lib.series.placement import by_calendar_date, padded, steps_over, years_of
from h2lib.series.reader import read_column, read_heading, read_wind_heights
from h2lib.series.reading import DAY, HOUR, MINUTE, Grid, Reading, as_series, index_of
from h2lib.series.request import Caller
from h2lib.series.samples import Sample, find_sample, samples
from h2lib.series.table.cells import words
from h2lib.series.table.sheets import file_state
from h2lib.series.timeline import Timeline
from h2lib.series.units import Unit, parse_unit

_SOURCES_KEPT = 16
_DETECTED = ("wind_speed", "irradiance", "power", "share")
_WEATHER = {"wind": "wind_speed", "pv": "irradiance"}


class _Wanted(NamedTuple):
    """All that a series on a period depends on."""

    source: Source
    section: str
    quantity: str
    timeline: Timeline
    state: tuple[int, ...]  # Of the file, so that one that has changed is read again.
    longitude: float | None  # Where a sample's sunlight is to shine.


def load_source(source: Source, section: str, quantity: str, timeline: Timeline, currency: str) -> pd.Series:
    """A source over the period, at its own step and with no gaps.

    `quantity` is "price" (`currency` per MWh), "wind_speed" (m/s), "power" (kW), "share" (of the rating), "output" (as
    written), "mass" (kg in each interval) or "irradiance" (W/m²). `section` is the scenario's key, for messages.
    `attrs` holds `warnings`, `notes`, `step_minutes`, `facts`, the data's `years`, and `origin`: the name, column and
    SHA-256, and for a sample its credit, licence and caveat and the `height_m` of a wind speed.
    """
    is_scaled = getattr(source, "mean_per_mwh", None) is not None
    return _laid_out(_wanted(source, section, quantity, timeline), currency, is_scaled).copy()


def load_events(source: Source, section: str, timeline: Timeline, steps: int) -> pd.Series:
    """The kg of each row of a log at its own time, within the first `steps` steps that `load_source` gives of it."""
    reading, positions, used = _placed(_wanted(source, section, "mass", timeline), steps)
    grid, events = reading.grid, reading.events
    if events is None:
        raise InputError(f"{section}: a sample is not a log of fills. Give {section}.file.")
    slots = (events.utc - grid.start) // grid.step
    firsts, counts = np.searchsorted(slots, used), np.bincount(slots, minlength=len(grid.values))[used]
    rows = np.repeat(firsts - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
    utc = events.utc[rows] + np.repeat(positions - used, counts) * grid.step
    kg = events.values[rows] * (reading.unit.factor if reading.unit else 1)
    series = pd.Series(kg, index_of(utc).tz_localize("UTC").as_unit("us").rename("time_utc"), name=reading.column)
    return series[(series.index >= timeline.index[0]) & (series.index < timeline.end)]


def _wanted(source: Source, section: str, quantity: str, timeline: Timeline) -> _Wanted:
    # Only the keys about the series count, so that a slider on a turbine's size finds it already laid out.
    keys = Source.model_construct(
        **{key: getattr(source, key, field.default) for key, field in Source.model_fields.items()}
    )
    longitude = getattr(source, "longitude", None) if source.sample and quantity == "irradiance" else None
    return _Wanted(keys, section, quantity, timeline, file_state(_locate(keys, section, quantity)[0]), longitude)


@lru_cache(_SOURCES_KEPT)
def _laid_out(wanted: _Wanted, currency: str, is_scaled: bool) -> pd.Series:
    source, section, quantity = wanted[:3]
    path, _, sample = _locate(source, section, quantity)
    reading, positions, used = _placed(wanted)
    grid, request = reading.grid, reading.request
    if quantity == "price":
        values = prices(reading, _name(path, sample), currency, source.exchange_rate, is_scaled)
    else:
        values = convert(reading, quantity)
    if quantity in ("mass", "wind_speed"):
        _refuse_negative(reading, used, quantity)
    filled = fill_gaps(reading, values, used, SHORT_GAP_HOURS if source.max_gap_hours is None else source.max_gap_hours)
    series = as_series(filled, grid.start + positions[0] * grid.step, grid.step, reading.column)
    series.attrs |= {
        **request.attrs,
        "origin": _origin(path, reading.column, sample) | ({"credit": source.credit} if source.credit else {}),
        "format": reading.format,
        "facts": reading.facts,
        "years": "a typical year" if reading.facts.typical else years_of(grid, used),
        "days_moved": round(np.median(positions - used) * grid.step / DAY),
        "steps": len(series),
        "row_minutes": _row_seconds(reading, quantity) / MINUTE,
        "offset_s": reading.offset_s,
        "ends": reading.ends,
        "usual_size": float(np.nanmean(np.abs(values))),  # Over the whole file.
        "unit_is_given": reading.unit is not None,
        "dimension": reading.unit and reading.unit.dimension,
        "unit_factor": reading.unit.factor if reading.unit else 1,
    }
    return series


def _placed(wanted: _Wanted, steps: int | None = None) -> tuple[Reading, np.ndarray, np.ndarray]:
    """The reading, the positions on its grid that the period has, and those that stand for them."""
    source, section, quantity, timeline = wanted[:4]
    path, options, sample = _locate(source, section, quantity)
    caller = Caller("scenario", section, QUANTITIES[quantity].dimensions, timeline.timezone)
    reading = _read(path, wanted.state, options, caller)
    grid, facts = _whole_intervals(reading.grid) if reading.sampled else reading.grid, reading.facts
    if sample:
        height_m = sample.heights_m.get(reading.column)
        facts = facts._replace(latitude=sample.latitude, longitude=sample.longitude, height_m=height_m)
    if reading.moved:
        grid = padded(grid, steps_over(grid, timeline), SHORT_GAP_HOURS * HOUR)
    reading = replace(reading, grid=grid, facts=facts, request=reading.request.continued())
    used = positions = steps_over(grid, timeline)[:steps]
    is_mapped = (source.map_year or facts.typical) and not _covers(grid, positions)
    if is_mapped:
        reading, used = _mapped(wanted, reading, positions, sample)
    elif source.match_weekdays and not source.map_year:
        reading.request.unused("match_weekdays", f"<{section}.map_year> is not set")
    if not _covers(grid, used):
        raise InputError(f"{section}: {_name(path, sample)} {_shortfall(grid, timeline, section, is_mapped)}")
    return reading, positions, used


def _mapped(
    wanted: _Wanted, reading: Reading, positions: np.ndarray, sample: Sample | None
) -> tuple[Reading, np.ndarray]:
    grid, facts, zone = reading.grid, reading.facts, wanted.timeline.timezone
    home, ahead_s = sample.timezone if sample else zone, None
    if wanted.quantity not in ("price", "mass") and topic_of(wanted.section) != "station_load":
        start = int(wanted.timeline.index[0].timestamp())
        ahead_s = standard_offset(start, zone) - standard_offset(grid.start if sample else start, home)
        if wanted.longitude is not None and facts.longitude is not None:  # The sun is where the scenario says.
            ahead_s = round((wanted.longitude - facts.longitude) / DEGREES_AN_HOUR * HOUR / grid.step) * grid.step
        if facts.longitude is not None and ahead_s:
            longitude = (facts.longitude + ahead_s / HOUR * DEGREES_AN_HOUR + 180) % 360 - 180
            facts = facts._replace(longitude=longitude if wanted.longitude is None else wanted.longitude)
    used = by_calendar_date(grid, positions, zone, home, ahead_s, wanted.source.match_weekdays)
    return replace(reading, facts=facts), used


def _row_seconds(reading: Reading, quantity: str) -> int:
    """How long one value holds. Weather that changes only once a day is daily, however many rows repeat it."""
    grid = reading.grid
    if quantity in _WEATHER.values() and len(changes := np.flatnonzero(np.abs(np.diff(grid.values)) > 0)) > 3:
        held = int(np.diff(changes).min()) * grid.step
        if held >= DAY - HOUR:
            return max(DAY, grid.row_seconds)
    return grid.row_seconds if reading.events is None else 0


def _name(path: Path, sample: Sample | None) -> str:
    return f"sample {sample.name}" if sample else path.name


def detect_quantity(source: Source, section: str) -> str | None:
    """What a source measures: "wind_speed", "irradiance", "power", "share", "output" for a sample's shares, or None.

    The output of a plant whose rating the file gives is a share.
    """
    weather, rated_kw = _WEATHER.get(section, "power"), None
    if source.sample is not None:
        has_output = section in find_sample(source.sample, section).units
        _, options, _ = _locate(source, section, "output" if has_output else weather)
        column, unit = str(options.column), parse_unit(str(options.unit))
        if unit and unit.dimension == "share":
            return "output"
    elif section == "wind" and source.column is None and len(wind_heights(source)) > 1:
        return "wind_speed"
    else:
        path, options, _ = _locate(source, section, "power")
        column, unit, rated_kw = _heading(path, file_state(path), options, _generator(section))
    if unit:
        quantity = next((name for name in _DETECTED if unit.dimension in QUANTITIES[name].dimensions), None)
        return "share" if quantity == "power" and rated_kw else quantity
    if is_speed(column, None):
        return "wind_speed"
    return "irradiance" if re.search(LIGHT, words(column)) else None


def wind_heights(source: Source) -> dict[float, str]:
    """The column for each height at which a file gives the wind speed, lowest first."""
    path, options, _ = _locate(source, "wind", "power")
    return _heights(path, file_state(path), options)


def _generator(section: str) -> Caller:
    quantities = (_WEATHER.get(section, "power"), "share")
    return Caller("scenario", section, tuple(each for name in quantities for each in QUANTITIES[name].dimensions))


@lru_cache(_SOURCES_KEPT)
def _heights(path: Path, state: tuple[int, ...], options: ReadOptions) -> dict[float, str]:
    return read_wind_heights(path, options, _generator("wind"))


# `state` is there to be part of the key, so that a file that has changed is read again.
@lru_cache(_SOURCES_KEPT)
def _read(path: Path, state: tuple[int, ...], options: ReadOptions, caller: Caller) -> Reading:
    return read_column(path, options, caller)


@lru_cache(_SOURCES_KEPT)
def _heading(
    path: Path, state: tuple[int, ...], options: ReadOptions, caller: Caller
) -> tuple[str, Unit | None, float | None]:
    return read_heading(path, options, caller)


@lru_cache(_SOURCES_KEPT)
def _sha256(path: Path, state: tuple[int, ...]) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _locate(source: Source, section: str, quantity: str) -> tuple[Path, ReadOptions, Sample | None]:
    """The file behind a source, and the options for reading it."""
    if source.file is not None and source.sample is None:
        keys = ReadOptions.model_fields.keys() - {"max_gap_hours"}
        return source.file, ReadOptions(**{key: getattr(source, key) for key in keys}), None
    if source.sample is None or source.file is not None:
        raise InputError(f"{section}: give either {section}.file or {section}.sample.")
    sample = find_sample(source.sample, section)
    column = (source.column or QUANTITIES[quantity].sample_column or section).strip().lower()
    if column in sample.units:
        return sample.path(column), ReadOptions(column=column, unit=sample.units[column]), sample
    if source.column:
        raise InputError(
            f"{section}.column: sample {sample.name} has no column '{source.column}'. {suggest(column, sample.units)}"
        )
    others = [other.name for other in samples().values() if {column, section} & other.units.keys()]
    instead = f"set {section}.sample to one of {', '.join(others)}, or " if others else ""
    raise InputError(f"{section}.sample: {sample.name} has no series for {section}; {instead}give {section}.file.")


def _origin(path: Path, column: str, sample: Sample | None) -> dict[str, Any]:
    origin: dict[str, Any] = {"name": path.name, "column": column, "sha256": _sha256(path, file_state(path))}
    if sample:
        origin |= {
            "name": sample.name,
            "credit": sample.credit,
            "licence": sample.licence,
            "caveat": sample.caveat,
            "clock": sample.clock,
        }
        if column in sample.heights_m:
            origin["height_m"] = sample.heights_m[column]
    return origin


def _whole_intervals(grid: Grid) -> Grid:
    """A value sampled at 00:30, or at 00:11, stands for the hour from 00:00."""
    return replace(grid, start=grid.start - grid.start % grid.step)


def _covers(grid: Grid, positions: np.ndarray) -> bool:
    return bool(positions.min() >= 0 and positions.max() < len(grid.values))


def _shortfall(grid: Grid, timeline: Timeline, section: str, mapped: bool) -> str:
    first, end = (
        pd.Timestamp(time, unit="s", tz=timeline.timezone).tz_localize(None) for time in (grid.start, grid.end)
    )
    spans = (
        f"runs from {first:%Y-%m-%d %H:%M} to {end:%Y-%m-%d %H:%M}, which does not cover the period from "
        f"{timeline.start} 00:00 to {timeline.dates[-1] + pd.Timedelta(days=1):%Y-%m-%d %H:%M} ({timeline.timezone})"
    )
    days = (end.floor("D") - first.ceil("D")).days
    fit = f"Set time.start to {first.ceil('D'):%Y-%m-%d} and time.days to {days} or fewer"
    remedy = fit if days > 0 else "Give a file with at least one whole day (time.start, time.days)"
    if mapped:
        return f"{spans}, even by calendar date. {remedy}, or give a whole year of data."
    whole_year = "" if grid.end - grid.start >= 365 * DAY else ", if it has the same dates of another year"
    return f"{spans}. {remedy}, or set {section}.map_year to true to lay it on the period by calendar date{whole_year}."


def _refuse_negative(reading: Reading, used: np.ndarray, quantity: str) -> None:
    negative = used[reading.grid.values[used] < 0]
    if negative.size:
        raise reading.request.error(
            f"'{reading.column}' is {reading.grid.values[negative[0]]:g}, but {QUANTITIES[quantity].noun} cannot be "
            "negative. Correct the value, or empty the cell if it marks a missing one.",
            reading.grid.lines[negative[0]],
        )
