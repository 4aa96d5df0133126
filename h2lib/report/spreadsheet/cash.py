"""The cash flow as formulas. Each line writes its own; the loan and the tax are worked out here, beside them."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from h2lib.economics import finance
from h2lib.economics.cash_flow import CashFlow
from h2lib.economics.cover import NOT_EARNED, cash_and_service
from h2lib.economics.credits import name_of, scheme_of
from h2lib.economics.lines import LINES, of_stage
from h2lib.economics.paths import diesel_share
from h2lib.report.spreadsheet.book import CENTS, FACTOR, PERCENT, WHOLE, Style
from h2lib.report.spreadsheet.formulas import cells_of
from h2lib.report.spreadsheet.inputs import Inputs
from h2lib.report.spreadsheet.yearly import Column

YEAR: Style = {"num_format": "0"}
_SIMULATED: dict[str, tuple[str, Style]] = {
    "calendar": ("Year", YEAR),
    "open": ("Year of operation", YEAR),
    "made": ("Produced, kg", WHOLE),
    "sold": ("Dispensed, kg", WHOLE),
    "power_bill": ("Electricity, less sales", WHOLE),
    "contract_bill": ("Of that, at a contract's price", WHOLE),
    "start_bill": ("Electrolyser starts", WHOLE),
    "trailer_bill": ("Trailer deliveries", WHOLE),
    "surplus_sales": ("Surplus hydrogen sold", WHOLE),
    "fleet_prices": ("Fleets' own prices, spread over every kg", CENTS),
    "open_share": ("Share of the selling price that a mean kg earns", PERCENT),
    "wear": ("Rise in kWh/kg from wear", PERCENT),
    "credit": ("45V credit a kg, at the latest published index", CENTS),
}
_RENEWED: dict[str, tuple[str, Style]] = {
    "new_stacks": ("New stacks", CENTS),
    "stack_left": ("Life left in the last new stack", PERCENT),
    "new_cells": ("New battery cells", CENTS),
    "cells_left": ("Life left in the last new cells", PERCENT),
}


def _whose(flow: CashFlow, at: int) -> str:
    return f", of what is added for year {flow.accounts.stages[at].year}" if at else ""


def simulated_columns(flow: CashFlow) -> dict[str, Column]:
    """What the simulation found in each year."""
    figures = flow.accounts.figures
    titles = _SIMULATED | {
        of_stage(name, at): (title + _whose(flow, at), style)
        for at in range(len(flow.accounts.stages))
        for name, (title, style) in _RENEWED.items()
    }
    for at, claim in enumerate(flow.accounts.claims):
        name = f"Fuel credit {at + 1}, {name_of(claim.credit)}"
        titles[f"qualifying_{at}"] = f"{name}: share that qualifies", PERCENT
        titles[f"units_{at}"] = f"{name}: {scheme_of(claim.credit)['unit']}s a kg", {"num_format": "0.00000"}
    return {name: Column(title, None, figures[name], style) for name, (title, style) in titles.items()}


def _references(flow: CashFlow) -> dict[str, str]:
    """What each line is called in a formula. A user's own name may hold any character, so it cannot serve."""
    return {name: name if name in LINES else f"line_{at}" for at, name in enumerate(flow.lines)}


def sum_of(flow: CashFlow, inputs: Inputs, names: Iterable[str], price: str | None = None) -> str:
    """The formula for a year's sum of some lines: as they stand, or at another selling price."""
    references, declared = _references(flow), flow.accounts.declared
    return "+".join(
        f"({declared[name].over(cells_of(inputs, price))})"
        if price and declared[name].follows_price
        else f"{{{references[name]}}}"
        for name in names
    )


def cash_columns(flow: CashFlow, inputs: Inputs) -> dict[str, Column]:
    """The columns of `flow.table`, on the scenario's basis."""
    accounts, table, references = flow.accounts, flow.table, _references(flow)
    written_off = "+".join(
        f"SUMPRODUCT({{invested_{at}:}},{{index:}})*({{written_off_{at}}}-{{written_off_{at}<}})"
        for at in range(len(accounts.stages))
    )
    formulas = {
        "year": "{calendar}",
        "h2_produced_kg": "{made}",
        "h2_dispensed_kg": "{sold}",
        **{name: str(line.over(cells_of(inputs))) for name, line in accounts.declared.items()},
        "net": sum_of(flow, inputs, flow.lines),
        "cumulative": "{cumulative<}+{net}",
        "discounted": "{net}*{discount}",
        "depreciation": f"({written_off})/{{index}}",
        "stack_degradation": "{wear}",
    }
    styles = {"year": YEAR, "stack_degradation": PERCENT}
    return {
        references.get(name, name): Column(name, formulas[name], table[name], styles.get(name, WHOLE)) for name in table
    }


def _term(flow: CashFlow, inputs: Inputs, key: str) -> str:
    """A number of years that may be left empty for the years of operation."""
    return f"IF(ISNUMBER({inputs(key)}),{inputs(key)},{flow.accounts.years})"


def _path_columns(flow: CashFlow, inputs: Inputs) -> dict[str, Column]:
    """The factor on each price. Its points are live inputs, and their years are fixed."""
    scenario, formulas = flow.scenario, {}
    for name, points in scenario.economics.paths:
        cells = [(year, inputs(f"paths.{name}.{year}")) for year, _ in points]
        rises = (
            f"+({to}-{at})*MEDIAN(0,1,({{calendar}}-{first})/{last - first})"
            for (first, at), (last, to) in pairwise(cells)
        )
        formulas[name] = (cells[0][1] if cells else "1") + "".join(rises)
    share = diesel_share(scenario, flow.operation.figures.get("fleets"))
    formulas["sales"] = f"IF(ISNUMBER({inputs('price_per_kg')}),{{selling_price_path}},1+{share!r}*({{diesel_path}}-1))"
    if flow.accounts.mix.priced_for == "mean":
        formulas["sales"] = "{selling_price_path}"
    return {
        f"{name}_path": Column(
            f"Factor on {name.replace('_', ' ')}", text, flow.accounts.figures[f"{name}_path"], FACTOR
        )
        for name, text in formulas.items()
    }


def _stage_columns(flow: CashFlow, inputs: Inputs, at: int) -> dict[str, Column]:
    """When what one stage buys is paid for, borrowed for, repaid and written off."""
    accounts, cells, whose = flow.accounts, cells_of(inputs)[at], _whose(flow, at)
    first, figure = accounts.stages[at].year, lambda name: accounts.figures[of_stage(name, at)]
    age, rate, share = cells["age"], inputs("debt.interest_rate"), inputs("debt.capital_share")
    term = f"MIN({_term(flow, inputs, 'debt.years')},{accounts.years - first + 1})"
    principal = f"-PPMT({rate},{age},{term},{share}*SUMPRODUCT({{invested_{at}:}},{{index:}}))"
    invested = (figure("capital_total") - figure("grants_total")) * figure("building")
    owed = np.cumsum(invested * accounts.index * flow.scenario.economics.debt.capital_share - figure("principal_due"))
    macrs = ",".join(f"{share:.4f}" for share in np.cumsum(finance.MACRS_SHARES))
    by_law = f"CHOOSE(MIN({age},{len(finance.MACRS_SHARES)}),{macrs})"
    evenly = f"MIN({age}/{_term(flow, inputs, 'tax.depreciation_years')},1)"
    so_far = f'IF({age}<1,0,IF({{open}}={accounts.years},1,IF({inputs("tax.depreciation")}="macrs",{by_law},{evenly})))'
    own = {
        "age": ("Years in use", f"{{open}}-{first - 1}", YEAR),
        "building": ("Share of the capital spent", f"({age}=0)*1" if at else f"({age}<1)/{accounts.opening}", PERCENT),
        "interest_due": ("Interest due", f"{{owed_{at}<}}*{rate}", WHOLE),
        "principal_due": ("Repayment due", f"IF(AND({age}>=1,{age}<={term}),{principal},0)", WHOLE),
    }
    spent = sum(-accounts.declared[name].amount(cells) for name in accounts.taxed_as("depreciated"))
    repaid = f"{{owed_{at}<}}+{{invested_{at}}}*{share}*{{index}}-{cells['principal_due']}"
    return {
        **{
            of_stage(name, at): Column(title + whose, text, figure(name), style)
            for name, (title, text, style) in own.items()
        },
        of_stage("in_force", at): Column(f"Stage {at + 1} is in force", None, figure("in_force"), YEAR),
        f"invested_{at}": Column(f"Invested, less grants{whose}", str(spent), invested),
        f"owed_{at}": Column(f"Loan owed{whose}", repaid, owed),
        f"written_off_{at}": Column(
            f"Capital written off so far{whose}", so_far, np.cumsum(accounts.depreciation_shares(first)), PERCENT
        ),
    }


def _lender_columns(flow: CashFlow, inputs: Inputs) -> dict[str, Column]:
    """The reserve for replacements, and the loan's cover."""
    accounts, lines, (cash, service) = flow.accounts, flow.lines, cash_and_service(flow.lines)
    year, due = accounts.operating_year, -(lines["stacks"] + lines["replacements"]) * accounts.index
    start = np.maximum(year - flow.scenario.economics.debt.reserve_years - 1, 0)
    paid_in = "SUMPRODUCT({saving:}*({saving_after:}<{open})*({open:}>={open}))"
    return {
        "renewals": Column("Replacements due", "-({stacks}+{replacements})*{index}", due),
        "saving_after": Column(
            "Saved for after year", f"MAX({{open}}-{inputs('debt.reserve_years')}-1,0)", start, YEAR
        ),
        "saving": Column(
            "Saved for them each year", "{renewals}/MAX({open}-{saving_after},1)", due / np.maximum(year - start, 1)
        ),
        "from_reserve": Column("Taken from the reserve", f"{{renewals}}-{paid_in}", accounts.figures["from_reserve"]),
        "for_debt": Column(
            "Cash for the loan, on the scenario's basis",
            sum_of(flow, inputs, (name for name in lines if name not in NOT_EARNED)),
            cash,
        ),
        "debt_service": Column("Its payments, on that basis", "-({interest}+{repayment})*({repayment}<0)", service),
        "dscr": Column(
            "Loan cover (DSCR), or 0 with no repayment",
            "IF({debt_service}>0,{for_debt}/{debt_service},0)",
            np.nan_to_num(flow.cover),
            CENTS,
        ),
        "lowest_so_far": Column(
            "Lowest cover so far",
            "IF({debt_service}>0,IF({repaid_so_far<}>0,MIN({lowest_so_far<},{dscr}),{dscr}),{lowest_so_far<})",
            np.nan_to_num(np.fmin.accumulate(flow.cover)),
            CENTS,
        ),
        "repaid_so_far": Column(
            "Years of repayment so far", "{repaid_so_far<}+({debt_service}>0)", np.cumsum(service > 0), YEAR
        ),
    }


def working_columns(flow: CashFlow, inputs: Inputs) -> dict[str, Column]:
    """What the cash flow's formulas rest on. Sums of money here are in money of the day."""
    accounts, table = flow.accounts, flow.table
    elapsed, since = np.arange(len(table)), f"({{open}}+{accounts.opening - 1})"
    of_the_day = table.mul(accounts.index, axis=0)
    taxed = accounts.taxed_as("profit")
    profit = (of_the_day[taxed].sum(axis=1) - of_the_day["depreciation"]).cumsum()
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
            accounts.figures["escalation"],
            FACTOR,
        ),
        "discount": Column(
            "Discount factor", f"(1+discount_rate)^-{since}", (1.0 + flow.discount_rate) ** -elapsed, FACTOR
        ),
        **_path_columns(flow, inputs),
        **{
            name: column
            for at in range(len(accounts.stages))
            for name, column in _stage_columns(flow, inputs, at).items()
        },
        **_lender_columns(flow, inputs),
        "profit": Column(
            "Profit so far", f"{{profit<}}+({sum_of(flow, inputs, taxed)}-{{depreciation}})*{{index}}", profit
        ),
        "taxed": Column(
            "Profit taxed so far",
            f'IF({inputs("tax.losses")}="offset",{{profit}},MAX({{taxed<}},{{profit}}))',
            np.cumsum(accounts.taxable(flow.price_per_kg)),
        ),
        "taxable": Column("Profit taxed in the year", "{taxed}-{taxed<}", accounts.taxable(flow.price_per_kg)),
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
