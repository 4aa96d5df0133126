"""How good a plan is proven to be."""

import numpy as np

from h2lib.base.compiled import compiled


@compiled
def relative_gap(objective: float, bound: float) -> float:
    """How far a plan may be from the best, as a share of its objective or of one unit of money, if that is more."""
    if objective == np.inf:
        return np.inf
    return max(objective - bound, 0.0) / max(abs(objective), 1.0)
