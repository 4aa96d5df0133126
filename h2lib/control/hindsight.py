"""With hindsight, what a stored kilogram was worth at each level and step: the dearest one that it saved making."""

import numpy as np

from h2lib.base.compiled import compiled
from h2lib.control.forecast.interface import Indices
from h2lib.physics.constants import Array
from h2lib.plant.records import Records

BANDS = 16
_SAME_COST_PER_KG = 1e-7


@compiled
def marginal_costs(points: Records, counts: Indices) -> Array:
    costs, found = np.empty(points.size), 0
    for step in range(len(counts)):
        for point in range(1, counts[step]):
            low, high = points[step, point - 1], points[step, point]
            costs[found] = (high.cost - low.cost) / (high.kg - low.kg)
            found += 1
    return costs[:found]


@compiled
def worth_holding_kg(
    points: Records, counts: Indices, demand_kg: Array, costs: Array, room_kg: float, future: int
) -> Array:
    """By step and cost: how much above the reserve is worth at least that cost as the step begins.

    Going back in time, that grows with demand and shrinks with what can be made for less. The days are taken to
    repeat, which gives the last of them `future` steps to follow it.
    """
    length = len(counts)
    held_kg, later_kg = np.empty((length, len(costs))), np.zeros(len(costs))
    made_kg, least = np.empty(len(costs)), np.empty(len(costs))
    for turn in range(length + future - 1, -1, -1):
        step = turn % length
        made_kg[:], least[:] = 0.0, points[step, 0].cost
        for point in range(1, counts[step]):
            kg, cost = points[step, point].kg, points[step, point].cost
            for rank in range(len(costs)):
                net = cost - (costs[rank] - _SAME_COST_PER_KG) * kg
                made_kg[rank] = kg if net < least[rank] else made_kg[rank]
                least[rank] = min(net, least[rank])
        for rank in range(len(costs)):
            later_kg[rank] = min(max(later_kg[rank] + demand_kg[step] - made_kg[rank], 0.0), room_kg)
            held_kg[step, rank] = later_kg[rank]
    return held_kg


@compiled
def mean_worth(held_bands: Array, costs: Array, weights: Array, day: int) -> Array:
    """By step of the day and band: the weighted mean over the days of a kilogram's worth."""
    worth, whole, total = np.zeros((day, BANDS)), np.zeros((day, BANDS + 1)), np.zeros(day)
    for step in range(len(weights)):
        time = step % day
        total[time] += weights[step]
        for rank in range(1, len(costs)):
            gain = weights[step] * (costs[rank] - costs[rank - 1])
            band = min(int(held_bands[step, rank]), BANDS - 1)
            whole[time, band] += gain  # Every band below this one gains it in full.
            worth[time, band] += gain * (held_bands[step, rank] - band)
    for time in range(day):
        from_above = 0.0
        for band in range(BANDS - 1, -1, -1):
            from_above += whole[time, band + 1]
            worth[time, band] = costs[0] + (worth[time, band] + from_above) / total[time]
    return worth
