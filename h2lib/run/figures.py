"""A ledger's totals."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from h2lib.conditions import Conditions
from h2lib.physics.constants import Array
from h2lib.run.forecourt import vehicle_figures
from h2lib.run.ledger import count_starts
from h2lib.scenario import Scenario

NEGLIGIBLE = 1e-6


def operating_figures(scenario: Scenario, steps: pd.DataFrame, cars: pd.DataFrame) -> dict[str, Any]:
    """Everything in a summary but money."""
    hours = scenario.time.step_minutes / 60
    column = dict(zip(steps.columns[1:].tolist(), steps.iloc[:, 1:].to_numpy().T, strict=True))
    total = {name: float(values.sum()) for name, values in column.items()}
    produced, dispensed = (kg if kg > NEGLIGIBLE else 0.0 for kg in (total["h2_produced_kg"], total["h2_dispensed_kg"]))
    unmet = total["h2_demand_kg"] - dispensed
    consumed_kw = total["electrolyser_kw"] + total["auxiliary_kw"]
    electrolyser = scenario.electrolyser
    rated_kw = electrolyser.rated_ac_kw if electrolyser else 0
    return {
        "h2_demand_kg": total["h2_demand_kg"],
        "h2_produced_kg": produced,
        "h2_dispensed_kg": dispensed,
        "h2_unmet_kg": unmet if unmet > NEGLIGIBLE else 0.0,
        "service_level": (dispensed / total["h2_demand_kg"] if unmet > NEGLIGIBLE else 1.0)
        if total["h2_demand_kg"]
        else None,
        "h2_lost_kg": total["h2_lost_kg"],
        "h2_fuel_cell_kg": total["h2_fuel_cell_kg"],
        "h2_delivered_kg": total["h2_delivered_kg"],
        "final_storage_kg": float(column["storage_kg"][-1]),
        **vehicle_figures(scenario, cars),
        "availability": {
            name.removesuffix("_available"): total[name] / len(steps) for name in total if name.endswith("_available")
        },
        "generation_kwh": (total["wind_kw"] + total["pv_kw"]) * hours,
        "consumption_kwh": consumed_kw * hours,
        "grid_import_kwh": total["grid_import_kw"] * hours,
        "grid_export_kwh": total["grid_export_kw"] * hours,
        "curtailed_kwh": total["curtailed_kw"] * hours,
        "renewable_share": _renewable_share(column),
        "unserved_load_kwh": total["unserved_load_kw"] * hours if total["unserved_load_kw"] > NEGLIGIBLE else 0.0,
        "kwh_per_kg": consumed_kw * hours / produced if produced else None,
        "electrolyser_utilisation": total["electrolyser_kw"] / (rated_kw * len(steps)) if rated_kw else 0.0,
        "electrolyser_running_share": float((column["electrolyser_kw"] > 0).mean()),
        "electrolyser_starts": count_starts(steps),
    }


def contract_figures(conditions: Conditions, steps: pd.DataFrame) -> dict[str, float]:
    """What the contracts deliver, and the part that the station does not import in the same step. Empty without any."""
    if not any(source.contract for source in conditions.sources.values()):
        return {}
    kw, hours = conditions.all_contracted_kw, conditions.timeline.step_hours
    surplus_kw = np.maximum(kw - steps["grid_import_kw"].to_numpy(), 0)
    return {"contracted_kwh": float(kw.sum() * hours), "contract_surplus_kwh": float(surplus_kw.sum() * hours)}


def share_met(summary: Mapping[str, Any]) -> float | None:
    """The share of the hydrogen asked for that was dispensed. None where none was asked for."""
    return summary["h2_dispensed_kg"] / summary["h2_demand_kg"] if summary["h2_demand_kg"] else None


def _renewable_share(column: Mapping[str, Array]) -> float:
    """Own generation's share of all the power that was taken from it or bought, other than for selling at once.

    What a battery sells may have been bought, so it is not taken off own generation.
    """
    wind, pv, curtailed, sold, bought = (
        column[f"{flow}_kw"] for flow in ("wind", "pv", "curtailed", "grid_export", "grid_import")
    )
    own_kw = np.maximum(wind + pv - curtailed - sold, 0).sum()
    return float(own_kw / (own_kw + bought.sum())) if own_kw > NEGLIGIBLE else 0.0
