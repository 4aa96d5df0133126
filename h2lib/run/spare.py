"""The hydrogen that a station could have made on top of what it did, read from its ledger."""

import numpy as np
import pandas as pd

from h2lib.conditions import Conditions
from h2lib.physics.constants import Array
from h2lib.plant.curves import USUAL_KWH_PER_KG, min_load, production_curves
from h2lib.scenario import Scenario


def spare_output(scenario: Scenario, conditions: Conditions, steps: pd.DataFrame) -> tuple[Array, Array, float]:
    """Each step's spare kilograms, had the store had room; the kW that they take; and the kWh a kg at full load."""
    electrolyser, hours, nothing = scenario.electrolyser, conditions.timeline.step_hours, np.zeros(len(steps))
    if not (electrolyser and electrolyser.rated_kw):
        return nothing, nothing, USUAL_KWH_PER_KG
    kw, (kg_per_hour, *_) = production_curves(electrolyser)
    compression = _compression_kwh_per_kg(scenario, steps, hours)
    with_compressor_kw = kw + kg_per_hour * compression

    running_kw = steps["electrolyser_kw"].to_numpy()
    making = np.interp(running_kw, kw, kg_per_hour)
    could_kw = running_kw + making * compression + _unused_kw(scenario, conditions, steps)
    lowest_kw = np.interp(
        min_load(electrolyser) * electrolyser.rated_ac_kw / electrolyser.count, kw, with_compressor_kw
    )
    could = np.interp(could_kw, with_compressor_kw, kg_per_hour) * (could_kw >= lowest_kw)
    could = np.minimum(could, kg_per_hour[-1] * _in_service(steps, "electrolyser"))
    could = np.minimum(could, _compressible(scenario, steps, making, compression))
    spare = np.maximum(could - making, 0)
    spare_kw = np.interp(making + spare, kg_per_hour, with_compressor_kw) - running_kw - making * compression
    spare_kg = spare * hours * (1 - scenario.site.loss_share)
    return spare_kg, np.maximum(spare_kw, 0), float(with_compressor_kw[-1] / kg_per_hour[-1])


def _compression_kwh_per_kg(scenario: Scenario, steps: pd.DataFrame, hours: float) -> float:
    """The period's mean, over what was made and what was drawn from the vessels that feed the compressors."""
    drawn_kg = sum(
        vessel.start_kg - steps[f"storage_{place}_kg"].iloc[-1]
        for place, vessel in enumerate(scenario.storage)
        if vessel.role != "bank"
    )
    kg = steps["h2_produced_kg"].to_numpy().sum() + max(drawn_kg, 0)
    return float(steps["compressor_kw"].to_numpy().sum() * hours / kg) if kg else 0.0


def _unused_kw(scenario: Scenario, conditions: Conditions, steps: pd.DataFrame) -> Array:
    wind, pv, curtailed, sold, bought, electrolyser, compressor = (
        steps[f"{flow}_kw"].to_numpy()
        for flow in ("wind", "pv", "curtailed", "grid_export", "grid_import", "electrolyser", "compressor")
    )
    unused = curtailed + sold + conditions.import_limit_kw - bought
    if scenario.control.hourly_matching:
        unused = np.minimum(unused, wind + pv + conditions.contracted_kw - electrolyser - compressor)
    return np.asarray(np.maximum(unused, 0))


def _in_service(steps: pd.DataFrame, part: str) -> Array | float:
    return steps[f"{part}_available"].to_numpy() if f"{part}_available" in steps else 1.0


def _compressible(scenario: Scenario, steps: pd.DataFrame, making: Array, kwh_per_kg: float) -> Array:
    """The most kilograms an hour that the compressors could have taken."""
    most, rated_kw = np.full(len(steps), np.inf), np.zeros(len(steps))
    for key, part in scenario.compressors.items():
        rated_kw += part.rated_kw * _in_service(steps, key)
        if part.max_kg_per_hour is not None or not part.rated_kw:
            most = np.minimum(most, ((part.rated_kw and part.max_kg_per_hour) or 0.0) * _in_service(steps, key))
    if kwh_per_kg:
        most = np.minimum(most, making + (rated_kw - steps["compressor_kw"].to_numpy()) / kwh_per_kg)
    return most
