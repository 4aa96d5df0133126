"""Setting runs of one station under different controllers side by side."""

from typing import Any

from h2lib.control.settings import ALWAYS_READ, KEYS_READ, NOISE
from h2lib.economics.result import Result
from h2lib.scenario import Scenario, load_scenario

_CONTROLLERS: dict[str, dict[str, Any]] = {
    "myopic": {"strategy": "myopic"},
    "tree_search": {"strategy": "tree_search", "forecast": "realistic"},
    "optimal": {"strategy": "optimal", "forecast": "realistic"},
    "bound": {"strategy": "optimal", "horizon_hours": "all", "terminal": "cyclic"},
}
CONTROLLERS = tuple(_CONTROLLERS)


def under(scenario: Scenario, controller: str) -> Scenario:
    """The station under the myopic rule, a planner on realistic forecasts, or the perfect-foresight bound."""
    return controlled(scenario, **_CONTROLLERS[controller])


def controlled(scenario: Scenario, strategy: str, **control: Any) -> Scenario:
    """The station under another strategy, with these `control` keys and those of its own that the strategy reads."""
    is_bound = control.get("horizon_hours") == "all"
    read = {"unmet_penalty_per_kg"} if is_bound else KEYS_READ.get(strategy, set()) - NOISE
    kept = scenario.control.model_dump(include=read | ALWAYS_READ)
    return load_scenario(scenario, {"control": kept | {"strategy": strategy, **control}})


def settled_cost(result: Result, yardstick: Result) -> float:
    """Electricity, less what the store gained, at the yardstick's mean cost for each kilogram made."""
    summary, usual = result.summary, yardstick.summary
    gained_kg = summary["final_storage_kg"] - sum(vessel.start_kg for vessel in result.scenario.storage)
    per_kg = max(usual["electricity_cost"], 0) / usual["h2_produced_kg"] if usual["h2_produced_kg"] else 0.0
    return float(summary["electricity_cost"] - gained_kg * per_kg)


def captured_share(result: Result, myopic: Result, bound: Result) -> float | None:
    """How much of the saving between the myopic rule and the bound a run makes. None if there is none to make."""
    dearest, ours, cheapest = (settled_cost(run, myopic) for run in (myopic, result, bound))
    return (dearest - ours) / (dearest - cheapest) if dearest - cheapest > 1e-6 * abs(dearest) else None
