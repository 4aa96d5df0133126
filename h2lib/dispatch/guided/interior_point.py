"""Mehrotra's interior-point method, for a linear programme in which each column touches a few neighbouring rows.

The normal equations are then banded, so the work grows only in proportion to the steps. A general solver takes several
times as long as this whole solve just to be handed a window.
"""

from typing import NamedTuple

import numpy as np

from h2lib.base.compiled import compiled
from h2lib.dispatch.kernel.workspace import Records
from h2lib.dispatch.statement.problem import Floats

BAND = 7  # No column has rows this far apart.
# A variable, scaled to lie between 0 and 1, with its coefficients in three rising rows.
COLUMN = np.dtype(
    [(name, np.uint32) for name in ("first_row", "second_row", "third_row")]
    + [(name, np.float64) for name in ("first", "second", "third", "cost", "width")]
    # It and its room under 1, the prices of those two bounds, and the next move of each.
    + [(name, np.float64) for name in ("share", "room", "low_price", "high_price", "move", "low_move", "high_move")]
    + [(name, np.float64) for name in ("per_share", "per_room", "weight", "pull", "low_aim", "high_aim")],
    align=True,
)
_USUAL_ITERATIONS, _MOST_ITERATIONS = 15, 100
_TO_THE_BOUNDARY = 0.9995
_SHORT_STEP = 0.1  # After a predictor that gets less far, a full correction would throw the prices far out.
_FEASIBLE = 1e-8  # Of the starting point's errors in the rows.
_STALLED = 1e-3  # Of the tolerance. Rows that leave no interior can stall the search with a gap far under it.
# Of the first gap: the rows cannot be met. Where customers go short, a sound search may go far out on its way.
_DIVERGED = 1e10
_NARROWEST = 1e-8  # Of the first gap. Where power is free and customers go short, a tolerance may be out of reach.
_SPOILT = 100.0  # Of the last gap. Once the rows are met, only rounding can widen it so much.
_ROUNDING = 1e-14  # Of the terms of a bound. Where the search has gone astray, they are huge and cancel.
_LOST_PIVOT = 1e-14  # Of its diagonal. Such a row repeats others, and is passed over.


class Programme(NamedTuple):
    """Minimise the columns' cost, with each row's sum equal to its total."""

    columns: Records
    totals: Floats
    prices: Floats  # Of the rows.
    errors: Floats
    moves: Floats
    normal: Floats  # By row, and distance to the left of the diagonal.


def new_programme(columns: int, rows: int) -> Programme:
    totals, prices, errors, moves = np.zeros((4, rows))
    return Programme(np.zeros(columns, COLUMN), totals, prices, errors, moves, np.zeros((rows, BAND)))


@compiled
def minimise(programme: Programme, count: int, rows: int, tolerance: float) -> float:
    """Leave each column's share near its best, and return a bound on the cost that holds however near it came."""
    columns, prices, moves = programme.columns[:count], programme.prices[:rows], programme.moves[:rows]
    gap = first_gap = _start(programme, count, rows)
    infeasible, tolerance = 1.0, max(tolerance, _NARROWEST * first_gap)
    bound = -np.inf
    for iteration in range(_MOST_ITERATIONS):
        if iteration >= _USUAL_ITERATIONS:  # It may go astray from here, and end with worse prices than it has had.
            bound = max(bound, _bound(columns, prices, programme.totals))
        _factorise(columns, programme.normal[:rows])
        primal = dual = aim = 0.0
        for _ in range(2):  # The predictor, then the corrector.
            for row in range(rows):
                moves[row] = infeasible * programme.errors[row]
            _aim(columns, moves, aim, min(min(primal, dual) / _SHORT_STEP, 1.0))
            _substitute(programme.normal[:rows], moves)
            primal, dual, next_gap = _directions(columns, moves)
            aim = (next_gap / gap) ** 3 * gap / (2 * count)
        if not next_gap < (_SPOILT * gap if infeasible <= _FEASIBLE else _DIVERGED * first_gap):
            break
        gap, infeasible = next_gap, infeasible * (1 - primal)
        for row in range(rows):
            prices[row] += dual * moves[row]
        for column in columns:
            column.share += primal * column.move
            column.room -= primal * column.move
            column.low_price += dual * column.low_move
            column.high_price += dual * column.high_move
        if gap <= tolerance * (1.0 if infeasible <= _FEASIBLE else _STALLED):
            break
    return max(bound, _bound(columns, prices, programme.totals))


@compiled
def _bound(columns: Records, prices: Floats, totals: Floats) -> float:
    """It holds for any prices."""
    bound = size = 0.0
    for row in range(prices.size):
        bound += prices[row] * totals[row]
        size += abs(prices[row] * totals[row])
    for column in columns:
        bound += min(column.cost - _along(column, prices), 0.0)
    return bound - _ROUNDING * size


@compiled
def _along(column: Records, by_row: Floats) -> float:
    first, second = column.first * by_row[column.first_row], column.second * by_row[column.second_row]
    return first + second + column.third * by_row[column.third_row]


@compiled
def _spread(column: Records, amount: float, by_row: Floats) -> None:
    by_row[column.first_row] += column.first * amount
    by_row[column.second_row] += column.second * amount
    by_row[column.third_row] += column.third * amount


@compiled
def _start(programme: Programme, count: int, rows: int) -> float:
    """A central point whose prices already fit the costs. Returns its duality gap."""
    columns, typical, gap = programme.columns[:count], 1e-6, 0.0
    for row in range(rows):
        programme.prices[row], programme.errors[row] = 0.0, programme.totals[row]
    for column in columns:
        typical += np.sqrt(abs(column.cost)) / count
    for column in columns:
        column.low_price = max(column.cost, 0.0) + typical**2
        column.high_price = max(-column.cost, 0.0) + typical**2
        column.share = column.high_price / (column.low_price + column.high_price)
        column.room = column.low_price / (column.low_price + column.high_price)
        gap += 2 * column.share * column.low_price
        _spread(column, -column.share, programme.errors)
    return gap


@compiled
def _factorise(columns: Records, normal: Floats) -> None:
    """Form the normal equations, and leave L of their L D Lᵀ in place, with 1 / D on the diagonal."""
    normal[:] = 0.0
    for column in columns:
        column.per_share, column.per_room = 1 / column.share, 1 / column.room
        column.weight = 1 / (column.low_price * column.per_share + column.high_price * column.per_room)
        one, two, three = column.first_row, column.second_row, column.third_row
        first, second = column.weight * column.first, column.weight * column.second
        normal[one, 0] += first * column.first
        normal[two, 0] += second * column.second
        normal[three, 0] += column.weight * column.third**2
        normal[two, np.uint32(two - one)] += first * column.second
        normal[three, np.uint32(three - one)] += first * column.third
        normal[three, np.uint32(three - two)] += second * column.third
    for row in range(len(normal)):
        line, reach = normal[row], min(row, BAND - 1)
        for left in range(reach - 1, 0, -1):
            other, total = normal[np.uint64(row - left)], 0.0
            for further in range(left + 1, reach + 1):
                total += line[np.uint64(further)] * other[np.uint64(further - left)]
            line[np.uint64(left)] -= total
        pivot = line[0]
        for left in range(1, reach + 1):
            factor = line[np.uint64(left)] * normal[np.uint64(row - left), 0]
            pivot -= factor * line[np.uint64(left)]
            line[np.uint64(left)] = factor
        line[0] = 1 / pivot if pivot > _LOST_PIVOT * line[0] else 0.0


@compiled
def _substitute(normal: Floats, values: Floats) -> None:
    """Solve the factorised equations in place."""
    for row in range(values.size):
        total = values[row]
        for left in range(min(row, BAND - 1), 0, -1):
            total -= normal[row, np.uint64(left)] * values[np.uint64(row - left)]
        values[row] = total
    for row in range(values.size - 1, -1, -1):
        total = values[np.uint64(row)] * normal[np.uint64(row), 0]
        for below in range(min(values.size - 1 - row, BAND - 1), 0, -1):
            total -= normal[np.uint64(row + below), np.uint64(below)] * values[np.uint64(row + below)]
        values[np.uint64(row)] = total


@compiled
def _aim(columns: Records, totals: Floats, aim: float, correction: float) -> None:
    """Add to the right-hand side what brings the product of each bound's slack and price to `aim`."""
    for column in columns:
        low, high = aim, aim
        if correction > 0:
            move = correction * column.move
            low, high = aim - move * column.low_move, aim + move * column.high_move
        column.low_aim = low * column.per_share - column.low_price
        column.high_aim = high * column.per_room - column.high_price
        column.pull = column.high_aim - column.low_aim
        _spread(column, column.weight * column.pull, totals)


@compiled
def _directions(columns: Records, price_moves: Floats) -> tuple[float, float, float]:
    """Each column's moves, how far the shares and the prices can take them, and the duality gap there."""
    fastest, dual = _TO_THE_BOUNDARY, 1 / _TO_THE_BOUNDARY
    gap = by_primal = by_dual = by_both = 0.0
    for column in columns:
        move = column.move = column.weight * (_along(column, price_moves) - column.pull)
        low = column.low_move = column.low_aim - column.low_price * column.per_share * move
        high = column.high_move = column.high_aim + column.high_price * column.per_room * move
        fastest = max(fastest, max(-move * column.per_share, move * column.per_room))
        if column.low_price + dual * low < 0:
            dual = -column.low_price / low
        if column.high_price + dual * high < 0:
            dual = -column.high_price / high
        gap += column.share * column.low_price + column.room * column.high_price
        by_primal += move * (column.low_price - column.high_price)
        by_dual += column.share * low + column.room * high
        by_both += move * (low - high)
    primal, dual = _TO_THE_BOUNDARY / fastest, _TO_THE_BOUNDARY * dual
    return primal, dual, gap + primal * by_primal + dual * by_dual + primal * dual * by_both
