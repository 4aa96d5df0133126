"""Comparing the ways of supply, against one sizing: `python -m benchmarks.options`."""

import tempfile
import time
from collections.abc import Callable
from typing import Any

from h2lib import load_scenario, simulate
from h2lib.invest import options, size

OFFER = {"price_per_kg": 9, "form": "gas", "load_kg": 1000, "fee_per_trip": 300}


def seconds_for(work: Callable[..., Any], changes: dict[str, Any]) -> float:
    with tempfile.TemporaryDirectory() as folder:
        started = time.perf_counter()
        work(load_scenario("bus-depot", changes), workers=2, folder=folder)
        return time.perf_counter() - started


if __name__ == "__main__":
    simulate(load_scenario("bus-depot", {"time.days": 2}))  # So that compiling counts against neither.
    sizing = seconds_for(size, {})
    print(f"Sizing bus-depot on two workers: {sizing:.0f} s")
    for label, changes in (("with no offer", {}), ("with an offer", {"trailer": OFFER})):
        print(f"Its options {label}: {seconds_for(options, changes) / sizing:.2f} times as long (target 3 or less)")
