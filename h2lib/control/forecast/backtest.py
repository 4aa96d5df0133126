"""How wrong each forecaster was, on steps that it had not seen."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from h2lib.base.errors import InputError
from h2lib.base.progress import tracked
from h2lib.conditions import Conditions, load_conditions
from h2lib.conditions.demand.station_class import demand_limits
from h2lib.conditions.supplied_forecasts import series_sections
from h2lib.control.forecast import make_forecast
from h2lib.control.forecast.ideal import actual_series
from h2lib.control.forecast.realistic import LEAST_DAYS, SERIES
from h2lib.scenario import Scenario, load_scenario

UNSCORED_DAYS = max(LEAST_DAYS.values())  # Until every forecaster has been fitted.
LEAST_SCORED_DAYS = 7
ISSUE_HOURS = 5  # It does not divide a day, so every time of day has its turn.
LONGEST_HOURS = 168


def candidates(scenario: Scenario, conditions: Conditions) -> dict[str, list[str]]:
    """The forecasters that the scenario's data allow, by section. Persistence comes first."""
    names = {}
    for name, section in series_sections(scenario).items():
        if name in SERIES and getattr(section, "rated_kw", True):
            own = ["day_ahead", "arx"] if name == "price" else ["network", "regression"]
            names[name] = ["persistence", *["supplied"] * (conditions.supplied_forecast(name) is not None), *own]
    if scenario.demand or scenario.fleets:
        names["demand"] = ["persistence", "expected", *["worst_case"] * bool(demand_limits(scenario.demand))]
    return names


def with_forecasters(scenario: Scenario, **chosen: str) -> Scenario:
    """A scenario in which the sections named have those forecasters, and the others are known perfectly."""
    keys = {f"control.{section}_forecaster": chosen.get(section, "perfect") for section in SERIES}
    return load_scenario(scenario, {"control.forecast": "realistic", **keys})


def backtest(scenario: Scenario, hours: float = 36) -> pd.DataFrame:
    """A row for each `section`, `forecaster` and `lead_hours`, with `bias`, `mae`, `rmse` and `skill`.

    Errors are in the series' unit: per MWh, kW, or kg a step. Skill is the share of persistence's RMSE that is avoided.
    """
    if not 1 <= hours <= LONGEST_HOURS:
        raise InputError(f"A back-test cannot look {hours:g} hours ahead. Give from 1 to {LONGEST_HOURS}.")
    if scenario.time.days < (least := UNSCORED_DAYS + LEAST_SCORED_DAYS + int(hours // 24)):
        raise InputError(
            f"A back-test needs {least} days, of which the first {UNSCORED_DAYS} only fit the forecasters, and the "
            f"period has {scenario.time.days}. Raise time.days."
        )
    conditions = load_conditions(with_forecasters(scenario))
    cases = [(section, name) for section, names in candidates(scenario, conditions).items() for name in names]
    if not cases:
        raise InputError("There is nothing to forecast. Add demand, or a series for price, wind or PV.")
    table = pd.concat(_errors(scenario, conditions, cases, hours), ignore_index=True)
    yardstick = table.groupby(["section", "lead_hours"])["rmse"].transform("first")
    return table.assign(skill=skill(table["rmse"], yardstick))


def skill(rmse: Any, persistence_rmse: Any) -> Any:
    """Zero where persistence makes no error, as there is then none to avoid."""
    return (1 - rmse / persistence_rmse).where(persistence_rmse > 1e-9, 0.0)


def _errors(
    scenario: Scenario, conditions: Conditions, cases: list[tuple[str, str]], hours: float
) -> Iterator[pd.DataFrame]:
    step_hours = conditions.timeline.step_hours
    actual, leads = actual_series(conditions), np.arange(1, round(hours / step_hours) + 1)
    first, stop = UNSCORED_DAYS * round(24 / step_hours), len(actual.demand_kg) - len(leads)
    issues = np.arange(first, stop, round(ISSUE_HOURS / step_hours))
    for section, name in tracked(cases, "Back-testing"):
        outlook = make_forecast(with_forecasters(scenario, **{section: name}), conditions).ahead(issues, len(leads) + 1)
        error = (
            getattr(outlook, SERIES[section])[:, leads]
            - getattr(actual, SERIES[section])[issues[:, np.newaxis] + leads]
        )
        scores = {
            "bias": error.mean(axis=0),
            "mae": np.abs(error).mean(axis=0),
            "rmse": np.sqrt((error**2).mean(axis=0)),
        }
        yield pd.DataFrame({"section": section, "forecaster": name, "lead_hours": leads * step_hours, **scores})
