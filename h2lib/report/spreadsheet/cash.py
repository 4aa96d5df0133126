"""The cash flow as formulas. They restate `appraisal.accounts`, and a test recalculates them to keep the two alike."""

import numpy as np

from h2lib.economics import finance
from h2lib.economics.accounts import LITRES_PER_M3
from h2lib.economics.capital import key_for_type
from h2lib.economics.cash_flow import CashFlow
from h2lib.economics.policy import index_45v, policy
from h2lib.report.spreadsheet.book import CENTS, FACTOR, PERCENT, Style
from h2lib.report.spreadsheet.capital import component_cost
from h2lib.report.spreadsheet.inputs import Inputs
from h2lib.report.spreadsheet.yearly import Column

YEAR: Style = {"num_format": "0"}
_DEDUCTIBLE = "SUM({premium}:{interest})"  # The lines between these two are taxed.


def simulated_columns(flow: CashFlow) -> dict[str, Column]:
    """What the simulation found in each year."""
    accounts = flow.accounts
    yearly, credit = accounts.yearly, accounts.credit_per_kg() * index_45v(accounts.calendar_year, 0)
    return {
        "calendar": Column("Year", None, accounts.calendar_year, YEAR),
        "open": Column("Year of operation", None, accounts.operating_year, YEAR),
        "made": Column("Produced, kg", None, accounts.produced_kg),
        "sold": Column("Dispensed, kg", None, accounts.dispensed_kg),
        "power_bill": Column("Electricity, less sales", None, accounts.from_building(yearly.electricity)),
        "start_bill": Column("Electrolyser starts", None, accounts.from_building(yearly.starts)),
        "trailer_bill": Column("Trailer deliveries", None, accounts.from_building(yearly.deliveries)),
        "wear": Column("Rise in kWh/kg from wear", None, accounts.wear.extra_consumption, PERCENT),
        "new_stacks": Column("New stacks", None, accounts.wear.stacks_bought),
        "stack_left": Column(
            "Life left in the last new stack",
            None,
            accounts.wear.stack_left * (accounts.operating_year == accounts.years),
            PERCENT,
        ),
        "credit": Column("45V credit a kg, at the latest published index", None, credit, CENTS),
    }


def cash_columns(flow: CashFlow, inputs: Inputs) -> dict[str, Column]:
    """The columns of `flow.table`, on the scenario's basis."""
    formulas = {
        "year": "{calendar}",
        "h2_produced_kg": "{made}",
        "h2_dispensed_kg": "{sold}",
        **_income(inputs),
        **_costs(flow, inputs),
        **_financing(flow, inputs),
        "net": "SUM({sales}:{tax})",
        "cumulative": "{cumulative<}+{net}",
        "discounted": "{net}*{discount}",
        "stack_degradation": "{wear}",
    }
    styles, table = {"year": YEAR, "stack_degradation": PERCENT}, flow.table
    columns = {name: Column(name, formulas[name], table[name]) for name in table}
    return columns | {name: columns[name]._replace(style=style) for name, style in styles.items()}


def _income(inputs: Inputs) -> dict[str, str]:
    strike, premium = inputs("support.strike_per_kg"), inputs("support.premium_per_kg")
    in_contract, in_premium = (f"({{open}}<={inputs(f'support.{name}_years')})" for name in ("strike", "premium"))
    indexed_to = policy()["us_45v"]["inflation_factor"]["year"]
    return {
        "sales": "{sold}*selling_price",
        "contract": f"IF(ISNUMBER({strike}),{{sold}}*({strike}-selling_price)*{in_contract},0)",
        "tax_credit": f"{{made}}*{{credit}}*(1+{inputs('inflation')})^MAX({{calendar}}-{indexed_to},0)/{{index}}",
        "premium": f"{{made}}*{premium}*{in_premium}/{{index}}",
    }


def _costs(flow: CashFlow, inputs: Inputs) -> dict[str, str]:
    scenario, is_open = flow.scenario, "({open}>=1)"
    building = f"({{open}}<1)/{flow.accounts.opening}"
    stack = f"{component_cost('electrolyser')}*{inputs.if_set(key_for_type(scenario, 'stack.cost_share'), '0')}"
    dated = "+".join(
        f"{component_cost(entry.component)}*{inputs(f'replacements.{place}.cost_share')}"
        f"*({{open}}={inputs(f'replacements.{place}.year')})"
        for place, entry in enumerate(scenario.economics.replacements)
    )
    rising = {
        "electricity": "{power_bill}",
        "upkeep": f"upkeep_total*{is_open}",
        "labour": f"{inputs('labour_per_year')}*{is_open}",
        "service": f"({inputs('service_per_year')}*{is_open}+{inputs('service_per_kg')}*{{sold}})",
        "water": f"{{made}}*{inputs('lifetime.water_l_per_kg')}/{LITRES_PER_M3}*{inputs('lifetime.water_per_m3')}",
        "starts": "{start_bill}",
        "deliveries": "{trailer_bill}",
        "stacks": f"{stack}*{{new_stacks}}",
        "replacements": f"({dated or 0})",
    }
    left = f"capital_total*{inputs('lifetime.salvage')}*({{open}}={flow.accounts.years})+{stack}*{{stack_left}}"
    return {
        "capital": f"-capital_total*{building}",
        "grants": f"grants_total*{building}",
        **{name: f"-{cost}*{{escalation}}" for name, cost in rising.items()},
        "salvage": f"({left})*{{escalation}}",
    }


def _term(flow: CashFlow, inputs: Inputs, key: str) -> str:
    """A number of years that may be left empty for the years of operation."""
    return f"IF(ISNUMBER({inputs(key)}),{inputs(key)},{flow.accounts.years})"


def _financing(flow: CashFlow, inputs: Inputs) -> dict[str, str]:
    rate, term = inputs("debt.interest_rate"), f"MIN({_term(flow, inputs, 'debt.years')},{flow.accounts.years})"
    principal = f"PPMT({rate},{{open}},{term},SUMPRODUCT({{loan:}},{{index:}}))"
    invested = "-SUMPRODUCT({capital:}+{grants:},{index:})"
    return {
        "loan": f"-({{capital}}+{{grants}})*{inputs('debt.capital_share')}",
        "interest": f"-{{owed<}}*{rate}/{{index}}",
        "repayment": f"IF(AND({{open}}>=1,{{open}}<={term}),{principal},0)/{{index}}",
        "depreciation": f"{invested}*({{written_off}}-{{written_off<}})/{{index}}",
        "tax": f"-{inputs('tax.rate')}*({{taxed}}-{{taxed<}})/{{index}}",
    }


def working_columns(flow: CashFlow, inputs: Inputs) -> dict[str, Column]:
    """What the cash flow's formulas rest on. Sums of money here are in money of the day."""
    accounts, terms, table = flow.accounts, flow.scenario.economics, flow.table
    elapsed, since = np.arange(len(table)), f"({{open}}+{accounts.opening - 1})"
    of_the_day = table.mul(accounts.index, axis=0)
    costs = (of_the_day.loc[:, "premium":"interest"].sum(axis=1) - of_the_day["depreciation"]).cumsum()
    revenue = (of_the_day["sales"] + of_the_day["contract"]).cumsum()
    profit = (costs + revenue).to_numpy()
    macrs = ",".join(f"{share:.4f}" for share in np.cumsum(finance.MACRS_SHARES))
    by_law = f"CHOOSE(MIN({{open}},{len(finance.MACRS_SHARES)}),{macrs})"
    evenly = f"MIN({{open}}/{_term(flow, inputs, 'tax.depreciation_years')},1)"
    net, total = table["net"].to_numpy(), table["cumulative"].to_numpy()
    turns = np.append((total[:-1] < 0) & (total[1:] >= 0), False)
    return {
        "working_year": Column("Year", "{calendar}", accounts.calendar_year, YEAR),
        "index": Column(
            "To money of the day",
            f'(1+{inputs("inflation")}*({inputs("lifetime.basis")}="real"))^{since}',
            accounts.index,
            FACTOR,
        ),
        "escalation": Column(
            "Rise in costs",
            f"(1+{inputs('lifetime.escalation')})^{since}",
            (1 + terms.lifetime.escalation) ** elapsed,
            FACTOR,
        ),
        "discount": Column(
            "Discount factor", f"(1+discount_rate)^-{since}", (1.0 + flow.discount_rate) ** -elapsed, FACTOR
        ),
        "owed": Column(
            "Loan owed", "{owed<}+({loan}+{repayment})*{index}", (of_the_day["loan"] + of_the_day["repayment"]).cumsum()
        ),
        "written_off": Column(
            "Capital written off so far",
            f'IF({{open}}<1,0,IF({{open}}={accounts.years},1,IF({inputs("tax.depreciation")}="macrs",{by_law},{evenly})))',
            np.cumsum(accounts.depreciation_shares()),
            PERCENT,
        ),
        "before_sales": Column(
            "Profit so far, before sales", f"{{before_sales<}}+({_DEDUCTIBLE}-{{depreciation}})*{{index}}", costs
        ),
        "revenue": Column("Sales so far", "{revenue<}+({sales}+{contract})*{index}", revenue),
        "taxed": Column(
            "Profit taxed so far",
            f'IF({inputs("tax.losses")}="offset",{{before_sales}}+{{revenue}},MAX({{taxed<}},{{before_sales}}+{{revenue}}))',
            profit if terms.tax.losses == "offset" else np.cumsum(finance.after_losses(np.diff(profit, prepend=0))),
        ),
        "turning": Column(
            "Years until the running total turns positive",
            f"IF(AND({{cumulative}}<0,{{cumulative>}}>=0,{{net>}}>0),{since}-{{cumulative}}/{{net>}},0)",
            np.where(turns, elapsed - total / np.where(turns, np.roll(net, -1), 1), 0),
            CENTS,
        ),
        "value_so_far": Column(
            "Discounted running total", "{value_so_far<}+{discounted}", table["discounted"].cumsum()
        ),
    }
