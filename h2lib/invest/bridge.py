"""From the annuity method's cost of a kilogram to the lifetime one, a step at a time."""

from dataclasses import replace

import pandas as pd

from h2lib.economics.cash_flow import CashFlow
from h2lib.economics.result import Result
from h2lib.invest.lifetime import cash_flow
from h2lib.scenario.economics import Ageing, Economics, Lifetime
from h2lib.scenario.fields import LARGEST

FIRST_STEP = "Cost by the annuity method"
LAST_STEP = "Each year simulated, not one repeated"
_PHASES = "Later phases"
# What each step adds: whole sections of economics, and keys of its lifetime section.
_STEPS = {
    "Years of building and running": ((), ("years", "first_year", "construction_years")),
    _PHASES: ((), ()),
    "Prices that change over the years": (("paths",), ("escalation",)),
    "Ramp-up": ((), ("ramp_up",)),
    "Water": ((), ("water_per_m3", "water_l_per_kg")),
    "Wear and new stacks": (("stack",), ()),
    "Replacements and salvage": (("replacements", "ageing"), ("salvage",)),
    "Your own costs and revenues": (("lines",), ()),
    "Loan": (("debt",), ()),
    "Tax on profit": (("tax",), ()),
    "Premium and tax credit": (("support",), ()),
    "Fuel credits": (("credits",), ()),
}


def cost_bridge(result: Result) -> pd.DataFrame:
    """Rows of `step`, `change_per_kg` and the `cost_per_kg` so far. The last row's is the lifetime cost.

    Each step is added to those above it, and one that changes nothing is left out.
    """
    flow, terms, cost = cash_flow(result, quick=True), result.scenario.economics, result.summary["lcoh_per_kg"]
    rows = [] if cost is None or flow.lcoh_per_kg is None else [(FIRST_STEP, float("nan"), cost)]
    sections = {name: getattr(Economics(), name) for names, _ in _STEPS.values() for name in names}
    sections["ageing"] = Ageing(battery_cycles=LARGEST, battery_years=LARGEST)
    lifetime, has_phases = Lifetime(basis=terms.lifetime.basis), False
    for step, (names, keys) in _STEPS.items() if rows else ():
        sections |= {name: getattr(terms, name) for name in names}
        lifetime = lifetime.model_copy(update={key: getattr(terms.lifetime, key) for key in keys})
        so_far = terms.model_copy(update={**sections, "lifetime": lifetime})
        has_phases = has_phases or step == _PHASES
        scenario = result.scenario.model_copy(update={"economics": so_far} | ({} if has_phases else {"phases": ()}))
        after = CashFlow(
            scenario, flow.operation if has_phases else replace(flow.operation, later_stages=[])
        ).lcoh_per_kg
        if after is not None and abs(after - cost) > 1e-9 * abs(cost):
            rows.append((step, after - cost, after))
            cost = after
    final = cash_flow(result).lcoh_per_kg
    if rows and final is not None and abs(final - cost) > 1e-9 * abs(cost):
        rows.append((LAST_STEP, final - cost, final))
    return pd.DataFrame(rows, columns=["step", "change_per_kg", "cost_per_kg"])
