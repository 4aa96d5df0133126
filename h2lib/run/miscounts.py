"""Multipliers of demand that look like numbers of vehicles, kilograms or percentages."""

from collections.abc import Sequence
from statistics import median

from h2lib.base.notices import Notice
from h2lib.scenario import Scenario

FACTORS = ("weekday_factors", "month_factors")
LEAST_UNLIKELY = 3  # Assumed. A usual day that is this many times the stated one is more likely a count.


def looks_counted(factors: Sequence[float]) -> bool:
    """
    >>> looks_counted([20, 20, 20, 20, 20, 12, 0]), looks_counted([1, 1, 1, 1, 1, 4, 1])
    (True, False)
    """
    used = [factor for factor in factors if factor]
    return bool(used) and median(used) >= LEAST_UNLIKELY


def miscounts(scenario: Scenario) -> list[Notice]:
    sections = {"demand": scenario.demand} | {f"fleets.{at}": fleet for at, fleet in enumerate(scenario.fleets)}
    return [
        Notice(
            f"<{place}.{name}> multiplies the demand by as much as {max(factors):g}.",
            "Are those numbers of vehicles, kilograms or percentages? If so, divide each by the usual day's, so that 1 "
            "is a usual day.",
            kind=f"counted {place}.{name}",
        )
        for place, section in sections.items()
        for name in FACTORS
        if looks_counted(factors := getattr(section, name, None) or ())
    ]
