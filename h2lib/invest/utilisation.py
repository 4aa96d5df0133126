"""The cost of a kilogram if the station sold less than it was simulated to."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from h2lib.base.errors import InputError
from h2lib.economics.bill import ELECTRICITY_ITEMS
from h2lib.economics.cash_flow import CashFlow
from h2lib.economics.levelised import cost_figures, lasting_kg
from h2lib.economics.result import Result
from h2lib.economics.years import estimated_years, ramp_shares
from h2lib.invest.lifetime import cash_flow

USUAL_SHARES = tuple(percent / 100 for percent in range(20, 101, 10))
COLUMNS = ("share_of_sales", "kg_per_day", "electrolyser_utilisation", "lcoh_per_kg", "lifetime_per_kg")


def cost_by_utilisation(result: Result, shares: Sequence[float] = USUAL_SHARES) -> pd.DataFrame:
    """The annuity and lifetime costs at shares of the simulated sales, estimated from the one run's ledger.

    The lifetime costs are in proportion to that of the simulated life, which is the one at a share of 1.
    """
    if not all(0 < share <= 1 for share in shares):
        raise InputError(
            "Give shares of the simulated sales above 0 and up to 1. For more, raise the demand and run it."
        )
    quick, life = cash_flow(result, quick=True), cash_flow(result)
    scenario, operation = result.scenario, quick.operation
    scale = life.lcoh_per_kg / quick.lcoh_per_kg if life.lcoh_per_kg and quick.lcoh_per_kg else 1.0
    figures, rows = operation.figures, []
    for share in shares if lasting_kg(figures) else ():
        bill = {
            **dict.fromkeys(ELECTRICITY_ITEMS, 0.0),
            "grid_electricity": float(operation.energy_cost(np.array(share))),
            "peak_charges": operation.bill["peak_charges"],
            "others": share * (operation.bill["starts"] + operation.bill.get("surplus", 0.0) + figures["stock_cost"]),
            "deliveries": float(operation.delivery_cost(scenario, np.array(share))),
        }
        kg = share * lasting_kg(figures)
        years = estimated_years(scenario, operation, share * ramp_shares(scenario))
        cost = CashFlow(scenario, operation, years).lcoh_per_kg
        rows.append(
            (
                share,
                kg / scenario.time.days,
                share * figures["electrolyser_utilisation"],
                cost_figures(scenario, bill, kg, operation.years)["lcoh_per_kg"],
                cost and cost * scale,
            )
        )
    return pd.DataFrame(rows, columns=list(COLUMNS))
