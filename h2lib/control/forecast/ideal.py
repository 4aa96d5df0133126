"""Forecasts made from the future itself: exact, or with random errors."""

import numpy as np

from h2lib.conditions import Conditions
from h2lib.control.forecast.interface import Fixed, Forecaster, Outlook


def actual_series(conditions: Conditions) -> Outlook:
    """What will happen. What each vehicle wants counts in the step in which it arrives."""
    demand_kg = conditions.demand_kg + conditions.vehicle_kg
    supply = conditions.price_per_mwh, conditions.wind_kw, conditions.pv_kw
    return Outlook(*supply, conditions.fixed_load_kw, demand_kg, conditions.contracted_kw)


def perfect(actual: Outlook) -> dict[str, Forecaster]:
    return {name: Fixed(series) for name, series in actual._asdict().items()}


def noisy(actual: Outlook, noise: float, seed: int) -> dict[str, Forecaster]:
    """Xiao's (2009) errors: Gaussian, in proportion to the true value, and drawn once for each step.

    The station's own load has none. Only a price may change its sign.
    """
    forecasters = perfect(actual)
    names = ("price_per_mwh", "wind_kw", "pv_kw", "demand_kg", "contracted_kw")
    for name, generator in zip(names, np.random.default_rng(seed).spawn(len(names)), strict=True):
        factor = generator.normal(1, noise, len(actual.demand_kg))
        forecasters[name] = Fixed(getattr(actual, name) * (factor if name == "price_per_mwh" else factor.clip(0)))
    return forecasters
