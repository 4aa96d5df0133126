"""Comparing the ways of supply, against one sizing: `python -m benchmarks.options`."""

import tempfile
import time
from collections.abc import Callable
from typing import Any

from benchmarks.memory import with_workers_mb
from h2lib import load_scenario, simulate
from h2lib.invest import options, size

OFFER = {"price_per_kg": 9, "form": "gas", "load_kg": 1000, "fee_per_trip": 300}


def measured(work: Callable[..., Any], changes: dict[str, Any]) -> tuple[float, float]:
    """The seconds, and the most megabytes that all processes held whenever progress was reported."""
    held = [0.0]

    def note_memory(*_: object) -> None:
        held.append(with_workers_mb())

    with tempfile.TemporaryDirectory() as folder:
        started = time.perf_counter()
        work(load_scenario("bus-depot", changes), workers=2, folder=folder, progress=note_memory)
        return time.perf_counter() - started, max(held)


if __name__ == "__main__":
    simulate(load_scenario("bus-depot", {"time.days": 2}))  # So that compiling counts against neither.
    sizing, _ = measured(size, {})
    print(f"Sizing bus-depot on two workers: {sizing:.0f} s")
    for label, changes in (("with no offer", {}), ("with an offer", {"trailer": OFFER})):
        seconds, megabytes = measured(options, changes)
        print(f"Its options {label}: {seconds / sizing:.2f} times as long (target 3), in {megabytes:.0f} MB (2,000)")
