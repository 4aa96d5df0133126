"""From a scenario's deliveries to the plant's figures for them, and the levels at which they act."""

import numpy as np

from h2lib.physics import gas
from h2lib.physics.constants import ZERO_CELSIUS_K, Array
from h2lib.plant.cascade import cascade_floor_kg
from h2lib.plant.records import Plant
from h2lib.scenario import Scenario
from h2lib.scenario.backup import Trailer

_HIGHEST_BACKUP = 0.9  # Assumed, as a share of the usable store. The rest is left for the electrolyser to fill.


def set_up_deliveries(scenario: Scenario, plant: Plant) -> None:
    """A trailer or a tank starts with one whole load."""
    if not (trailer := scenario.trailer):
        return
    floor_kg = cascade_floor_kg(scenario, plant) if scenario.fleets or trailer.stays else 0.0
    fields = {"load_kg": trailer.usable_kg, "lead_hours": trailer.lead_hours, "loss_share": trailer.loss_share}
    if trailer.stays:
        fields |= _standing_fields(scenario, trailer, plant, floor_kg)
        plant.state["trailer_kg"] = trailer.usable_kg
    else:
        fields["reorder_kg"] = max(trailer.reorder_kg or 0.0, floor_kg)
    if trailer.use == "cheapest" and (kg_per_hour := plant.curves.kg_per_hour[0, -1]):
        fields |= {
            "if_cheaper": True,
            "worth_per_mwh": 1000 * trailer.cost_per_stored_kg * kg_per_hour / plant.curves.with_compressor_kw[0, -1],
            "safe_kg": (floor_kg + fields["backup_kg"]) / 2,
        }
    for name, value in fields.items():
        plant.design[f"trailer_{name}"] = value


def _standing_fields(scenario: Scenario, trailer: Trailer, plant: Plant, floor_kg: float) -> dict[str, float]:
    """Of a trailer or a tank that stays on site."""
    is_liquid, demand_kg = trailer.form == "liquid", _demand_kg(plant)
    hours, kept = plant.design["step_hours"][0], 1 - trailer.loss_share
    taken_kg_per_day = demand_kg.sum() / scenario.time.days / kept + trailer.boil_off_kg_per_day
    density = gas.density_kg_m3(trailer.pressure_bar, scenario.site.ambient_c + ZERO_CELSIUS_K, scenario.site.gas_model)
    return {
        "is_pumped": trailer.form != "gas",
        "room_kg": trailer.held_kg if is_liquid else trailer.usable_kg,
        "overlap_kg": 0.0 if is_liquid else min(trailer.max_kg_per_hour * hours / kept, trailer.usable_kg),
        "heel_kg": trailer.load_kg - trailer.usable_kg,
        "m3": trailer.load_kg / float(density),
        "kg_per_hour": trailer.max_kg_per_hour,
        "pump_kwh_per_kg": trailer.pump_kwh_per_kg * is_liquid,
        "boil_off_kg_per_hour": trailer.boil_off_kg_per_day / 24,
        # Orders go out between steps, so one may be up to a step late.
        "reorder_kg": taken_kg_per_day * (trailer.lead_hours + hours) / 24
        if trailer.reorder_kg is None or not trailer.form
        else trailer.reorder_kg,
        "backup_kg": _backup_kg(trailer, plant, demand_kg, floor_kg),
    }


def _demand_kg(plant: Plant) -> Array:
    """What is asked for in each step."""
    count = len(plant.ledger)
    steps = np.minimum(plant.cars["arrival_hour"] // plant.design["step_hours"][0], count - 1).astype(int)
    return np.asarray(plant.ledger["h2_demand_kg"] + np.bincount(steps, plant.cars["wanted_kg"], count))


def _backup_kg(trailer: Trailer, plant: Plant, demand_kg: Array, floor_kg: float) -> float:
    """The level at which vehicles go short, plus the most by which they outrun the feed, plus the busiest hour."""
    design = plant.design[0]
    if not design["rated_kw"]:
        return np.inf
    if trailer.form and trailer.backup_kg is not None:
        return trailer.backup_kg
    rate = min(trailer.max_kg_per_hour, design["compressor_kg_per_hour"] if trailer.form == "gas" else np.inf)
    behind_kg = np.append(0, np.cumsum(demand_kg - rate * design["step_hours"]))
    busiest_kg = np.convolve(demand_kg, np.ones(max(round(1 / design["step_hours"]), 1))).max()
    margin_kg = (behind_kg - np.minimum.accumulate(behind_kg)).max() + busiest_kg
    level_kg = floor_kg + min(margin_kg, _HIGHEST_BACKUP * (plant.vessels["capacity_kg"].sum() - floor_kg))
    return float(level_kg if trailer.form else max(level_kg, trailer.reorder_kg or 0.0))
