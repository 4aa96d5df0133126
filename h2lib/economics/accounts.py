"""A station's accounts over its life, in money of the day, at any selling price."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from h2lib.base.errors import InputError
from h2lib.economics import finance
from h2lib.economics.annuity import nominal_discount_rate
from h2lib.economics.capital import additions, for_type
from h2lib.economics.credits import claims
from h2lib.economics.customers import mix_of
from h2lib.economics.levelised import capital_costs, grants, yearly_fixed_costs
from h2lib.economics.lines import Amount, fuel_credit, lines_of, of_stage
from h2lib.economics.paths import path_factors
from h2lib.economics.policy import index_45v, opening_year, policy
from h2lib.economics.totals import Operation
from h2lib.economics.years import Years, years_of
from h2lib.physics.constants import Array
from h2lib.scenario import Scenario
from h2lib.scenario.keys import value_at
from h2lib.scenario.stages import stage_by_year, stages_of


@dataclass
class _Numbers:
    """The `Terms` from which a line works out its values."""

    scenario: Scenario
    before: Scenario | None
    figures: dict[str, Amount]
    capital: dict[str, float]
    at: int = 0
    price: float = 0.0

    def __getitem__(self, name: str) -> Amount:
        return self.figures[of_stage(name, self.at)]

    def given(self, key: str) -> Amount:
        return value_at(self.scenario, f"economics.{key}") or 0

    def has(self, key: str) -> Amount:
        return int(value_at(self.scenario, f"economics.{key}") is not None)

    def cost_of(self, component: str) -> Amount:
        return self.capital.get(component, 0.0)


class Accounts:
    """Each line has one entry a year, from the first year of construction. Money that comes in is positive."""

    def __init__(self, scenario: Scenario, operation: Operation, yearly: Years | None = None) -> None:
        self.scenario, self.operation = scenario, operation
        self.yearly = yearly or years_of(scenario, operation)
        terms, life = scenario.economics, scenario.economics.lifetime
        for_type(scenario, terms.stack.cost_share, "stack.cost_share")  # Refuses a list that lacks this type.
        self.years = terms.operating_years
        self.opening = life.construction_years  # The position of the first year of operation.
        self._elapsed = np.arange(self.opening + self.years)
        self.operating_year = self._elapsed - self.opening + 1
        self.calendar_year = opening_year(scenario) + self.operating_year - 1
        self.nominal_rate = nominal_discount_rate(terms.real_discount_rate, terms.inflation)
        # What turns a figure on the scenario's basis into money of the day.
        self.index = (1.0 + terms.inflation * (life.basis == "real")) ** self._elapsed
        self.produced_kg = self.from_building(self.yearly.produced_kg)
        self.dispensed_kg = self.from_building(self.yearly.dispensed_kg)
        self.stages = stages_of(scenario)
        self.bought = [capital_costs(stage.scenario, additions(stage)) for stage in self.stages]
        self.capital_cost = float(sum(sum(costs.values()) for costs in self.bought))  # Of every stage.
        fleets = operation.figures.get("fleets")
        self.claims = claims(scenario, self.calendar_year[self.opening :], self.yearly.qualifying, fleets)
        self.declared = lines_of(scenario)
        self.mix = mix_of(self.yearly.dispensed_kg, self.yearly.priced_share, self.yearly.priced_per_kg)
        self.figures = self._figures()
        self._terms = [
            _Numbers(stage.scenario, stage.before, self.figures, costs, at)
            for at, (stage, costs) in enumerate(zip(self.stages, self.bought, strict=True))
        ]
        self.depreciation = np.sum([self._add_stage(at) for at in range(len(self.stages))], axis=0)
        renewals = -self._line("stacks") - self._line("replacements")
        self.figures["from_reserve"] = finance.from_reserve(renewals, self.opening, terms.debt.reserve_years)
        # Every line but tax is what it would be if hydrogen were given away, plus so much for each unit of its price.
        self._unsold = {name: self._line(name) for name in self.declared if name != "tax"}
        following = [name for name, line in self.declared.items() if line.follows_price]
        self._by_price = {name: self._line(name, price=1.0) - self._unsold[name] for name in following}
        self._sums = {contract: self._cash_and_profit(contract) for contract in (True, False)}

    def _figures(self) -> dict[str, Amount]:
        """What lines are worked out from. The spreadsheet has a column or a cell of the same name for each."""
        yearly, scenario = self.yearly, self.scenario
        paths = path_factors(scenario, self.calendar_year, self.operation.figures.get("fleets"))
        return {
            "calendar": self.calendar_year,
            "open": self.operating_year,
            "made": self.produced_kg,
            "sold": self.dispensed_kg,
            "power_bill": self.from_building(yearly.electricity),
            "contract_bill": self.from_building(yearly.contracted),
            "start_bill": self.from_building(yearly.starts),
            "trailer_bill": self.from_building(yearly.deliveries),
            "surplus_sales": self.from_building(yearly.surplus),
            "fleet_prices": self.from_building(self.mix.fixed_per_kg),
            "open_share": self.from_building(self.mix.open_share),
            "wear": self.from_building(yearly.stacks.decline),
            "credit": self.credit_per_kg() * index_45v(self.calendar_year, 0),
            **{f"qualifying_{at}": self.from_building(claim.share) for at, claim in enumerate(self.claims)},
            **{f"units_{at}": self.from_building(claim.units_per_kg) for at, claim in enumerate(self.claims)},
            **paths,
            **({"sales_path": paths["selling_price_path"]} if self.mix.priced_for == "mean" else {}),
            "index": self.index,
            "escalation": (1.0 + scenario.economics.lifetime.escalation) ** self._elapsed,
        }

    def _add_stage(self, at: int) -> Array:
        """Add the figures of what one stage buys, and of its loan. Returns its depreciation."""
        (first, scenario, _), costs, terms = self.stages[at], self.bought[at], self._terms[at]
        stacks, cells = self.yearly.stacks.by_stage[at], self.yearly.battery.by_stage[at]
        age, is_last, debt = self.operating_year - first + 1, self.operating_year == self.years, scenario.economics.debt
        own = {
            "age": age,
            "in_force": np.append(np.zeros(self.opening), stage_by_year(self.scenario)) == at,
            "building": (age == 0) * 1.0 if at else (age < 1) / self.opening,
            "capital_total": sum(costs.values()),
            "grants_total": sum(grants(scenario, costs).values()),
            "upkeep_total": sum(yearly_fixed_costs(scenario, costs).values()),
            "new_stacks": self.from_building(stacks.bought),
            "stack_left": stacks.left * is_last,
            "new_cells": self.from_building(cells.bought),
            "cells_left": cells.left * is_last,
        }
        self.figures |= {of_stage(name, at): figure for name, figure in own.items()}
        term = min(debt.years or self.years, self.years - first + 1)
        drawn = self.declared["loan"].amount(terms) * self.index
        interest, principal = finance.loan_payments(drawn, self.opening + first - 1, term, debt.interest_rate)
        self.figures |= {of_stage("interest_due", at): interest, of_stage("principal_due", at): principal}
        invested = -sum(self.declared[name].amount(terms) for name in self.taxed_as("depreciated")) @ self.index
        return np.asarray(invested * self.depreciation_shares(first))

    def _line(self, name: str, price: float = 0.0) -> Array:
        return np.asarray(self.declared[name].over([replace(t, price=price) for t in self._terms]) * self.index)

    def earned_by(self, at: int) -> Array:
        """What one of the fuel credits brings in each year, on the scenario's basis."""
        return np.asarray(fuel_credit(at, self._terms[0]))

    def in_group(self, group: str) -> list[str]:
        return [name for name, line in self.declared.items() if line.group == group]

    def taxed_as(self, treatment: str) -> list[str]:
        return [name for name, line in self.declared.items() if line.tax == treatment]

    def total(self, names: Iterable[str]) -> Array:
        """The sum of some lines, before tax and before anything is sold."""
        return np.asarray(sum((self._unsold[name] for name in names), np.zeros(len(self.index))))

    def by_price(self, names: Iterable[str]) -> Array:
        """What each unit of the selling price adds to the sum of some lines."""
        return np.asarray(sum((self._by_price.get(name, 0) for name in names), np.zeros(len(self.index))))

    def _cash_and_profit(self, contract: bool) -> tuple[Array, Array]:
        """Each has a row for a price of nothing, and one for what each unit of the price adds."""
        names = [name for name in self._unsold if contract or name != "contract"]
        taxed = [name for name in names if self.declared[name].tax == "profit"]
        fixed, share = self._price_terms(contract)
        cash, profit = (
            np.array([self.total(among) + self.by_price(among) * fixed, self.by_price(among) * share])
            for among in (names, taxed)
        )
        profit[0] -= self.depreciation
        return cash, profit

    def _price_terms(self, contract: bool) -> tuple[Amount, Amount]:
        """The mean price of a kilogram in each year is the first, plus the second times the selling price."""
        if not contract:
            return 0.0, 1.0
        figures = self.figures
        return figures["fleet_prices"] * figures["selling_price_path"], figures["open_share"] * figures["sales_path"]

    def taxable(self, price_per_kg: float, *, contract: bool = True) -> Array:
        """The profit on which tax falls in each year."""
        profit: Array = np.dot((1.0, price_per_kg), self._sums[contract][1])
        return profit if self.scenario.economics.tax.losses == "offset" else finance.after_losses(profit)

    def _tax(self, price_per_kg: float, contract: bool) -> Array:
        figures = {"index": self.index, "taxable": self.taxable(price_per_kg, contract=contract)}
        return np.asarray(self.declared["tax"].amount(_Numbers(self.scenario, None, figures, {})) * self.index)

    def lines(self, price_per_kg: float, *, contract: bool = True) -> dict[str, Array]:
        """Every line. Without `contract`, every kilogram earns just that price, whoever buys it and when."""
        fixed, share = self._price_terms(contract)
        price = fixed + price_per_kg * share
        lines = {name: line + price * self._by_price.get(name, 0) for name, line in self._unsold.items()}
        lines |= {"tax": self._tax(price_per_kg, contract), "contract": lines["contract"] * contract}
        return {name: lines[name] for name in self.declared}

    def npv(self, price_per_kg: float, *, contract: bool = True) -> float:
        cash = np.dot((1.0, price_per_kg), self._sums[contract][0])
        return self.present_value(cash + self._tax(price_per_kg, contract))

    def present_value(self, line: Array) -> float:
        return finance.present_value(line, self.nominal_rate)

    def from_building(self, yearly: Array) -> Array:
        """Figures for the years of operation, with nothing in the years before."""
        return np.append(np.zeros(self.opening), yearly)

    def within(self, years: int) -> Array:
        """1 in the first years of operation, and 0 in the rest."""
        return ((self.operating_year >= 1) & (self.operating_year <= years)).astype(float)

    def depreciation_shares(self, first_year: int) -> Array:
        tax = self.scenario.economics.tax
        years = tax.depreciation_years or self.years
        shares = np.array(finance.MACRS_SHARES) if tax.depreciation == "macrs" else np.full(years, 1 / years)
        return finance.written_off(shares, self.opening + first_year - 1, len(self._elapsed))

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
