"""The levels of the store that plans must keep to."""

from typing import NamedTuple

import numpy as np

from h2lib.base.notices import Notice
from h2lib.control.forecast.interface import Indices
from h2lib.control.loan import Loan
from h2lib.dispatch import Station
from h2lib.physics.constants import Array

KEPT_FULL = Notice(
    "This station needs all of its store to be sure of its customers through a calm, a rush or a failure, so the "
    "store is kept as full as under <control.strategy=myopic> control.",
    "To risk service for a lower cost, set <control.unmet_penalty_per_kg> to what a refused kilogram costs you.",
)


class Reserve(NamedTuple):
    """All by step of a plan."""

    station: Station  # With the level that plans stay above.
    # Whatever the plan says, the level and the step's output must add up to this. Infinity keeps the store full.
    aim_kg: Array
    # The stock above the reserve at which a window should end: by its end, and by its start for what is learnt.
    rush_kg: Array | None = None
    learnt_kg: Array | None = None
    loan: Loan | None = None  # The levels above are with all of it lent.

    def at(self, issue: int) -> "Reserve":
        """With only as much lent as the run so far allows."""
        if not (self.loan and (kg := self.loan.withheld_kg(issue))):
            return self
        reserve_kg = min(self.station.reserve_kg + kg, self.station.capacity_kg)
        return self._replace(station=self.station._replace(reserve_kg=reserve_kg), aim_kg=self.aim_kg + kg)

    def target_kg(self, issues: Indices, ends: Indices) -> Array:
        if self.rush_kg is None or self.learnt_kg is None:
            return np.zeros(len(issues))
        stock_kg = np.maximum(self.rush_kg[ends], self.learnt_kg[issues])
        return np.minimum(self.station.reserve_kg + stock_kg, self.station.capacity_kg)

    def warnings(self, period: int) -> list[Notice]:
        return [KEPT_FULL] * bool(np.isposinf(self.aim_kg[:period]).mean() > 0.9)
