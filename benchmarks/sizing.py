"""The sizing search against a dense grid, and the time to size a depot: `python -m benchmarks.sizing`.

The first station has a weak grid and dear power, so that the best design lies inside the ranges.
"""

import tempfile
import time

import numpy as np
import pandas as pd

from h2lib import load_scenario
from h2lib.invest import size
from h2lib.invest.batch import Batch, Case
from h2lib.invest.components import overrides_for
from h2lib.invest.sizing import COST, SERVICE

SERVICE_LEVEL, POINTS_A_RANGE = 0.95, 12
RANGES = {"turbine": (1000.0, 4000.0), "electrolyser": (500.0, 1500.0), "store": (100.0, 1000.0)}
CHANGES = {
    "economics.lifetime": {"years": 1},  # So that a design's one run is its life.
    "time.start": "2021-04-01",
    "time.days": 14,
    "grid.import_limit_kw": 300,
    "grid.surcharge_per_mwh": 100,
}


def against_a_grid() -> None:
    scenario = load_scenario("starter", {**CHANGES, "electrolyser.outages": None, "control": {"strategy": "myopic"}})
    axes = [np.linspace(*span, POINTS_A_RANGE) for span in RANGES.values()]
    grid = pd.MultiIndex.from_product(axes, names=list(RANGES)).to_frame().to_dict("records")
    with tempfile.TemporaryDirectory() as folder:
        found = size(scenario, SERVICE_LEVEL, RANGES, whole_year=False, folder=folder)
        with Batch(scenario, folder=folder) as batch, batch.showing("Grid", len(grid)):
            dense = batch.run((Case(overrides_for(scenario, design)) for design in grid), len(grid))
    gap = found.best[COST] / dense.loc[dense[SERVICE] >= SERVICE_LEVEL, COST].min() - 1
    print(f"Cost against the best of a grid of {len(grid):,}: {gap:+.2%} (target +0.5% or less)")
    print(f"Runs, as a share of the grid's: {found.simulated / len(grid):.1%} (target 10% or less)")


def depot() -> None:
    with tempfile.TemporaryDirectory() as folder:
        started = time.perf_counter()
        found = size("bus-depot", workers=2, folder=folder)
        seconds = time.perf_counter() - started
    print(
        f"Sizing bus-depot on two workers: {seconds:.0f} s (target 180 s), {found.simulated:,} runs of a year or a life"
    )
    print(f"Its design meets the level in {found.years_met} of {len(found.check)} fresh years (target nine tenths)")


if __name__ == "__main__":
    against_a_grid()
    depot()
