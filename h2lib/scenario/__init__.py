"""What a user describes: the station, its inputs and its costs."""

from h2lib.scenario.loading import load_scenario
from h2lib.scenario.model import Scenario
from h2lib.scenario.saving import save_scenario
from h2lib.scenario.store import DEFAULT_PRESET, preset_names

__all__ = ["DEFAULT_PRESET", "Scenario", "load_scenario", "preset_names", "save_scenario"]
