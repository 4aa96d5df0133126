"""Finding the cheapest design that meets a service level, in few runs.

A space-filling sample comes first. Each later round fits radial basis functions to the runs near the best design, and
tries their optimum within boxes of several sizes. Polishing adds moves of one or two parts at a time. Nothing
depends on the number of workers.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
import scipy  # Its parts load on first use, which spares each notebook seconds.

from h2lib.physics.constants import Array

# Takes designs, one a row. Gives the cost of each for a kilogram dispensed, and its service level; NaN if it failed.
Evaluate = Callable[[Array], tuple[Array, Array]]

STEPS_A_RANGE = 400  # Sizes are round numbers, with at least this many in a range.
BOXES = (2.0, 1.0, 0.5, 0.25)  # A round's proposals, as multiples of the trust radius.
FIRST_RADIUS, CLOSE_RADIUS, LEAST_RADIUS, MOST_RADIUS = 0.2, 0.1, 0.02, 0.3  # As shares of each range.
ZOOMS, POINTS_A_ZOOM = 4, 256
FIRST_TRIM, LEAST_TRIM, TRIM_FALL = 0.2, 0.02, 2.5  # As shares of a part's size.
GROWTH, LEAST_GROWTH, SAVING = 0.15, 0.05, 0.02  # A trade's aim, as shares of a size, of its range and of the cost.
SERVICE_TOLERANCE = 1e-9


def meets(level: float, target: float) -> bool:
    return bool(level >= target - SERVICE_TOLERANCE)


def cheapest_at(target: float, cost: Array, service: Array) -> int | None:
    """The cheapest design that meets the target or, if none does, the one that serves the most."""
    usable = np.flatnonzero(np.isfinite(cost))
    if not len(usable):
        return None
    shortfall = np.maximum(target - SERVICE_TOLERANCE - service[usable], 0)
    return int(usable[np.lexsort((cost[usable], shortfall))[0]])


class Search:
    """`counts` marks the sizes that are whole numbers. `review` follows each stage, and may revise `service`.

    `fit` turns a design into the nearest that is allowed.
    """

    def __init__(
        self,
        lows: Sequence[float],
        highs: Sequence[float],
        evaluate: Evaluate,
        counts: Sequence[bool] | None = None,
        review: Callable[["Search"], None] = lambda _: None,
        seed: int = 0,
        fit: Callable[[Array], Array] = lambda design: design,
    ) -> None:
        self._low, self._high = np.array(lows), np.array(highs)
        self._decimals = [-math.floor(math.log10(span / STEPS_A_RANGE)) for span in self._high - self._low]
        self._is_count = np.zeros(len(lows), bool) if counts is None else np.array(counts)
        self._decimals = np.where(self._is_count, 0, self._decimals).tolist()
        self._evaluate, self._review, self._fit = evaluate, review, fit
        self._sampler = scipy.stats.qmc.Sobol(len(lows), rng=seed)
        self._cloud = 2 * scipy.stats.qmc.Sobol(len(lows), rng=seed + 1).random(POINTS_A_ZOOM) - 1
        self.designs = np.empty((0, len(lows)))
        self.cost, self.service = np.empty(0), np.empty(0)

    def explore(self, count: int, start: Sequence[float]) -> None:
        """Try the present design, the largest, and others spread over the ranges."""
        spread = self._sampler.random_base2(math.ceil(math.log2(count)))[: count - 2]
        self._try([np.clip(start, self._low, self._high), self._high, *map(self._design, spread)])
        self._review(self)

    def best(self, target: float) -> int | None:
        return cheapest_at(target, self.cost, self.service)

    def refine(self, target: float, runs: int, radius: float = FIRST_RADIUS) -> None:
        """Spend up to `runs` on improving the best design for a service level."""
        last = len(self.designs) + runs
        for _ in range(runs):
            before, left = self.best(target), last - len(self.designs)
            if before is None or left <= 0:
                return
            self._try(self._proposals(before, target, radius)[:left])
            moved = np.abs(self._unit[self.best(target)] - self._unit[before]).max()
            radius = min(max(moved, radius * 0.6), MOST_RADIUS)
            if radius < LEAST_RADIUS:
                radius = FIRST_RADIUS  # Settled here, so look wider again with what has been learnt.

    def polish(self, target: float, runs: int) -> None:
        """Spend up to `runs` on rounds of trimming, trading and refining."""
        last, parts = len(self.designs) + runs, len(self._low)
        refine = partial(self.refine, radius=CLOSE_RADIUS)
        moves = ((self._trim, max(2 * parts - 2, 4)), (self._trade, parts + 3), (refine, 2 * len(BOXES)))
        for _ in range(runs):
            for move, most in moves:
                if len(self.designs) < last:
                    move(target, min(most, last - len(self.designs)))
                    self._review(self)

    def _trim(self, target: float, runs: int) -> None:
        """Make one part at a time smaller, in ever finer steps.

        Among many parts, a model misses one that is merely too large: service is flat along it until it binds.
        """
        last, shares = len(self.designs) + runs, np.full(len(self._low), FIRST_TRIM)
        while (shares >= LEAST_TRIM).any():
            for part in np.flatnonzero(shares >= LEAST_TRIM).tolist():
                if (best := self.best(target)) is None or len(self.designs) >= last:
                    return
                unit = self._unit[best]
                unit[part] -= self._step(best, part, shares[part])
                self._try([self._design(unit)])
                if self.best(target) == best:
                    shares[part] = 0 if self._is_count[part] else shares[part] / TRIM_FALL

    def _trade(self, target: float, runs: int) -> None:
        """Make one part at a time larger, and more than pay for it with the part that has the most cost to give.

        The best design is on the edge of the service level, so a second unit pays only with a smaller store.
        """
        last = len(self.designs) + runs
        for part in np.argsort(~self._is_count, kind="stable"):
            while len(self.designs) < last and (best := self.best(target)) is not None:
                self._try(self._traded(best, part))
                if self.best(target) == best:
                    break

    def _traded(self, best: int, part: int) -> list[Array]:
        spent, unit = self.cost * self.service, self._unit[best]
        usable = np.isfinite(spent)
        slopes = np.linalg.lstsq(np.insert(self._unit, 0, 1, axis=1)[usable], spent[usable])[0][1:]
        spare = np.where(self._is_count | (np.arange(len(unit)) == part), 0, slopes * unit)
        if spare.max() <= 0 or unit[part] >= 1:
            return []
        payer, step = spare.argmax(), max(self._step(best, part, GROWTH), LEAST_GROWTH)
        unit[part] += step
        unit[payer] -= (max(slopes[part], 0) * step + SAVING * spent[best]) / slopes[payer]
        return [self._design(unit)]

    def _step(self, design: int, part: int, share: float) -> float:
        """A share of a part's size, or one of a count, as a share of its range."""
        size = 1 if self._is_count[part] else share * self.designs[design, part]
        return float(max(size / (self._high[part] - self._low[part]), 1 / STEPS_A_RANGE))

    @property
    def _unit(self) -> Array:
        return (self.designs - self._low) / (self._high - self._low)

    def _design(self, unit: Array) -> Array:
        sizes = self._low + unit * (self._high - self._low)
        rounded = [round(size, decimals) for size, decimals in zip(sizes.tolist(), self._decimals, strict=True)]
        return np.clip(rounded, self._low, self._high)

    def _try(self, designs: Sequence[Array]) -> None:
        known = set(map(tuple, self.designs))
        fresh = [design for design in dict.fromkeys(map(tuple, map(self._fit, designs))) if design not in known]
        if fresh:
            cost, service = self._evaluate(np.array(fresh))
            self.designs = np.vstack([self.designs, fresh])
            self.cost, self.service = np.append(self.cost, cost), np.append(self.service, service)

    def _proposals(self, best: int, target: float, radius: float) -> list[Array]:
        centre, model = self._unit[best], self._model(best)
        if model is None:
            return [self._design(unit) for unit in self._sampler.random(len(BOXES))]
        taken, proposals = self._unit, []
        for box in BOXES:
            unit = self._optimum(model, _shortage(np.array(target)), centre, box * radius, taken)
            taken = np.vstack([taken, unit])
            proposals.append(self._design(unit))
        return proposals[:-1] + (self._towards_the_edge(best, target) or proposals[-1:])

    def _towards_the_edge(self, best: int, target: float) -> list[Array]:
        """Half-way to the nearest design that spends less and falls short, if the best one meets all demand.

        Service is flat there, so the model cannot tell how far it is to the edge.
        """
        spent, unit = self.cost * self.service, self._unit
        short = np.flatnonzero((self.service < target - SERVICE_TOLERANCE) & (spent < spent[best]))
        if self.service[best] < 1 - SERVICE_TOLERANCE or not len(short):
            return []
        nearest = short[np.linalg.norm(unit[short] - unit[best], axis=1).argmin()]
        halfway = self._design((unit[best] + unit[nearest]) / 2)
        return [] if (self.designs == halfway).all(axis=1).any() else [halfway]

    def _model(self, best: int) -> Callable[[Array], Array] | None:
        """Cost for each kilogram asked for, which is smoother than for each dispensed, and the shortage."""
        usable, unit = np.flatnonzero(np.isfinite(self.cost)), self._unit
        nearest = usable[np.argsort(np.linalg.norm(unit[usable] - unit[best], axis=1), kind="stable")]
        near = nearest[: 20 * unit.shape[1]]
        values = np.column_stack([self.cost[near] * self.service[near], _shortage(self.service[near])])
        try:
            return scipy.interpolate.RBFInterpolator(unit[near], values, kernel="thin_plate_spline", smoothing=1e-9)
        except (ValueError, np.linalg.LinAlgError):  # Too few usable runs, or all in one plane.
            return None

    def _optimum(
        self, model: Callable[[Array], Array], allowed: Array, centre: Array, radius: float, taken: Array
    ) -> Array:
        """The model's best point in a box, apart from those tried. Clipping lets a size reach the end of its range."""
        steps = np.where(self._is_count, self._high - self._low, 1)
        reach = np.where(self._is_count & (radius >= FIRST_RADIUS), np.maximum(radius, 1 / steps), radius)
        low, high, point = np.maximum(centre - reach, 0), np.minimum(centre + reach, 1), centre
        for zoom in range(ZOOMS):
            points = np.clip(np.vstack([point, point + self._cloud * 1.3 * reach / 2.5**zoom]), low, high)
            points = np.where(self._is_count, np.round(points * steps) / steps, points)
            asked, shortage = model(points).T
            is_tried = scipy.spatial.distance.cdist(points, taken, "chebyshev").min(axis=1) < radius / 10
            cost = asked / np.maximum(1 - np.maximum(shortage, 0) ** 2, SERVICE_TOLERANCE)
            point = points[np.lexsort((cost, np.maximum(shortage - allowed, 0), is_tried))[0]]
        return point


def _shortage(service: Array) -> Array:
    """The root of the share unmet, which falls to zero along a straighter line than the share does."""
    return np.sqrt(np.maximum(1 - service, 0))
