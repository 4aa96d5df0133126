"""The arithmetic of yearly cash flows. An array has an entry for each year's end; the first is not discounted."""

import numpy as np

from h2lib.economics.annuity import capital_recovery_factor
from h2lib.physics.constants import Array

MACRS_SHARES = (0.20, 0.32, 0.192, 0.1152, 0.1152, 0.0576)  # The US five-year class, half-year convention.


def present_value(flows: Array, rate: float) -> float:
    """
    >>> round(present_value(np.array([-100, 60.5, 60.5]), 0.1), 6)
    5.0
    """
    return float((flows * (1.0 + rate) ** -np.arange(len(flows))).sum())


def zero_rates(flows: Array) -> list[float]:
    """Every rate at which the present value is zero, lowest first."""
    scale = np.abs(flows).max()
    # The present value is a polynomial in 1 / (1 + rate).
    roots = np.roots(np.round(flows[::-1] / scale, 13)) if scale else np.array([])
    return sorted((1 / roots[(roots.imag == 0) & (roots.real > 0)].real - 1).tolist())


def internal_rate_of_return(flows: Array, asked: float = 0.0) -> float | None:
    """The rate at which the present value falls through zero, or None.

    Of several, it is the first above the rate `asked` if the flows earn that, and otherwise the first below. So it
    never contradicts the net present value.

    >>> round(internal_rate_of_return(np.array([-100, 0, 121])), 6)
    0.1
    >>> round(internal_rate_of_return(np.array([-100, 230, -132]), 0.15), 6)
    0.2
    """
    rates, slack = zero_rates(flows), 1e-9
    years = np.arange(len(flows))
    with np.errstate(over="ignore", invalid="ignore"):
        falling = [rate for rate in rates if present_value(years * flows, rate) > 0]
    if present_value(flows, asked) >= 0:
        return next((rate for rate in falling if rate >= asked - slack), None)
    return next((rate for rate in reversed(falling) if rate <= asked + slack), None)


def payback_time(flows: Array) -> float | None:
    """The years from the first flow until their running total is above zero for good, or None if it ends below.

    >>> payback_time(np.array([-100, 40, 40, 40])), payback_time(np.array([-100, 150, -100, 100]))
    (2.5, 2.5)
    """
    total = np.cumsum(flows)
    owing = np.flatnonzero(total < -1e-9 * np.abs(flows).sum())
    if not len(owing):
        return 0.0
    last = owing[-1]
    return None if last == len(flows) - 1 else float(last - total[last] / flows[last + 1])


def loan_payments(drawn: Array, first: int, years: int, rate: float) -> tuple[Array, Array]:
    """Interest and principal on a loan that is repaid in equal sums from year `first`. Before that it pays interest."""
    owed = np.cumsum(drawn)
    principal = np.zeros(len(drawn))
    first_principal = owed[-1] * (capital_recovery_factor(rate, years) - rate)
    principal[first : first + years] = first_principal * (1 + rate) ** np.arange(years)
    interest = np.append(0, (owed - np.cumsum(principal))[:-1]) * rate
    interest[first + years :] = 0
    return interest, principal


def from_reserve(due: Array, first: int, years: int) -> Array:
    """What a reserve pays out less what it takes in, if each sum is saved evenly over its own year and `years` before.

    Nothing is saved before year `first`.

    >>> from_reserve(np.array([0, 0, 0, 0, 90.0]), 1, 2)
    array([  0.,   0., -30., -30.,  60.])
    """
    flows = due.copy()
    for year in np.flatnonzero(due).tolist():
        start = max(year - years, first)
        flows[start : year + 1] -= due[year] / (year + 1 - start)
    return flows


def written_off(shares: Array, first: int, length: int) -> Array:
    """A depreciation schedule laid from year `first`. What is left in the last year is written off then.

    >>> written_off(np.full(4, 0.25), 1, 3)
    array([0.  , 0.25, 0.75])
    """
    return np.bincount(np.minimum(first + np.arange(len(shares)), length - 1), shares, length).astype(float)


def after_losses(profit: Array) -> Array:
    """The profit left to tax each year once earlier losses are used up.

    >>> after_losses(np.array([-10.0, 4, 10, -3, 5]))
    array([0., 0., 4., 0., 2.])
    """
    taxed = np.maximum.accumulate(np.maximum(profit.cumsum(), 0))
    taxed[1:] -= taxed[:-1].copy()
    return taxed
