"""From a scenario to a plant that is ready for its first step."""

from functools import lru_cache

import numpy as np

from h2lib.conditions import Conditions
from h2lib.physics import gas
from h2lib.physics.compressor import kwh_per_kg
from h2lib.physics.constants import ZERO_CELSIUS_K, Array
from h2lib.physics.fill import gas_table
from h2lib.physics.fuel_cell import fuel_cell_curve
from h2lib.plant.build_deliveries import set_up_deliveries
from h2lib.plant.build_forecourt import build_hoses, build_queues
from h2lib.plant.curves import cell_of, min_load, production_curves, stack_share
from h2lib.plant.records import (
    BUFFER,
    COMPRESSOR,
    DESIGN,
    FIRST_BANK,
    LEDGER,
    MACHINE,
    MEDIUM,
    STATE,
    UNREPORTED_INPUTS,
    VESSEL,
    Curves,
    Plant,
    Records,
    records,
)
from h2lib.scenario import Scenario
from h2lib.scenario.electrolyser import Electrolyser
from h2lib.scenario.equipment import Compressor, Vessel

ROWS_AT_ONCE = 2048  # So many of the ledger's rows stay in the processor's cache while each column is written.


def build_plant(scenario: Scenario, conditions: Conditions) -> Plant:
    vessels, hoses = _vessels(scenario), build_hoses(scenario)
    machines = _machines(scenario, vessels)
    curves, coldest_row = _curves(scenario, vessels)
    design = _design(scenario, conditions, machines, hoses)
    design["coldest_row"] = coldest_row
    state = np.zeros(1, STATE)
    state["electrolyser_c"], state["trailer_due_hour"] = design["operating_c"], np.inf
    state["battery_kwh"] = scenario.battery.energy_kwh * scenario.battery.initial_charge if scenario.battery else 0
    fleets, cars = build_queues(scenario, conditions.arrivals, hoses)
    plant = Plant(
        design=design,
        curves=curves,
        state=state,
        vessels=vessels,
        machines=machines,
        fleets=fleets,
        cars=cars,
        hoses=hoses,
        hoses_up=np.ascontiguousarray(conditions.hoses_up, dtype=bool),
        ledger=_ledger(conditions),
        vessel_kg=np.zeros((len(conditions.timeline.index), len(vessels))),
    )
    set_up_deliveries(scenario, plant)
    return plant


def vessel_positions(scenario: Scenario) -> list[int]:
    """For each vessel in the scenario's list, its place among the plant's."""
    storage = scenario.storage
    banks = [index for index, vessel in enumerate(storage) if vessel.role == "bank"]
    banks.sort(key=lambda index: storage[index].pressure_bar or np.inf)
    places = {"buffer": BUFFER, "medium": MEDIUM}
    return [FIRST_BANK + banks.index(at) if at in banks else places[each.role] for at, each in enumerate(storage)]


def _ledger(conditions: Conditions) -> Records:
    ledger = np.zeros(len(conditions.timeline.index), LEDGER)
    given = {name: getattr(conditions, name) for name in ("price_per_mwh", "wind_kw", "pv_kw", *UNREPORTED_INPUTS)}
    for first in range(0, len(ledger), ROWS_AT_ONCE):
        rows = slice(first, first + ROWS_AT_ONCE)
        for name, series in (given | {"h2_demand_kg": conditions.demand_kg}).items():
            ledger[name][rows] = series[rows]
    return ledger


def _curves(scenario: Scenario, vessels: Records) -> tuple[Curves, int]:
    """The plant's tables, and the last row of production for a whole electrolyser."""
    ambient_k = scenario.site.ambient_c + ZERO_CELSIUS_K
    kw, kg_per_hour, coldest_row = _production(scenario.electrolyser)
    kg_per_hour = kg_per_hour * (1 - scenario.site.loss_share)
    lift_kwh_per_kg = vessels["fill_kwh_per_kg"].max() + _usual_boost_kwh_per_kg(scenario, vessels)
    peak_kw = scenario.fuel_cell.rated_kw if scenario.fuel_cell else 0
    fuel_cell: tuple[Array, Array] = fuel_cell_curve(peak_kw) if peak_kw else (np.zeros(1), np.zeros(1))
    curves = Curves(
        kw.copy(),
        kg_per_hour,
        kw + kg_per_hour * lift_kwh_per_kg,
        *gas.isotherm(ambient_k, scenario.site.gas_model),
        gas_table(ambient_k, scenario.site.gas_model),
        *fuel_cell,
    )
    return curves, coldest_row


@lru_cache(maxsize=4)
def _production(electrolyser: Electrolyser | None) -> tuple[Array, Array, int]:
    """The curves for each number of units in service, from all of them down to one, on one scale of power."""
    units = electrolyser.count if electrolyser and electrolyser.rated_kw else 1
    tables = [production_curves(electrolyser, working) for working in range(units, 0, -1)]
    kw = np.unique(np.concatenate([own_kw for own_kw, _ in tables]))
    kg_per_hour = np.array([np.interp(kw, own_kw, row) for own_kw, rows in tables for row in rows])
    return kw, kg_per_hour, len(tables[0][1]) - 1


def _density(scenario: Scenario, pressure_bar: float) -> float:
    return float(gas.density_kg_m3(pressure_bar, scenario.site.ambient_c + ZERO_CELSIUS_K, scenario.site.gas_model))


def _lift_kwh_per_kg(machine: Compressor, inlet_bar: float, outlet_bar: float) -> float:
    inlet_k = machine.inlet_c + ZERO_CELSIUS_K
    return kwh_per_kg(
        inlet_bar, outlet_bar, machine.real_gas, machine.efficiency, inlet_k, machine.polytropic_index, machine.stages
    )


def _usual_boost_kwh_per_kg(scenario: Scenario, vessels: Records) -> float:
    """Into the highest bank, from a medium store that is half used."""
    if scenario.booster is None:
        return 0.0
    inlet_bar = (scenario.booster.min_inlet_bar + vessels["full_bar"][MEDIUM]) / 2
    return _lift_kwh_per_kg(scenario.booster, inlet_bar, vessels["full_bar"][-1])


def _vessels(scenario: Scenario) -> Records:
    positions = vessel_positions(scenario)
    # With no storage, one empty bank passes hydrogen through.
    rows: list[dict[str, float]] = [{}] * (max([FIRST_BANK, *positions]) + 1)
    for position, vessel in zip(positions, scenario.storage, strict=True):
        rows[position] = _vessel_fields(scenario, vessel)
    vessels = records(VESSEL, rows)
    vessels["floor_kg"] = vessels["reserve_kg"]
    return vessels


def _vessel_fields(scenario: Scenario, vessel: Vessel) -> dict[str, float]:
    fields = {"kg": vessel.start_kg, "capacity_kg": vessel.capacity_kg, "reserve_kg": vessel.reserve_kg}
    if vessel.pressure_bar is None:
        return fields
    volume_m3 = vessel.capacity_kg / _density(scenario, vessel.pressure_bar)
    fields |= {"volume_m3": volume_m3, "full_bar": vessel.pressure_bar}
    if drawing := {"buffer": scenario.compressor, "medium": scenario.booster}.get(vessel.role):
        fields["reserve_kg"] = max(vessel.reserve_kg, volume_m3 * _density(scenario, drawing.min_inlet_bar))
    if scenario.compressor and vessel.role == ("medium" if scenario.booster else "bank"):
        fields["fill_kwh_per_kg"] = _lift_kwh_per_kg(scenario.compressor, scenario.outlet_bar, vessel.pressure_bar)
    return fields


def _machines(scenario: Scenario, vessels: Records) -> Records:
    """The compressor and any booster. With no compressor, gas reaches the banks freely."""
    into_banks = {"first_target": FIRST_BANK, "last_target": len(vessels) - 1}
    compressor = _machine_fields(scenario.compressor) | {"source": BUFFER} | into_banks
    dearest_kwh_per_kg = vessels["fill_kwh_per_kg"].max()
    by_power = compressor["rated_kw"] / dearest_kwh_per_kg if dearest_kwh_per_kg else np.inf
    compressor["rated_fresh_kg_per_hour"] = min(by_power, compressor["rated_flow_kg_per_hour"])
    if scenario.booster is None:
        return records(MACHINE, [compressor])
    booster = _machine_fields(scenario.booster) | {"source": MEDIUM} | into_banks
    return records(MACHINE, [compressor | {"first_target": MEDIUM, "last_target": MEDIUM}, booster])


def _machine_fields(machine: Compressor | None) -> dict[str, float]:
    if machine is None:
        return {"rated_kw": 0, "rated_flow_kg_per_hour": np.inf}
    return {
        "rated_kw": machine.rated_kw,
        "rated_flow_kg_per_hour": np.inf if machine.max_kg_per_hour is None else machine.max_kg_per_hour,
        "real_gas": machine.real_gas,
        "efficiency": machine.efficiency,
        "inlet_k": machine.inlet_c + ZERO_CELSIUS_K,
        "index": machine.polytropic_index,
        "stages": machine.stages,
    }


def _design(scenario: Scenario, conditions: Conditions, machines: Records, hoses: Records) -> Records:
    fields = {
        "step_hours": conditions.timeline.step_hours,
        "ambient_c": scenario.site.ambient_c,
        "loss_share": scenario.site.loss_share,
        "fill_heat": scenario.site.fill_heat and bool(scenario.dispenser_groups),
        "own_surcharge_per_mwh": conditions.own_surcharge_per_mwh,
        "off_grid_strategy": scenario.control.off_grid_strategy,
        "compressor_kw": machines["rated_kw"].sum(),
        "compressor_kg_per_hour": machines["rated_fresh_kg_per_hour"][COMPRESSOR],
        "dispensing_kwh_per_kg": hoses["kwh_per_kg"][hoses["pressure_bar"].argmax()],
        "cold_store_kwh": sum(group.cold_store_kwh for group in scenario.dispenser_groups),
        **_electrolyser_fields(scenario, conditions.timeline.step_hours),
        **_battery_fields(scenario),
    }
    return records(DESIGN, [fields])


def _electrolyser_fields(scenario: Scenario, step_hours: float) -> dict[str, float]:
    electrolyser = scenario.electrolyser
    if not (electrolyser and electrolyser.rated_kw):
        return {"units": 1}
    cell = cell_of(electrolyser)
    return {
        "units": electrolyser.count,
        "rated_kw": electrolyser.rated_ac_kw,
        "min_load_kw": min_load(electrolyser) * electrolyser.rated_ac_kw / electrolyser.count,
        "rectifier_efficiency": stack_share(electrolyser),
        "standby_kw": electrolyser.standby_kw,
        "operating_c": cell.temperature_c if cell else 0,
        "heat_capacity_kwh_per_k": (electrolyser.heat_capacity_kwh_per_k or 0) if cell else 0,
        "heat_kept": np.exp(-step_hours / electrolyser.cooling_hours),
        "cooling_hours": electrolyser.cooling_hours,
    }


def _battery_fields(scenario: Scenario) -> dict[str, float]:
    battery = scenario.battery
    fields = {"battery_one_way_efficiency": battery.efficiency**0.5 if battery else 1.0}
    if battery:
        fields |= {"battery_kw": battery.power_kw, "battery_kwh": battery.energy_kwh}
    return fields
