"""The optimum of a window in which each step's cost is replaced by its convex envelope.

Going through the steps, the segments still on offer are the least cost of reaching each higher level. The cheapest
are taken while the level would fall below the floor, and the dearest withdrawn while it could pass the ceiling.
"""

from typing import Any

import numpy as np
from numba.cpython.unsafe import numbers

from h2lib.base.compiled import compiled
from h2lib.dispatch.kernel.merit_order import tied_cost_per_kg
from h2lib.dispatch.kernel.workspace import BITS_PER_WORD, Records, Workspace, as_index
from h2lib.dispatch.statement.levels import end_cost, worth_above_per_kg, worth_filling_to_kg
from h2lib.dispatch.statement.problem import ROUNDING_KG, End, Floats, Station

_leading_zeros: Any = numbers.leading_zeros
_trailing_zeros: Any = numbers.trailing_zeros


_EXACT_KG = 1e-12


@compiled
def _bit(rank: int) -> np.uint64:
    return np.uint64(1) << np.uint64(rank & (BITS_PER_WORD - 1))


@compiled
def _take(segment: Records, curve: Records, order: Records, kg: float) -> float:
    if segment.slot > 0:
        curve.relaxed_kg += kg
        curve.relaxed_cost += kg * segment.cost_per_kg
    return kg * tied_cost_per_kg(segment, order)


@compiled
def relax(work: Workspace, station: Station, end: End, level_kg: float) -> float:
    """The least cost, or infinity if the node allows no plan. Leaves each step's `relaxed_kg` and `relaxed_cost`."""
    order, curves, segments, left_kg, on_offer = work.order[0], work.curves, work.segments, work.left_kg, work.on_offer
    for rank in range(order.size):
        work.rank[np.uint32(segments[rank].step), np.uint32(segments[rank].slot)] = rank
        left_kg[rank] = segments[rank].kg
    words = order.size // BITS_PER_WORD + 1
    on_offer[:words] = 0
    # No word of `on_offer` outside these two has a bit set.
    low, high = words, -1
    cost, highest_kg = 0.0, level_kg
    # One loop, as compiled code pays for every call that is handed arrays.
    for step in range(order.start, order.stop):
        curve = curves[step]
        curve.relaxed_kg, curve.relaxed_cost = curve.least_kg, curve.least_cost
        cost += curve.least_cost - curve.least_kg * order.tie_per_step * (order.stop - step)
        level_kg += curve.least_kg - work.demand_kg[step]
        highest_kg += curve.least_kg - work.demand_kg[step]
        for slot in range(curve.segments):
            rank = as_index(np.uint32(work.rank[step, slot]))
            word = rank // BITS_PER_WORD
            on_offer[word] |= _bit(rank)
            low, high = min(low, word), max(high, word)
            highest_kg += left_kg[rank]
        floor_kg, ceiling_kg = work.floor_kg[step - order.start], work.ceiling_kg[step - order.start]
        if highest_kg < floor_kg - ROUNDING_KG or level_kg > ceiling_kg + ROUNDING_KG:
            return np.inf
        price = work.prices[step - order.start]
        price.dearest_taken, price.cheapest_withdrawn = -np.inf, np.inf
        while level_kg < floor_kg - _EXACT_KG and low <= high:
            if on_offer[low] == 0:
                low += 1
                continue
            rank = low * BITS_PER_WORD + as_index(_trailing_zeros(on_offer[low]))
            price.dearest_taken = tied_cost_per_kg(segments[rank], order)
            kg = min(left_kg[rank], floor_kg - level_kg)
            cost += _take(segments[rank], curves[segments[rank].step], order, kg)
            level_kg += kg
            left_kg[rank] -= kg
            if left_kg[rank] > 0:
                break
            on_offer[low] ^= _bit(rank)
        while highest_kg > ceiling_kg + _EXACT_KG and low <= high:
            if on_offer[high] == 0:
                high -= 1
                continue
            rank = (high + 1) * BITS_PER_WORD - 1 - as_index(_leading_zeros(on_offer[high]))
            price.cheapest_withdrawn = tied_cost_per_kg(segments[rank], order)
            kg = min(left_kg[rank], highest_kg - ceiling_kg)
            highest_kg -= kg
            left_kg[rank] -= kg
            if left_kg[rank] > 0:
                break
            on_offer[high] ^= _bit(rank)
    final_cost, worth_per_kg = _finish(segments, left_kg, curves, order, station, end, level_kg)
    work.prices[order.stop - order.start].worth_per_kg = worth_per_kg
    return cost + final_cost


@compiled
def _finish(
    segments: Records, left_kg: Floats, curves: Records, order: Records, station: Station, end: End, level_kg: float
) -> tuple[float, float]:
    """Take what is still on offer while the end condition pays. Gives the cost, and the worth of hydrogen then."""
    cost, dearest_taken, fill_to_kg, good_below_per_kg = 0.0, -np.inf, 0.0, -np.inf
    for rank in range(order.size):
        if left_kg[rank] > 0:
            segment, cost_per_kg = segments[rank], tied_cost_per_kg(segments[rank], order)
            if cost_per_kg >= good_below_per_kg:
                fill_to_kg = worth_filling_to_kg(station, end, cost_per_kg)
                good_below_per_kg = worth_above_per_kg(station, end, fill_to_kg - ROUNDING_KG)
            if fill_to_kg - level_kg <= _EXACT_KG:
                break
            kg, dearest_taken = min(left_kg[rank], fill_to_kg - level_kg), cost_per_kg
            cost += _take(segment, curves[segment.step], order, kg)
            level_kg += kg
    worth_per_kg = max(dearest_taken, worth_above_per_kg(station, end, level_kg + ROUNDING_KG))
    return cost + end_cost(station, end, level_kg), worth_per_kg
