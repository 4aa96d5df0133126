"""Cost and operation of hydrogen refuelling stations that make their own hydrogen."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from h2lib.base.moved import MOVED, MovedModules

if TYPE_CHECKING:
    from h2lib.base.errors import InputError
    from h2lib.economics.result import Result, simulate
    from h2lib.operate.schedule import plan
    from h2lib.scenario import Scenario, load_scenario
    from h2lib.series import read_series

__version__ = "0.3.0"
__all__ = ["InputError", "Result", "Scenario", "load_scenario", "plan", "read_series", "simulate"]

# Imported on first use, so that `h2 --help` and an error in a scenario do not wait for pandas and numba.
_HOMES = {
    "InputError": "base.errors",
    "Result": "economics.result",
    "Scenario": "scenario",
    "load_scenario": "scenario",
    "plan": "operate.schedule",
    "read_series": "series",
    "simulate": "economics.result",
}


def __getattr__(name: str) -> Any:
    if name in MOVED:
        return import_module(f"h2lib.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module 'h2lib' has no attribute {name!r}")
    return getattr(import_module(f"h2lib.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


sys.meta_path.insert(0, MovedModules())

if "ipykernel" in sys.modules:  # In a notebook, a cell that ends in an Altair chart then draws it offline.
    import_module("h2lib.ui")
