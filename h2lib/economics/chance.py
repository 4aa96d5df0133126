"""How far another draw of breakdowns and vehicles could move a lifetime figure.

Each simulated year has its own draws. What is left of the years' margins, once their demand, data and wear are
accounted for, is luck. Its scatter gives that of their discounted sum.
"""

import numpy as np
import scipy  # Its parts load on first use, which spares each notebook seconds.

from h2lib.economics.accounts import Accounts

CONFIDENCE = 0.95
LEAST_SPARE_YEARS = 2  # Beyond those that it takes to account for what is not luck.


def reach_of_chance(accounts: Accounts, price_per_kg: float, against: Accounts | None = None) -> float | None:
    """How far either way luck moves the present value before tax, 19 times in 20. None if that cannot be told.

    With `against`, it is for the difference between two stations that met the same draws.
    """
    life = accounts.operation.life
    if not life or (against and len(against.operation.life) != len(life)):
        return None
    if not any(year["is_random"] for year in life):
        return 0.0
    margins, causes = _margins(accounts, price_per_kg), _causes(accounts)
    if against:
        margins, causes = margins - _margins(against, price_per_kg), np.hstack([causes, _causes(against)])
    fitted, _, rank, _ = np.linalg.lstsq(causes, margins, rcond=1e-4)
    if (spare := len(life) - rank) < LEAST_SPARE_YEARS:
        return None
    scatter = np.linalg.norm(margins - causes @ fitted) / np.sqrt(spare)
    weights = (accounts.index * (1 + accounts.nominal_rate) ** -np.arange(len(accounts.index)))[accounts.opening :]
    is_rounding = scatter < 1e-9 * np.abs(_margins(accounts, price_per_kg)).max()
    return (
        0.0
        if is_rounding
        else float(scipy.special.stdtrit(spare, (1 + CONFIDENCE) / 2) * scatter * np.linalg.norm(weights))
    )


def _margins(accounts: Accounts, price_per_kg: float) -> np.ndarray:
    years = accounts.yearly
    sales = price_per_kg * years.dispensed_kg + years.surplus
    return np.asarray(sales - years.electricity - years.starts - years.deliveries)


def _causes(accounts: Accounts) -> np.ndarray:
    """A column for each kind of year, and one for each part that ages."""
    life = accounts.operation.life
    kinds = np.array([year["kind"] for year in life])
    ageing = [[year[name] for name in ("stack_degradation", "battery_fade", "pv_fade")] for year in life]
    return np.hstack([kinds[:, None] == np.unique(kinds), ageing])
