"""Hydrogen that comes by road: ordering it, and moving it into the store.

The station buys what it takes from the trailer or the tank, so what is still in them is no part of its store.
"""

import numpy as np

from h2lib.plant.inner import inner
from h2lib.plant.records import COMPRESSOR, MEDIUM, TOLERANCE, Curves, Record, Records
from h2lib.plant.storage import lift_kwh_per_kg


@inner
def _stock_kg(machines: Records, vessels: Records) -> float:
    """What the store holds, without the gas that is stranded behind machines which are all out of service."""
    stranded = 0
    for machine in machines:
        if machine.flow_kg_per_hour == 0:
            stranded = machine.source + 1
    kg = 0.0
    for place, vessel in enumerate(vessels):
        kg += min(vessel.kg, vessel.reserve_kg) if place < stranded else vessel.kg
    return kg


@inner
def _put(design: Record, row: Record, vessel: Record, kg: float) -> float:
    """Add hydrogen to a vessel. Returns what that takes from the load, with its losses."""
    taken_kg = kg / (1 - design.trailer_loss_share)
    vessel.kg += kg
    row.h2_delivered_kg += taken_kg
    row.h2_lost_kg += taken_kg - kg
    return taken_kg


@inner
def take_delivery(design: Record, state: Record, machines: Records, vessels: Records, row: Record, hour: float) -> None:
    """Vent what boils off, order a load if stock is low, and take in one that is due.

    A store may be unable to fall to a stated level, so one that has run dry counts as below it.
    """
    if design.trailer_load_kg == 0:
        return
    stays = design.trailer_room_kg > 0
    boiled_kg = min(design.trailer_boil_off_kg_per_hour * design.step_hours, state.trailer_kg)
    state.trailer_kg -= boiled_kg
    row.h2_delivered_kg = row.h2_lost_kg = boiled_kg
    stock_kg = state.trailer_kg if stays else _stock_kg(machines, vessels)
    is_low = stock_kg <= design.trailer_reorder_kg + TOLERANCE or (state.ran_dry and not stays)
    state.was_dry, state.ran_dry = state.ran_dry, False
    if state.trailer_due_hour == np.inf and is_low:
        state.trailer_due_hour = hour + design.trailer_lead_hours
    if hour + TOLERANCE < state.trailer_due_hour:
        return
    if stays:
        # A load waits until it fits.
        if state.trailer_kg + design.trailer_load_kg <= design.trailer_room_kg + design.trailer_overlap_kg + TOLERANCE:
            state.trailer_kg += design.trailer_load_kg
            state.trailer_due_hour = np.inf
        return
    state.trailer_due_hour, left_kg = np.inf, design.trailer_load_kg
    for vessel in vessels[::-1]:
        kg = min(left_kg * (1 - design.trailer_loss_share), vessel.capacity_kg - vessel.kg)
        left_kg -= _put(design, row, vessel, max(kg, 0.0))


@inner
def _feed_kwh_per_kg(design: Record, curves: Curves, compressor: Record, left_kg: float, target: Record) -> float:
    """A pump's work is steady. A compressor's grows as the trailer's pressure falls."""
    if design.trailer_is_pumped or compressor.efficiency == 0:
        return design.trailer_pump_kwh_per_kg
    in_use_kg = left_kg - design.trailer_load_kg if left_kg > design.trailer_load_kg else left_kg
    return lift_kwh_per_kg(curves, compressor, (design.trailer_heel_kg + in_use_kg) / design.trailer_m3, target)


@inner
def feed(
    design: Record,
    curves: Curves,
    state: Record,
    machines: Records,
    vessels: Records,
    row: Record,
    spare: tuple[float, float],
    hours: float,
    coming_kg: float,
) -> float:
    """Top the store up from the trailer or the tank, the highest pressure first. Returns the energy.

    `spare` is the energy and the flow that it may have. It leaves room for the `coming_kg` yet to be made.
    """
    compressor, (most_kwh, flow_kg), kept = machines[COMPRESSOR], spare, 1 - design.trailer_loss_share
    first, last = compressor.first_target, compressor.last_target
    room_kg, kwh = -coming_kg, 0.0
    for place in range(first, last + 1):
        room_kg += vessels[place].capacity_kg - vessels[place].kg
    flow_kg = min(flow_kg, design.trailer_kg_per_hour * hours)
    if not state.was_dry:
        flow_kg = min(flow_kg, design.trailer_backup_kg - _stock_kg(machines, vessels))
    for place in range(len(vessels) - 1 if design.trailer_is_pumped else last, MEDIUM - 1, -1):
        target, is_shared = vessels[place], first <= place <= last
        kg = min(flow_kg, target.capacity_kg - target.kg, state.trailer_kg * kept, room_kg if is_shared else np.inf)
        if kg > TOLERANCE:
            lift = _feed_kwh_per_kg(design, curves, compressor, state.trailer_kg - kg / kept / 2, target)
            if lift > 0:
                kg = min(kg, max(most_kwh - kwh, 0.0) / lift)
            state.trailer_kg = max(state.trailer_kg - _put(design, row, target, kg), 0.0)
            flow_kg, kwh, room_kg = flow_kg - kg, kwh + kg * lift, room_kg - kg * is_shared
    return kwh


@inner
def worth_making_kw(design: Record, state: Record, machines: Records, vessels: Records, row: Record) -> float:
    """The power that makes hydrogen for less than it can be bought. With deliveries behind, any power is worth it."""
    worth = design.trailer_worth_per_mwh
    if not design.trailer_if_cheaper or row.price_per_mwh + row.surcharge_per_mwh <= worth:
        return np.inf
    is_empty = design.trailer_room_kg > 0 and state.trailer_kg <= TOLERANCE
    if is_empty or state.was_dry or _stock_kg(machines, vessels) <= design.trailer_safe_kg:
        return np.inf
    if row.generation_cost_per_mwh + design.own_surcharge_per_mwh > worth:
        return 0.0
    sold_kw = row.export_limit_kw if row.sell_per_mwh + design.own_surcharge_per_mwh > worth else 0.0
    return max(row.wind_kw + row.pv_kw - row.fixed_load_kw - sold_kw, 0.0)
