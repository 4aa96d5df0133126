"""Settings of the station and its customers that are set, but that nothing in the scenario reads."""

from collections.abc import Iterator

import numpy as np

from h2lib.base.notices import Notice
from h2lib.conditions.idle_keys import Check, idle_keys, idle_notices
from h2lib.plant.curves import curve_kwh_per_kg
from h2lib.scenario import Scenario
from h2lib.scenario.keys import value_at
from h2lib.scenario.source import Source

_DRAWN = "vehicles_per_day kg_per_fill daily_km fill_spread weekday_factors month_factors seed"


def idle_settings(scenario: Scenario) -> list[Notice]:
    groups = _of_site, _of_electrolyser, _of_machines, _of_deliveries, _of_customers
    return idle_notices(idle_keys(scenario, (check for group in groups for check in group(scenario))))


def _of_site(scenario: Scenario) -> Iterator[Check]:
    grid, load, electrolyser, solar = scenario.grid, scenario.station_load, scenario.electrolyser, scenario.solar
    has_gas = scenario.dispenser_groups or scenario.fleet_names or any(each.pressure_bar for each in scenario.storage)
    feels_air = has_gas or (solar and solar.has_series) or (electrolyser and electrolyser.heat_capacity_kwh_per_k)
    yield "site", "gas_model", not has_gas, "no vessel has a pressure"
    yield "site", "ambient_c", not feels_air, "no vessel has a pressure, and nothing is cooled"
    yield "site", "outage_seed", not scenario.has_outages, "nothing has outages"
    is_made = electrolyser and electrolyser.rated_kw
    of_bought = ". What is lost of deliveries is <trailer.loss_share>" if scenario.trailer else ""
    yield "site", "loss_share", not is_made, f"it applies to hydrogen that is made, and none is{of_bought}"
    has_fills = scenario.fleet_names and scenario.dispenser_groups
    yield "site", "fill_heat", not has_fills, "it needs dispensers and vehicles that come one by one"
    generates = scenario.wind or scenario.pv
    yield "grid", "own_surcharge_per_mwh", not generates, "there is no turbine or PV array"
    yield "grid", "export_limit_kw", not (generates or scenario.battery), "there is nothing to sell"
    if grid:
        has_rates = grid.tariff and (grid.tariff.file or grid.tariff.energy)
        surcharges = grid.surcharge_per_mwh, grid.weekend_surcharge_per_mwh, grid.own_surcharge_per_mwh
        yield "grid", "surcharge_exemption", not (any(surcharges) or has_rates), "there is no surcharge"
        yield "grid", "export_per_mwh", not np.any(grid.export_limit_kw), "<grid.export_limit_kw> allows no exports"
        yield "grid.tariff", "record exchange_rate", grid.tariff and not grid.tariff.file, "the tariff has no file"
    yield "station_load", "dusk_hour dawn_hour", load and not load.night_kw, "there is no load at night"
    yield "control", "hourly_matching", not (grid or scenario.battery or scenario.fuel_cell), "all power is its own"


def _of_electrolyser(scenario: Scenario) -> Iterator[Check]:
    if not (unit := scenario.electrolyser):
        return
    name, curve, kind, stated = "electrolyser", unit.curve, unit.type, unit.stated_min_load
    of_a_cell = "rated_a_per_cm2 heat_capacity_kwh_per_k"
    yield name, of_a_cell, curve, "<electrolyser.curve> replaces the cell's equations"
    yield name, of_a_cell, kind == "constant", "type constant has no cell"
    yield name, "cooling_hours", not unit.heat_capacity_kwh_per_k, "it has no heat capacity"
    yield name, "rectifier_efficiency", unit.whole_system, "a whole system's figures include the rectifier"
    is_given = kind != "constant" and not unit.added_kwh_per_kg
    yield name, "auxiliary_kwh_per_kg", is_given, "a quoted consumption or a curve includes it"
    yield name, "min_loads", unit.min_load is not None, "<electrolyser.min_load> holds for every type"
    if curve:
        at_full = float(curve_kwh_per_kg(curve, 1))
        differs = not np.isclose(unit.kwh_per_kg or at_full, at_full, rtol=1e-3)
        yield name, "kwh_per_kg", differs, f"<electrolyser.curve> gives {at_full:.4g} kWh/kg at full load"
        is_below = stated is not None and stated < curve[0][0]
        yield name, f"min_load min_loads.{kind}", is_below, "the curve begins at a higher load"
    remedy = (
        f"type <electrolyser.type={kind}> has its own",
        "For a supplier's figure, set <electrolyser.whole_system> to true.",
    )
    yield name, "kwh_per_kg", not (curve or kind == "constant" or unit.whole_system), remedy
    yield name, "outlet_bar", not any(one.pressure_bar for one in scenario.storage), "no vessel has a pressure"
    yield "control", "overload_below_bar", unit.max_load == 1, "the electrolyser has no overload"


def _of_machines(scenario: Scenario) -> Iterator[Check]:
    yield "compressor", "min_inlet_bar", not scenario.buffer, "there is no buffer to draw on"
    terms = scenario.economics
    is_priced_singly = terms.compressor_each or terms.booster_each or terms.scaling.compressor or terms.scaling.booster
    for name, machine in scenario.compressors.items():
        is_one = not (machine.outages or machine.idle_kw or machine.spares or is_priced_singly)
        yield name, "count", is_one, "no outages, idle power or price depend on the number of machines"
        yield name, "stages polytropic_index", machine.real_gas, "real gas is compressed in stages of its own"
    for name in (*scenario.compressors, "electrolyser", *scenario.dispenser_keys):
        if outages := value_at(scenario, f"{name}.outages"):
            yield f"{name}.outages", "repair_hours", not outages.forced_share, "it never fails"
            yield f"{name}.outages", "planned_stops", not outages.planned_days, "it has no planned days"


def _of_deliveries(scenario: Scenario) -> Iterator[Check]:
    if not (trailer := scenario.trailer):
        return
    name, is_made = "trailer", scenario.electrolyser and scenario.electrolyser.rated_kw
    yield name, "backup_kg", not trailer.form, "<trailer.form> is not set"
    yield name, "max_kg_per_hour", not trailer.stays, "<trailer.form> is not set"
    yield name, "pressure_bar heel_share", trailer.form != "gas", "<trailer.form> is not <trailer.form=gas>"
    of_liquid = "tank_kg boil_off_per_day pump_kwh_per_kg"
    yield name, of_liquid, trailer.form != "liquid", "<trailer.form> is not <trailer.form=liquid>"
    yield name, "backup_kg", not is_made, "with no electrolyser, deliveries keep the store full"


def _of_customers(scenario: Scenario) -> Iterator[Check]:
    smooth = "no vehicles come one by one"
    for name in scenario.dispenser_keys:
        keys = "max_g_per_s line_loss_bar ramp_bar_per_minute handling_minutes max_wait_minutes min_fill_kg"
        yield name, keys, not scenario.fleet_names, smooth
        all_wait = all(fleet.ready_by_hour is not None for fleet in scenario.all_fleets.values())
        yield name, "max_wait_minutes", all_wait, "every fleet waits until its <ready_by_hour>"
    if demand := scenario.demand:
        yield "demand", "daily_km refuel_below opening_hour closing_hour", not demand.car_by_car, smooth
        yield "demand", "seed", not (demand.car_by_car or demand.station_class), "demand is not random"
        yield "demand", "tank_kg", demand.cars_per_day is None, "demand is not a number of cars"
        is_compared = demand.car_by_car or scenario.economics.petrol_per_litre
        yield "demand", "kg_per_100km", not is_compared, "petrol has no price"
        is_forecast = scenario.control.forecast == "realistic"
        yield "demand", "max_kg_per_day max_kg_per_hour", not is_forecast, "demand is not forecast"
    for number, fleet in enumerate(scenario.fleets):
        name = f"fleets.{number}"
        yield name, " ".join(Source.model_fields), not fleet.file, "the fleet has no file"
        yield name, _DRAWN, fleet.file, "the log gives every fill"
        yield name, "seed", fleet.pattern == "scheduled" and not fleet.fill_spread, "nothing about the fleet is random"
