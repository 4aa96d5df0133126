"""The two stations that the study makes of a scenario: one on wind and one on sun."""

import os
from dataclasses import dataclass, replace
from typing import Any

from h2lib.base.errors import InputError
from h2lib.conditions import Conditions, load_conditions
from h2lib.economics.result import Result, simulate_conditions
from h2lib.physics.constants import Array
from h2lib.scenario import Scenario, load_scenario
from h2lib.studies.zhao.published import BEST_STRATEGY

PRESETS = {"wind": "off-grid-wind", "pv": "off-grid-solar"}
NAMES = {"wind": "Wind", "pv": "PV"}
WEEKS = 52
_START_AGAIN = "Start from the off-grid-wind or off-grid-solar preset."


def with_wind_and_sun(scenario: str | os.PathLike[str] | Scenario) -> Scenario:
    """A scenario with both generators, taking from the presets the one that it lacks."""
    own = load_scenario(scenario)
    if not (own.wind or own.pv):
        raise InputError(f"This study needs a wind or a pv section. {_START_AGAIN}")
    lacking = [kind for kind in PRESETS if getattr(own, kind) is None]
    return load_scenario(own, {kind: getattr(load_scenario(PRESETS[kind]), kind) for kind in lacking})


def check_suits(scenario: Scenario) -> None:
    """Refuse a scenario, with both generators, that is not the paper's kind of station."""
    if scenario.grid:
        raise InputError(f"This study is of a station with no grid connection. Remove the grid section. {_START_AGAIN}")
    if scenario.control.strategy != "myopic":
        raise InputError("This study runs the paper's rules. Set control.strategy to myopic.")
    for section in ("demand", "station_load"):
        if getattr(scenario, section) is None:
            raise InputError(f"This study needs a {section} section. {_START_AGAIN}")
    for section in ("wind", "pv", "electrolyser", "fuel_cell"):
        if not getattr(getattr(scenario, section), "rated_kw", 0):
            raise InputError(f"This study needs {section}.rated_kw above zero. {_START_AGAIN}")
    if not any(vessel.capacity_kg > vessel.reserve_kg for vessel in scenario.storage):
        raise InputError(f"This study needs storage with room above its reserve. {_START_AGAIN}")
    for kind in PRESETS:
        if getattr(scenario, kind).capacity_factor:
            raise InputError(f"This study picks weeks by their own capacity factor. Remove {kind}.capacity_factor.")


def year_on(kind: str, scenario: Scenario) -> Scenario:
    """The paper's station on one generator, over the scenario's first year or else the calendar year that it is in."""
    time = scenario.time
    is_long = time.days >= 7 * WEEKS
    changes = {
        **dict.fromkeys([*(PRESETS.keys() - {kind}), "battery", "trailer"]),
        "control.off_grid_strategy": BEST_STRATEGY,
        "time.start": time.start if is_long else time.start.replace(month=1, day=1),
        "time.days": min(time.days, 366) if is_long else 365,
    }
    return load_scenario(scenario, changes)


@dataclass(frozen=True)
class Station:
    """A station with one generator and its series, which are read once however many designs are tried on them."""

    kind: str
    scenario: Scenario
    conditions: Conditions

    @classmethod
    def load(cls, kind: str, scenario: Scenario, changes: dict[str, Any] | None = None) -> "Station":
        changed = load_scenario(scenario, changes)
        return cls(kind, changed, load_conditions(changed))

    @property
    def rated_kw(self) -> float:
        return float(getattr(self.scenario, self.kind).rated_kw)

    @property
    def generation_kw(self) -> Array:
        return self.conditions.wind_kw + self.conditions.pv_kw

    @property
    def capacity_factor(self) -> float:
        return float(self.generation_kw.mean()) / self.rated_kw

    def changed(self, changes: dict[str, Any]) -> "Station":
        """With other equipment or rules, on the same series."""
        return replace(self, scenario=load_scenario(self.scenario, changes))

    def resized(self, rated_kw: float) -> "Station":
        """With a generator of another size, whose output is in proportion."""
        generator = getattr(self.scenario, self.kind).model_copy(update={"rated_kw": rated_kw})
        output = {f"{self.kind}.kw": self.generation_kw * (rated_kw / self.rated_kw)}
        scenario = self.scenario.model_copy(update={self.kind: generator})
        return Station(self.kind, scenario, self.conditions.with_series(output))

    def run(self) -> Result:
        return simulate_conditions(self.scenario, self.conditions)
