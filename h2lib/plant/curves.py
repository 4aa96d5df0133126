"""An electrolyser's production as a table."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from h2lib.physics.constants import H2_HHV_KWH_PER_KG, Array
from h2lib.physics.electrolyser import CELLS, Cell, balance_of_plant_kwh_per_kg, stack_yield, system_yield
from h2lib.scenario.electrolyser import Curve, Electrolyser

USUAL_KWH_PER_KG = 55.0  # Assumed, for a constant electrolyser that does not give its own.
USUAL_SYSTEM_KWH_PER_KG = 60.54  # The same for a whole system: the Danish Energy Agency's PEM plant of 2025.
CURVE_POINTS = 101
CELL_LOWEST_LOAD = 0.005  # Below this the cell equations give next to no hydrogen.
COLDEST_CELL_C = 25  # The fits do not hold below this, so a colder stack is taken to work as at this temperature.


def cell_of(electrolyser: Electrolyser) -> Cell | None:
    """Its cell, with the scenario's rating. None where a constant or a supplier's curve takes a cell's place."""
    if electrolyser.type == "constant" or electrolyser.curve:
        return None
    is_zhaos = electrolyser.type == "pem" and electrolyser.pem_cell == "zhao"
    cell = CELLS["zhao" if is_zhaos else electrolyser.type]
    return cell._replace(rated_a_per_cm2=electrolyser.rated_a_per_cm2 or cell.rated_a_per_cm2)


def min_load(electrolyser: Electrolyser) -> float:
    """The lowest share of its own rating at which one unit runs."""
    stated = electrolyser.stated_min_load
    if electrolyser.curve:
        return max(stated or 0.0, electrolyser.curve[0][0])
    if cell := cell_of(electrolyser):
        return cell.min_load if stated is None else max(stated, CELL_LOWEST_LOAD)
    return stated or 0.0


def curve_kwh_per_kg(curve: Curve, load: ArrayLike) -> Array:
    """A supplier's curve runs straight between its points."""
    loads, kwh_per_kg = np.transpose(curve)
    return np.asarray(np.interp(np.asarray(load, dtype=float), loads, kwh_per_kg))


def stack_share(electrolyser: Electrolyser) -> float:
    """The share of the AC power that reaches the stack at full load, and so can warm it."""
    if electrolyser.whole_system:
        around_kwh_per_kg, share = float(balance_of_plant_kwh_per_kg(1)), 1.0
    else:
        around_kwh_per_kg, share = 0.0, electrolyser.rectifier_efficiency
    around_kwh_per_kg += electrolyser.added_kwh_per_kg
    return share * (1 - around_kwh_per_kg * float(_unit_yield(electrolyser, np.ones(1), 0)[0]))


def production_curves(electrolyser: Electrolyser | None, working: int | None = None) -> tuple[Array, Array]:
    """AC kW (zero, then from the minimum load to the highest) and the kilograms an hour that they make.

    The kilograms have a row for a warm stack and, where its temperature is modelled, one for each degree colder.
    `working` is the number of units in service, if not all. As many of them run as make the most, at equal loads.
    """
    if electrolyser is None or electrolyser.rated_kw == 0 or working == 0:
        return np.zeros(1), np.zeros((1, 1))
    kw, kg_per_hour = _table(electrolyser, working or electrolyser.count)
    return kw.copy(), kg_per_hour.copy()


@lru_cache(maxsize=64)  # A run asks several times, and a batch's runs often share an electrolyser.
def _table(electrolyser: Electrolyser, units: int) -> tuple[Array, Array]:
    cell = cell_of(electrolyser)
    degrees = int(cell.temperature_c - COLDEST_CELL_C) if cell and electrolyser.heat_capacity_kwh_per_k else 0
    loads, running = _sharing(electrolyser, units)
    rows = np.array([running * _unit_yield(electrolyser, loads / running, colder) for colder in range(degrees + 1)])
    rows = np.maximum.accumulate(np.pad(rows, ((0, 0), (1, 0))), axis=1)
    unit_kw = electrolyser.rated_kw / electrolyser.count
    return np.append(0, loads) * electrolyser.rated_ac_kw / electrolyser.count, rows * unit_kw


def units_running(electrolyser: Electrolyser, working: int, kw: Array) -> Array:
    """How many of the `working` units run at each AC power. A fraction is a unit that runs for part of a step."""
    loads, running = _sharing(electrolyser, working)
    return np.interp(kw, loads * electrolyser.rated_ac_kw / electrolyser.count, running)


def _sharing(electrolyser: Electrolyser, units: int) -> tuple[Array, Array]:
    """Rising loads, in multiples of one unit's rating, and the number of warm units that make the most at each.

    A load that makes no more than a lower one is left out, as is one that no number of units can hold. The table's
    straight line across such a gap is a unit that runs for part of a step.
    """
    lowest, highest = min_load(electrolyser), electrolyser.max_load
    is_straight = not (cell_of(electrolyser) or electrolyser.curve)
    one = np.linspace(lowest, highest, 2 if is_straight else CURVE_POINTS)
    corners = [load for load, _ in electrolyser.curve or () if lowest < load < highest]
    if units == 1:
        loads = np.unique(np.append(one[one > 0], corners))
        return loads, np.ones(len(loads))
    counts = np.arange(1, units + 1)
    ends = np.outer(counts, [lowest, *corners, 1]).ravel()
    loads = np.unique(np.concatenate([ends, one, one * units, np.linspace(lowest, highest * units, len(one))]).round(9))
    loads = loads[loads > 0]
    each = loads / counts[:, None]
    top = np.where(counts == units, highest, 1)[:, None]  # No unit is overloaded while another stands idle.
    can_hold = (each >= lowest - 1e-9) & (each <= top + 1e-9)
    made = np.where(can_hold, counts[:, None] * _unit_yield(electrolyser, each.clip(None, highest), 0), 0)
    best = made.max(axis=0)
    gains = best > np.maximum.accumulate(np.append(0, best[:-1]))
    return loads[gains], counts[made.argmax(axis=0)][gains].astype(float)


def _unit_yield(electrolyser: Electrolyser, load: Array, colder: int) -> Array:
    """One unit's kilograms an hour for each kW of its rating, when it is `colder` degrees below warm."""
    if electrolyser.curve:
        return load / curve_kwh_per_kg(electrolyser.curve, load)
    cell, quoted = cell_of(electrolyser), electrolyser.kwh_per_kg
    if cell is None:
        return load / (quoted or (USUAL_SYSTEM_KWH_PER_KG if electrolyser.whole_system else USUAL_KWH_PER_KG))
    model = system_yield if electrolyser.whole_system else stack_yield
    made, at_rating = model(cell, load, cell.temperature_c - colder), float(model(cell, 1, cell.temperature_c))
    if electrolyser.whole_system and quoted:  # A low quote cannot take a part load below what physics allows.
        return np.minimum(made / (at_rating * quoted), load / min(H2_HHV_KWH_PER_KG, quoted))
    if added := electrolyser.added_kwh_per_kg:
        return made * np.divide(load, load + added * made, out=np.zeros_like(made), where=load > 0)
    return made
