"""Choosing among designs: all on the same years, and the winner again on years that it has not seen."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import pandas as pd

from h2lib.base.notices import Notice
from h2lib.control.rules import RULES
from h2lib.economics.service import held_in, nine_in_ten
from h2lib.invest.batch import Batch
from h2lib.invest.components import COMPONENTS, present_sizes
from h2lib.invest.ranges import Range
from h2lib.invest.search import Search, meets
from h2lib.invest.years import HARDEST_YEARS, SERVICE, Trials
from h2lib.physics.constants import Array
from h2lib.scenario import Scenario

COST = "lcoh_dispensed_per_kg"
FRONTIER_LEVELS = (0.8, 0.9, 0.95, 0.99, 0.999)
EXPLORING_SHARE, FRONTIER_SHARE = 0.15, 0.25  # Of the runs. The rest go to the chosen service level.
FIRST_YEARS, FRESH_YEARS = 30, 40
# The years that a design may fall short in, at first and after each failed check. They are well under a tenth, as the
# cheapest design that passes has been lucky in its years.
MISSES = (1, 2, 2)
RETRY_SHARE = 0.12  # Of the runs, kept for each failed check.
PLANNERS_SHARE = 0.2  # Of the demand that may go unmet, left for a planner, which keeps less in store than the rule.
PLANNED_YEARS_AT_ONCE = 8
LEADERS_EXPECTED = 8  # Only to scale the progress bar.
_PRESENT = 0  # The first trial is the scenario itself, which the search does not hold.


class Decision(NamedTuple):
    runs: pd.DataFrame
    best: pd.Series | None
    before: pd.Series
    check: pd.DataFrame
    changes: dict[str, Any]
    warnings: list[Notice]


def stand_in_rule(scenario: Scenario) -> dict[str, Any]:
    """The keys of the rule that designs are compared under, where a planner in years of outages would be too slow."""
    control = scenario.control
    if control.strategy in RULES or not scenario.has_outages:
        return {}
    kept = control.model_dump(include={"hourly_matching", "off_grid_strategy"}, exclude_defaults=True)
    return {"control": {"strategy": "myopic", **kept}}


class Contest:
    def __init__(self, batch: Batch, spans: Mapping[str, Range], target: float, runs: int) -> None:
        scenario = batch.scenario
        self._names, self._runs, self._has_outages = list(spans), runs, scenario.has_outages
        self._present = {name: present_sizes(scenario).get(name, 0.0) for name in spans}
        self._rule = stand_in_rule(scenario)
        self._target, self._aim = target, target + PLANNERS_SHARE * (1 - target) * bool(self._rule)
        years, misses = (FIRST_YEARS, MISSES[0]) if self._has_outages else (1, 0)
        self._trials = Trials(batch, self._rule, self._aim, years, misses)
        lows, highs = zip(*spans.values(), strict=True)
        counts = [COMPONENTS[name].is_count for name in spans]
        self._search = Search(lows, highs, self._evaluate, counts, self._review)

    @property
    def expected_runs(self) -> int:
        more = self._runs * HARDEST_YEARS + LEADERS_EXPECTED * FIRST_YEARS + (3 + bool(self._rule)) * FRESH_YEARS
        return self._runs + 1 + more * self._has_outages

    def decide(self) -> Decision:
        trials = self._trials
        trials.add([self._present], as_it_is=True)
        trials.settle(_PRESENT, whatever_comes=True)
        before = trials.table().iloc[_PRESENT].copy()
        if self._has_outages and not before["error"]:
            before[SERVICE] = nine_in_ten(trials.levels(_PRESENT))
        check = self._with_outages() if self._has_outages else self._without_outages()
        runs, best = trials.table().drop(_PRESENT).reset_index(drop=True), self._search.best(self._aim)
        if best is None:
            return Decision(runs, None, before, check, {}, [])
        decision = Decision(runs, runs.loc[best].copy(), before, check, {}, [])
        if self._rule:
            decision = self._under_the_planner(decision, best + 1)
        if decision.best is not None and len(decision.check):  # The years that it was chosen on would flatter it.
            decision.best[SERVICE] = nine_in_ten(decision.check[SERVICE])
        elif decision.best is not None and self._has_outages:  # None passed. It is measured as `before` is.
            decision.best[SERVICE] = nine_in_ten(trials.levels(best + 1))
        return decision

    def _evaluate(self, designs: Array) -> tuple[Array, Array]:
        figures = self._trials.add([dict(zip(self._names, design, strict=True)) for design in designs.tolist()])
        return figures[COST].to_numpy(), self._trials.service()[-len(designs) :]

    def _review(self, search: Search, *, even_if_short: bool = False) -> None:
        """No design leads on an estimate."""
        while True:
            search.service = self._trials.service()[1:]
            if (best := search.best(self._aim)) is None or self._trials.is_settled(best + 1):
                return
            if (is_short := not meets(search.service[best], self._aim)) and not even_if_short:
                return
            self._trials.settle(best + 1, whatever_comes=is_short)

    def _explore(self, runs: int) -> None:
        for_a_model = min(2 * len(self._names) + 2, max(runs // 3, 4))  # Few runs are better spent near the best.
        self._search.explore(max(round(runs * EXPLORING_SHARE), for_a_model), list(self._present.values()))

    def _left(self, runs: int) -> int:
        return runs - len(self._search.designs)

    def _without_outages(self) -> pd.DataFrame:
        search, target, runs = self._search, self._target, self._runs
        self._explore(runs)
        others = [level for level in FRONTIER_LEVELS if level != target]
        each = min(int(runs * FRONTIER_SHARE), self._left(runs)) // len(others)
        search.refine(target, (self._left(runs) - each * len(others)) // 2)
        for level in sorted(others, key=lambda level: abs(level - target)):
            search.refine(level, each)
        search.polish(target, self._left(runs))
        return pd.DataFrame()

    def _with_outages(self) -> pd.DataFrame:
        search, retry = self._search, round(self._runs * RETRY_SHARE)
        runs = self._runs - retry * (len(MISSES) - 1)
        self._explore(runs)
        search.polish(self._aim, self._left(runs))
        for misses in (*MISSES[1:], None):
            self._review(search, even_if_short=True)
            if (best := search.best(self._aim)) is None or not meets(search.service[best], self._target):
                return pd.DataFrame()
            check = self._trials.fresh(best + 1, FRESH_YEARS)
            if misses is None or meets(nine_in_ten(check[SERVICE]), self._aim):
                break
            self._trials.adopt(best + 1, check, misses)
            self._review(search)
            search.polish(self._aim, min(retry, self._left(self._runs)))
        return check

    def _under_the_planner(self, decision: Decision, winner: int) -> Decision:
        """The figures under the scenario's own controller if the winner holds under that; else the rule stays."""
        if decision.best is None or not len(decision.check):
            return decision._replace(changes=self._rule)
        hardest_first, tried = decision.check[SERVICE].sort_values(kind="stable").index.tolist(), []
        for first in range(0, FRESH_YEARS, PLANNED_YEARS_AT_ONCE):
            tried.append(self._trials.in_years(winner, hardest_first[first : first + PLANNED_YEARS_AT_ONCE], {}))
            check = pd.concat(tried).sort_index()
            if not meets(held_in(check[SERVICE], FRESH_YEARS // 10), self._target):
                warning = Notice(
                    "Under the scenario's own planner this design falls short in more than one year of ten. So "
                    "its figures and its scenario are for the rule that fills the store whenever it can."
                )
                return decision._replace(changes=self._rule, warnings=[warning])
        figures = self._trials.run([(winner, 0), (_PRESENT, 0)], {}).drop(columns=SERVICE)
        best, before = decision.best.copy(), decision.before.copy()
        best[figures.columns], before[figures.columns] = figures.iloc[0], figures.iloc[1]
        return decision._replace(best=best, before=before, check=check)
