"""Moving hydrogen from the electrolyser into the banks: by a compressor and, from a medium store, a booster."""

import numpy as np

from h2lib.base.compiled import compiled
from h2lib.physics.compressor import kwh_per_kg
from h2lib.plant.inner import inner
from h2lib.plant.records import BOOSTER, BUFFER, COMPRESSOR, FIRST_BANK, TOLERANCE, Curves, Record, Records
from h2lib.plant.tables import look_up


@compiled
def set_share_up(machine: Record, share: float) -> None:
    """Cut a group of machines down to those that are in service."""
    machine.kw = machine.rated_kw * share
    machine.flow_kg_per_hour = machine.rated_flow_kg_per_hour * share if share > 0 else 0.0
    machine.fresh_kg_per_hour = machine.rated_fresh_kg_per_hour * share if share > 0 else 0.0


@inner
def _room_ahead_kg(machine: Record, vessels: Records) -> float:
    room = 0.0
    for place in range(machine.first_target, machine.last_target + 1):
        room += vessels[place].capacity_kg - vessels[place].kg
    return max(room, 0.0)


@inner
def room_kg(machines: Records, vessels: Records, hours: float, leaving_kg: float) -> float:
    """The most that can be made in some hours and be sure of a place, if `leaving_kg` more is drawn from the banks."""
    buffer, compressor = vessels[BUFFER], machines[COMPRESSOR]
    ahead_kg = _room_ahead_kg(compressor, vessels) + (leaving_kg if compressor.first_target == FIRST_BANK else 0.0)
    return max(buffer.capacity_kg - buffer.kg, 0.0) + min(ahead_kg, compressor.fresh_kg_per_hour * hours)


@inner
def lift_kwh_per_kg(curves: Curves, machine: Record, inlet_kg_m3: float, target: Record) -> float:
    inlet_bar = look_up(inlet_kg_m3, curves.density_kg_m3, curves.pressure_bar)
    return kwh_per_kg(
        inlet_bar, target.full_bar, machine.real_gas, machine.efficiency, machine.inlet_k, machine.index, machine.stages
    )


@inner
def _top_up(curves: Curves, machine: Record, vessels: Records, budget_kwh: float, flow_kg: float) -> float:
    """Move gas from a machine's source into its targets, the highest pressure first. Returns the energy."""
    source, left_kwh = vessels[machine.source], budget_kwh
    for place in range(machine.last_target, machine.first_target - 1, -1):
        target = vessels[place]
        kg = min(source.kg - source.floor_kg, target.capacity_kg - target.kg, flow_kg)
        if kg > TOLERANCE and left_kwh > 0:
            # The inlet pressure falls during the draw, so the work is that of its midpoint.
            kg = min(kg, left_kwh / lift_kwh_per_kg(curves, machine, source.kg / source.volume_m3, target))
            lift = lift_kwh_per_kg(curves, machine, (source.kg - kg / 2) / source.volume_m3, target)
            kg = min(kg, left_kwh / lift)
            source.kg -= kg
            target.kg += kg
            flow_kg, left_kwh = flow_kg - kg, max(left_kwh - kg * lift, 0.0)
    return budget_kwh - left_kwh


@inner
def waiting_compression_kw(curves: Curves, machines: Records, vessels: Records, hours: float) -> float:
    """The power that moving stored gas on towards the banks would take in this step."""
    kw = 0.0
    for machine in machines:
        source = vessels[machine.source]
        kg = min(source.kg - source.floor_kg, _room_ahead_kg(machine, vessels), machine.flow_kg_per_hour * hours)
        if kg > TOLERANCE:
            density = (source.kg - kg / 2) / source.volume_m3
            kw += min(machine.kw, kg * lift_kwh_per_kg(curves, machine, density, vessels[machine.last_target]) / hours)
    return kw


@compiled
def store(
    curves: Curves, machines: Records, vessels: Records, fresh_kg: float, budget_kw: float, hours: float
) -> float:
    """The energy that `store_and_spare` takes."""
    return store_and_spare(curves, machines, vessels, fresh_kg, budget_kw, hours)[0]


@inner
def store_and_spare(
    curves: Curves, machines: Records, vessels: Records, fresh_kg: float, budget_kw: float, hours: float
) -> tuple[float, float, float]:
    """Store fresh hydrogen, then move stored gas on towards the banks.

    Returns the energy of compression, and the energy and the kilograms that the compressor has to spare.

    The highest pressure is filled first, as it alone can finish a fill. Fresh hydrogen goes straight to the
    compressor at the electrolyser's pressure, and the buffer takes what the compressor cannot.
    """
    if hours <= 0:
        return 0.0, 0.0, 0.0
    compressor = machines[COMPRESSOR]
    own_kwh, flow_kg = min(budget_kw, compressor.kw) * hours, compressor.flow_kg_per_hour * hours
    left_kwh = own_kwh
    for place in range(compressor.last_target, compressor.first_target - 1, -1):
        target = vessels[place]
        kg = max(min(fresh_kg, flow_kg, target.capacity_kg - target.kg), 0.0)
        if kg * target.fill_kwh_per_kg > left_kwh:
            kg = left_kwh / target.fill_kwh_per_kg
        target.kg += kg
        fresh_kg, flow_kg, left_kwh = fresh_kg - kg, flow_kg - kg, max(left_kwh - kg * target.fill_kwh_per_kg, 0.0)
    vessels[BUFFER].kg += fresh_kg
    used_kwh = own_kwh - left_kwh
    if len(machines) > BOOSTER:
        booster = machines[BOOSTER]
        boost_kwh = min(booster.kw * hours, budget_kw * hours - used_kwh)
        used_kwh += _top_up(curves, booster, vessels, boost_kwh, booster.flow_kg_per_hour * hours)
    left_kwh, waiting_kg = min(left_kwh, budget_kw * hours - used_kwh), vessels[BUFFER].kg
    drawn_kwh = _top_up(curves, compressor, vessels, left_kwh, flow_kg)
    return used_kwh + drawn_kwh, left_kwh - drawn_kwh, flow_kg - (waiting_kg - vessels[BUFFER].kg)


@inner
def used_share(vessels: Records) -> float:
    """How much of the gas that could be drawn from full vessels has gone. Above 1 when a bank is overdrawn."""
    gone_kg, usable_kg = 0.0, TOLERANCE
    for vessel in vessels:
        gone_kg += vessel.capacity_kg - vessel.kg
        usable_kg += vessel.capacity_kg - vessel.reserve_kg
    return gone_kg / usable_kg


@inner
def lowest_store_bar(curves: Curves, vessels: Records) -> float:
    """The pressure of the buffer or, with none, of the first bank. Infinite where pressure is not modelled."""
    for vessel in vessels:
        if vessel.volume_m3 > 0:
            return look_up(vessel.kg / vessel.volume_m3, curves.density_kg_m3, curves.pressure_bar)
    return np.inf


@inner
def draw_ahead(vessels: Records, kg: float) -> None:
    """Take a steady demand from the banks, lowest pressure first.

    What they lack overdraws the last bank, which production refills first. So hydrogen made in a step can be
    dispensed in that step, even by a station with no storage.
    """
    for bank in vessels[FIRST_BANK:]:
        taken = max(min(kg, bank.kg - bank.floor_kg), 0.0)
        bank.kg -= taken
        kg -= taken
    vessels[-1].kg -= kg


@inner
def cancel_overdraft(vessels: Records) -> float:
    """End a step that began with `draw_ahead`. Returns the demand that production did not cover."""
    last = vessels[-1]
    unmet_kg = max(last.floor_kg - last.kg, 0.0)
    last.kg = max(last.kg, last.floor_kg)
    return unmet_kg
