"""One variant of a scenario, and the row of figures that comes of it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from h2lib.base.notices import Notice
from h2lib.economics.cash_flow import CashFlow
from h2lib.economics.credit_doubts import credit_notices
from h2lib.economics.levelised import run_costs
from h2lib.economics.lifetime_doubts import wear_warnings
from h2lib.economics.service import service_figures
from h2lib.economics.totals import Operation
from h2lib.invest.later_years import Year
from h2lib.scenario import Scenario


@dataclass(frozen=True)
class Case:
    overrides: Mapping[str, Any] = field(default_factory=dict)
    weather_seed: int | None = None  # Resamples weather and prices.
    factors: Mapping[str, float] = field(default_factory=dict)  # Scale the "price" or the "demand" of a series.
    service_only: bool = False  # Its row has only the service level, which takes about half as long.
    whole_life: bool = False  # Simulates every year. Otherwise the lifetime figures are the quick method's estimates.
    year: Year | None = None  # Runs this year of the life in place of the scenario's own period.


# Nothing here depends on the clock or the machine, so a batch gives the same table wherever it runs.
FIGURES = (
    "lcoh_dispensed_per_kg",
    "lcoh_produced_per_kg",
    "break_even_price_per_kg",
    "npv",
    "irr",
    "payback_years",
    "lcoh_per_kg",
    "capital_cost",
    "electricity_cost",
    "service_level",
    "h2_produced_kg",
    "h2_dispensed_kg",
    "h2_unmet_kg",
    "grid_import_kwh",
    "grid_export_kwh",
    "curtailed_kwh",
    "renewable_share",
    "electrolyser_utilisation",
    "kg_co2e_per_kg",
    "hourly_matched_share",
    "service_nine_in_ten",
    "lcoh_before_credits_per_kg",
)


def row_of(scenario: Scenario, operation: Operation) -> tuple[list[float | None], list[Notice]]:
    """The values of FIGURES for a run under a scenario's economics, and the run's warnings."""
    flow = CashFlow(scenario, operation)
    figures = {
        **operation.figures,
        **run_costs(scenario, operation.bill, operation.figures, operation.years),
        **flow.figures,
        **service_figures(operation),
        "lcoh_before_credits_per_kg": flow.lcoh_before_credits_per_kg,
        "kg_co2e_per_kg": operation.kg_co2e_per_kg["bought"],
        "hourly_matched_share": operation.matched_share["hour"],
    }
    warnings = flow.run_warnings() + wear_warnings(flow.accounts) + credit_notices(flow.accounts)
    return [figures[name] for name in FIGURES], warnings
