"""How each fleet fared, and what a reader must know about the forecourt."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from h2lib.base.notices import Notice, verbatim
from h2lib.conditions.demand.vehicles import tanks
from h2lib.physics import gas
from h2lib.physics.constants import ZERO_CELSIUS_K
from h2lib.physics.fill import HOTTEST_C
from h2lib.plant.records import FULL_FILL, PART_FILL, QUEUE_TOO_LONG
from h2lib.run.outages import outage_warnings
from h2lib.scenario import Scenario
from h2lib.scenario.equipment import USUAL_G_PER_S
from h2lib.scenario.fleets import LIGHT_DUTY_KG

NOTABLE_SHARE = 0.05
_COUNTS, _MEANS = ("arrived", "full_fill", "part_fill", "turned_away"), ("mean_wait_minutes", "mean_fill_minutes")


def vehicle_figures(scenario: Scenario, cars: pd.DataFrame) -> dict[str, Any]:
    """The summary's keys about vehicles. Those that begin with `cars` count every fleet."""
    if not scenario.fleet_names:
        return {**dict.fromkeys([f"cars_{key}" for key in _COUNTS]), **dict.fromkeys(_MEANS), "fleets": {}}
    names, fleet, outcome = scenario.fleet_names, cars["fleet"].array.codes, cars["outcome"].array.codes
    is_full, is_part = outcome == FULL_FILL, outcome == PART_FILL
    counted = {
        "arrived": np.ones(len(cars)),
        "full_fill": is_full,
        "part_fill": is_part,
        "turned_away": ~(is_full | is_part),
        "late": cars["late"].to_numpy(),
        "queue_too_long": outcome == QUEUE_TOO_LONG,
        "too_hot": is_part & (cars["end_c"].to_numpy() > HOTTEST_C - 0.01),
    }
    summed = {"demand_kg": "wanted_kg", "dispensed_kg": "dispensed_kg", "wait": "wait_minutes", "fill": "fill_minutes"}
    columns = counted | {key: cars[column].to_numpy() for key, column in summed.items()}
    totals = {key: np.bincount(fleet, values, len(names)) for key, values in columns.items()}

    def fared(among: slice) -> dict[str, Any]:
        total = {key: (int if key in counted else float)(values[among].sum()) for key, values in totals.items()}
        wait, fill, fills = total.pop("wait"), total.pop("fill"), total["full_fill"] + total["part_fill"]
        means = {
            "mean_wait_minutes": wait / max(total["arrived"], 1),
            "mean_fill_minutes": fill / fills if fills else None,
        }
        return total | means

    everyone = fared(slice(None))
    figures = {f"cars_{key}": everyone[key] for key in _COUNTS}
    figures |= {key: everyone[key] for key in _MEANS}
    fleets = {name: fared(slice(number, number + 1)) for number, name in enumerate(names)}
    return {**figures, "fleets": fleets}


def forecourt_warnings(scenario: Scenario, figures: Mapping[str, Any]) -> list[Notice]:
    about_fills = [*_smooth_demand_warnings(scenario), *_fill_warnings(scenario), *_fleet_warnings(scenario, figures)]
    return about_fills + outage_warnings(scenario, figures)


def _smooth_demand_warnings(scenario: Scenario) -> list[Notice]:
    """Demand that is not vehicle by vehicle takes no notice of pressure."""
    demand, banks = scenario.smooth_demand, [vessel for vessel in scenario.storage if vessel.role == "bank"]
    pressures = [bank.pressure_bar for bank in banks if bank.pressure_bar]
    if not demand or not scenario.dispenser_groups or not banks or len(pressures) < len(banks):
        return []
    bar = max(group.pressure_bar for group in scenario.dispenser_groups)
    if max(pressures) <= bar:
        return [
            Notice(
                f"This station cannot work as shown: its banks reach only {max(pressures):g} bar, so they cannot fill "
                f"a tank to the dispenser's {bar} bar. Demand from a profile or a file ignores pressure, so it is "
                "counted as met.",
                "Raise the highest bank's <pressure_bar>.",
                kind="low banks",
            )
        ]
    if any(bank.reserve_kg for bank in banks):
        return []
    ambient_k, model = scenario.site.ambient_c + ZERO_CELSIUS_K, scenario.site.gas_model
    below = gas.density_kg_m3(bar, ambient_k, model) / gas.density_kg_m3(pressures, ambient_k, model)
    capacity_kg = np.array([bank.capacity_kg for bank in banks])
    remedy = (
        "If each row of the file is one fill, give it as a fleet's file" if demand.has_series else "Give it as fleets"
    )
    return [
        Notice(
            "Demand from a profile or a file has no vehicles to fill by cascade, so it can empty the banks whatever "
            f"their pressure, although only {capacity_kg @ (1 - below).clip(0):,.0f} of their "
            f"{capacity_kg.sum():,.0f} kg is above {bar} bar. Service is overstated and the store may be far too "
            "small.",
            f"{remedy}, or set <reserve_kg> on each bank to the gas that cannot be used.",
            kind="no cascade",
        )
    ]


def _fill_warnings(scenario: Scenario) -> list[Notice]:
    warnings, heavy = [], [tank for tank in tanks(scenario) if tank.rated_kg > LIGHT_DUTY_KG]
    groups = zip(scenario.dispenser_keys, scenario.dispenser_groups, strict=True)
    for key in (key for key, group in groups if heavy and group.IS_FOR_CARS and not group.max_g_per_s):
        warnings.append(
            Notice(
                f"A car's ramp rate does not hold for a tank of {heavy[0].rated_kg:.3g} kg, so each hose is taken to "
                f"pass at most {USUAL_G_PER_S:g} g/s.",
                f"Set <{key}.max_g_per_s> to the nozzle's own limit.",
                kind="large tanks",
            )
        )
    if heavy and not scenario.site.fill_heat and any(vessel.pressure_bar for vessel in scenario.storage):
        warnings.append(
            Notice(
                "The heat of filling is left out, so the banks seem to fill more buses or trucks than they can.",
                "Set <site.fill_heat> to true.",
            )
        )
    return warnings


def _fleet_warnings(scenario: Scenario, figures: Mapping[str, Any]) -> list[Notice]:
    warnings = []
    for number, fleet in enumerate(scenario.fleets):
        fared, name, about = figures["fleets"][fleet.name], verbatim(fleet.name), (f"fleets.{number}",)
        held_up = fared["queue_too_long"] + max(fared["late"] - fared["part_fill"] - fared["turned_away"], 0)
        if held_up > NOTABLE_SHARE * fared["arrived"]:
            warnings.append(
                Notice(
                    f"{name}: {held_up:,} of {fared['arrived']:,} vehicles did not get through the queue in time. The "
                    f"window is too short for the hoses at {fleet.pressure_bar} bar.",
                    ": add some, or allow more time.",
                    about=about,
                    kind="queue",
                )
            )
        if fared["too_hot"] > NOTABLE_SHARE * fared["arrived"]:
            warnings.append(
                Notice(
                    f"{name}: {fared['too_hot']:,} of {fared['arrived']:,} fills stop short as the tank reaches "
                    f"{HOTTEST_C:g} °C.",
                    "Give the dispensers more pre-cooling, or a slower ramp.",
                    about=about,
                    kind="hot tanks",
                )
            )
        elif fared["part_fill"] and not fared["full_fill"]:
            warnings.append(
                Notice(f"{name}: no vehicle leaves full. The banks are too small or too low in pressure.", about=about)
            )
    return warnings
