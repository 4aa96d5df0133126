"""The days after the period, into which its last plans look."""

from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from math import ceil

import numpy as np

from h2lib.base.errors import InputError
from h2lib.conditions import Conditions, load_conditions
from h2lib.conditions.demand.arrivals import merged
from h2lib.physics.constants import Array
from h2lib.scenario import Scenario

MOST_DAYS = 14


def with_look_ahead(scenario: Scenario, conditions: Conditions, hours: float) -> Conditions:
    """The conditions, carried on for as many whole days of the look-ahead as every series has data."""
    for days in range(min(ceil(hours / 24), MOST_DAYS), 0, -1):
        with suppress(InputError):  # The data end sooner.
            return _joined(conditions, _following(scenario, conditions, days).scaled(conditions.factors))
    return conditions


def _following(scenario: Scenario, conditions: Conditions, days: int) -> Conditions:
    """The next days, scaled by the period's own factors and not to their own means."""
    period, scales = conditions.timeline, conditions.scales
    scaled = [key for key in scenario.generators if key in scales]
    time = scenario.time.model_copy(update={"start": period.start + timedelta(period.days), "days": days})
    unscaled = scenario.changed({f"{key}.capacity_factor": None for key in scaled}) if scaled else scenario
    after = load_conditions(unscaled.model_copy(update={"time": time}))
    price_scale = scales.get("price", 1) / after.scales.get("price", 1)

    def as_the_period(name: str, series: Array) -> Array:
        key, _, field = name.rpartition(".")
        if key in scaled and field.endswith("kw"):
            return np.asarray(np.minimum(series * scales[key], scenario.generators[key].rated_kw))
        return series * price_scale if name.startswith("price") else series

    return after.with_series({name: as_the_period(name, series) for name, series in after.series.items()})


def _joined(first: Conditions, second: Conditions) -> Conditions:
    timeline = replace(first.timeline, days=first.timeline.days + second.timeline.days)
    if first.timeline.end != second.timeline.index[0]:  # The step does not divide the period.
        return first
    later = second.series
    series = {name: _stacked(values, later[name], 0) for name, values in first.series.items() if name in later}
    lead_steps = {
        name: _stacked(leads, second.forecast_lead_steps[name], np.inf)
        for name, leads in first.forecast_lead_steps.items()
        if name in second.forecast_lead_steps
    }
    arrivals = merged([first.arrivals, second.arrivals.later(first.timeline.hours)])
    return replace(first.with_series(series), timeline=timeline, arrivals=arrivals, forecast_lead_steps=lead_steps)


def _stacked(first: Array, second: Array, empty: float) -> Array:
    """One series after the other. Where each step has a row of forecasts, the shorter rows are filled out."""
    if first.ndim == 1:
        return np.concatenate([first, second])
    width = max(first.shape[1], second.shape[1])
    parts = (np.pad(part, ((0, 0), (0, width - part.shape[1])), constant_values=empty) for part in (first, second))
    return np.vstack(list(parts))
