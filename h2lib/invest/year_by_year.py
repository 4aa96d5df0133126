"""The simulated years of a life, beside the quick method's estimate of them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from h2lib.base.errors import InputError
from h2lib.economics.cash_flow import CashFlow
from h2lib.economics.result import Result
from h2lib.invest.lifetime import cash_flow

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


def year_by_year(result: Result) -> YearByYear:
    flow, quick = cash_flow(result), cash_flow(result, quick=True)
    if not flow.operation.life:
        raise InputError("The years of this result have not been simulated, as it ran under a controller of your own.")
    life, own, estimate = pd.DataFrame(flow.operation.life), flow.accounts.yearly, quick.accounts.yearly
    columns = {
        "year": flow.accounts.calendar_year[flow.accounts.opening :],
        **{name: life[name] for name in ("data_year", "demand_share", "stack_degradation")},
        "service_level": np.array(life["service_level"], dtype=float),
        "h2_dispensed_kg": own.dispensed_kg,
        "quick_h2_dispensed_kg": estimate.dispensed_kg,
        "electricity_cost": own.electricity,
        "quick_electricity_cost": estimate.electricity,
        **{name: life[name] for name in ("pv_fade", "battery_fade", "late")},
    }
    return YearByYear(flow, quick, pd.DataFrame(columns))
