"""Building in steps against building at once, with the later customers and without them."""

from typing import Any

from h2lib.base.errors import InputError
from h2lib.scenario import Scenario

IN_STEPS, AT_ONCE = "Built in steps", "Built at once"
NEVER = ", and the later customers never come"
_CUSTOMERS = ("fleets", "demand", "surplus")


def _is_equipment(key: str) -> bool:
    """Terms of money stay with their phase, but for the vessels' prices, which must match the vessels."""
    section = key.partition(".")[0]
    return key.startswith("economics.storage_per_kg") or section not in (*_CUSTOMERS, "economics")


def ways_to_build(scenario: Scenario) -> dict[str, Scenario]:
    """By their names. Only the first is given where no phase adds equipment or customers."""
    if not scenario.phases:
        raise InputError("The station has no phases. Add one, as phases: [{year: 4, set: {electrolyser.count: 3}}].")
    first = built = scenario.changed({"phases": None})
    later: list[dict[str, Any]] = []
    for phase in sorted(scenario.phases, key=lambda each: each.year):
        built = built.changed({key: value for key, value in phase.set.items() if _is_equipment(key)})
        later.append(
            {"year": phase.year, "set": {key: value for key, value in phase.set.items() if not _is_equipment(key)}}
        )
    grows = any(key.partition(".")[0] in _CUSTOMERS for phase in later for key in phase["set"])
    ways = {IN_STEPS: scenario}
    if built != first:
        ways[AT_ONCE] = built.changed({"phases": [phase for phase in later if phase["set"]]})
    if grows:  # Whoever builds in steps finds out in time, and builds no more.
        ways |= {IN_STEPS + NEVER: first} | ({AT_ONCE + NEVER: built} if built != first else {})
    return ways
