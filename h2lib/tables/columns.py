"""The headings of the columns that tables have. ¤ stands for the currency."""

from typing import Any, NamedTuple


class Column(NamedTuple):
    heading: str
    decimals: int | None = None  # None suits them to the values.
    is_share: bool = False  # From 0 to 1, and shown as a percentage.


_WORDS = {
    name: name.replace("_", " ").capitalize()
    for name in (
        *("part", "count", "size", "unit", "item", "group", "step", "fleet", "run", "figure", "currency", "cause"),
        *("time", "hour", "day", "month", "year", "series", "data", "source", "target", "input", "kind", "value"),
        *("instrument", "to_break_even", "rule", "matched_by", "outcome", "comes_to", "arrived", "turned_away"),
        *("rate", "name"),
    )
} | {
    "data_years": "Years",
    "credit": "Source",
    "sha256": "SHA-256",
    "full_fill": "Filled",
    "part_fill": "Part filled",
    "late": "Not ready in time",
    "recovery_years": "Recovery period, years",
    "outage_seed": "Draw",
    "wind_used_mwh": "Wind used, MWh",
    "pv_used_mwh": "PV used, MWh",
    "bought_mwh": "Bought, MWh",
    "sold_mwh": "Sold, MWh",
    "curtailed_mwh": "Curtailed, MWh",
    "cost": "Cost, ¤",
    "at_low": "At low",
    "at_high": "At high",
    "sobol_first_order": "Sobol, first order",
    "sobol_total": "Sobol, total",
}
_SUMS = {
    name: f"{name.capitalize()}, ¤"
    for name in ("grant", "sales", "support", "capital", "electricity", "upkeep", "loan", "tax", "net", "saving")
} | {
    "energy_charges": "Energy, ¤",
    "demand_charges": "Demand charges, ¤",
    "fixed_charges": "Fixed charges, ¤",
    "contract_charges": "Contracts, ¤",
    "own_power_charges": "Wind power, ¤",
    "export_sales": "Exports, ¤",
    "earned": "Earned, ¤",
    "contract_sales": "Contracted power sold, ¤",
    "bill_total": "Total, ¤",
    "peak_kw": "Peak, kW",
    "cumulative": "Running total, ¤",
    "discounted": "Discounted, ¤",
    "upkeep_per_year": "Upkeep, ¤ a year",
    "npv": "Net present value, ¤",
    "npv_change": "Change in net present value, ¤",
    "capital_cost": "Capital before grants, ¤",
    "electricity_cost": "Electricity, less sales, ¤",
    "running_cost": "Running costs, ¤",
    "support_present_value": "All support, present value, ¤",
    "kg_per_day": "Sold, kg a day",
    "demand_kg": "Asked for, kg",
    "dispensed_kg": "Dispensed, kg",
    "unmet_kg": "Unmet, kg",
    "delivered_kg": "By trailer, kg",
    "energy_kwh": "Energy, kWh",
    "grid_import_kwh": "Bought, kWh",
    "grid_export_kwh": "Sold, kWh",
    "curtailed_kwh": "Curtailed, kWh",
}
_EACH_KG = {
    "lcoh_per_kg": "Cost by the annuity, ¤ per kg",
    "lifetime_per_kg": "Lifetime cost, ¤ per kg",
    "lcoh_dispensed_per_kg": "Lifetime cost, ¤ per kg",
    "lcoh_before_credits_per_kg": "Before fuel credits, ¤ per kg",
    "lcoh_produced_per_kg": "Lifetime cost, ¤ per kg produced",
    "break_even_price_per_kg": "Break-even price, ¤ per kg",
    "before_credits_per_kg": "Before credits, ¤ per kg",
    "after_credits_per_kg": "After credits, ¤ per kg",
    "power_per_kg": "Power, ¤ per kg",
    "rate_per_kg": "Rate, ¤ per kg that qualifies",
    "earned_per_kg": "Earned, ¤ per kg dispensed",
    "cost_per_kg": "Cost, ¤ per kg",
    "change_per_kg": "Change, ¤ per kg",
    "lcoh_change_per_kg": "Change in cost, ¤ per kg",
    "price_per_kg": "Selling price, ¤ per kg",
    "fuel_equivalent_per_kg": "Own fuel, ¤ for a kg's distance",
    "kg_co2e_per_kg": "Mean kgCO₂e per kg",
    "limit_kg_per_kg": "Limit",
}

COLUMNS: dict[Any, Column] = {
    **{name: Column(heading) for name, heading in _WORDS.items()},
    **{name: Column(heading, 0) for name, heading in _SUMS.items()},
    **{name: Column(heading, 2) for name, heading in _EACH_KG.items()},
    "h2_produced_kg": Column("Produced, kg"),
    "h2_dispensed_kg": Column("Dispensed, kg"),
    "h2_unmet_kg": Column("Unmet, kg"),
    "drive": Column("Driven on"),
    "fuel_per_km": Column("Fuel, ¤ per km", 2),
    "vehicle_per_km": Column("Vehicles, ¤ per km", 2),
    "upkeep_per_km": Column("Their upkeep, ¤ per km", 2),
    "cost_per_km": Column("Cost, ¤ per km", 2),
    "cost_per_mile": Column("Cost, ¤ per mile", 2),
    "yearly_cost": Column("Yearly cost, ¤", 0),
    "tonnes_co2_per_year": Column("CO₂ emitted, t a year", 0),
    "tonnes_avoided_per_year": Column("CO₂ avoided, t a year", 0),
    "cost_per_tonne_avoided": Column("Cost, ¤ per tonne avoided", 0),
    "crf": Column("CRF", 4),
    "reserve": Column("Reserve, ¤", 0),
    "cash_for_debt": Column("Cash for the loan, ¤", 0),
    "debt_service": Column("Interest and repayment, ¤", 0),
    "dscr": Column("Cover", 2),
    "payback_years": Column("Payback, years", 1),
    "way": Column("Way of supply"),
    "design": Column("Design"),
    "fleet_size": Column("Size of the fleet", 0),
    "delivered_per_kg": Column("Delivered price, ¤ per kg", 2),
    "lead_per_kg": Column("Ahead of the next, ¤ per kg", 2),
    "missed_per_year": Column("Missed departures a year", 1),
    "cost_per_departure_saved": Column("Cost, ¤ for each departure saved", 0),
    "delivered_share": Column("Share that is bought", 0, True),
    "mean_wait_minutes": Column("Mean wait, min", 1),
    "mean_fill_minutes": Column("Mean fill, min", 1),
    "irr": Column("Rate of return", 1, True),
    "service_level": Column("Demand met", 1, True),
    "service_nine_in_ten": Column("Demand met in nine years of ten", 1, True),
    "share_of_demand": Column("Share of demand", 2, True),
    "share_of_sales": Column("Share of the present sales", 0, True),
    "grant_share": Column("Capital grant", 0, True),
    "renewable_share": Column("Own generation's share", 0, True),
    "electrolyser_utilisation": Column("Electrolyser's mean load", 0, True),
    "qualifying_share": Column("Qualifies", 0, True),
    "matched_share": Column("Matched", 0, True),
    "monthly_matched_share": Column("Matched by the month", 0, True),
    "hourly_matched_share": Column("Matched by the hour", 0, True),
}
