"""Sobol indices from the outputs of Saltelli's design, with their sampling error."""

import numpy as np
import pandas as pd
import scipy  # Its parts load on first use, which spares each notebook seconds.

from h2lib.base.notices import Notice
from h2lib.physics.constants import Array

LEAST_PAIRS = 16
BOOTSTRAPS, LEAST_BOOTSTRAPS = 200, 20
MOST_RESAMPLED = 10_000_000  # Outputs in all resamples together, which bounds the memory.


def sobol_table(first: Array, second: Array, mixed: Array) -> tuple[pd.DataFrame, list[Notice]]:
    """Each input's first-order and total index with its standard error, or why there are none.

    `first` and `second` are the outputs of two samples. Row i of `mixed` is for the first with input i from the second.
    """
    if len(first) < LEAST_PAIRS:
        return pd.DataFrame(), [Notice(f"Sobol indices need at least {2 * LEAST_PAIRS} draws.", audience="analyst")]
    outputs = np.vstack([first, second, mixed])
    if np.isnan(outputs).any():
        return pd.DataFrame(), [
            Notice("There are no Sobol indices, as some draws have no value.", "Narrow the ranges.", audience="analyst")
        ]
    if not np.ptp(outputs):
        return pd.DataFrame(), [
            Notice("There are no Sobol indices, as none of the inputs moves the figure.", audience="analyst")
        ]
    count = len(first)
    bootstraps = min(BOOTSTRAPS, max(MOST_RESAMPLED // outputs.size, LEAST_BOOTSTRAPS))
    picks = np.random.default_rng(0).integers(count, size=(bootstraps, count))
    # Each resample goes in as one more output of the model, so that one call serves for them all.
    samples = outputs[:, np.vstack([np.arange(count), picks])]
    found = scipy.stats.sobol_indices(func={"f_A": samples[0], "f_B": samples[1], "f_AB": samples[2:]}, n=count)
    columns: dict[str, Array] = {}
    for name, values in {"first_order": found.first_order, "total": found.total_order}.items():
        indices = np.reshape(values, (bootstraps + 1, -1))
        columns |= {name: indices[0], f"{name}_error": indices[1:].std(axis=0)}
    return pd.DataFrame(columns), []
