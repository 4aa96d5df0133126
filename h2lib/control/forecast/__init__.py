"""Forecasts: the only source of a controller's knowledge of the future."""

from h2lib.conditions import Conditions
from h2lib.control.forecast.ideal import actual_series, noisy, perfect
from h2lib.control.forecast.interface import Fixed, Forecast, Forecaster, Outlook
from h2lib.control.forecast.realistic import realistic
from h2lib.scenario import Scenario

__all__ = ["Fixed", "Forecast", "Forecaster", "Outlook", "make_forecast"]


def make_forecast(scenario: Scenario, conditions: Conditions) -> Forecast:
    """The forecast that `control.forecast` names."""
    actual, control = actual_series(conditions), scenario.control
    if control.forecast == "noisy":
        return Forecast(actual, noisy(actual, control.noise, control.noise_seed))
    if control.forecast == "realistic":
        return Forecast(actual, realistic(scenario, conditions, actual))
    return Forecast(actual, perfect(actual))
