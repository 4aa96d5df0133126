"""A run's summary as a reader sees it."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from h2lib.base.wording import COMPONENTS, NO_FIGURE, energy, money, percent, quantity
from h2lib.tables.headline import Headline
from h2lib.tables.terms import credit_rows


def parity(summary: Mapping[str, Any]) -> str:
    """The recovery period at which hydrogen costs the same as the fuel that it replaces."""
    if summary["petrol_equivalent_per_kg"] is None or summary["lcoh_per_kg"] is None:
        return NO_FIGURE
    years = summary["parity_payback_years"]
    return "never" if years is None else "at once" if years == 0 else quantity(years, "years", 1)


def parity_label(summary: Mapping[str, Any]) -> str:
    return f"Recovery period that matches {summary['rival_fuel'].replace('petrol and diesel', 'their cost')}"


def bridge_rows(bridge: pd.DataFrame, currency: str) -> dict[str, str]:
    """A `cost_bridge` as labelled figures."""
    (first, _, start), *steps = bridge.itertuples(index=False)
    changes = {f"  {step}": "+" * (round(change, 2) >= 0) + money(change, currency) for step, change, _ in steps}
    return {first: money(start, currency), **changes, "Lifetime cost": money(bridge["cost_per_kg"].iloc[-1], currency)}


def summary_rows(summary: Mapping[str, Any], lead: Headline | None = None) -> dict[str, dict[str, str]]:
    """A summary as groups of labelled figures, without those that do not apply. `lead` replaces the annuity's cost."""
    groups = {"Cost": _cost_rows(summary, lead), "Service": _service_rows(summary), "Electricity": _power_rows(summary)}
    if lead and lead.is_lifetime and (life := lead.lifetime) and life["method"] == "simulated":
        over_life = {
            "Demand met over the life": percent(life["service_level"], 1),
            "Demand met in nine years of ten": percent(life["service_nine_in_ten"], 1),
        }
        groups["Service"] = over_life | groups["Service"]
    return {name: {label: text for label, text in rows.items() if text != NO_FIGURE} for name, rows in groups.items()}


def _cost_rows(summary: Mapping[str, Any], lead: Headline | None) -> dict[str, str]:
    currency, by_fleet = summary["currency"], summary["fuel_equivalent_per_kg"]
    parts = {COMPONENTS[name]: cost for name, cost in summary["lcoh_components_per_kg"].items()}
    label, cost, parts = (
        (lead.label, lead.per_kg, lead.components) if lead else ("Cost per kg", summary["lcoh_per_kg"], parts)
    )
    is_mixed = len(by_fleet) > 1 or summary["petrol_equivalent_per_kg"] is None
    return {
        f"{label} dispensed": money(cost, currency),
        **{f"  {name}": money(part, currency) for name, part in parts.items()},
        **credit_rows(lead.lifetime if lead else None),
        f"{summary['rival_fuel'].capitalize()} for the same distance": money(
            summary["petrol_equivalent_per_kg"], currency
        ),
        **{f"  Fuel that {name} would burn": money(price, currency) for name, price in by_fleet.items() if is_mixed},
        # It belongs to the annuity method, and would not square with a lifetime cost above it.
        parity_label(summary): NO_FIGURE if lead and lead.is_lifetime and summary["not_in_lcoh"] else parity(summary),
        "Capital, before subsidy": money(summary["capital_cost"], currency, 0),
        "The period's electricity, less sales": money(summary["electricity_cost"], currency, 0),
    }


def _service_rows(summary: Mapping[str, Any]) -> dict[str, str]:
    fleets = summary.get("fleets") or {}
    noun = "Cars" if set(fleets) <= {"Cars"} else "Vehicles"
    return {
        "Demand met in one run, less starting stock": percent(summary["lasting_service_level"], 1),
        "Hydrogen produced": quantity(summary["h2_produced_kg"], "kg"),
        "Hydrogen dispensed": quantity(summary["h2_dispensed_kg"], "kg"),
        "Demand unmet": quantity(summary["h2_unmet_kg"], "kg"),
        "Delivered by trailer": quantity(summary["h2_delivered_kg"] or None, "kg"),
        "Deliveries": quantity(summary.get("delivery_trips") or None, "trips", 1),
        "Surplus sold": quantity(summary.get("h2_surplus_kg"), "kg"),
        "Used by the fuel cell": quantity(summary["h2_fuel_cell_kg"] or None, "kg"),
        "Vented or leaked": quantity(summary.get("h2_lost_kg") or None, "kg"),
        "In store at the end": quantity(summary["final_storage_kg"], "kg"),
        "Most on site, with trailers": quantity(summary.get("h2_on_site_kg") or None, "kg"),
        **{f"  Reaches: {name}": f"from {kg:,} kg" for name, kg in summary.get("permits", {}).items()},
        f"{noun} filled": quantity(summary["cars_full_fill"]),
        f"{noun} part filled": quantity(summary["cars_part_fill"]),
        f"{noun} turned away": quantity(summary["cars_turned_away"]),
        f"{noun} not ready in time": quantity(sum(fleet["late"] for fleet in fleets.values()) or None),
        **{
            f"  Demand of {name} met": percent(fleet["dispensed_kg"] / fleet["demand_kg"], 1)
            for name, fleet in fleets.items()
            if len(fleets) > 1 and fleet["demand_kg"]
        },
        "Mean wait in the queue": quantity(summary["mean_wait_minutes"], "min", 1),
        "Mean time to fill": quantity(summary.get("mean_fill_minutes") or None, "min", 1),
        **{
            f"{part.capitalize()} in service": percent(share, 1)
            for part, share in summary.get("availability", {}).items()
        },
    }


def _power_rows(summary: Mapping[str, Any]) -> dict[str, str]:
    contracted = {"Delivered under contracts": "contracted_kwh", "  Not used, and sold on": "contract_surplus_kwh"}
    return {
        "Used by the station": energy(summary["consumption_kwh"]),
        "Share from own generation": percent(summary["renewable_share"]),
        "Bought from the grid": energy(summary["grid_import_kwh"]),
        **{label: energy(summary[key]) for label, key in contracted.items() if key in summary},
        "Sold to the grid": energy(summary["grid_export_kwh"]),
        "Curtailed": energy(summary["curtailed_kwh"]),
        "Station load unserved": quantity(summary["unserved_load_kwh"] or None, "kWh"),
        "Used for each kg produced": quantity(summary["kwh_per_kg"], "kWh", 1),
        "Electrolyser's mean load": percent(summary["electrolyser_utilisation"]),
        "Electrolyser's time running": percent(summary["electrolyser_running_share"]),
    }
