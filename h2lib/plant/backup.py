"""The battery and the fuel cell."""

from h2lib.plant.inner import inner
from h2lib.plant.records import Curves, Record, Records
from h2lib.plant.tables import look_up


@inner
def battery_limits_kw(design: Record, state: Record) -> tuple[float, float]:
    """The most that the battery can take, and give, throughout this step."""
    efficiency, hours = design.battery_one_way_efficiency, design.step_hours
    take_kw = max(design.battery_kwh - state.battery_kwh, 0.0) / efficiency / hours
    return min(design.battery_kw, take_kw), min(design.battery_kw, state.battery_kwh * efficiency / hours)


@inner
def run_battery(design: Record, state: Record, kw: float) -> None:
    """Discharge at a positive power, or charge at a negative one."""
    efficiency = design.battery_one_way_efficiency
    drawn_kwh = (kw / efficiency if kw > 0 else kw * efficiency) * design.step_hours
    state.battery_kwh = min(max(state.battery_kwh - drawn_kwh, 0.0), design.battery_kwh)


@inner
def fuel_cell_limit_kw(design: Record, curves: Curves, vessels: Records) -> float:
    """Its peak power, or what the stored hydrogen can keep up for this step."""
    usable_kg = 0.0
    for vessel in vessels:
        usable_kg += max(vessel.kg - vessel.reserve_kg, 0.0)
    return look_up(usable_kg / design.step_hours, curves.fuel_cell_kg_per_hour, curves.fuel_cell_kw)


@inner
def fuel_kg(design: Record, curves: Curves, kw: float) -> float:
    return look_up(kw, curves.fuel_cell_kw, curves.fuel_cell_kg_per_hour) * design.step_hours


@inner
def set_fuel_aside(vessels: Records, kg: float) -> None:
    """Keep hydrogen from customers during a step, lowest pressure first, so that the fuel cell is sure of it."""
    for vessel in vessels:
        held = max(min(kg, vessel.kg - vessel.reserve_kg), 0.0)
        vessel.floor_kg = vessel.reserve_kg + held
        kg -= held


@inner
def burn_fuel(vessels: Records, kg: float) -> None:
    """Take the fuel cell's hydrogen from what was set aside, and release the rest."""
    for vessel in vessels:
        taken = min(kg, vessel.floor_kg - vessel.reserve_kg)
        vessel.kg -= taken
        vessel.floor_kg = vessel.reserve_kg
        kg -= taken
