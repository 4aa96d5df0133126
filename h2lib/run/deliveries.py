"""What came by road in a run, and why it was not enough."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from h2lib.base.notices import Notice
from h2lib.base.wording import percent
from h2lib.plant.ledger import delivery_lost_kg
from h2lib.scenario import Scenario
from h2lib.scenario.backup import Trailer

NOTABLE_UNMET_SHARE = 0.005
MAINLY = 0.5  # A cause is named if it held while this share of the unmet demand arose.
_NEGLIGIBLE_KG, _NEARLY = 1e-6, 0.95


def delivery_figures(scenario: Scenario, steps: pd.DataFrame) -> dict[str, float]:
    """The summary's keys about deliveries, if there are any."""
    if not (trailer := scenario.trailer):
        return {}
    figures = {
        "delivery_trips": trailer.trips(steps["h2_delivered_kg"].to_numpy()),
        "delivery_lost_kg": delivery_lost_kg(scenario, steps).sum(),
    }
    if trailer.stays:
        unmet_kg = (steps["h2_demand_kg"] - steps["h2_dispensed_kg"]).to_numpy()
        # A store takes a while to recover, so the day after the trailer or the tank was empty counts too.
        was_empty = (steps["trailer_kg"] <= _NEGLIGIBLE_KG).rolling(24 * 60 // scenario.time.step_minutes, 1).max()
        figures["unmet_awaiting_load_kg"] = unmet_kg[was_empty.to_numpy() > 0].sum()
        figures["unmet_at_full_flow_kg"] = unmet_kg[_is_flat_out(scenario, trailer, steps)].sum()
    return {name: float(value) for name, value in figures.items()}


def _is_flat_out(scenario: Scenario, trailer: Trailer, steps: pd.DataFrame) -> pd.Series:
    """The steps in which the pump, the trailer or the compressor gives all that it can."""
    kg_per_hour = steps["h2_delivered_kg"] * (1 - trailer.loss_share) * 60 / scenario.time.step_minutes
    is_at_limit = kg_per_hour >= _NEARLY * trailer.max_kg_per_hour
    if trailer.form == "gas" and (compressor := scenario.compressor):
        is_at_limit |= (kg_per_hour > 0) & (steps["compressor_kw"] >= _NEARLY * compressor.rated_kw)
        if compressor.max_kg_per_hour is not None:
            is_at_limit |= kg_per_hour >= _NEARLY * compressor.max_kg_per_hour
    return is_at_limit


def delivery_warnings(scenario: Scenario, figures: Mapping[str, Any]) -> list[Notice]:
    return _shortage(scenario, figures) + _needless_compressor(scenario)


def _needless_compressor(scenario: Scenario) -> list[Notice]:
    trailer, is_made = scenario.trailer, scenario.electrolyser and scenario.electrolyser.rated_kw
    if is_made or scenario.booster or not (trailer and trailer.form == "liquid" and scenario.compressor):
        return []
    return [Notice("The pump fills the store, so the compressor is paid for but never runs.", "Remove <compressor>.")]


def _shortage(scenario: Scenario, figures: Mapping[str, Any]) -> list[Notice]:
    trailer, served = scenario.trailer, figures.get("lasting_service_level")
    if trailer is None or served is None or served >= 1 - NOTABLE_UNMET_SHARE:
        return []
    if not (cause := _cause(scenario, trailer, figures)):
        return []
    kind, why, advice = cause
    what = f"Deliveries cannot keep up, and only {percent(served, 1)} of demand is met: {why}."
    return [Notice(what, advice, kind=f"deliveries: {kind}")]


def _cause(scenario: Scenario, trailer: Trailer, figures: Mapping[str, Any]) -> tuple[str, str, str] | None:
    """Its kind, what it is, and what to do. None where the fault lies elsewhere, as with the hoses."""
    days = scenario.time.days
    made_kg = figures["h2_produced_kg"] * (1 - scenario.site.loss_share) - figures["h2_fuel_cell_kg"]
    made_kg -= figures.get("h2_surplus_kg", 0.0)
    needed_kg = (figures["h2_demand_kg"] - made_kg) / days
    need = f"against the {needed_kg:,.0f} kg a day that must be bought"
    hours = max(trailer.lead_hours, scenario.time.step_minutes / 60)
    most_kg = max(trailer.usable_kg * 24 / hours - trailer.boil_off_kg_per_day, 0) * (1 - trailer.loss_share)
    if most_kg < needed_kg:
        why = f"a load of {trailer.load_kg:,g} kg every {hours:g} hours gives at most {most_kg:,.0f} kg a day, {need}"
        return "loads", why, "Raise <trailer.load_kg>, or lower <trailer.lead_hours>."
    if trailer.stays and (most_kg := 24 * trailer.max_kg_per_hour) < needed_kg:
        part = "pump" if trailer.form == "liquid" else "trailer"
        return "flow", f"the {part} gives at most {most_kg:,.0f} kg a day, {need}", "Raise <trailer.max_kg_per_hour>."
    if not trailer.stays:
        if sum(vessel.capacity_kg - vessel.reserve_kg for vessel in scenario.storage) * 24 / hours < needed_kg:
            why = "the store cannot hold what is dispensed between two loads"
            return "room", why, "Enlarge it, or set <trailer.form> so that the load stays on site."
        if (trailer.reorder_kg or 0.0) >= needed_kg * trailer.lead_hours / 24:
            return None
    if not trailer.stays or figures["unmet_awaiting_load_kg"] > MAINLY * figures["h2_unmet_kg"]:
        why = "stock runs out before the next load comes"
        return "late", why, "Raise <trailer.reorder_kg> or <trailer.load_kg>, or lower <trailer.lead_hours>."
    if figures["unmet_at_full_flow_kg"] > MAINLY * figures["h2_unmet_kg"]:
        if trailer.form == "gas" and scenario.compressor:
            why = "the compressor cannot move enough out of the trailer in the busiest hours"
            return "compressor", why, "Enlarge the <compressor> or the store, and check <trailer.max_kg_per_hour>."
        return "flow", "the flow is too low for the busiest hours", "Raise <trailer.max_kg_per_hour>, or add storage."
    if figures["unserved_load_kwh"] or not (scenario.grid or figures["consumption_kwh"]):
        return "power", "there is no power to move them into the store", "Add a <grid> connection, or enlarge it."
    return None
