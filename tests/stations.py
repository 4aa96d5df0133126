"""Stations for tests, and the laws that every ledger must obey."""

import numpy as np

from h2lib import load_scenario, simulate
from h2lib.scenario.store import validate


def station(**sections):
    """One day in hourly steps, with only the sections given."""
    return validate({"time": {"start": "2021-01-04", "days": 1, "step_minutes": 60}, **sections})


def island(**overrides):
    """Simulate the default preset. Write dotted keys with two underscores."""
    return simulate(load_scenario(overrides={key.replace("__", "."): value for key, value in overrides.items()}))


def random_station(seed):
    """A few days of a station with a random choice of components, often too small for its customers."""
    random = np.random.default_rng(seed)

    def pick(*options):
        return options[random.integers(len(options))]

    def size(low, high):
        return float(random.uniform(low, high))

    def vessel(**more):
        capacity = pick(size(2, 20), size(20, 200))
        reserve = pick(0, 0.2 * capacity)
        return {"capacity_kg": capacity, "reserve_kg": reserve, "initial_kg": size(reserve, capacity), **more}

    banks = [vessel(pressure_bar=size(300, 1000)) for _ in range(pick(1, 2, 3))]
    storage, compressor = pick(
        ([], None), ([vessel()], None), (banks, True), ([*banks, vessel(role="buffer", pressure_bar=50)], True)
    )
    limit = pick(None, size(0, 400), [pick(0, size(0, 400)) for _ in range(24)])
    fuel_cell = pick(None, {"rated_kw": size(1, 60)})
    sections = {
        "time": {
            "start": f"2018-{pick(1, 3, 7, 10):02}-24",
            "days": 6,
            "step_minutes": pick(5, 10, 15, 20, 45, 60),
            "timezone": "Europe/Berlin",
        },
        "price": {"sample": "germany-2018"},
        "wind": pick(
            None, *[{"rated_kw": size(0, 900), "sample": "mast", "map_year": True, "price_per_mwh": pick(0, 50)}] * 2
        ),
        "pv": pick(None, {"rated_kw": size(0, 400), "sample": "germany-2018"}),
        "grid": pick(
            None, {"import_limit_kw": limit, "export_limit_kw": pick(0, size(0, 300)), "surcharge_per_mwh": pick(0, 30)}
        ),
        "demand": pick({"cars_per_day": size(0, 80), "seed": seed}, {"kg_per_day": size(0, 200), "profile": "chevron"}),
        "station_load": pick(None, {"base_kw": size(0, 10), "night_kw": size(0, 10), "kwh_per_kg": size(0, 3)}),
        "electrolyser": {
            "type": pick("pem", "alkaline", "constant"),
            "rated_kw": size(20, 600),
            "min_load": pick(0, size(0, 0.6)),
            "max_load": pick(1, 1, 1.4),
            "rectifier_efficiency": size(0.9, 1),
            "standby_kw": pick(0, size(0, 8)),
            "heat_capacity_kwh_per_k": pick(None, size(0.2, 4)),
        },
        "compressor": compressor and {"rated_kw": size(1, 40), "max_kg_per_hour": pick(None, size(1, 20))},
        "storage": storage,
        "dispenser": pick(
            None, {"type": pick("A70", "B70", "C35", "D35"), "count": pick(1, 2), "cold_store_kwh": pick(0, 2, 20)}
        ),
        "fuel_cell": fuel_cell,
        "battery": pick(None, {"power_kw": size(1, 200), "energy_kwh": size(1, 400), "efficiency": size(0.7, 1)}),
        "trailer": pick(
            None,
            None,
            {"price_per_kg": 9, "load_kg": size(10, 300), "reorder_kg": size(0, 50), "lead_hours": size(0, 30)},
        ),
        "control": {"off_grid_strategy": pick(1, 2, 3) if fuel_cell else 3},
    }
    return station(**sections)


def random_depot(seed):
    """A random station that also has fleets, groups of hoses, several units, losses and frequent outages."""
    random, data = np.random.default_rng([seed, 1]), random_station(seed).model_dump(exclude_none=True)

    def pick(*options):
        return options[random.integers(len(options))]

    def size(low, high):
        return float(random.uniform(low, high))

    def outages():
        stops = {"planned_days": pick(0, 100), "planned_stops": 52}
        return pick(None, {"forced_share": size(0, 0.4), "repair_hours": size(1, 20), **stops})

    def machine():
        more = {"count": pick(1, 3), "spares": pick(0, 1), "idle_kw": pick(0, 0.5), "real_gas": pick(False, True)}
        return {"rated_kw": size(1, 60), "max_kg_per_hour": pick(None, size(1, 40)), "outages": outages(), **more}

    def vessel(role, bar):
        kg = pick(size(2, 30), size(30, 600))
        return {"role": role, "pressure_bar": bar, "capacity_kg": kg, "initial_kg": size(0, kg)}

    def fleet(name, bar):
        tank_kg, from_hour, hours = pick(5, 35, 70), size(0, 24), size(4, 16)
        window = {"from_hour": from_hour, "to_hour": (from_hour + hours) % 24, "vehicles_per_day": size(0, 6)}
        tank = {"tank_kg": tank_kg, "kg_per_fill": size(0.1, 1) * tank_kg, "tank_type": pick("III", "IV")}
        waits = {"ready_by_hour": pick(None, (from_hour + hours + size(0.1, 6)) % 24), "fill_spread": pick(0, 1)}
        return {"name": name, "pressure_bar": bar, "arrivals": pick("scheduled", "random"), **window, **tank, **waits}

    def hoses(bar):
        cooling = {"precooling": pick(None, "T20", "none"), "cold_store_kwh": pick(0, 20), "line_loss_bar": pick(0, 30)}
        return {"pressure_bar": bar, "count": pick(1, 2), "max_g_per_s": size(40, 120), "outages": outages(), **cooling}

    booster = pick(None, machine())
    storage = [vessel("bank", size(710, 1000)), *(vessel("bank", size(200, 900)) for _ in range(pick(0, 2)))]
    storage += [vessel("medium", size(100, 600))] * bool(booster) + [vessel("buffer", 30)] * pick(0, 1)
    data["electrolyser"] |= {"count": pick(1, 2, 3), "whole_system": pick(False, True), "outages": outages()}
    data |= {
        "site": {"fill_heat": pick(False, True), "loss_share": pick(0, 0.05), "ambient_c": size(-30, 45)},
        "demand": pick(None, data["demand"]),
        "fleets": [fleet(name, pick(350, 700)) for name in "ABC"[: pick(1, 2, 3)]],
        "dispenser": None,
        "dispensers": [hoses(bar) for bar in (350, 700, 350)[: pick(2, 3)]],
        "compressor": machine(),
        "booster": booster,
        "storage": storage,
    }
    data["site"]["outage_seed"] = seed
    return validate(data)


def assert_balanced(result):
    """Energy and hydrogen balance in every row, and no limit is broken."""
    scenario, steps, conditions = result.scenario, result.steps.drop(columns="time_utc"), result.conditions
    hours, slack = scenario.time.step_minutes / 60, 1e-6

    def close(one, other):
        np.testing.assert_allclose(one, other, rtol=0, atol=slack)

    def within(values, lowest, highest):
        assert np.all(values >= lowest - slack), f"{values.name} is too low"
        assert np.all(values <= highest + slack), f"{values.name} is too high"

    assert np.isfinite(steps.to_numpy()).all()
    for name in steps.columns.difference(["price_per_mwh", "battery_kw", "electrolyser_c"]):
        within(steps[name], 0, np.inf)

    generation = steps.wind_kw + steps.pv_kw
    traded = steps.grid_import_kw - steps.grid_export_kw
    close(
        generation - steps.curtailed_kw + traded + steps.fuel_cell_kw + steps.battery_kw,
        steps.electrolyser_kw + steps.auxiliary_kw,
    )
    within(steps.curtailed_kw, 0, generation)
    within(steps.grid_import_kw, 0, conditions.import_limit_kw if scenario.grid else 0)
    within(steps.grid_export_kw, 0, conditions.export_limit_kw if scenario.grid else 0)
    close(np.minimum(steps.grid_import_kw, steps.grid_export_kw), 0)
    close(steps.station_kw + steps.unserved_load_kw, conditions.fixed_load_kw)

    gained = steps.h2_produced_kg + steps.h2_delivered_kg - steps.h2_dispensed_kg - steps.h2_fuel_cell_kg
    gained -= steps.h2_lost_kg + steps.get("h2_surplus_kg", 0)
    trailer = scenario.trailer
    bought_lost_kg = steps.h2_lost_kg - scenario.site.loss_share * steps.h2_produced_kg
    in_transfer_kg = steps.h2_delivered_kg * (trailer.loss_share if trailer else 0)
    within(
        bought_lost_kg, in_transfer_kg, in_transfer_kg + (trailer.boil_off_kg_per_day * hours / 24 if trailer else 0)
    )
    if trailer and trailer.stays:  # Only whole loads come.
        loads = (np.diff(steps.trailer_kg, prepend=trailer.usable_kg) + steps.h2_delivered_kg) / trailer.usable_kg
        close(loads * (1 - loads), 0)
        within(steps.trailer_kg, 0, trailer.held_kg + trailer.max_kg_per_hour * hours * 2 * (trailer.form != "liquid"))
    close(np.diff(steps.storage_kg, prepend=sum(vessel.start_kg for vessel in scenario.storage)), gained)
    within(steps.h2_dispensed_kg, 0, steps.h2_demand_kg)
    close(steps.storage_kg, sum(steps[f"storage_{index}_kg"] for index in range(len(scenario.storage))))
    for index, vessel in enumerate(scenario.storage):
        within(steps[f"storage_{index}_kg"], vessel.reserve_kg, vessel.capacity_kg)

    if electrolyser := scenario.electrolyser:
        rated_kw = electrolyser.rated_ac_kw
        may_pause = any(fleet.pattern != "random" for fleet in scenario.fleets)  # Until a vehicle makes room.
        running = steps.electrolyser_kw[(steps.electrolyser_kw > 0) & (not may_pause)]
        within(running, (electrolyser.min_load or 0) * rated_kw / electrolyser.count * (1 - slack), np.inf)
        within(steps.electrolyser_kw, 0, electrolyser.max_load * rated_kw * conditions.electrolyser_up)
        within(steps.h2_produced_kg, 0, steps.electrolyser_kw * hours / 33.33)
    in_service = (part.rated_kw * getattr(conditions, f"{key}_up") for key, part in scenario.compressors.items())
    pump_kw = trailer.pump_kwh_per_kg * trailer.max_kg_per_hour if trailer and trailer.form == "liquid" else 0
    within(steps.compressor_kw, 0, sum(in_service) + pump_kw)
    close(steps.h2_dispensed_kg[~conditions.hoses_up.any(axis=1)], 0)
    close(steps.h2_demand_kg.sum(), conditions.demand_kg.sum() + result.cars.wanted_kg.sum())
    within(result.cars.dispensed_kg, 0, result.cars.wanted_kg)
    within(result.cars.end_c, -60, 85.001)
    within(steps.fuel_cell_kw, 0, scenario.fuel_cell.rated_kw if scenario.fuel_cell else 0)
    within(steps.fuel_cell_kw, 0, steps.h2_fuel_cell_kg * 33.33 / hours)
    if battery := scenario.battery:
        one_way = battery.efficiency**0.5
        drawn_kwh = np.where(steps.battery_kw > 0, steps.battery_kw / one_way, steps.battery_kw * one_way) * hours
        close(np.diff(steps.battery_kwh, prepend=battery.energy_kwh * battery.initial_charge), -drawn_kwh)
        within(steps.battery_kw, -battery.power_kw, battery.power_kw)
        within(steps.battery_kwh, 0, battery.energy_kwh)
