"""The levelised cost of hydrogen by the annuity method. Nistor et al. (2016), Eqs. 10 to 14."""

from collections.abc import Iterable, Mapping
from typing import Any

from h2lib.economics.annuity import capital_recovery_factor, nominal_discount_rate, years_to_repay
from h2lib.economics.bill import ELECTRICITY_ITEMS
from h2lib.economics.capital import WORKS, Purchase, for_type, installation_share, purchases
from h2lib.economics.fuels import Fleets, fuel_figures
from h2lib.scenario import Scenario

_GROUPS = {
    **dict.fromkeys((*ELECTRICITY_ITEMS, "stock"), "Electricity"),
    **dict.fromkeys(("fixed_costs", "labour", "service", "starts"), "Upkeep"),
    "deliveries": "Deliveries",
    "surplus": "Other income",
}


def cost_group(item: str) -> str:
    """Whether a part of the cost per kilogram is Electricity, Deliveries, Upkeep, Capital or Other income."""
    return _GROUPS.get(item, "Capital")


def capital_costs(scenario: Scenario, bought: Iterable[Purchase] | None = None) -> dict[str, float]:
    """What each component costs to buy, before any subsidy. Boosters count among the compressors.

    It is for the station as it opens, unless `bought` lists what a later stage adds.
    """
    costs: dict[str, float] = {}
    for purchase in purchases(scenario) if bought is None else bought:
        costs[purchase.component] = costs.get(purchase.component, 0.0) + purchase.cost
    costs["installation"] = sum(cost * installation_share(scenario, name) for name, cost in costs.items())
    costs["contingency"] = sum(costs.values()) * scenario.economics.contingency
    return {name: cost for name, cost in costs.items() if cost}


def grant_share(scenario: Scenario, component: str) -> float:
    own = getattr(scenario.economics.grants, component)
    return scenario.economics.capital_subsidy if own is None else float(own)


def grants(scenario: Scenario, capital: Mapping[str, float]) -> dict[str, float]:
    """What grants pay of each component's capital."""
    return {name: cost * grant_share(scenario, name) for name, cost in capital.items()}


def upkeep_share(scenario: Scenario, component: str) -> float:
    """A year's upkeep, insurance and tax, as a share of a component's capital."""
    if component in WORKS:
        return 0.0
    terms = scenario.economics
    own = for_type(scenario, getattr(terms.upkeep, component), f"upkeep.{component}")
    return terms.operation + terms.maintenance + terms.insurance + terms.property_tax + own


def yearly_fixed_costs(scenario: Scenario, capital: Mapping[str, float]) -> dict[str, float]:
    """Each component's upkeep, insurance and tax. A grant pays for equipment, not for these, so it is ignored."""
    return {name: cost * upkeep_share(scenario, name) for name, cost in capital.items() if name not in WORKS}


def discount_rate(scenario: Scenario) -> float:
    """The rate that suits the scenario's basis: money of today is not discounted for inflation as well."""
    terms = scenario.economics
    return nominal_discount_rate(terms.real_discount_rate, terms.inflation * (terms.lifetime.basis == "nominal"))


def lasting_kg(figures: Mapping[str, Any], flow: str = "dispensed") -> float:
    """A period's kilograms without the help of starting stock. Runs that release 0.1.0 kept have only their own."""
    return float(figures.get(f"lasting_{flow}_kg", figures[f"h2_{flow}_kg"]))


def stock_costs(figures: Mapping[str, Any]) -> tuple[float, float]:
    """The cost of a change in stock: the part that goes with electricity, and the part that goes with deliveries."""
    bought = figures.get("stock_cost_in_deliveries", 0.0)
    return figures.get("stock_cost", 0.0) - bought, bought


def run_costs(
    scenario: Scenario, bill: Mapping[str, float], figures: Mapping[str, Any], years: float
) -> dict[str, Any]:
    """The money in a run's summary: that of a period which could be repeated for ever."""
    made, bought = stock_costs(figures)
    with_stock = {**bill, "deliveries": bill["deliveries"] + bought, "stock": made}
    return cost_figures(scenario, with_stock, lasting_kg(figures), years, figures.get("fleets"))


def cost_figures(
    scenario: Scenario, bill: Mapping[str, float], dispensed_kg: float, years: float, fleets: Fleets | None = None
) -> dict[str, Any]:
    """The cost of a kilogram, from a period's bill, its kilograms and its length."""
    terms, rate = scenario.economics, discount_rate(scenario)
    crf = capital_recovery_factor(rate, terms.payback_years)
    capital = capital_costs(scenario)
    total = float(sum(capital.values()))
    granted = grants(scenario, capital)
    subsidy = float(sum(granted.values()))
    running = {
        "fixed_costs": sum(yearly_fixed_costs(scenario, capital).values()) * years,
        "labour": terms.labour_per_year * years,
        "service": terms.service_per_year * years + terms.service_per_kg * dispensed_kg,
        **bill,
    }
    items = {name: (cost - granted[name]) * crf * years for name, cost in capital.items()}
    items |= {name: cost for name, cost in running.items() if cost}
    fuel = fuel_figures(scenario, fleets)
    parity_years = None
    if fuel["petrol_equivalent_per_kg"] and dispensed_kg:
        margin = fuel["petrol_equivalent_per_kg"] * dispensed_kg - sum(running.values())
        parity_years = years_to_repay(total - subsidy, margin / years, rate)
    return {
        "lcoh_per_kg": sum(items.values()) / dispensed_kg if dispensed_kg else None,
        "lcoh_components_per_kg": {name: cost / dispensed_kg for name, cost in items.items()} if dispensed_kg else {},
        **fuel,
        "parity_payback_years": parity_years,
        "basis": terms.lifetime.basis,
        "discount_rate": rate,
        "crf": crf,
        "capital_cost": total,
        "subsidy": subsidy,
        "electricity_cost": sum(bill.get(item, 0.0) for item in ELECTRICITY_ITEMS),
    }
