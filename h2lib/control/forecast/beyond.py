"""The days after the period, into which its last plans look."""

from contextlib import suppress
from dataclasses import fields, replace
from datetime import timedelta
from math import ceil
from typing import Any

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
            return _joined(conditions, _following(scenario, conditions, days))
    return conditions


def _following(scenario: Scenario, conditions: Conditions, days: int) -> Conditions:
    """The next days, scaled by the period's own factors and not to their own means."""
    period, scales = conditions.timeline, conditions.scales
    generators = {name: getattr(scenario, name) for name in ("wind", "pv") if name in scales}
    changes: dict[str, Any] = {
        name: section.model_copy(update={"capacity_factor": None}) for name, section in generators.items()
    }
    changes["time"] = scenario.time.model_copy(update={"start": period.start + timedelta(period.days), "days": days})
    after = load_conditions(scenario.model_copy(update=changes))
    scaled = {
        field: np.minimum(getattr(after, field) * scales[name], section.rated_kw)
        for name, section in generators.items()
        for field in (f"{name}_kw", f"{name}_forecast_kw")
        if getattr(after, field) is not None
    }
    price_scale = scales.get("price", 1) / after.scales.get("price", 1)
    prices = {name: series for name, series in vars(after).items() if name.startswith("price") and series is not None}
    return replace(after, **scaled, **{name: series * price_scale for name, series in prices.items()})


def _joined(first: Conditions, second: Conditions) -> Conditions:
    timeline = replace(first.timeline, days=first.timeline.days + second.timeline.days)
    if first.timeline.end != second.timeline.index[0]:  # The step does not divide the period.
        return first
    series: dict[str, Any] = {
        field.name: _stacked(getattr(first, field.name), getattr(second, field.name), 0)
        for field in fields(Conditions)
        if all(isinstance(getattr(part, field.name), np.ndarray) for part in (first, second))
    }
    series["forecast_lead_steps"] = {
        name: _stacked(leads, second.forecast_lead_steps[name], np.inf)
        for name, leads in first.forecast_lead_steps.items()
        if name in second.forecast_lead_steps
    }
    arrivals = merged([first.arrivals, second.arrivals.later(first.timeline.hours)])
    return replace(first, timeline=timeline, arrivals=arrivals, **series)


def _stacked(first: Array, second: Array, empty: float) -> Array:
    """One series after the other. Where each step has a row of forecasts, the shorter rows are filled out."""
    if first.ndim == 1:
        return np.concatenate([first, second])
    width = max(first.shape[1], second.shape[1])
    parts = (np.pad(part, ((0, 0), (0, width - part.shape[1])), constant_values=empty) for part in (first, second))
    return np.vstack(list(parts))
