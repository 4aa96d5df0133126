"""Plans window after window with the chosen solver, falls back when it must, and keeps the account."""

from collections import Counter
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from h2lib.base.errors import InputError, suggest
from h2lib.dispatch.guided.window import Guide, new_guide, solve_guided
from h2lib.dispatch.kernel.curves import load_steps
from h2lib.dispatch.kernel.long_window import solve_in_pieces
from h2lib.dispatch.kernel.window import solve_window
from h2lib.dispatch.kernel.workspace import Workspace, new_workspace
from h2lib.dispatch.report import Report
from h2lib.dispatch.statement.checks import checked_end, checked_level, checked_limits, checked_station, checked_steps
from h2lib.dispatch.statement.couplings import NO_BATTERY, NO_COUPLINGS, Couplings, checked_couplings, no_peak
from h2lib.dispatch.statement.gap import relative_gap
from h2lib.dispatch.statement.problem import (
    FAILED,
    LIMIT,
    LONG_WINDOW_STEPS,
    SOLVED,
    End,
    Floats,
    Limits,
    Outcome,
    Plan,
    Station,
    Steps,
    Window,
)
from h2lib.dispatch.statement.settlement import settle, settle_coupled

if TYPE_CHECKING:
    from h2lib.dispatch.bridges.window_solver import WindowSolver

SOLVERS = ("auto", "kernel", "guided", "glpk", "highs")


class _Attempt(NamedTuple):
    solver: str
    outcome: Outcome
    produced_kg: Floats
    flows: dict[str, Floats] | None = None


class Planner:
    """Optimal plans for one station.

    `station`, `steps`, `end`, `limits` and `workspace` are checked and ready for `solve_window` in compiled code.

    >>> from h2lib.dispatch import make_steps
    >>> station = Station(step_hours=1, curve_kw=[0, 500], curve_kg_per_hour=[0, 10], capacity_kg=50)
    >>> planner = Planner(station, make_steps(buy_per_mwh=[80, 20, 50], demand_kg=4), End.cyclic())
    >>> planner.plan(0, 3, level_kg=20).electrolyser_kw
    array([  0., 500., 100.])
    """

    def __init__(
        self, station: Station, steps: Steps, end: End, solver: str = "auto", limits: Limits | None = None
    ) -> None:
        self.station = checked_station(station)
        self.steps = checked_steps(steps)
        self.end = checked_end(end, self.station)
        self.limits = checked_limits(limits or Limits())
        self._asked, self.solver = solver, chosen_solver(solver)
        self.workspace = new_workspace(self.station, self.steps.demand_kg.size, self.limits)
        if self.solver == "kernel":
            load_steps(self.workspace, self.station, self.steps, 0, self.steps.demand_kg.size)
        self.compiled_solver = "kernel"  # To which the report credits the windows in the workspace's tally.
        self._forecast_workspace: Workspace | None = None
        self._guide: Guide | None = None
        self._window_solvers: dict[str, WindowSolver] = {}
        self._report = Report()

    def plan(self, start: int, stop: int, level_kg: float, running: bool = False, end: End | None = None) -> Plan:
        """Plan the steps from `start` up to `stop`, or to the end of the data if that comes first."""
        length = self.steps.demand_kg.size
        if not 0 <= start < min(stop, length):
            raise InputError(f"Steps {start} to {stop} are no window of {length} steps. Start within the data.")
        window = self._window(self.steps.window(start, stop), level_kg, running, end)
        return self._solve(window, self.workspace, int(start))

    def plan_forecast(
        self,
        steps: Steps,
        level_kg: float,
        running: bool = False,
        end: End | None = None,
        couplings: Couplings = NO_COUPLINGS,
    ) -> Plan:
        """Plan a window with series of its own, and with any battery or peak charge."""
        window = self._window(checked_steps(steps), level_kg, running, end)
        if any(couplings):
            couplings = checked_couplings(couplings, window.steps.demand_kg.size)
            return self._solve(window._replace(couplings=couplings), self.workspace, 0)
        length, work = window.steps.demand_kg.size, self._forecast_workspace
        if work is None or work.curves.size < length:
            work = self._forecast_workspace = new_workspace(self.station, length, self.limits)
        if self.solver == "kernel":
            load_steps(work, self.station, window.steps, 0, length)
        return self._solve(window, work, 0)

    @property
    def report(self) -> Report:
        """The account so far, with the windows that compiled code has solved in `workspace`."""
        tally, own = self.workspace.tally[0], self._report
        return replace(
            own,
            solvers=own.solvers + Counter({self.compiled_solver: int(tally["windows"])}),
            worst_gap=max(own.worst_gap, float(tally["worst_gap"])),
            most_nodes=max(own.most_nodes, int(tally["most_nodes"])),
        )

    def _window(self, steps: Steps, level_kg: float, running: bool, end: End | None) -> Window:
        end = self.end if end is None else checked_end(end, self.station)
        return Window(self.station, steps, end, checked_level(level_kg), bool(running))

    def _solve(self, window: Window, work: Workspace, start: int) -> Plan:
        is_long = window.steps.demand_kg.size > LONG_WINDOW_STEPS
        attempts: list[_Attempt] = []
        first = chosen_solver(self._asked, window.couplings, is_long and self.station.start_cost > 0)
        for solver in dict.fromkeys((first, "highs", "glpk")):
            attempts.append(
                self._with_kernel(window, work, start, is_long) if solver == "kernel" else self._with(solver, window)
            )
            best = _best_of(attempts, self.limits)
            is_final = is_long or len(attempts) > 1 or solver == "guided"
            if best.outcome.status == SOLVED or (best.outcome.status == LIMIT and is_final):
                break
        if best.outcome.status == FAILED:
            raise InputError(
                f"No solver ({', '.join(attempt.solver for attempt in attempts)}) found a plan for a window of "
                f"{window.steps.demand_kg.size} steps within {self.limits}. Raise the limits or shorten the horizon."
            )
        self._record(attempts, best)
        if best.flows:
            return settle_coupled(window, best.produced_kg, best.flows, best.outcome, best.solver)
        return settle(window, best.produced_kg, best.outcome, best.solver)

    def _with_kernel(self, window: Window, work: Workspace, start: int, is_long: bool) -> _Attempt:
        work = work._replace(tally=np.zeros_like(work.tally))  # `_record` counts this window.
        if is_long:
            return _Attempt("kernel", *solve_in_pieces(work, window, self.limits, start))
        length, state = window.steps.demand_kg.size, (window.level_kg, window.running)
        outcome = solve_window(work, self.station, window.end, self.limits, start, start + length, *state)
        return _Attempt("kernel", outcome, work.produced_kg[:length].copy())

    def _guided(self, window: Window) -> _Attempt:
        station, steps, end, level_kg, running, (battery, peak, _) = window
        length, bands, guide = steps.demand_kg.size, end.from_kg.size, self._guide
        parts = battery or NO_BATTERY, peak or no_peak(length)
        charges = len(parts[1].reached_kw)
        if guide is None or guide.flows.size < length or guide.bands < bands or guide.charges < charges:
            guide = self._guide = new_guide(station, length, bands, charges, self.limits)
        outcome = solve_guided(guide, station, end, self.limits, steps, 0, length, level_kg, running, *parts)
        flows = {name: guide.flows[name][:length].copy() for name in guide.flows.dtype.names}
        return _Attempt("guided", outcome, flows["produced_kg"], flows)

    def _with(self, solver: str, window: Window) -> _Attempt:
        if solver == "guided":
            return self._guided(window)
        from h2lib.dispatch.bridges.window_solver import WindowSolver

        if solver not in self._window_solvers:
            self._window_solvers[solver] = WindowSolver(solver, self.limits)
        return _Attempt(solver, *self._window_solvers[solver].solve(window))

    def _record(self, attempts: list[_Attempt], best: _Attempt) -> None:
        report, statuses = self._report, [attempt.outcome.status for attempt in attempts]
        report.solvers[best.solver] += 1
        report.fallbacks += len(attempts) > 1
        # The kernel is left without a plan only by its node limit.
        is_stopped = any(each.outcome.status == LIMIT and each.solver != "guided" for each in attempts)
        report.limit_hits += is_stopped or (attempts[0].solver == "kernel" and statuses[0] == FAILED)
        report.failures += FAILED in statuses
        report.unproven += best.outcome.status != SOLVED
        report.worst_gap = max(report.worst_gap, relative_gap(best.outcome.objective, best.outcome.bound))
        report.most_nodes = max(report.most_nodes, best.outcome.nodes)


def chosen_solver(solver: str, couplings: Couplings = NO_COUPLINGS, has_long_starts: bool = False) -> str:
    """The solver that is tried first. The kernel's bound on a long window would leave out its starts."""
    if solver not in SOLVERS:
        raise InputError(f"There is no solver called '{solver}'. {suggest(solver, SOLVERS)}")
    if solver == "guided" and couplings.is_matched:
        raise InputError("The guided solver cannot plan with matching and a battery. Choose auto, glpk or highs.")
    if solver == "kernel" and any(couplings):
        raise InputError(
            f"The kernel cannot plan with {' or '.join(couplings.names)} by itself. Choose the solver auto, guided, "
            "glpk or highs."
        )
    if solver == "auto":
        return "highs" if any(couplings) or has_long_starts else "kernel"
    return "kernel" if solver == "guided" and not any(couplings) else solver


def _best_of(attempts: list[_Attempt], limits: Limits) -> _Attempt:
    """The cheapest plan, with the highest bound that any solver has proved."""
    best = min(attempts, key=lambda attempt: attempt.outcome.objective)
    objective = best.outcome.objective
    bound = min(objective, max(attempt.outcome.bound for attempt in attempts))
    proven = attempts[-1].outcome.status == SOLVED or relative_gap(objective, bound) <= limits.gap
    nodes = max(attempt.outcome.nodes for attempt in attempts)
    return best._replace(outcome=Outcome(SOLVED if proven else best.outcome.status, objective, bound, nodes))
