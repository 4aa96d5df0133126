"""Compiling ahead of time, so that nobody waits for it behind a slider: `python -m h2lib.warm_up`."""

import hashlib
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from h2lib.base.cache import cache_folder, source_digest
from h2lib.base.processes import serve

_ALSO_COMPILED = ("run", "economics")
_OPTIMAL: dict[str, object] = {"control.strategy": "optimal"}
_STAGES: dict[str, tuple[str, dict[str, object]]] = {
    "the plant": ("island-hydrogen", {}),
    "the optimiser": ("island-hydrogen", _OPTIMAL),
    "the forecasters": ("berlin-wind", {**_OPTIMAL, "time.days": 40, "time.step_minutes": 60}),
    "the tree search": ("island-hydrogen", {"control.strategy": "tree_search", "time.days": 1}),
    "the planning of peaks and batteries": ("starter", {**_OPTIMAL, "grid.peak_charge_per_kw": 10}),
}


def _receipt() -> Path:
    """Numba keeps code apart for each version of Python."""
    installed = " ".join([sys.version, *map(source_digest, _ALSO_COMPILED)])
    return cache_folder("control") / f"ready-{hashlib.sha256(installed.encode()).hexdigest()[:16]}"


def is_compiled() -> bool:
    return _receipt().exists()


def compile_now() -> None:
    from h2lib.economics.cash_flow import cash_flow
    from h2lib.economics.result import simulate
    from h2lib.scenario import load_scenario

    for number, (part, (preset, changes)) in enumerate(_STAGES.items(), start=1):
        print(f"Compiling {part} ({number} of {len(_STAGES)}). This is done once.", file=sys.stderr, flush=True)
        cash_flow(simulate(load_scenario(preset, {"time.days": 3, **changes})))
    with suppress(OSError):
        _receipt().touch()
    print("Compiled.", file=sys.stderr, flush=True)


def compile_in_background() -> "subprocess.Popen[bytes] | None":
    """Start a process that compiles, and that ends with this one at the latest. None if there is nothing to do."""
    return None if is_compiled() else subprocess.Popen([sys.executable, "-m", "h2lib.warm_up", str(os.getpid())])


if __name__ == "__main__":
    for parent in sys.argv[1:]:
        serve(int(parent))
    if not is_compiled():
        compile_now()
