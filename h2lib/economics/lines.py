"""Each line of the cash flow, declared once: its label, its group, how it is taxed and what it comes to.

A line's amount is plain arithmetic on `Terms`. The accounts give it numbers and get the line's values. The spreadsheet
gives it the names of cells and gets the line's formula, so the two cannot drift apart.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Literal, NamedTuple, Protocol

from h2lib.economics.capital import key_for_type
from h2lib.economics.policy import policy
from h2lib.economics.wear import battery_kwh
from h2lib.scenario import Scenario
from h2lib.scenario.stages import stages_of

Amount = Any  # A number, an array with an entry for each year, or a formula. A comparison counts as 0 or 1.
LITRES_PER_M3 = 1000
OF_A_STAGE = (
    *("age", "in_force", "building", "capital_total", "grants_total", "upkeep_total"),
    *("new_stacks", "stack_left", "new_cells", "cells_left", "interest_due", "principal_due"),
)


def of_stage(name: str, at: int) -> str:
    """What a figure is called for the stage at a position."""
    return f"{name}_{at}" if at and name in OF_A_STAGE else name


class Terms(Protocol):
    """Of one stage of the station. One with no phases has only one."""

    scenario: Scenario
    before: Scenario | None
    price: Amount  # What a kilogram is sold for, on average over all customers.

    def __getitem__(self, name: str) -> Amount:
        """One of the figures in `Accounts.figures`: the stage's own, if it is in `OF_A_STAGE`."""

    def given(self, key: str) -> Amount:
        """The value of a key of economics, or 0 if it has none."""

    def has(self, key: str) -> Amount:
        """Whether a key of economics has a value."""

    def cost_of(self, component: str) -> Amount:
        """What the stage pays for a component."""


class Line(NamedTuple):
    label: str
    group: str  # What it joins in a chart.
    tax: Literal["profit", "depreciated", "none"]  # Whether it counts in the year's profit, or is written off.
    amount: Callable[[Terms], Amount]  # In each year, on the scenario's basis. Money that comes in is positive.
    follows_price: bool = False  # If so, it must be a straight line in the selling price.
    follows_purchases: bool = (
        False  # If so, it is summed over what each stage bought, and not that of the one in force.
    )

    def over(self, stages: Sequence[Terms]) -> Amount:
        first, *later = (
            self.amount(t) if self.follows_purchases or len(stages) == 1 else self.amount(t) * t["in_force"]
            for t in stages
        )
        return sum(later, first)


def _bought(line: Line) -> Line:
    return line._replace(follows_purchases=True)


def _running(label: str, group: str, cost: Callable[[Terms], Amount]) -> Line:
    """A cost that is deducted from profit, and that rises with `lifetime.escalation`."""
    return Line(label, group, "profit", lambda t: -cost(t) * t["escalation"])


def _sales(t: Terms) -> Amount:
    return t["sold"] * t.price


def _contract(t: Terms) -> Amount:
    is_in_force = t.has("support.strike_per_kg") * (t["open"] <= t.given("support.strike_years"))
    return (t["sold"] * t.given("support.strike_per_kg") - _sales(t)) * is_in_force


def _credit_45v(t: Terms) -> Amount:
    """It follows inflation from the last published index, and is taken to be sold or paid out in full."""
    since = t["calendar"] - policy()["us_45v"]["inflation_factor"]["year"]
    return t["made"] * t["credit"] * (1.0 + t.given("inflation")) ** (since * (since > 0)) / t["index"]


def _premium(t: Terms) -> Amount:
    return t["made"] * t.given("support.premium_per_kg") * (t["open"] <= t.given("support.premium_years")) / t["index"]


def fuel_credit(at: int, t: Terms) -> Amount:
    """One of the scenario's credits. Its price is in money of the day."""
    price = t.given(f"credits.{at}.price") * t.given(f"credits.{at}.kept_share") * t["credits_path"]
    return t["sold"] * t[f"qualifying_{at}"] * t[f"units_{at}"] * price / t["index"]


def _fuel_credits(t: Terms) -> Amount:
    return sum(fuel_credit(at, t) for at in range(len(t.scenario.economics.credits)))


def _electricity(t: Terms) -> Amount:
    return (t["power_bill"] - t["contract_bill"]) * t["electricity_path"] + t["contract_bill"]


def _service(t: Terms) -> Amount:
    return t.given("service_per_year") * (t["open"] >= 1) + t.given("service_per_kg") * t["sold"]


def _water(t: Terms) -> Amount:
    return t["made"] * t.given("lifetime.water_l_per_kg") / LITRES_PER_M3 * t.given("lifetime.water_per_m3")


def _stack(t: Terms) -> Amount:
    return t.cost_of("electrolyser") * t.given(key_for_type(t.scenario, "stack.cost_share"))


def _cells(t: Terms) -> Amount:
    added_kwh = battery_kwh(t.scenario) - battery_kwh(t.before)
    return t.given("battery_per_kwh") * added_kwh if added_kwh > 0 else 0


def _replacements(t: Terms) -> Amount:
    return _cells(t) * t["new_cells"] + sum(
        t.cost_of(entry.component)
        * t.given(f"replacements.{at}.cost_share")
        * (t["age"] == t.given(f"replacements.{at}.year"))
        for at, entry in enumerate(t.scenario.economics.replacements)
    )


def _salvage(t: Terms) -> Amount:
    equipment = t["capital_total"] * t.given("lifetime.salvage") * (t["open"] == t.scenario.economics.operating_years)
    return (equipment + _stack(t) * t["stack_left"] + _cells(t) * t["cells_left"]) * t["escalation"]


def _borrowed(t: Terms) -> Amount:
    return (t["capital_total"] - t["grants_total"]) * t["building"] * t.given("debt.capital_share")


# A line that is added goes at the end, and so does its column in the table.
LINES = {
    "sales": Line("Hydrogen sold", "Sales", "profit", _sales, follows_price=True),
    "contract": Line("Contract for difference", "Support", "profit", _contract, follows_price=True),
    "capital": _bought(Line("Capital", "Capital", "depreciated", lambda t: -t["capital_total"] * t["building"])),
    "grants": _bought(Line("Grants", "Support", "depreciated", lambda t: t["grants_total"] * t["building"])),
    "tax_credit": Line("45V credit", "Support", "none", _credit_45v),
    "premium": Line("Premium", "Support", "profit", _premium),
    "electricity": _running("Electricity, less sales", "Electricity", _electricity),
    "upkeep": _bought(_running("Upkeep and insurance", "Upkeep", lambda t: t["upkeep_total"] * (t["age"] >= 1))),
    "labour": _running("Labour", "Upkeep", lambda t: t.given("labour_per_year") * (t["open"] >= 1)),
    "service": _running("Service contracts", "Upkeep", _service),
    "water": _running("Water", "Upkeep", _water),
    "starts": _running("Electrolyser starts", "Upkeep", lambda t: t["start_bill"]),
    "deliveries": _running("Trailer deliveries", "Deliveries", lambda t: t["trailer_bill"] * t["deliveries_path"]),
    "stacks": _bought(_running("New stacks", "Capital", lambda t: _stack(t) * t["new_stacks"])),
    "replacements": _bought(_running("Other replacements", "Capital", _replacements)),
    "salvage": _bought(Line("Salvage", "Capital", "profit", _salvage)),
    "interest": _bought(Line("Interest", "Loan", "profit", lambda t: -t["interest_due"] / t["index"])),
    "loan": _bought(Line("Loan", "Loan", "none", _borrowed)),
    "repayment": _bought(Line("Repayment", "Loan", "none", lambda t: -t["principal_due"] / t["index"])),
    "tax": Line("Tax on profit", "Tax", "none", lambda t: -t.given("tax.rate") * t["taxable"] / t["index"]),
    "credits": Line("Fuel credits", "Support", "profit", _fuel_credits),
    "surplus": Line("Surplus hydrogen sold", "Other income", "profit", lambda t: t["surplus_sales"]),
    "reserve": Line("Reserve for replacements", "Reserve", "none", lambda t: t["from_reserve"] / t["index"]),
}
# The columns of the cash flow's table that are no line, in the order in which they stand around those of release 0.2.0.
BEFORE_LINES = ("year", "h2_produced_kg", "h2_dispensed_kg")
AFTER_TAX = ("net", "cumulative", "discounted", "depreciation", "stack_degradation")


def _own(at: int, t: Terms) -> Amount:
    own, key = t.scenario.economics.lines[at], f"lines.{at}"
    kg = t["made"] if own.counted_on == "produced" else t["sold"]
    stated = t.given(f"{key}.per_year") * (t["open"] >= 1) + t.given(f"{key}.per_kg") * kg
    of_sales = t.given(f"{key}.share_of_sales") * _sales(t)
    return stated + of_sales if own.kind == "revenue" else -stated * t["escalation"] - of_sales


def lines_of(scenario: Scenario) -> dict[str, Line]:
    """The lines above and then the scenario's own, each of which goes by its name."""
    has = {"credits": scenario.economics.credits, "surplus": any(one.scenario.surplus for one in stages_of(scenario))}
    lines = {name: line for name, line in LINES.items() if has.get(name, True)}
    taken = {*LINES, *BEFORE_LINES, *AFTER_TAX, *(line.label for line in LINES.values())}
    for at, own in enumerate(scenario.economics.lines):
        name = own.name
        while name in taken:
            name += " (your own)"
        taken.add(name)
        group = "Other income" if own.kind == "revenue" else "Upkeep"
        lines[name] = Line(name, group, "profit", partial(_own, at), follows_price=True)
    return lines


def label_of_line(name: str) -> str:
    return LINES[name].label if name in LINES else name
