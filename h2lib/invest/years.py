"""Years that a design has to stand: a whole one of the data, and others with their own failures and vehicles."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date, timedelta
from typing import Any

import numpy as np
import pandas as pd

from h2lib.base.errors import InputError
from h2lib.conditions import load_conditions
from h2lib.economics.cash_flow import CashFlow
from h2lib.economics.service import held_in
from h2lib.economics.totals import YearTotals
from h2lib.economics.wear import pv_share
from h2lib.economics.years import ramp_shares
from h2lib.invest.batch import Batch, Case
from h2lib.invest.components import overrides_for
from h2lib.invest.later_years import YEAR_DAYS, Year, data_periods
from h2lib.invest.search import meets
from h2lib.physics.constants import Array
from h2lib.run.lasting import seasonal_inputs
from h2lib.scenario import Scenario, load_scenario
from h2lib.scenario.inputs import Time

SERVICE, HELD = "service_level", "service_nine_in_ten"
NEARLY_A_YEAR_DAYS = 350
HARDEST_YEARS = 3  # Every design meets these besides the scenario's own. Only one that may win meets them all.
# The years that a leader may fall short in. They are well under a tenth, as the cheapest design that passes has been
# lucky in its years.
MISSES = 1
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


def years_of_life(flow: CashFlow, periods: Sequence[Time]) -> list[Year]:
    """Each year with the demand and the wear that a cash flow gives it, whether simulated or estimated."""
    scenario, yearly = flow.scenario, flow.accounts.yearly
    shares, stack, battery = (
        each.tolist() for each in (ramp_shares(scenario), yearly.stacks.decline, yearly.battery.decline)
    )
    return [
        Year(at, periods[at % len(periods)], share, stack[at], battery[at], 1 - pv_share(scenario, at))
        for at, share in enumerate(shares)
    ]


def year_case(keys: Mapping[str, Any], life: Sequence[Year], number: int) -> Case:
    """The service in a year with that number's draws. The life starts again when it ends."""
    return Case(keys, service_only=True, year=life[number % len(life)]._replace(number=number))


def _wear(year: Year) -> float:
    return year.stack_degradation + year.battery_fade + year.pv_fade


class Trials:
    """The search's estimates: each design's cost by the quick method, and the service that it should hold.

    With outages, all designs meet the same `years`, which begin with those of the life. Otherwise each meets the
    scenario's own period, and the year of its life whose wear is exceeded in only one year of ten.
    """

    def __init__(self, batch: Batch, fixed: Mapping[str, Any], target: float, years: int) -> None:
        self._batch, self._fixed, self.target, self._years = batch, fixed, target, years
        self._misses = MISSES if years > 1 else 0
        self.periods = data_periods(batch.scenario, batch.scenario.economics.operating_years)
        self._hardness = np.zeros(years)
        self._adopted: list[int] = []
        self._rows: list[dict[str, Any]] = []
        self.designs: list[dict[str, Any]] = []  # The keys that give each its sizes.
        self._lives: list[list[Year]] = []  # Empty for a design that could not be run.
        self._levels: list[dict[int, float]] = []

    def table(self) -> pd.DataFrame:
        """One row a design. `years` is the number that it was run in."""
        return pd.DataFrame(self._rows).assign(**{HELD: self.service(), "years": list(map(len, self._levels))})

    def service(self) -> Array:
        """It flatters a design that has met only the hardest years."""
        return np.array([np.nan if np.isnan(own[0]) else held_in(own.values(), self._misses) for own in self._levels])

    def add(self, sizes: Sequence[Mapping[str, float]]) -> pd.DataFrame:
        """Try new designs, and give their figures in the scenario's own period."""
        first, flows = len(self._rows), dict[int, CashFlow]()
        self.designs += [overrides_for(self._batch.scenario, design) for design in sizes]
        figures = self._batch.run((Case({**self._fixed, **keys}) for keys in self.designs[first:]), len(sizes), flows)
        self._rows += [{**design, **row} for design, row in zip(sizes, figures.to_dict("records"), strict=True)]
        self._lives += [years_of_life(flows[at], self.periods) if at in flows else [] for at in range(len(sizes))]
        self._levels += [{0: level} for level in figures[SERVICE]]
        self._learn([(at, year) for at in range(first, len(self._rows)) for year in self._first_years(at)])
        return figures

    def is_settled(self, at: int) -> bool:
        return len(self._levels[at]) >= self._years

    def settle(self, at: int, *, whatever_comes: bool = False) -> None:
        """Run a design in its remaining years, the hardest first, and stop once it has fallen short too often."""
        size, levels = self._years if whatever_comes else 2, self._levels[at]
        while not self.is_settled(at):
            self._learn([(at, year) for year in self._hardest_first(levels)[:size]])
            if not meets(held_in(levels.values(), self._misses), self.target):
                break
            size *= 2
        unmet = np.zeros(self._years)
        unmet[list(levels)] = 1 - np.nan_to_num(list(levels.values()))
        self._hardness = MEMORY * self._hardness + unmet / (unmet.max() or 1)

    def adopt(self, life: Sequence[YearTotals]) -> None:
        """Make every design meet the year that set this life's level, if the common years do not include it."""
        levels = np.array([year["service_level"] for year in life], dtype=float)
        if self._years == 1 and (number := int(np.argsort(levels, kind="stable")[len(life) // 10])):
            self._adopted.append(number)
            self._learn([(at, number) for at, own in enumerate(self._lives) if own and number not in self._levels[at]])

    def _first_years(self, at: int) -> list[int]:
        if not (life := self._lives[at]):
            return []
        if self._years > 1:
            return self._hardest_first({0})[:HARDEST_YEARS]
        worn = sorted(life, key=lambda year: (year.demand_share, _wear(year)), reverse=True)[len(life) // 10]
        return list(dict.fromkeys([worn.number] * bool(worn.number and _wear(worn)) + self._adopted))

    def _hardest_first(self, tried: Collection[int]) -> list[int]:
        return [int(year) for year in np.argsort(-self._hardness, kind="stable") if year not in tried]

    def _learn(self, pairs: Sequence[tuple[int, int]]) -> None:
        cases = (year_case({**self._fixed, **self.designs[at]}, self._lives[at], year) for at, year in pairs)
        for (at, year), level in zip(pairs, self._batch.run(cases, len(pairs))[SERVICE] if pairs else (), strict=True):
            self._levels[at][year] = level
