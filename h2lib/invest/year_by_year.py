"""The lifetime cash flow with every year simulated, beside the quick one that scales a single run."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from h2lib.base.errors import InputError
from h2lib.base.notices import Notice, texts
from h2lib.base.progress import progress_bar
from h2lib.economics.cash_flow import CashFlow, cash_flow
from h2lib.economics.levelised import lasting_kg
from h2lib.economics.lifetime_doubts import NOTABLE_SERVICE
from h2lib.economics.result import Result, simulate_conditions
from h2lib.economics.totals import Operation, operation_of
from h2lib.economics.wear import stack_wear, yearly_wear_hours
from h2lib.economics.years import Years, credits_usd_per_kg, ramp_shares
from h2lib.invest.later_years import data_periods, in_year
from h2lib.physics.constants import Array
from h2lib.scenario import Scenario

COMPARED = ("lcoh_dispensed_per_kg", "npv", "irr", "payback_years")


@dataclass(frozen=True)
class YearByYear:
    flow: CashFlow
    quick: CashFlow
    table: pd.DataFrame  # A row for each year of operation, with the quick method's figures beside its own.

    @cached_property
    def summary(self) -> dict[str, Any]:
        """How the two methods differ, as plain values that JSON can hold."""
        return {
            "data_years": sorted(set(self.table["data_year"].tolist())),
            "quick": {name: self.quick.figures[name] for name in COMPARED},
            "simulated": {name: self.flow.figures[name] for name in COMPARED},
            "years": self.table.astype(object).where(self.table.notna(), None).to_dict("records"),
        }

    @property
    def warnings(self) -> list[str]:
        return texts(self.notices)

    @property
    def notices(self) -> list[Notice]:
        usual, service = self.quick.operation.figures["lasting_service_level"], self.table["service_level"]
        if usual is None or not service.min() < usual - NOTABLE_SERVICE:
            return []
        return [
            Notice(
                f"In its worst year, {self.table['year'][service.idxmin()]}, the station meets "
                f"{100 * service.min():.1f} % of demand, against {100 * usual:.1f} % in the period that the quick "
                "method repeats."
            )
        ]


def year_by_year(result: Result) -> YearByYear:
    """Simulate each year of the life with its own demand, wear and failures, and its own data where there are any."""
    scenario, quick = result.scenario, cash_flow(result)
    shares, first_year = ramp_shares(scenario), int(quick.accounts.calendar_year[quick.accounts.opening])
    periods = data_periods(scenario, len(shares))
    hours = shares * yearly_wear_hours(scenario, quick.operation)  # Each estimate gives way to its year's run.
    extra, runs, known = np.zeros(len(shares)), [], {(scenario, 1.0): quick.operation}
    with progress_bar("Simulating each year", len(shares)) as advance:
        for number, share in enumerate(shares.tolist()):
            extra[number] = stack_wear(scenario, hours).extra_consumption[number]
            try:
                year, conditions = in_year(scenario, number, periods[number % len(periods)], share, extra[number])
                if (year, share) not in known:
                    known[year, share] = operation_of(simulate_conditions(year, conditions))
            except InputError as error:
                raise InputError(f"The year {first_year + number} cannot be simulated. {error}") from error
            runs.append(known[year, share])
            hours[number] = yearly_wear_hours(scenario, runs[-1])
            advance(1)
    own, estimate = _years(scenario, runs, hours, extra), quick.accounts.yearly
    columns = {
        "year": first_year + np.arange(len(shares)),
        "data_year": [periods[number % len(periods)].start.year for number in range(len(shares))],
        "demand_share": shares,
        "stack_degradation": extra,
        "service_level": np.array([run.figures["lasting_service_level"] for run in runs], dtype=float),
        "h2_dispensed_kg": own.dispensed_kg,
        "quick_h2_dispensed_kg": estimate.dispensed_kg,
        "electricity_cost": own.electricity,
        "quick_electricity_cost": estimate.electricity,
    }
    return YearByYear(CashFlow(scenario, quick.operation, own), quick, pd.DataFrame(columns))


def _years(scenario: Scenario, runs: list[Operation], hours: Array, extra: Array) -> Years:
    totals = [
        (
            lasting_kg(run.figures, "produced"),
            lasting_kg(run.figures),
            run.energy_costs[-1] + run.bill["peak_charges"] + run.figures["stock_cost"],
            run.bill["starts"],
            run.bill["deliveries"],
        )
        for run in runs
    ]
    produced, dispensed, electricity, starts, deliveries = np.array(totals).T / [run.years for run in runs]
    wear = stack_wear(scenario, hours)._replace(extra_consumption=extra)
    credits = np.array([credits_usd_per_kg(run) for run in runs]).T
    return Years(produced, dispensed, electricity, starts, deliveries, wear, credits, are_simulated=True)
