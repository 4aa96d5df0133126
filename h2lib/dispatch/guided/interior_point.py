"""Mehrotra's interior-point method, for a linear programme in which each column touches a few rows, mostly neighbours.

The normal equations then have a narrow envelope, so the work grows only in proportion to the steps. A general solver
takes several times as long as this whole solve just to be handed a window.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from h2lib.base.compiled import compiled
from h2lib.dispatch.kernel.workspace import Records
from h2lib.dispatch.statement.problem import Floats

# A variable, scaled to lie between 0 and 1, with its coefficients in three rising rows.
COLUMN = np.dtype(
    [(name, np.uint32) for name in ("first_row", "second_row", "third_row")]
    + [(name, np.float64) for name in ("first", "second", "third", "cost", "width")]
    # It and its room under 1, the prices of those two bounds, and the next move of each.
    + [(name, np.float64) for name in ("share", "room", "low_price", "high_price", "move", "low_move", "high_move")]
    + [(name, np.float64) for name in ("per_share", "per_room", "weight", "pull", "low_aim", "high_aim")]
    + [("further", np.float64)],  # Room for a sum over its further coefficients.
    align=True,
)
# A further coefficient, for the few columns that need more. Those of one column stand together.
ENTRY = np.dtype([("column", np.uint32), ("row", np.uint32), ("by", np.float64)])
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
    entries: Records
    totals: Floats
    prices: Floats  # Of the rows.
    errors: Floats
    moves: Floats
    normal: Floats  # Row after row, each from the diagonal leftwards for as far as any column ties it to another.
    diagonals: NDArray[np.int64]  # Where each row begins in that, and where the last ends.


def new_programme(columns: int, entries: int, rows: int, envelope: int) -> Programme:
    totals, prices, errors, moves = np.zeros((4, rows))
    matrix, normal = (np.zeros(columns, COLUMN), np.zeros(entries, ENTRY)), np.zeros(envelope)
    return Programme(*matrix, totals, prices, errors, moves, normal, np.zeros(rows + 1, np.int64))


@compiled
def minimise(programme: Programme, count: int, further: int, rows: int, tolerance: float) -> float:
    """Leave each column's share near its best, and return a bound on the cost that holds however near it came."""
    columns, prices, moves = programme.columns[:count], programme.prices[:rows], programme.moves[:rows]
    entries, normal, diagonals = programme.entries[:further], programme.normal, programme.diagonals[: rows + 1]
    _lay_out(columns, entries, diagonals)
    gap = first_gap = _start(programme, count, entries, rows)
    infeasible, tolerance = 1.0, max(tolerance, _NARROWEST * first_gap)
    bound = -np.inf
    for iteration in range(_MOST_ITERATIONS):
        if iteration >= _USUAL_ITERATIONS:  # It may go astray from here, and end with worse prices than it has had.
            bound = max(bound, _bound(columns, entries, prices, programme.totals))
        _form(columns, entries, normal, diagonals)
        _factorise(normal, diagonals)
        primal = dual = aim = 0.0
        for _ in range(2):  # The predictor, then the corrector.
            for row in range(rows):
                moves[row] = infeasible * programme.errors[row]
            _aim(columns, moves, aim, min(min(primal, dual) / _SHORT_STEP, 1.0))
            for entry in entries:
                moves[entry.row] += entry.by * columns[entry.column].weight * columns[entry.column].pull
            _substitute(normal, diagonals, moves)
            _gather(columns, entries, moves)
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
    return max(bound, _bound(columns, entries, prices, programme.totals))


@compiled
def _bound(columns: Records, entries: Records, prices: Floats, totals: Floats) -> float:
    """It holds for any prices."""
    bound = size = 0.0
    _gather(columns, entries, prices)
    for row in range(prices.size):
        bound += prices[row] * totals[row]
        size += abs(prices[row] * totals[row])
    for column in columns:
        bound += min(column.cost - _along(column, prices), 0.0)
    return bound - _ROUNDING * size


@compiled
def _gather(columns: Records, entries: Records, by_row: Floats) -> None:
    for entry in entries:
        columns[entry.column].further = 0.0
    for entry in entries:
        columns[entry.column].further += entry.by * by_row[entry.row]


@compiled
def _along(column: Records, by_row: Floats) -> float:
    """A column's product with a value for each row, once `_gather` has seen to its further coefficients."""
    first, second = column.first * by_row[column.first_row], column.second * by_row[column.second_row]
    return first + second + column.third * by_row[column.third_row] + column.further


@compiled
def _spread(column: Records, amount: float, by_row: Floats) -> None:
    by_row[column.first_row] += column.first * amount
    by_row[column.second_row] += column.second * amount
    by_row[column.third_row] += column.third * amount


@compiled
def _start(programme: Programme, count: int, entries: Records, rows: int) -> float:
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
        column.further = 0.0
        _spread(column, -column.share, programme.errors)
    for entry in entries:
        programme.errors[entry.row] -= entry.by * columns[entry.column].share
    return gap


@compiled
def _lay_out(columns: Records, entries: Records, diagonals: NDArray[np.int64]) -> None:
    """Give each row of the normal equations the room that it needs. No entry lies above its column's first row."""
    diagonals[:] = 0
    reach = diagonals[1:]
    for column in columns:
        for row in (column.second_row, column.third_row):
            reach[row] = max(reach[row], np.int64(row) - np.int64(column.first_row))
    for entry in entries:
        reach[entry.row] = max(reach[entry.row], np.int64(entry.row) - np.int64(columns[entry.column].first_row))
    for row in range(reach.size):
        reach[row] += diagonals[row] + 1


@compiled
def _form(columns: Records, entries: Records, normal: Floats, diagonals: NDArray[np.int64]) -> None:
    """Write the normal equations."""
    normal[: diagonals[-1]] = 0.0
    for column in columns:
        column.per_share, column.per_room = 1 / column.share, 1 / column.room
        column.weight = 1 / (column.low_price * column.per_share + column.high_price * column.per_room)
        one, two, three = column.first_row, column.second_row, column.third_row
        at_one, at_two, at_three = np.uint64(diagonals[one]), np.uint64(diagonals[two]), np.uint64(diagonals[three])
        first, second = column.weight * column.first, column.weight * column.second
        normal[at_one] += first * column.first
        normal[at_two] += second * column.second
        normal[at_three] += column.weight * column.third**2
        normal[at_two + np.uint32(two - one)] += first * column.second
        normal[at_three + np.uint32(three - one)] += first * column.third
        normal[at_three + np.uint32(three - two)] += second * column.third
    for number in range(entries.size):
        entry = entries[number]
        column = columns[entry.column]
        by = column.weight * entry.by
        normal[_place(diagonals, entry.row, column.first_row)] += by * column.first
        normal[_place(diagonals, entry.row, column.second_row)] += by * column.second
        normal[_place(diagonals, entry.row, column.third_row)] += by * column.third
        for other in entries[number:]:
            if other.column != entry.column:
                break
            normal[_place(diagonals, entry.row, other.row)] += by * other.by


@compiled
def _place(diagonals: NDArray[np.int64], row: int, other: int) -> int:
    return diagonals[max(row, other)] + abs(np.int64(row) - np.int64(other))


@compiled
def _factorise(normal: Floats, diagonals: NDArray[np.int64]) -> None:
    """Leave L of the normal equations' L D Lᵀ in place, with 1 / D on the diagonal."""
    for row in range(diagonals.size - 1):
        line = diagonals[row]
        reach = diagonals[row + 1] - line - 1
        for left in range(reach - 1, 0, -1):
            other, total = diagonals[np.uint64(row - left)] - left, 0.0
            for further in range(left + 1, min(reach + 1, diagonals[np.uint64(row - left + 1)] - other)):
                total += normal[np.uint64(line + further)] * normal[np.uint64(other + further)]
            normal[np.uint64(line + left)] -= total
        pivot = diagonal = normal[np.uint64(line)]
        for left in range(1, reach + 1):
            at = np.uint64(line + left)
            factor = normal[at] * normal[np.uint64(diagonals[np.uint64(row - left)])]
            pivot -= factor * normal[at]
            normal[at] = factor
        normal[np.uint64(line)] = 1 / pivot if pivot > _LOST_PIVOT * diagonal else 0.0


@compiled
def _substitute(normal: Floats, diagonals: NDArray[np.int64], values: Floats) -> None:
    """Solve the factorised equations in place."""
    for row in range(values.size):
        total, line = values[row], diagonals[row]
        for left in range(diagonals[row + 1] - line - 1, 0, -1):
            total -= normal[np.uint64(line + left)] * values[np.uint64(row - left)]
        values[row] = total
    for row in range(values.size):
        values[row] *= normal[np.uint64(diagonals[row])]
    for row in range(values.size - 1, -1, -1):
        value, line = values[np.uint64(row)], diagonals[np.uint64(row)]
        for left in range(1, diagonals[np.uint64(row + 1)] - line):
            values[np.uint64(row - left)] -= normal[np.uint64(line + left)] * value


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
