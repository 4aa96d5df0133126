"""A window's segments sorted by cost, and kept sorted as the window moves on or a branch changes a step.

The inner loops use unsigned indices, which spare compiled code the test for a negative one.
"""

import numpy as np

from h2lib.base.compiled import compiled
from h2lib.dispatch.kernel.workspace import Records, Workspace
from h2lib.dispatch.statement.problem import Station

_SAME_COST_PER_KG = 1e-10


@compiled
def tied_cost_per_kg(segment: Records, order: Records) -> float:
    """A segment's cost with the tie rule. Moving the window shifts all production alike, so the order holds."""
    weight = order.tie_per_step * (order.stop - segment.step)
    return segment.cost_per_kg + (weight if segment.slot == 0 else -weight)


@compiled
def move_window(order: Records, curves: Records, station: Station, start: int, stop: int) -> None:
    """Mark the steps that the merit order lacks for this window."""
    tie_per_step = station.tie_per_kg / (stop - start)
    for step in range(start, stop):
        if tie_per_step != order.tie_per_step or not order.start <= step < order.stop:
            curves[step].stale = True
    order.start, order.stop, order.tie_per_step = start, stop, tie_per_step


@compiled
def refresh(work: Workspace, station: Station) -> None:
    """Replace the segments of stale steps, and drop those of steps outside the window."""
    order, curves, segments, arrivals = work.order[0], work.curves, work.segments, work.arrivals
    start, stop, kept = order.start, order.stop, 0
    for segment in segments[: order.size]:
        if start <= segment.step < stop and not curves[np.uint32(segment.step)].stale:
            _copy(segment, segments[np.uint64(kept)])
            kept += 1
    count = 0
    for step in range(start, stop):
        if curves[step].stale:
            unmet = arrivals[count]
            unmet.cost_per_kg, unmet.kg = station.unmet_penalty_per_kg, work.demand_kg[step]
            unmet.step, unmet.slot = step, 0
            _write_envelope(curves[step], work.points[step], step, arrivals[count:])
            count += curves[step].segments
    _sort(arrivals[:count], segments[kept], order)
    order.size = kept + count
    _merge(segments[: order.size], arrivals[:count], order)


@compiled
def _write_envelope(curve: Records, points: Records, step: int, segments: Records) -> None:
    """The convex envelope of the points allowed, from slot 1 on."""
    curve.stale = False
    curve.convex = not (curve.has_gap and curve.first == 0 and curve.last > 0)
    curve.least_kg, curve.least_cost = points[curve.first].kg, points[curve.first].cost
    curve.segments = 1
    corner = curve.first
    while corner < curve.last:
        reach, least_per_kg = corner + 1, np.inf
        for point in range(corner + 1, curve.last + 1):
            cost_per_kg = (points[point].cost - points[corner].cost) / (points[point].kg - points[corner].kg)
            if cost_per_kg < least_per_kg + _SAME_COST_PER_KG:
                curve.convex &= point == corner + 1 or cost_per_kg > least_per_kg - _SAME_COST_PER_KG
                reach, least_per_kg = point, cost_per_kg
        segment = segments[curve.segments]
        segment.cost_per_kg, segment.kg = least_per_kg, points[reach].kg - points[corner].kg
        segment.step, segment.slot = step, curve.segments
        curve.segments += 1
        corner = reach


@compiled
def _copy(source: Records, target: Records) -> None:
    target.cost_per_kg, target.kg, target.step, target.slot = source.cost_per_kg, source.kg, source.step, source.slot


@compiled
def _sort(segments: Records, held: Records, order: Records) -> None:
    """Shell's sort. Numba's own sorts allocate, which costs more than sorting the usual handful of segments."""
    stride = 1
    while stride < segments.size // 3:
        stride = 3 * stride + 1
    while stride > 0:
        for unsorted in range(stride, segments.size):
            _copy(segments[unsorted], held)
            cost_per_kg, place = tied_cost_per_kg(held, order), unsorted
            while place >= stride and tied_cost_per_kg(segments[place - stride], order) > cost_per_kg:
                segments[place] = segments[place - stride]
                place -= stride
            _copy(held, segments[place])
        stride //= 3


@compiled
def _merge(segments: Records, arrivals: Records, order: Records) -> None:
    """Merge the arrivals into the sorted segments, which have room for them at the end."""
    old = segments.size - arrivals.size - 1
    for new in range(arrivals.size - 1, -1, -1):
        cost_per_kg = tied_cost_per_kg(arrivals[new], order)
        while old >= 0 and tied_cost_per_kg(segments[np.uint64(old)], order) > cost_per_kg:
            _copy(segments[np.uint64(old)], segments[np.uint64(old + new + 1)])
            old -= 1
        segments[old + new + 1] = arrivals[new]
