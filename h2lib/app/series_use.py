"""Putting an uploaded series to use: what it is likely to be, and which keys of the scenario it sets."""

from collections.abc import Mapping
from datetime import date, timedelta
from pathlib import Path
from typing import Any, Literal, NamedTuple

import pandas as pd

from h2lib.base.errors import InputError
from h2lib.base.notices import Notice
from h2lib.conditions.entries import rekey_error, rekeyed_notice
from h2lib.conditions.supplied_forecasts import kind_of
from h2lib.scenario import Scenario
from h2lib.scenario.inputs import LONGEST_DAYS
from h2lib.scenario.keys import section_at, value_at
from h2lib.scenario.source import ReadOptions, Source
from h2lib.series import list_columns
from h2lib.series.conversion import QUANTITIES
from h2lib.series.meanings import CLEAR, fitness, is_about
from h2lib.series.reader import checked_options, read_column, series_of
from h2lib.series.request import Caller
from h2lib.series.units import parse_unit

Period = Literal["best", "own", "mapped"]
STARTING_KW = 200  # For a generator that the scenario did not have.
LEAST_OVERLAP = 0.9  # Two files that share less of the shorter one are taken to be of different years.
LONGEST_BEST_DAYS = 366


class Use(NamedTuple):
    label: str
    quantities: tuple[str, ...]
    keys: tuple[str, ...] = ()  # What else the scenario may need to know about such a series.


_USES = {
    "price": Use("Electricity price", ("price",), ("exchange_rate",)),
    "wind": Use("Wind speed or output", ("wind_speed", "power"), ("file_rated", "height_m", "hub_height_m")),
    "pv": Use("Sunlight or PV output", ("irradiance", "power"), ("file_rated", "latitude", "longitude")),
    "demand": Use("Hydrogen demand", ("mass",)),
    "station_load": Use("The station's own load", ("power",)),
}


def uses(scenario: Scenario) -> dict[str, Use]:
    """By the section that each sets."""
    logs = {f"fleets.{at}": Use(f"Log of fills: {fleet.name}", ("mass",)) for at, fleet in enumerate(scenario.fleets)}
    contracts = {
        key: _USES[contract.kind]._replace(label=f"Contracted output: {scenario.name_of_source(key)}")
        for key, contract in scenario.agreements.items()
        if contract.kind in _USES
    }
    return _USES | contracts | logs


def likely_use(path: Path, scenario: Scenario) -> str | None:
    """The one section that a file's columns, or failing them its name, clearly point to."""
    columns = list_columns(path)
    best = {
        section: max(
            (fitness(name, parse_unit(unit) if unit else None, section) for name, unit in columns.items()), default=0
        )
        for section in _USES
    }
    fitting = [section for section, fit in best.items() if fit > CLEAR] or [
        section for section, fit in best.items() if fit >= 1
    ]
    if len(fitting) > 1 or not any(best[section] >= CLEAR for section in fitting):
        fitting = [section for section in fitting if is_about(path.stem, section)]
    if fitting == ["demand"] and scenario.fleets:
        return "fleets.0" if len(scenario.fleets) == 1 else None
    return fitting[0] if len(fitting) == 1 else None


def read_for(section: str, path: Path, options: Mapping[str, Any], scenario: Scenario) -> tuple[pd.Series, bool]:
    """A file as the scenario would read it for a section, and whether its values are amounts that add up."""
    quantities = uses(scenario)[section].quantities
    dimensions = tuple(dimension for quantity in quantities for dimension in QUANTITIES[quantity].dimensions)
    caller = Caller("scenario", kind := kind_of(scenario, section), dimensions, scenario.time.timezone)
    given = {name: value for name, value in options.items() if name in ReadOptions.model_fields}
    given |= {"stamps": "events"} if section.startswith("fleets") else {}
    try:
        reading = read_column(path, checked_options(given, caller), caller)
    except InputError as error:
        rekey_error(error, kind, section)
        raise
    series = series_of(reading)
    series.attrs["notices"] = [rekeyed_notice(notice, kind, section) for notice in series.attrs["notices"]]
    if reading.sampled:  # A value stamped at an instant, such as 00:11, stands for the interval that holds it.
        series.index -= pd.Timedelta(seconds=reading.grid.start % reading.grid.step)
    return series, bool(reading.unit and reading.unit.is_amount)


def file_keys(
    scenario: Scenario, section: str, path: Path, options: Mapping[str, Any], series: pd.Series
) -> tuple[dict[str, Any], list[Notice]]:
    """The changes that make a section use a file, and what they assume that neither it nor the visitor has said."""
    keys: dict[str, Any] = dict.fromkeys(getattr(section_at(section.split(".")), "SERIES_KEYS", Source.model_fields))
    keys |= {name: value for name, value in options.items() if value is not None} | {"file": path}
    assumed = []
    if section.startswith("fleets"):
        keys |= dict.fromkeys(("arrivals", "vehicles_per_day", "profile", "weekday_factors", "month_factors"))
    if kind_of(scenario, section) in ("wind", "pv"):
        unit, rated_kw = series.attrs["unit"] and parse_unit(series.attrs["unit"]), series.attrs["facts"].rated_kw
        if unit and unit.dimension in QUANTITIES["power"].dimensions and not (keys["file_rated"] or rated_kw):
            keys["file_rated"] = float(series.max())
            assumed.append(
                Notice(
                    f"The file's highest value, {series.max():,.6g}, is taken as full output. If its source is rated "
                    "higher, as a PV array usually is, this overstates the yield.",
                    f": put that rating in <{section}.file_rated>.",
                )
            )
        if value_at(scenario, section) is None:
            keys["rated_kw"] = STARTING_KW
            assumed.append(
                Notice(
                    f"The station had no such generator, so one of {STARTING_KW} kW is added.", "Set its size below."
                )
            )
    return {f"{section}.{name}": value for name, value in keys.items()}, assumed


def period_keys(scenario: Scenario, section: str, series: pd.Series, period: Period) -> list[dict[str, Any]]:
    """The ways to bring a file and the scenario's period together, best first."""
    mapped = {f"{section}.map_year": True}
    if period == "mapped" or series.attrs["facts"].typical:
        return [mapped]
    others = {name: part for name in uses(scenario) if name != section and (part := value_at(scenario, name))}
    others = {name: part for name, part in others.items() if part.file or part.sample}
    first, end = _whole_days(series, scenario, is_log=section.startswith("fleets"))

    def dated(first: date, end: date, moved: list[str], most: int) -> dict[str, Any]:
        days = min((end - first).days, most)
        if days == LONGEST_BEST_DAYS < (end - first).days:
            days -= 1
        keys = {"time.start": end - timedelta(days), "time.days": days, f"{section}.map_year": False}
        return keys | {f"{name}.map_year": True for name in moved}

    if period == "own":
        return [dated(first, end, list(others), LONGEST_DAYS)]
    own = dated(first, end, list(others), LONGEST_BEST_DAYS)
    anchors = [name for name, part in others.items() if part.file and not part.map_year]
    if not anchors:
        return [own, mapped]
    start, days = scenario.time.start, scenario.time.days
    shared = max(first, start), min(end, start + timedelta(days))
    if (shared[1] - shared[0]).days >= LEAST_OVERLAP * min(days, (end - first).days):
        return [dated(*shared, [name for name in others if name not in anchors], LONGEST_DAYS)]
    return [own, mapped] if section == "price" else [mapped, own]  # Prices keep their own dates where they can.


def _whole_days(series: pd.Series, scenario: Scenario, is_log: bool) -> tuple[date, date]:
    known = series.dropna().index.tz_convert(scenario.time.timezone).tz_localize(None)
    first, end = known[0], known[-1] + pd.Timedelta(minutes=series.attrs["step_minutes"])
    first, end = (first.floor("D"), end.ceil("D")) if is_log else (first.ceil("D"), end.floor("D"))
    if end <= first:
        raise InputError(f"The file has no whole day in {scenario.time.timezone}. Upload a longer one.")
    return first.date(), end.date()
