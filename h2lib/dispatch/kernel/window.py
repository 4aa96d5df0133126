"""The exact compiled solver for one window."""

import numpy as np

from h2lib.base.compiled import compiled
from h2lib.dispatch.kernel.branch_and_bound import search_tree
from h2lib.dispatch.kernel.level_search import OUT_OF_ROOM, price_levels, search_levels
from h2lib.dispatch.kernel.merit_order import move_window, refresh
from h2lib.dispatch.kernel.pieces import LARGEST_LEVEL_KG
from h2lib.dispatch.kernel.relaxation import relax
from h2lib.dispatch.kernel.workspace import PIECES_A_NODE, Records, Workspace
from h2lib.dispatch.statement.gap import relative_gap
from h2lib.dispatch.statement.levels import fill_level_bounds, target_kg
from h2lib.dispatch.statement.problem import FAILED, LIMIT, SOLVED, End, Floats, Limits, Outcome, Station

# A tree that has not closed by now is likely to take longer than the search over levels.
_PATIENCE_NODES = 16
# A low cut-off fails quickly, so the search tries these shares of the way from the bound to the best plan so far.
_CUTOFF_SHARES = (1 / 16, 1 / 4, 1.0)
# Keeps rounding from putting a gap that has just been closed back over its limit.
_INSIDE_GAP = 0.999


@compiled
def solve_window(
    work: Workspace,
    station: Station,
    end: End,
    limits: Limits,
    start: int,
    stop: int,
    level_kg: float,
    running: bool = False,
) -> Outcome:
    """Solve the loaded steps from `start` to `stop`, or to the end of the data, into `work.produced_kg`."""
    stop = min(stop, work.curves.size)
    if not 0 <= start < stop:
        return Outcome(FAILED, np.inf, -np.inf, 0)
    most_kg, demand_kg = work.most_kg[start:stop], work.demand_kg[start:stop]
    fill_level_bounds(station, level_kg, most_kg, demand_kg, work.floor_kg, work.ceiling_kg)
    end = End(False, target_kg(station, end, level_kg), end.from_kg, end.value_per_kg)
    outcome = solve_within_bounds(work, station, end, limits, start, stop, level_kg, running)
    if outcome.status == SOLVED:
        count_window(work.tally[0], outcome)
    return outcome


@compiled
def count_window(tally: Records, outcome: Outcome) -> None:
    tally.windows += 1
    tally.nodes += outcome.nodes
    tally.most_nodes = max(tally.most_nodes, outcome.nodes)
    tally.worst_gap = max(tally.worst_gap, relative_gap(outcome.objective, outcome.bound))


@compiled
def solve_within_bounds(
    work: Workspace, station: Station, end: End, limits: Limits, start: int, stop: int, level_kg: float, running: bool
) -> Outcome:
    """The same, with the workspace's floors and ceilings as they stand, and an end whose target is in kilograms."""
    move_window(work.order[0], work.curves, station, start, stop)
    patience = _PATIENCE_NODES if max(station.capacity_kg, level_kg) <= LARGEST_LEVEL_KG else limits.nodes
    # The tree does not see starts, so with them it only gives a first plan and a first bound.
    tree = search_tree(work, station, end, limits, level_kg, 1 if station.start_cost > 0 else patience)
    if station.start_cost > 0 and tree.status != FAILED:
        objective = tree.objective + station.start_cost * count_starts(work.produced_kg[: stop - start], running)
        status = SOLVED if relative_gap(objective, tree.bound) <= limits.gap else LIMIT
        tree = Outcome(status, objective, tree.bound, tree.nodes)
    if tree.status == LIMIT and patience < limits.nodes:
        return _close_gap(work, station, end, limits, level_kg, running, tree)
    return tree


@compiled
def count_starts(produced_kg: Floats, running: bool) -> int:
    starts = 0
    for kg in produced_kg:
        starts += kg > 0 and not running
        running = kg > 0
    return starts


@compiled
def price_window(work: Workspace, station: Station, end: End, level_kg: float, running: bool) -> float:
    """Leave the worth of hydrogen in each step of the last window in `work.prices`, and return the bound it gives."""
    refresh(work, station)
    relax(work, station, end, level_kg)
    return price_levels(work, station, end, running) - work.prices[0].worth_per_kg * level_kg


@compiled
def _close_gap(
    work: Workspace, station: Station, end: End, limits: Limits, level_kg: float, running: bool, tree: Outcome
) -> Outcome:
    """Find the optimum by the search over levels, or prove that the tree's plan is near enough to it."""
    priced_bound = price_window(work, station, end, level_kg, running)
    near_enough = tree.objective - _INSIDE_GAP * limits.gap * max(abs(tree.objective), 1.0)
    lowest = min(max(tree.bound, priced_bound), near_enough)
    bound, nodes = lowest, tree.nodes
    for share in _CUTOFF_SHARES:
        if bound >= near_enough:
            break
        if nodes >= limits.nodes:
            return Outcome(LIMIT, tree.objective, bound, limits.nodes)
        cutoff = lowest + share * (near_enough - lowest)
        objective, pieces = search_levels(work, station, end, level_kg, running, priced_bound, cutoff)
        if pieces == OUT_OF_ROOM:
            return Outcome(LIMIT, tree.objective, bound, limits.nodes)
        bound, nodes = cutoff, nodes + pieces // PIECES_A_NODE + 1
        if objective < np.inf:
            return Outcome(SOLVED, objective, objective, nodes)
    return Outcome(SOLVED, tree.objective, bound, nodes)
