"""A station's accounts over its life, in money of the day, at any selling price."""

import numpy as np

from h2lib.base.errors import InputError
from h2lib.economics import finance
from h2lib.economics.annuity import nominal_discount_rate
from h2lib.economics.capital import for_type
from h2lib.economics.levelised import capital_costs, grants, yearly_fixed_costs
from h2lib.economics.policy import index_45v, policy
from h2lib.economics.totals import Operation
from h2lib.economics.wear import Wear
from h2lib.economics.years import Years, estimated_years
from h2lib.physics.constants import Array
from h2lib.scenario import Scenario

LITRES_PER_M3 = 1000


def opening_year(scenario: Scenario) -> int:
    """The 45V credit depends on the calendar, so a station that claims it does not open in its data's past year."""
    terms = scenario.economics
    earliest = int(str(policy()["checked"])[:4]) + terms.lifetime.construction_years if terms.support.us_45v else 0
    return terms.lifetime.first_year or max(scenario.time.start.year, int(earliest))


class Accounts:
    """Each line has one entry a year, from the first year of construction. Money that comes in is positive."""

    def __init__(self, scenario: Scenario, operation: Operation, yearly: Years | None = None) -> None:
        self.scenario, self.operation = scenario, operation
        self.yearly = yearly or estimated_years(scenario, operation)
        terms, life = scenario.economics, scenario.economics.lifetime
        self.years = terms.operating_years
        self.opening = life.construction_years  # The position of the first year of operation.
        self._elapsed = np.arange(self.opening + self.years)
        self.operating_year = self._elapsed - self.opening + 1
        self.calendar_year = opening_year(scenario) + self.operating_year - 1
        self.nominal_rate = nominal_discount_rate(terms.real_discount_rate, terms.inflation)
        # What turns a figure on the scenario's basis into money of the day.
        self.index = (1.0 + terms.inflation * (life.basis == "real")) ** self._elapsed
        self._cost_index = self.index * (1.0 + life.escalation) ** self._elapsed

        self.produced_kg = self.from_building(self.yearly.produced_kg)
        self.dispensed_kg = self.from_building(self.yearly.dispensed_kg)
        extra_consumption, stacks_bought, stack_left = self.yearly.wear
        self.wear = Wear(self.from_building(extra_consumption), self.from_building(stacks_bought), stack_left)
        self.capital = capital_costs(scenario)

        building = self._building()
        invested = -building["capital"] - building["grants"]
        self.depreciation = invested.sum() * self.depreciation_shares()
        loan = self._loan(invested)
        taxed = {"premium": self._premium(), **self._running(), **self._renewals(), "interest": loan.pop("interest")}
        self._lines = {**building, "tax_credit": self._credit_45v(), **taxed, **loan}
        self._profit_before_sales = sum(taxed.values()) - self.depreciation
        self._cash_before_sales = sum(self._lines.values())

    def lines(self, price_per_kg: float, *, contract: bool = True) -> dict[str, Array]:
        """Every line. Without `contract`, a contract for difference is left out."""
        sales, difference = self._revenue(price_per_kg, contract)
        return {"sales": sales, "contract": difference, **self._lines, "tax": self._tax(sales + difference)}

    def npv(self, price_per_kg: float, *, contract: bool = True) -> float:
        revenue = np.add(*self._revenue(price_per_kg, contract))
        return self.present_value(self._cash_before_sales + revenue + self._tax(revenue))

    def present_value(self, line: Array) -> float:
        return finance.present_value(line, self.nominal_rate)

    def from_building(self, yearly: Array) -> Array:
        """Figures for the years of operation, with nothing in the years before."""
        return np.append(np.zeros(self.opening), yearly)

    def within(self, years: int) -> Array:
        """1 in the first years of operation, and 0 in the rest."""
        return ((self.operating_year >= 1) & (self.operating_year <= years)).astype(float)

    def _revenue(self, price_per_kg: float, contract: bool) -> tuple[Array, Array]:
        support, sold = self.scenario.economics.support, self.dispensed_kg * self.index
        if not contract or support.strike_per_kg is None:
            return sold * price_per_kg, sold * 0
        return sold * price_per_kg, sold * (support.strike_per_kg - price_per_kg) * self.within(support.strike_years)

    def _tax(self, revenue: Array) -> Array:
        tax, profit = self.scenario.economics.tax, self._profit_before_sales + revenue
        return -tax.rate * (profit if tax.losses == "offset" else finance.after_losses(profit))

    def _building(self) -> dict[str, Array]:
        spread = (self.operating_year < 1) / self.opening * self.index
        granted = sum(grants(self.scenario, self.capital).values())
        return {"capital": -sum(self.capital.values()) * spread, "grants": granted * spread}

    def _running(self) -> dict[str, Array]:
        terms, life, is_open = self.scenario.economics, self.scenario.economics.lifetime, self.within(self.years)
        costs = {
            "electricity": self.from_building(self.yearly.electricity),
            "upkeep": sum(yearly_fixed_costs(self.scenario, self.capital).values()) * is_open,
            "labour": terms.labour_per_year * is_open,
            "service": terms.service_per_year * is_open + terms.service_per_kg * self.dispensed_kg,
            "water": self.produced_kg * life.water_l_per_kg / LITRES_PER_M3 * life.water_per_m3,
            "starts": self.from_building(self.yearly.starts),
            "deliveries": self.from_building(self.yearly.deliveries),
        }
        return {name: -cost * self._cost_index for name, cost in costs.items()}

    def _renewals(self) -> dict[str, Array]:
        terms, is_last = self.scenario.economics, self.operating_year == self.years
        stack = self.capital.get("electrolyser", 0) * for_type(
            self.scenario, terms.stack.cost_share, "stack.cost_share"
        )
        dated = sum(
            self.capital.get(entry.component, 0) * entry.cost_share * (self.operating_year == entry.year)
            for entry in terms.replacements
        )
        salvage = sum(self.capital.values()) * terms.lifetime.salvage + stack * self.wear.stack_left
        lines = {"stacks": -stack * self.wear.stacks_bought, "replacements": -dated, "salvage": salvage * is_last}
        return {name: line * self._cost_index for name, line in lines.items()}

    def _loan(self, invested: Array) -> dict[str, Array]:
        debt = self.scenario.economics.debt
        drawn, term = invested * debt.capital_share, min(debt.years or self.years, self.years)
        interest, principal = finance.loan_payments(drawn, self.opening, term, debt.interest_rate)
        return {"interest": -interest, "loan": drawn, "repayment": -principal}

    def depreciation_shares(self) -> Array:
        tax = self.scenario.economics.tax
        years = tax.depreciation_years or self.years
        shares = np.array(finance.MACRS_SHARES) if tax.depreciation == "macrs" else np.full(years, 1 / years)
        return finance.written_off(shares, self.opening, len(self._elapsed))

    def _premium(self) -> Array:
        support = self.scenario.economics.support
        return self.produced_kg * support.premium_per_kg * self.within(support.premium_years)

    def _credit_45v(self) -> Array:
        """The credit follows inflation, is not taxed, and is taken to be sold or paid out in full."""
        inflation = self.scenario.economics.inflation
        return self.produced_kg * self.credit_per_kg() * index_45v(self.calendar_year, inflation)

    def credit_per_kg(self) -> Array:
        """What 45V pays in each year, before indexing."""
        support, rule = self.scenario.economics.support, policy()["us_45v"]
        is_in_time = self.calendar_year[0] <= rule["last_construction_start"]
        if not (support.us_45v and is_in_time and self.produced_kg.any()):
            return np.zeros(len(self._elapsed))
        rate = 1.0 if self.scenario.currency == "USD" else support.usd_exchange_rate
        if rate is None:
            raise InputError(
                f"The 45V credit is in dollars. Set economics.support.usd_exchange_rate to the worth of 1 USD in "
                f"{self.scenario.currency}."
            )
        yearly, hourly = map(self.from_building, self.yearly.credit_usd_per_kg)
        per_kg = np.where(self.calendar_year >= rule["hourly_from"], hourly, yearly)
        if np.isnan(per_kg[self.produced_kg > 0]).any():
            raise InputError("The 45V credit depends on emissions. Set economics.carbon.grid_g_per_kwh or give a file.")
        return np.asarray(np.nan_to_num(per_kg) * rate * self.within(rule["years"]))
