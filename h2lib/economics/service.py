"""Service over many years. Every page, and sizing too, takes its two measures from here."""

from collections.abc import Collection, Iterable

import numpy as np

from h2lib.economics.totals import Operation


def held_in(levels: Iterable[float], misses: int) -> float:
    """The service level that holds in all but `misses` of some years. A run that failed serves nobody.

    >>> held_in([1.0, 0.9, 0.98, 0.95], misses=1)
    0.95
    """
    ranked = np.sort(np.nan_to_num(list(levels)))
    return float(ranked[min(misses, len(ranked) - 1)])


def nine_in_ten(levels: Collection[float]) -> float:
    """The highest level that at least nine years in ten reach: of twenty years, the third worst."""
    return held_in(levels, len(levels) // 10)


def service_figures(operation: Operation) -> dict[str, float | None]:
    """The share of all the life's demand that is met, and the level held in nine years of ten.

    Where the years were not simulated, there is only the one run's share.
    """
    years = [year for year in operation.life if year["service_level"] is not None]
    if not years:
        dispensed, unmet = operation.figures["h2_dispensed_kg"], operation.figures["h2_unmet_kg"]
        met = dispensed / (dispensed + unmet) if dispensed + unmet else None  # All that a run kept by 0.1.0 knows.
        return {"service_level": operation.figures.get("lasting_service_level", met), "service_nine_in_ten": None}
    levels, weights = ([year[name] for year in years] for name in ("service_level", "demand_kg"))
    expected = levels[0] if len(set(levels)) == 1 else float(np.average(levels, weights=weights))
    return {"service_level": expected, "service_nine_in_ten": nine_in_ten(levels)}
