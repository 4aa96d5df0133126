"""Years that a design has to stand: a whole one of the data, and others with their own failures and vehicles."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date, timedelta
from typing import Any

import numpy as np
import pandas as pd

from h2lib.base.errors import InputError
from h2lib.conditions import load_conditions
from h2lib.economics.result import simulate
from h2lib.economics.service import held_in
from h2lib.economics.totals import operation_of
from h2lib.economics.years import estimated_wear
from h2lib.invest.batch import Batch, Case
from h2lib.invest.components import overrides_for
from h2lib.invest.later_years import draws_of_year, worn_keys
from h2lib.invest.search import meets
from h2lib.physics.constants import Array
from h2lib.run.lasting import seasonal_inputs
from h2lib.scenario import Scenario, load_scenario

SERVICE = "service_level"
YEAR_DAYS, NEARLY_A_YEAR_DAYS = 365, 350
HARDEST_YEARS = 3  # Every design meets these besides the scenario's own. Only one that may win meets them all.
MEMORY = 0.5  # The weight of earlier designs in judging which years are hard.


def keys_of_a_year(scenario: Scenario) -> dict[str, Any]:
    """The keys that make a short period a year, if a year would differ and the data cover one. Otherwise none."""
    time = scenario.time
    if time.days >= NEARLY_A_YEAR_DAYS or not (seasonal_inputs(scenario) or scenario.has_outages):
        return {}
    for start in (date(time.start.year, 1, 1), time.start, time.start + timedelta(time.days - YEAR_DAYS)):
        keys = {"time.start": start.isoformat(), "time.days": YEAR_DAYS}
        try:
            load_conditions(load_scenario(scenario, keys))
        except InputError:
            continue
        return keys
    return {}


def wear_by_year(scenario: Scenario) -> Array:
    """The extra consumption in each year of the life, of a stack that runs as the scenario's does at full sales."""
    if not (scenario.electrolyser and scenario.economics.stack.degradation_per_1000h):
        return np.zeros(1)
    shares = np.ones(scenario.economics.operating_years)
    return estimated_wear(scenario, operation_of(simulate(scenario)), shares).decline


class Trials:
    """Runs designs in a common set of years, and keeps each one's figures.

    Year 0 is the scenario's own and gives the costs. Year n has the draws and the wear of that year of
    the life, which starts again when it ends. With no outages there is only year 0.
    """

    def __init__(self, batch: Batch, fixed: Mapping[str, Any], target: float, years: int, misses: int) -> None:
        self._batch, self._fixed, self._target = batch, fixed, target
        self._wear = wear_by_year(load_scenario(batch.scenario, fixed)) if years > 1 else np.zeros(1)
        self.years, self.misses = years, misses
        self._hardness = np.zeros(years)
        self._rows: list[dict[str, Any]] = []
        self._designs: list[dict[str, Any]] = []
        self._levels: list[dict[int, float]] = []

    def table(self) -> pd.DataFrame:
        """One row a design. `years` is the number that it was run in."""
        return pd.DataFrame(self._rows).assign(**{SERVICE: self.service(), "years": list(map(len, self._levels))})

    def service(self) -> Array:
        """An estimate for a design that has met only the hardest years."""
        return np.array([np.nan if np.isnan(own[0]) else held_in(own.values(), self.misses) for own in self._levels])

    def add(self, sizes: Sequence[Mapping[str, float]], *, as_it_is: bool = False) -> pd.DataFrame:
        """Try new designs, and give their figures in year 0. `as_it_is` runs the scenario, whose sizes these are."""
        first, years = len(self._rows), [0, *self._hardest_first({0})[:HARDEST_YEARS]]
        self._designs += [{} if as_it_is else overrides_for(self._batch.scenario, design) for design in sizes]
        table = self.run([(at, year) for at in range(first, len(self._designs)) for year in years])
        figures = table.iloc[:: len(years)]
        self._rows += [{**design, **row} for design, row in zip(sizes, figures.to_dict("records"), strict=True)]
        self._levels += [
            dict(zip(years, own, strict=True)) for own in table[SERVICE].to_numpy().reshape(-1, len(years))
        ]
        return figures

    def levels(self, at: int) -> list[float]:
        return list(self._levels[at].values())

    def is_settled(self, at: int) -> bool:
        return len(self._levels[at]) == self.years

    def settle(self, at: int, *, whatever_comes: bool = False) -> None:
        """Run a design in its remaining years, the hardest first, and stop once it has fallen short too often."""
        size = 2
        while not self.is_settled(at):
            self._learn(
                [(at, year) for year in self._hardest_first(self._levels[at])[: self.years if whatever_comes else size]]
            )
            if not meets(held_in(self.levels(at), self.misses), self._target):
                break
            size *= 2
        unmet = np.zeros(self.years)
        unmet[list(self._levels[at])] = 1 - np.nan_to_num(self.levels(at))
        self._hardness = MEMORY * self._hardness + unmet / (unmet.max() or 1)

    def fresh(self, at: int, count: int) -> pd.DataFrame:
        """A design in years that no design has been chosen on."""
        return self.in_years(at, range(self.years, self.years + count))

    def in_years(self, at: int, years: Sequence[int], changes: Mapping[str, Any] | None = None) -> pd.DataFrame:
        return self.run([(at, year) for year in years], changes).set_axis(pd.Index(years, name="year"))

    def adopt(self, at: int, fresh: pd.DataFrame, misses: int) -> None:
        """Years that a design failed in join the common set."""
        self._levels[at] |= fresh[SERVICE].to_dict()
        self.years, self.misses = self.years + len(fresh), misses
        self._hardness = np.zeros(self.years)
        self.settle(at)

    def run(self, pairs: Sequence[tuple[int, int]], changes: Mapping[str, Any] | None = None) -> pd.DataFrame:
        """The figures of each design, by its position, in a year. The other common years give only their service."""
        fixed = self._fixed if changes is None else changes
        cases = (
            Case({**fixed, **self._designs[at], **self._keys_of(year)}, service_only=0 < year < self.years)
            for at, year in pairs
        )
        return self._batch.run(cases, len(pairs))

    def _keys_of(self, year: int) -> dict[str, Any]:
        worn = worn_keys(self._batch.scenario.electrolyser, round(self._wear[year % len(self._wear)], 3))
        return draws_of_year(self._batch.scenario, year) | worn if year else {}

    def _hardest_first(self, tried: Collection[int]) -> list[int]:
        return [int(year) for year in np.argsort(-self._hardness, kind="stable") if year not in tried]

    def _learn(self, pairs: Sequence[tuple[int, int]]) -> None:
        for (at, year), level in zip(pairs, self.run(pairs)[SERVICE] if pairs else (), strict=True):
            self._levels[at][year] = level
