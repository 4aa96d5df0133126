"""Branch and bound on the steps whose relaxed cost is not their true cost."""

import numpy as np

from h2lib.base.compiled import compiled
from h2lib.dispatch.kernel.merit_order import refresh
from h2lib.dispatch.kernel.relaxation import relax
from h2lib.dispatch.kernel.workspace import Records, Workspace, as_index
from h2lib.dispatch.statement.gap import relative_gap
from h2lib.dispatch.statement.problem import FAILED, LIMIT, ROUNDING_KG, SOLVED, End, Floats, Limits, Outcome, Station

_ROOT = 0
_NONE = -1
_ROUNDING_COST = 1e-9


@compiled
def search_tree(work: Workspace, station: Station, end: End, limits: Limits, level_kg: float, patience: int) -> Outcome:
    """Dive to a plan, then dive again from the node with the lowest bound, until none could be better enough.

    Once it has a plan, the search gives up after `patience` nodes.
    """
    order, nodes, waiting = work.order[0], work.nodes, work.waiting
    best, closed_bound = np.inf, np.inf
    node, created, queued, visited = as_index(_ROOT), as_index(1), as_index(0), 0
    while True:
        refresh(work, station)
        bound = relax(work, station, end, level_kg)
        visited += 1
        step = _NONE
        if bound < best:
            step, excess = _worst_step(work.curves, work.points, order)
            if bound + excess < best:
                best = bound + excess
                _keep_plan(work.curves[order.start : order.stop], work.produced_kg)
        dive = step != _NONE and relative_gap(best, bound) > limits.gap
        if dive:
            _branch(work.curves[step], work.points[step], step, nodes[created : created + 2], node, bound)
            waiting[queued], waiting[queued + 1] = created + 1, created
            created, queued = created + 2, queued + 2
        else:
            closed_bound = min(closed_bound, bound)
        allowed = limits.nodes if best == np.inf else min(limits.nodes, patience)
        out_of_nodes = visited >= allowed or created + 2 > nodes.size
        if queued > 0 and (out_of_nodes or not (dive or best == np.inf)):
            _put_lowest_last(nodes, waiting[:queued])
        open_bound = nodes[waiting[queued - 1]].bound if queued > 0 else np.inf
        proven = queued == 0 or relative_gap(best, open_bound) <= limits.gap
        if proven or out_of_nodes:
            _switch(work.curves, nodes, node, as_index(_ROOT))
            status = FAILED if best == np.inf else SOLVED if proven else LIMIT
            return Outcome(status, best, min(best, closed_bound, open_bound), visited)
        queued -= 1
        _switch(work.curves, nodes, node, as_index(waiting[queued]))
        node = as_index(waiting[queued])


@compiled
def _put_lowest_last(nodes: Records, waiting: Records) -> None:
    lowest = waiting.size - 1
    for place in range(waiting.size - 1):
        if nodes[waiting[place]].bound < nodes[waiting[lowest]].bound:
            lowest = place
    waiting[lowest], waiting[-1] = waiting[-1], waiting[lowest]


@compiled
def _worst_step(curves: Records, points: Records, order: Records) -> tuple[int, float]:
    """The step to branch on, and the true cost over the relaxed cost: infinite if any step is under minimum load."""
    worst, worst_excess, total, deepest = _NONE, _ROUNDING_COST, 0.0, 0.0
    for step in range(order.start, order.stop):
        curve = curves[step]
        kg = curve.relaxed_kg
        if curve.convex or kg <= curve.least_kg + ROUNDING_KG:
            continue
        point = curve.first + 1
        while point < curve.last and points[step, point].kg < kg - ROUNDING_KG:
            point += 1
        below, above = points[step, point - 1], points[step, point]
        share = (kg - below.kg) / (above.kg - below.kg)
        if curve.has_gap and point == 1 and kg < above.kg - ROUNDING_KG:
            total = np.inf
            if min(share, 1 - share) > deepest:
                worst, deepest = step, min(share, 1 - share)
            continue
        excess = below.cost + share * (above.cost - below.cost) - curve.relaxed_cost
        total += excess
        if deepest == 0 and excess > worst_excess:
            worst, worst_excess = step, excess
    return worst, total


@compiled
def _keep_plan(curves: Records, produced_kg: Floats) -> None:
    for place in range(curves.size):
        kg = curves[place].relaxed_kg
        produced_kg[place] = kg if kg > ROUNDING_KG else 0.0


@compiled
def _branch(curve: Records, points: Records, step: int, children: Records, parent: int, bound: float) -> None:
    """Split a step's points in two. The first child is searched first."""
    if curve.has_gap and curve.first == 0:
        low_last, high_first = 0, 1
    else:
        low_last = high_first = _sharpest_peak(curve, points)
    # Switching a step off mostly moves its small share to the next cheapest step, so "on" reaches a plan sooner.
    low_leads = low_last == high_first and curve.relaxed_kg < points[low_last].kg
    low, high = (children[0], children[1]) if low_leads else (children[1], children[0])
    low.first, low.last = curve.first, low_last
    high.first, high.last = high_first, curve.last
    for child in (low, high):
        child.parent, child.step, child.bound = parent, step, bound


@compiled
def _sharpest_peak(curve: Records, points: Records) -> int:
    """The inner point at which the cost of another kilogram falls most."""
    peak, deepest_fall = curve.first + 1, -np.inf
    for point in range(curve.first + 1, curve.last):
        before, here, after = points[point - 1], points[point], points[point + 1]
        fall = (here.cost - before.cost) / (here.kg - before.kg) - (after.cost - here.cost) / (after.kg - here.kg)
        if fall > deepest_fall:
            peak, deepest_fall = point, fall
    return peak


@compiled
def _switch(curves: Records, nodes: Records, old: int, new: int) -> None:
    """Lift one node's limits on the steps and impose another's, marking the steps that change."""
    node = old
    while node != _ROOT:
        curve = curves[nodes[node].step]
        curve.wanted_first, curve.wanted_last = 0, curve.points - 1
        node = nodes[node].parent
    node = new
    while node != _ROOT:
        curve = curves[nodes[node].step]
        curve.wanted_first = max(curve.wanted_first, nodes[node].first)
        curve.wanted_last = min(curve.wanted_last, nodes[node].last)
        node = nodes[node].parent
    for node in (old, new):
        while node != _ROOT:
            curve = curves[nodes[node].step]
            curve.stale |= curve.first != curve.wanted_first or curve.last != curve.wanted_last
            curve.first, curve.last = curve.wanted_first, curve.wanted_last
            node = nodes[node].parent
