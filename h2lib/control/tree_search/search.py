"""Grüger's (2018) best-first search of a tree of operating options, for one step's decision.

An option is a load for one step. It is worked out with the plant's own curves and heat balance, on the vessels taken
as one store. Its promise, for each reference step, is its cost so far and that of one aggregated step up to there.
"""

from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from h2lib.base.compiled import compiled
from h2lib.control.forecast.interface import Indices
from h2lib.dispatch import Station, Steps
from h2lib.dispatch.statement.power import Supply, cheapest_flows, supply_at
from h2lib.dispatch.statement.problem import SHORTFALL_SHARE_OF_PENALTY
from h2lib.physics.constants import Array
from h2lib.plant.records import TOLERANCE, Curves, Record, Records
from h2lib.plant.stack import curve_row, next_temperature_c
from h2lib.plant.tables import look_up

REFERENCES = 3  # The horizon, and the ends of up to two peaks of demand before it.
NODE = np.dtype(
    [(name, np.float64) for name in ("level_kg", "stack_c", "cost", "first_kw")]
    + [("depth", np.int64), ("is_running", np.bool_), ("is_closed", np.bool_)],
    align=True,
)
SEEN = np.dtype([("search", np.int64), ("node", np.int64), ("promise", np.float64)])


class Tree(NamedTuple):
    """What searches share: their options, their limit, and room to work in."""

    options: Array  # By the stack's curve, then AC kW, kW with compression and kg an hour, then option.
    warm_kw: Array  # With compression, at equal steps of output from none to the most.
    expansions: int  # After so many, a search goes straight on to the horizon.
    band_kg: float  # Of two options at one step whose levels are this close, only the more promising is kept.
    nodes: Records
    seen: Records  # By step and band.
    totals: Array  # Each of the window's series, summed up to each step.
    needed_kg: Array  # By step: the least level from which a cold stack, flat out, meets the forecast.
    references: Indices


@compiled
def _lay_out(tree: Tree, station: Station, steps: Steps, start: int, length: int) -> None:
    """Sum the window's series, and find where the store must be fullest and so where each peak of demand ends."""
    for series in range(len(steps)):
        values = steps[series]
        for depth in range(length):
            tree.totals[depth + 1, series] = tree.totals[depth, series] + min(values[start + depth], 1e9)
    needed_kg, (_, cold_kw, cold_rates) = tree.needed_kg, tree.options[-1]
    needed_kg[length], tree.references[:], found = station.reserve_kg, length, 1
    for depth in range(length - 1, -1, -1):
        step = start + depth
        spare_kw = steps.generation_kw[step] + steps.import_limit_kw[step] - steps.auxiliary_kw[step]
        most_kg = look_up(min(spare_kw, steps.electrolyser_limit_kw[step]), cold_kw, cold_rates) * station.step_hours
        lacking_kg = needed_kg[depth + 1] + steps.demand_kg[step] - most_kg
        needed_kg[depth] = min(max(lacking_kg, station.reserve_kg), station.capacity_kg)
        if needed_kg[depth] > needed_kg[depth + 1] == station.reserve_kg and depth + 1 < length:
            tree.references[1 + (found - 1) % (REFERENCES - 1)] = depth + 1  # The earliest are kept.
            found += 1


@compiled
def _estimate(totals: Array, warm_kw: Array, station: Station, most_rate: float, node: Record, stop: int) -> float:
    """The steps from a node to `stop` as one, with their demand and generation summed and their prices averaged."""
    count = stop - node.depth
    if count == 0:
        return 0.0

    def mean(series: int) -> float:
        return float((totals[stop, series] - totals[node.depth, series]) / count)

    hours = count * station.step_hours
    mwh_per_kw, sale, own_cost = hours / 1000, mean(_SELL), mean(_GENERATION_COST)
    supply = Supply(
        mean(_BUY) * mwh_per_kw,
        sale * mwh_per_kw,
        own_cost * mwh_per_kw,
        mean(_OWN_SURCHARGE) * mwh_per_kw,
        mean(_GENERATION),
        np.inf,  # What cannot be made in time is charged for through `Tree.needed_kg`.
        mean(_EXPORT_LIMIT) if sale >= own_cost else 0.0,
        mean(_AUXILIARY),
    )
    lacking_kg = max(mean(_DEMAND) * count + station.reserve_kg - node.level_kg, 0.0)
    place = lacking_kg / hours / most_rate * (len(warm_kw) - 1)
    below = min(int(place), len(warm_kw) - 2)
    kw = warm_kw[below] + (warm_kw[below + 1] - warm_kw[below]) * (place - below)
    return cheapest_flows(supply, supply.auxiliary_kw + kw).cost


_BUY, _SELL, _GENERATION, _GENERATION_COST, _OWN_SURCHARGE, _EXPORT_LIMIT, _DEMAND, _AUXILIARY = map(
    Steps._fields.index,
    (
        *("buy_per_mwh", "sell_per_mwh", "generation_kw", "generation_cost_per_mwh", "own_surcharge_per_mwh"),
        *("export_limit_kw", "demand_kg", "auxiliary_kw"),
    ),
)


@compiled
def _load(options: Array, row: int, option: int, supply: Supply, room_kg_per_hour: float) -> tuple[float, float, float]:
    """An option's AC kW, kW with compression and kg an hour. The one after the last is what own power can run."""
    last = options.shape[2] - 1
    if option <= last:
        kw, whole_kw, rate = options[row, 0, option], options[row, 1, option], options[row, 2, option]
    else:
        kw, whole_kw, rate = 0.0, supply.generation_kw - supply.auxiliary_kw, np.inf
    allowed_kw = min(whole_kw, supply.generation_kw + supply.import_limit_kw - supply.auxiliary_kw)
    if option == 0 or (allowed_kw == whole_kw and rate <= room_kg_per_hour):
        return kw, whole_kw, rate
    # Between two slices' edges the plant is taken to be linear, as in the paper.
    for edge in range(2, last + 1):
        low_kw, low_rate = options[row, 1, edge - 1], options[row, 2, edge - 1]
        wide_kw, wide_rate = options[row, 1, edge] - low_kw, options[row, 2, edge] - low_rate
        share = min((allowed_kw - low_kw) / wide_kw, (room_kg_per_hour - low_rate) / wide_rate)
        if 0 <= share <= 1 or (share > 1 and edge == last):
            share, low_ac_kw = min(share, 1.0), options[row, 0, edge - 1]
            kw = low_ac_kw + share * (options[row, 0, edge] - low_ac_kw)
            return kw, low_kw + share * wide_kw, low_rate + share * wide_rate
    return 0.0, 0.0, 0.0


@compiled
def _follow(
    design: Record,
    station: Station,
    supply: Supply,
    demand_kg: float,
    load: tuple[float, float, float],
    parent: Record,
    child: Record,
) -> None:
    """Make `child` what a load leads to from `parent`."""
    kw, whole_kw, rate = load
    level_kg = parent.level_kg + rate * station.step_hours - demand_kg
    unmet_kg = max(min(station.reserve_kg, parent.level_kg) - level_kg, 0.0)
    child.cost = parent.cost + cheapest_flows(supply, supply.auxiliary_kw + (whole_kw or station.standby_kw)).cost
    child.cost += unmet_kg * station.unmet_penalty_per_kg + station.start_cost * (kw > 0 and not parent.is_running)
    child.level_kg, child.stack_c = level_kg + unmet_kg, next_temperature_c(design, parent.stack_c, kw, rate)
    child.depth, child.is_running, child.is_closed = parent.depth + 1, kw > 0, False
    child.first_kw = parent.first_kw if parent.depth else kw


@compiled
def search(
    tree: Tree, design: Record, curves: Curves, station: Station, steps: Steps, start: int, length: int, number: int
) -> tuple[float, float, bool]:
    """From node 0: the first load of the best path, that path's cost, and whether the limit cut the search short."""
    _lay_out(tree, station, steps, start, length)
    options, nodes, seen, totals, warm_kw = tree.options, tree.nodes, tree.seen, tree.totals, tree.warm_kw
    references, needed_kg, most_rate = tree.references, tree.needed_kg, options[0, 2, -1]
    queues = [[(0.0, 0)] for _ in range(REFERENCES)]  # By promise, and then the newest first.
    is_open = [turn == 0 or references[turn] < length for turn in range(REFERENCES)]
    count, expanded, turn = 1, 0, 0
    while True:
        is_hurried = expanded >= tree.expansions
        turn = 0 if is_hurried else (turn + 1) % REFERENCES
        if not (is_open[turn] and len(queues[turn])):
            continue
        parent = nodes[-heappop(queues[turn])[1]]
        if parent.is_closed and turn:
            continue
        if parent.depth == references[turn]:
            if turn == 0:
                return parent.first_kw, parent.cost, is_hurried
            is_open[turn] = False
        if parent.is_closed:
            continue
        parent.is_closed, expanded, step = True, expanded + 1, start + parent.depth
        if is_hurried:
            queues[0].clear()
        supply, demand_kg = supply_at(station, steps, step), steps.demand_kg[step]
        room_kg_per_hour = (station.capacity_kg - parent.level_kg + demand_kg) / station.step_hours
        row, last_kw = curve_row(design, curves, parent.stack_c), -1.0
        for option in range(options.shape[2] + 1):
            load, child = _load(options, row, option, supply, room_kg_per_hour), nodes[count]
            if option and (load[0] == 0 or abs(load[0] - last_kw) < TOLERANCE):
                continue
            last_kw = load[0]
            _follow(design, station, supply, demand_kg, load, parent, child)
            lacking_kg = max(needed_kg[child.depth] - child.level_kg, 0.0)
            so_far = child.cost + lacking_kg * SHORTFALL_SHARE_OF_PENALTY * station.unmet_penalty_per_kg
            promise = so_far + _estimate(totals, warm_kw, station, most_rate, child, length)
            rival = seen[child.depth, min(int(child.level_kg / tree.band_kg), seen.shape[1] - 1)]
            if rival.search == number and not is_hurried:
                if rival.promise <= promise:
                    continue
                nodes[rival.node].is_closed = True
            rival.search, rival.node, rival.promise = number, count, promise
            heappush(queues[0], (promise, -count))
            for other in range(1, REFERENCES):
                if is_open[other] and child.depth <= references[other]:
                    estimate = _estimate(totals, warm_kw, station, most_rate, child, references[other])
                    heappush(queues[other], (so_far + estimate, -count))
            count += 1
