"""The forecasts that come with a scenario's series."""

from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from h2lib.base.errors import InputError
from h2lib.base.notices import Notice, verbatim
from h2lib.conditions.generation import measured_quantity, share_of_rating
from h2lib.conditions.reader import Reader
from h2lib.conditions.supplied_forecast_tables import Issues, by_step, read_issues
from h2lib.physics.constants import Array
from h2lib.scenario import Scenario
from h2lib.scenario.generators import Generator, OutputForecast
from h2lib.scenario.inputs import Input, Price
from h2lib.scenario.source import ReadOptions, Source
from h2lib.series import detect_quantity, resample
from h2lib.series.conversion import QUANTITIES, convert, prices
from h2lib.series.meanings import is_speed
from h2lib.series.reader import read_heading
from h2lib.series.reading import MINUTE, index_of, spoken
from h2lib.series.request import Caller
from h2lib.series.samples import find_sample
from h2lib.series.units import Unit

_USUAL_COLUMNS = {"price": "price_per_mwh", "wind": "wind", "pv": "pv"}
_WEATHER = {"speed": "wind_speed", "irradiance": "irradiance", "irradiation": "irradiance"}

Measure = tuple[str | None, float | None]  # A quantity and, for output, its value at the rating.


def beside(parent: Input, companion: Source, key: str) -> Source:
    """A companion series as a whole source. With no file of its own, it is another column of its parent's."""
    stated = companion.model_dump(include=set(Source.model_fields), exclude_defaults=True)
    if companion.file or companion.sample:
        return Source(**stated)
    if not (parent.has_series and companion.column):
        raise InputError(f"{key} does not say where its values come from. Set {key}.file or {key}.column.")
    return Source(**parent.model_dump(include=set(Source.model_fields)) | stated)


def series_sections(scenario: Scenario) -> dict[str, Price | Generator]:
    """The price and the sources of power that are read from a file or a sample, by their keys."""
    return {key: section for key, section in scenario.power_inputs.items() if section.has_series}


def kind_of(scenario: Scenario, key: str) -> str:
    """The section that a series is read and forecast as: its own, or for a contract that of its kind."""
    return scenario.agreements[key].kind if key in scenario.agreements else key


def supplied_forecasts(scenario: Scenario, reader: Reader) -> tuple[dict[str, Array], dict[str, Array]]:
    """By key, each supplied forecast; and the leads of those that have a row of figures for each step."""
    forecasts, leads = {}, dict[str, Array]()
    for key, section in series_sections(scenario).items():
        name = kind_of(scenario, key)
        with reader.about(key, name) as own:
            if forecast := section.forecast or _of_sample(name, section):
                forecasts[key], lead_steps = _supplied(name, section, forecast, own)
                leads |= {} if lead_steps is None else {key: lead_steps}
    return forecasts, leads


def _supplied(name: str, section: Price | Generator, forecast: Source, reader: Reader) -> tuple[Array, Array | None]:
    key, source = f"{name}.forecast", beside(section, forecast, f"{name}.forecast")
    issues = read_issues(source.file, read_options(source), caller_for(name, key, reader)) if source.file else None
    if not issues:
        values = _one_column(name, section, forecast, reader)
        if source.sample and not section.forecast:  # The sample is credited already.
            reader.origins.pop(f"{name}_forecast", None)
        return values, None
    values, leads = by_step(issues, in_our_unit(section, forecast, issues, reader), reader.timeline)
    reader.record_origin(key, source, issues.reading.column)
    reader.warn(*_coverage(key, issues, np.isfinite(leads[:, 0]), reader))
    return values, leads


def read_options(source: Source) -> ReadOptions:
    return ReadOptions(**{key: getattr(source, key) for key in ReadOptions.model_fields})


def caller_for(name: str, key: str, reader: Reader) -> Caller:
    quantities = {"price": ["price"], "wind": ["wind_speed", "output"], "pv": ["irradiance", "output"]}[name]
    dimensions = tuple(dimension for quantity in quantities for dimension in QUANTITIES[quantity].dimensions)
    return Caller("scenario", key, dimensions, reader.timeline.timezone)


def _of_sample(name: str, section: Input) -> Source | None:
    """A sample's own forecast of its usual column."""
    column = "price_forecast_per_mwh" if name == "price" else f"{name}_forecast"
    if not section.sample or section.column not in (None, _USUAL_COLUMNS[name]):
        return None
    return OutputForecast(column=column) if column in find_sample(section.sample, name).units else None


def _one_column(name: str, section: Price | Generator, forecast: Source, reader: Reader) -> Array:
    key, source = f"{name}.forecast", beside(section, forecast, f"{name}.forecast")
    if isinstance(section, Price):
        return price_like(section, forecast, key, reader)
    detected = None  # Another column of the generator's own series is taken to be like it.
    if source.file and (forecast.file or forecast.unit):
        detected = _detected(*read_heading(source.file, read_options(source), caller_for(name, key, reader)))
    elif forecast.sample:
        detected = detect_quantity(source, name), None
    quantity, like = _meaning(section, forecast, detected)
    series = reader.load(source, key, quantity or "output")
    return resample(_kw(like, quantity, series, reader), reader.timeline, "mean")


def price_like(price: Price, companion: Source, key: str, reader: Reader) -> Array:
    """Another price, scaled like the main one."""
    source = beside(price, companion, key)
    if price.mean_per_mwh is not None:
        source = price.model_copy(update=dict(source))  # So that it is known to be scaled.
    return resample(reader.load(source, key, "price"), reader.timeline, "mean") * reader.scales.get("price", 1)


def _detected(column: str, unit: Unit | None, rated_kw: float | None) -> Measure | None:
    if unit is None:
        return ("wind_speed", None) if is_speed(column, None) else None
    if rated_kw and unit.dimension in ("power", "energy"):
        return "share", None
    # A unit that fits nothing is passed on as a power, whose reader says so.
    return ("output", 1 / unit.factor) if unit.dimension == "share" else (_WEATHER.get(unit.dimension, "power"), None)


def _meaning(generator: Generator, forecast: Source, detected: Measure | None) -> tuple[str | None, Generator]:
    """What a forecast measures, and its generator as if that were its series. With no unit, it is like that series."""
    if rated := getattr(forecast, "file_rated", None):
        detected = "output", rated
    quantity, rated = detected or (measured_quantity(generator), generator.file_rated)
    return quantity, generator.model_copy(update={"file_rated": rated})


def _kw(generator: Generator, quantity: str | None, series: pd.Series, reader: Reader) -> pd.Series:
    """Scaled to a capacity factor by the same figure as the output itself."""
    share = share_of_rating(generator, f"{generator.SECTION}.forecast", quantity, series, reader)
    kw = (share * reader.scales.get(generator.SECTION, 1)).clip(upper=1) * generator.rated_kw
    kw.attrs = series.attrs
    return kw


def in_our_unit(section: Price | Generator, forecast: Source, issues: Issues, reader: Reader) -> Array:
    """A forecast's figures as prices per MWh, or as the generator's kW."""
    reading = replace(issues.reading, request=issues.reading.request.continued())
    if isinstance(section, Price):
        rate, name = beside(section, forecast, "price.forecast").exchange_rate, reading.request.path.name
        values = prices(reading, name, reader.currency, rate, "price" in reader.scales) * reader.scales.get("price", 1)
    else:
        quantity, like = _meaning(section, forecast, _detected(reading.column, reading.unit, reading.facts.rated_kw))
        values = convert(reading, quantity or "output")
        series = pd.Series(values, index_of(issues.valid).tz_localize("UTC"), name=reading.column)
        series.attrs |= {"step_minutes": reading.grid.step / MINUTE, "facts": reading.facts}
        values = np.where(np.isnan(values), np.nan, _kw(like, quantity, series, reader))
    reader.warn(*reading.request.warnings)
    reader.note(*reading.request.notes)
    return values


def _coverage(key: str, issues: Issues, is_covered: NDArray[np.bool_], reader: Reader) -> list[Notice]:
    name = issues.reading.request.path.name
    if not is_covered.any():
        raise InputError(
            f"{key}: {name} has figures for {spoken(issues.valid.min())} to {spoken(issues.valid.max())} UTC, and none "
            "that was issued in time for the period. Set time.start within those dates, or give another file."
        )
    if is_covered.all():
        return []
    first = spoken(int(reader.timeline.index[is_covered.argmin()].timestamp()))
    return [
        Notice(
            f"<{key}>: {verbatim(name)} has no figure for {(~is_covered).sum():,} steps, first at {first} UTC. The "
            "past stands in."
        )
    ]
