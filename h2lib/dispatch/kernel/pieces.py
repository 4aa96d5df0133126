"""Piecewise-linear functions of the level, with jumps and holes, as sorted lists of pieces."""

import numpy as np

from h2lib.base.compiled import compiled
from h2lib.dispatch.kernel.workspace import Records, as_index

# A single reachable level is given this much width on either side, so that no piece is a point.
HALF_WIDTH_KG = 2e-10
LARGEST_LEVEL_KG = 1e5  # Above this, rounding would swallow that width.
_SLIVER_KG = 2e-11
_SAME_COST = 1e-9


@compiled
def cost_at(piece: Records, level_kg: float) -> float:
    """The piece's line at this level."""
    return piece.cost_at_zero + piece.cost_per_kg * level_kg


@compiled
def _append(pieces: Records, count: int, piece: Records, low_kg: float, high_kg: float) -> int:
    if high_kg - low_kg < _SLIVER_KG:
        return count
    if count > 0:
        last = pieces[count - 1]
        same_line = last.cost_at_zero == piece.cost_at_zero and last.cost_per_kg == piece.cost_per_kg
        if same_line and last.parent == piece.parent and last.move == piece.move and low_kg - last.high_kg < _SLIVER_KG:
            last.high_kg = high_kg
            return count
    pieces[count] = piece
    pieces[count].low_kg, pieces[count].high_kg = low_kg, high_kg
    return count + 1


@compiled
def lower_envelope(first: Records, second: Records, result: Records) -> int:
    """Write the lower of two functions, and count its pieces. The first wins ties."""
    count, i, j, done_kg = as_index(0), 0, 0, -np.inf
    while i < first.size or j < second.size:
        first_kg = max(first[i].low_kg, done_kg) if i < first.size else np.inf
        second_kg = max(second[j].low_kg, done_kg) if j < second.size else np.inf
        if first_kg != second_kg:
            alone = first[i] if first_kg < second_kg else second[j]
            done_kg = min(alone.high_kg, max(first_kg, second_kg))
            count = _append(result, count, alone, min(first_kg, second_kg), done_kg)
        else:
            done_kg = min(first[i].high_kg, second[j].high_kg)
            first_is_left, crossing_kg = _crossing(first[i], second[j], first_kg, done_kg)
            left, right = (first[i], second[j]) if first_is_left else (second[j], first[i])
            count = _append(result, count, left, first_kg, crossing_kg)
            count = _append(result, count, right, crossing_kg, done_kg)
        i += i < first.size and first[i].high_kg <= done_kg
        j += j < second.size and second[j].high_kg <= done_kg
    return count


@compiled
def _crossing(first: Records, second: Records, low_kg: float, high_kg: float) -> tuple[bool, float]:
    """Whether the first line starts as the lower, and the level at which the other takes over."""
    left = cost_at(first, low_kg) - cost_at(second, low_kg)
    right = cost_at(first, high_kg) - cost_at(second, high_kg)
    if max(left, right) <= _SAME_COST:
        return True, high_kg
    if min(left, right) >= -_SAME_COST:
        return False, high_kg
    return left < 0, low_kg + (high_kg - low_kg) * left / (left - right)


@compiled
def lowest_of_parallel(pieces: Records) -> int:
    """Reduce overlapping pieces of one slope and width, sorted by level, to their lower envelope, and count it."""
    count = 0
    for place in range(pieces.size):
        piece = pieces[place]
        while count > 0 and pieces[count - 1].high_kg > piece.low_kg:
            last = pieces[count - 1]
            if last.cost_at_zero <= piece.cost_at_zero:
                piece.low_kg = last.high_kg
            elif last.low_kg < piece.low_kg:
                last.high_kg = piece.low_kg
            else:
                count -= 1
        pieces[count] = piece
        count += 1
    return count
