"""Dynamic programming over the level, for windows in which many steps at once defeat branch and bound.

The least true cost of reaching each level is carried from step to step as a piecewise-linear function. Levels from
which no plan can cost less than a cut-off are dropped, which keeps the function small. With a start cost there are
two functions: the cost of reaching a level, and that of reaching it with the electrolyser on or its start paid for.
"""

from typing import NamedTuple

import numpy as np

from h2lib.base.compiled import compiled
from h2lib.dispatch.kernel.pieces import HALF_WIDTH_KG, cost_at, lower_envelope, lowest_of_parallel
from h2lib.dispatch.kernel.workspace import MOST_PIECES_A_STEP, Records, Workspace, as_index
from h2lib.dispatch.statement.levels import end_cost, worth_filling_to_kg
from h2lib.dispatch.statement.problem import ROUNDING_KG, End, Station

OUT_OF_ROOM = -1


class _Stage(NamedTuple):
    """One step, as the search sees it."""

    demand_kg: float
    floor_kg: float
    ceiling_kg: float
    tie_per_kg: float
    unmet_per_kg: float
    worth_per_kg: float  # Of hydrogen made in this step.
    dearest_move: float  # The most that production may cost, net of its worth.
    next_worth_per_kg: float
    dearest_level: float  # The most that reaching a level may cost, net of its worth in the next step.
    first_move: int  # Past the gap, where only running is allowed.


@compiled
def price_levels(work: Workspace, station: Station, end: End, running: bool) -> float:
    """From the root's relaxation, bound the cost after each step by a line in the level; return the first's constant.

    This is the Lagrangian bound, so it holds whatever worth is put on hydrogen.
    """
    order, prices = work.order[0], work.prices
    length = order.stop - order.start
    worth = prices[length].worth_per_kg
    level_kg = min(
        max(worth_filling_to_kg(station, end, worth), work.floor_kg[length - 1]), work.ceiling_kg[length - 1]
    )
    cost_to_go = idle_cost_to_go = end_cost(station, end, level_kg) + worth * level_kg
    for place in range(length - 1, -1, -1):
        step, price, next_worth = order.start + place, prices[place], worth
        worth = min(max(worth, price.dearest_taken), price.cheapest_withdrawn)
        price.worth_per_kg, price.cost_to_go, price.idle_cost_to_go = worth, cost_to_go, idle_cost_to_go
        tie_per_kg, demand_kg = order.tie_per_step * (length - place), work.demand_kg[step]
        idle, busy = work.points[step, 0].cost, np.inf
        for point in work.points[step, 1 : work.curves[step].points]:
            busy = min(busy, point.cost - (tie_per_kg + worth) * point.kg)
        price.best_move = busy if station.start_cost > 0 else min(busy, idle)
        held = demand_kg * min(worth, station.unmet_penalty_per_kg + tie_per_kg)
        held += (worth - next_worth) * (work.floor_kg[place] if worth > next_worth else work.ceiling_kg[place])
        idle, busy = idle + idle_cost_to_go + held, busy + cost_to_go + held
        cost_to_go, idle_cost_to_go = min(idle, busy), min(idle, busy + station.start_cost)
    return cost_to_go if running else idle_cost_to_go


@compiled
def search_levels(
    work: Workspace, station: Station, end: End, level_kg: float, running: bool, bound: float, cutoff: float
) -> tuple[float, int]:
    """The least cost if it is under the cut-off, and otherwise infinity; and the pieces used, or OUT_OF_ROOM.

    A step's function is `pool[first:ready]`. With a start cost, `pool[ready:used]` is its second.
    """
    order, prices, pool, spare = work.order[0], work.prices, work.pieces, work.spare_pieces
    length, has_starts = order.stop - order.start, station.start_cost > 0
    for piece in pool[:2]:
        piece.low_kg, piece.high_kg = level_kg - HALF_WIDTH_KG, level_kg + HALF_WIDTH_KG
        piece.cost_at_zero = piece.cost_per_kg = 0.0
    pool[1].cost_at_zero = 0.0 if running else station.start_cost
    first, ready, used = as_index(0), as_index(1), as_index(1 + has_starts)
    for place in range(length):
        step, price, tie_per_kg = order.start + place, prices[place], order.tie_per_step * (length - place)
        if used + (1 + 7 * has_starts) * MOST_PIECES_A_STEP >= pool.size:
            return np.inf, OUT_OF_ROOM
        points, has_gap = work.points[step, : work.curves[step].points], work.curves[step].has_gap
        idle = busy = as_index(0)
        for is_idle in range(1 + has_starts):
            stage = _Stage(
                work.demand_kg[step],
                work.floor_kg[place],
                work.ceiling_kg[place],
                tie_per_kg,
                station.unmet_penalty_per_kg + tie_per_kg,
                price.worth_per_kg,
                np.inf if is_idle else price.best_move + cutoff - bound,
                prices[place + 1].worth_per_kg,
                cutoff - (price.idle_cost_to_go if is_idle else price.cost_to_go),
                2 if has_starts and not is_idle else 0,
            )
            source, stop = (ready, used) if stage.first_move else (first, ready)
            result = spare[3 + is_idle] if has_starts else pool[used:]
            count = _advance(
                pool[source:stop], source, points[:1] if is_idle else points, has_gap, stage, spare, result
            )
            if count == OUT_OF_ROOM:
                return np.inf, OUT_OF_ROOM
            idle, busy = (count, busy) if is_idle else (idle, count)
        if idle + busy == 0:
            return np.inf, used
        first, ready, used = used, used + busy, used + busy
        if has_starts:
            ready = first + lower_envelope(spare[3, :busy], spare[4, :idle], pool[first:])
            for piece in spare[4, :idle]:
                piece.cost_at_zero += station.start_cost
            used = ready + lower_envelope(spare[3, :busy], spare[4, :idle], pool[ready:])
            if max(ready - first, used - ready) >= MOST_PIECES_A_STEP:
                return np.inf, OUT_OF_ROOM
    best, best_place, best_kg = np.inf, first, 0.0
    for place in range(first, ready):
        piece = pool[place]
        kg = min(max(worth_filling_to_kg(station, end, piece.cost_per_kg), piece.low_kg), piece.high_kg)
        cost = cost_at(piece, kg) + end_cost(station, end, kg)
        if cost < best:
            best, best_place, best_kg = cost, place, kg
    if best > cutoff:
        return np.inf, used
    for place in range(length - 1, -1, -1):
        piece, demand_kg = pool[best_place], work.demand_kg[order.start + place]
        made_kg = best_kg + demand_kg - piece.from_kg if np.isnan(piece.made_kg) else piece.made_kg
        work.produced_kg[place] = made_kg if made_kg > ROUNDING_KG else 0.0
        best_place, best_kg = piece.parent, best_kg + demand_kg - made_kg if np.isnan(piece.from_kg) else piece.from_kg
    return best, used


@compiled
def _advance(
    pieces: Records, first: int, points: Records, has_gap: bool, stage: _Stage, spare: Records, result: Records
) -> int:
    """Write the function that follows these pieces, which begin at `first` in the pool, and count its own.

    Even moves make the kilograms at one point of the step's curve; odd moves run along the edge to the next point.
    """
    lowest, merged, candidates, refusal = spare[0], spare[1], spare[2], result[0]
    refusal.cost_at_zero, count = np.inf, 0
    for move in range(stage.first_move, 2 * points.size - 1):
        low, high = points[move // 2], points[(move + 1) // 2]
        worth_per_kg = stage.tie_per_kg + stage.worth_per_kg
        net_cost = min(low.cost - worth_per_kg * low.kg, high.cost - worth_per_kg * high.kg)
        if net_cost > stage.dearest_move or (move == 1 and has_gap):
            continue
        size = _moved(pieces, first, low, high, move, stage, candidates)
        size = _trim(candidates[:size], stage, refusal)
        count = lower_envelope(lowest[:count], candidates[:size], merged)
        lowest, merged = merged, lowest
        if count >= MOST_PIECES_A_STEP - 1:
            return OUT_OF_ROOM
    refusal.cost_per_kg, refusal.move = stage.unmet_per_kg, -1
    refusal.low_kg, refusal.high_kg = stage.floor_kg - HALF_WIDTH_KG, stage.floor_kg + HALF_WIDTH_KG
    candidates[0] = refusal
    size = int(cost_at(refusal, stage.floor_kg) - stage.next_worth_per_kg * stage.floor_kg <= stage.dearest_level)
    return lower_envelope(lowest[:count], candidates[:size], result)


@compiled
def _moved(pieces: Records, first: int, low: Records, high: Records, move: int, stage: _Stage, result: Records) -> int:
    """The cost of reaching each level by one move. An edge is worth starting only from the end of a piece."""
    low_cost, change_kg = low.cost - stage.tie_per_kg * low.kg, low.kg - stage.demand_kg
    for place in range(pieces.size):
        old, new = pieces[place], result[place]
        new.parent, new.move = first + place, move
        if move % 2 == 0:
            new.made_kg, new.from_kg, new.cost_per_kg = low.kg, np.nan, old.cost_per_kg
            new.low_kg, new.high_kg = old.low_kg + change_kg, old.high_kg + change_kg
            new.cost_at_zero = old.cost_at_zero + low_cost - old.cost_per_kg * change_kg
        else:
            new.cost_per_kg = (high.cost - low.cost) / (high.kg - low.kg) - stage.tie_per_kg
            new.made_kg, new.from_kg = np.nan, old.low_kg if old.cost_per_kg >= new.cost_per_kg else old.high_kg
            new.low_kg, new.high_kg = new.from_kg + change_kg, new.from_kg + high.kg - stage.demand_kg
            new.cost_at_zero = cost_at(old, new.from_kg) + low_cost - new.cost_per_kg * new.low_kg
    return pieces.size if move % 2 == 0 else lowest_of_parallel(result[: pieces.size])


@compiled
def _trim(pieces: Records, stage: _Stage, refusal: Records) -> int:
    """Keep the levels that are allowed and cheap enough, and note the best way to the floor by refusing customers."""
    count = 0
    for place in range(pieces.size):
        piece = pieces[place]
        low_kg, high_kg = max(piece.low_kg, stage.floor_kg - stage.demand_kg), min(piece.high_kg, stage.floor_kg)
        kg = high_kg if piece.cost_per_kg < stage.unmet_per_kg else low_kg
        if low_kg <= high_kg and cost_at(piece, kg) - stage.unmet_per_kg * kg < refusal.cost_at_zero:
            refusal.cost_at_zero, refusal.parent = cost_at(piece, kg) - stage.unmet_per_kg * kg, piece.parent
            refusal.made_kg = kg + stage.demand_kg - piece.from_kg if np.isnan(piece.made_kg) else piece.made_kg
            refusal.from_kg = kg + stage.demand_kg - refusal.made_kg
        low_kg = max(piece.low_kg, stage.floor_kg - HALF_WIDTH_KG)
        high_kg = min(piece.high_kg, stage.ceiling_kg + HALF_WIDTH_KG)
        net_per_kg, room = piece.cost_per_kg - stage.next_worth_per_kg, stage.dearest_level - piece.cost_at_zero
        if net_per_kg > 0:
            high_kg = min(high_kg, room / net_per_kg)
        elif net_per_kg < 0:
            low_kg = max(low_kg, room / net_per_kg)
        if low_kg < high_kg and (net_per_kg != 0 or room >= 0):
            piece.low_kg, piece.high_kg = low_kg, high_kg
            pieces[count] = piece
            count += 1
    return count
