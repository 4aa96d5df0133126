"""Lending part of a cascade's reserve to the plans, for as long as that costs next to no service.

The trial sets the reserve for the laziest plans that could be. Real ones seldom come near it, so at a busy station it
takes most of the saving for nothing. How much of it they need shows only as they run.
"""

from copy import deepcopy

import numpy as np

from h2lib.control.problem import Site
from h2lib.control.rules import run_myopic

# Of a year's demand, or a shorter period's. A kilogram less in store can lose about a kilogram, so this stays under the
# 0.3 % that optimising may cost in service.
LENT_SHARE = 0.0025
# Half is lent at once and half as the year goes by, and each kilogram lost takes two back. So a steady loss of a
# quarter of the loan keeps it level. Chosen on the island's station with other customers than the preset's.
AT_ONCE_SHARE, RECALLED_PER_LOST = 0.5, 2
YEAR_HOURS = 8760


class Loan:
    """It shrinks with what the run has left unmet in the last year, beyond a twin whose store is kept full."""

    def __init__(self, site: Site, kg_per_hour: float, most_kg: float) -> None:
        self._site, self._year = site, min(round(YEAR_HOURS / site.step_hours), site.period)
        self._whole_kg = LENT_SHARE * kg_per_hour * self._year * site.step_hours
        self.most_kg = min(self._whole_kg, most_kg)
        twin = deepcopy(site.plant)
        run_myopic(twin, site.scenario)
        self._twin_kg = np.append(0, np.cumsum(twin.ledger["h2_dispensed_kg"]))

    def withheld_kg(self, issue: int) -> float:
        """How much of the most is not lent as a plan's step begins. Only the twin's past is read."""
        site, year = self._site, self._year
        first, stop = max(issue - year, 0) * site.stride, issue * site.stride
        lost_kg = self._twin_kg[stop] - self._twin_kg[first] - site.plant.ledger["h2_dispensed_kg"][first:stop].sum()
        due_kg = self._whole_kg * min(AT_ONCE_SHARE + (1 - AT_ONCE_SHARE) * issue / year, 1)
        return float(np.clip(self.most_kg - due_kg + RECALLED_PER_LOST * max(round(lost_kg, 6), 0), 0, self.most_kg))


def loan_for(site: Site, kg_per_hour: float, reserve_kg: float) -> Loan | None:
    """For vehicles that come at random, up to where plans have a day's demand to work in. Failures need the stock."""
    scenario, station = site.scenario, site.station
    is_random = any(fleet.pattern == "random" for fleet in scenario.all_fleets.values())
    if not is_random or scenario.has_outages or scenario.control.forecast != "realistic":
        return None
    most_kg = min(24 * kg_per_hour - (station.capacity_kg - reserve_kg), reserve_kg - station.reserve_kg)
    return Loan(site, kg_per_hour, most_kg) if most_kg > 0 else None
