"""The speed and memory of batches: `python -m benchmarks.batches`.

The targets are for two idle cores. Every batch starts with an empty store, and the first includes starting its workers.
"""

import tempfile
import time
from collections.abc import Callable

import numpy as np

from benchmarks.memory import with_workers_mb
from h2lib import Scenario, load_scenario, simulate
from h2lib.invest import sweep


def timed(scenario: Scenario, count: int, workers: int, progress: Callable[[str, float], None] | None = None) -> float:
    """The seconds for a sweep in which every case is a new simulation."""
    values = {"wind.rated_kw": np.linspace(100, 2000, count)}
    with tempfile.TemporaryDirectory() as folder:
        started = time.perf_counter()
        table = sweep(scenario, values, workers=workers, folder=folder, progress=progress)
        seconds = time.perf_counter() - started
    if table.attrs["simulated"] != count or (table["error"] != "").any():
        raise SystemExit(f"The batch did not run every case: {table['error'].max()}")
    return seconds


def main() -> None:
    rules = load_scenario("island-hydrogen")
    optimised = load_scenario("starter", {"control": {"strategy": "optimal", "forecast": "perfect"}})
    simulate(rules), simulate(load_scenario(optimised, {"time.days": 2}))  # Compiles, on a machine's first run.
    megabytes = {}

    def note_memory(_: str, share: float) -> None:
        if share in (0.1, 1):
            megabytes[share] = with_workers_mb()

    seconds = timed(rules, 1000, 2, note_memory)
    print(f"1,000 station-years, myopic, 15-minute steps, car by car: {seconds:.1f} s (target 90)")
    print(
        f"Memory of all processes: {megabytes[0.1]:.0f} MB at 100 runs, {megabytes[1]:.0f} MB at 1,000 (target: flat)"
    )
    print(
        f"Two workers, once started, against one: {timed(rules, 100, 1) / timed(rules, 100, 2):.2f} times (target 1.7)"
    )
    print(f"100 station-years, optimised every hour on perfect forecasts: {timed(optimised, 100, 2):.1f} s (target 30)")


if __name__ == "__main__":
    main()
