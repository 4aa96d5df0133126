"""Reading a table inside compiled code."""

from h2lib.base.compiled import compiled
from h2lib.physics.constants import Array


@compiled
def look_up(x: float, xs: Array, ys: Array) -> float:
    """`np.interp` for one value, without the arrays that numba's version allocates on every call."""
    if x <= xs[0]:
        return ys[0]
    if x >= xs[-1]:
        return ys[-1]
    below, above = 0, len(xs) - 1
    while above - below > 1:
        middle = (below + above) // 2
        below, above = (middle, above) if xs[middle] <= x else (below, middle)
    return ys[below] + (ys[above] - ys[below]) * (x - xs[below]) / (xs[above] - xs[below])
