"""Keeping the designs of a search under a limit on the hydrogen on site."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from h2lib.base.errors import InputError
from h2lib.invest.components import present_sizes
from h2lib.invest.ranges import Range
from h2lib.physics.constants import Array
from h2lib.run.permits import on_site_kg
from h2lib.scenario import Scenario

VESSELS = ("store", "banks")
_UNDER_KG = 0.01  # A threshold applies from its own figure, so a design stays just below it.


class Room(NamedTuple):
    """What the vessels that are varied may hold together."""

    kg: float
    spans: dict[str, Range]

    def fit(self, design: Array) -> Array:
        """The design, with those vessels cut back towards the bottoms of their ranges until they fit."""
        is_vessel, lows = np.isin(list(self.spans), VESSELS), np.array([low for low, _ in self.spans.values()])
        if design[is_vessel].sum() <= self.kg:
            return design
        above = (design - lows)[is_vessel]
        share = (self.kg - lows[is_vessel].sum()) / above.sum()
        fitted = design.astype(float)
        fitted[is_vessel] = np.maximum(np.floor(lows[is_vessel] + share * above), lows[is_vessel])
        return fitted


def room_under(scenario: Scenario, spans: Mapping[str, Range], limit_kg: float | None) -> Room:
    """With the ranges cut down to what the limit leaves."""
    if limit_kg is None:
        return Room(math.inf, dict(spans))
    if not 0 < limit_kg < math.inf:
        raise InputError(f"The limit on hydrogen on site cannot be {limit_kg:g} kg. Give a figure above zero.")
    varied = [name for name in spans if name in VESSELS]
    fixed_kg = on_site_kg(scenario) - sum(present_sizes(scenario)[name] for name in varied)
    least_kg = fixed_kg + sum(spans[name][0] for name in varied)
    if (spare_kg := limit_kg - _UNDER_KG - least_kg) < bool(varied):
        raise InputError(
            f"No design stays under {limit_kg:,g} kg of hydrogen on site. What is not varied holds "
            f"{fixed_kg:,.0f} kg, and the smallest design holds {least_kg:,.0f} kg. Vary the store or the banks from a "
            "smaller size, take smaller loads, or raise the limit."
        )
    cut = {name: (spans[name][0], min(spans[name][1], spans[name][0] + math.floor(spare_kg))) for name in varied}
    return Room(limit_kg - _UNDER_KG - fixed_kg, dict(spans) | cut)
