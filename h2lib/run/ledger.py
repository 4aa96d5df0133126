"""Flows that several of a ledger's columns make up."""

import numpy as np
import pandas as pd

from h2lib.physics.constants import Array


def count_starts(steps: pd.DataFrame) -> int:
    return int((np.diff(steps["electrolyser_kw"].to_numpy() > 0, prepend=False).sum() + 1) // 2)


def net_load_kw(steps: pd.DataFrame) -> Array:
    """What the station drew from its generators and the grid."""
    electrolyser, auxiliary, battery, fuel_cell = (
        steps[f"{flow}_kw"].to_numpy() for flow in ("electrolyser", "auxiliary", "battery", "fuel_cell")
    )
    return np.asarray(electrolyser + auxiliary - battery - fuel_cell)
