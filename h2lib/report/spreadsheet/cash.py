"""The cash flow as formulas. Each line writes its own; the loan and the tax are worked out here, beside them."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from h2lib.economics import finance
from h2lib.economics.cash_flow import CashFlow
from h2lib.economics.lines import LINES
from h2lib.economics.paths import diesel_share
from h2lib.report.spreadsheet.book import CENTS, FACTOR, PERCENT, WHOLE, Style
from h2lib.report.spreadsheet.formulas import Cells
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
    "wear": ("Rise in kWh/kg from wear", PERCENT),
    "new_stacks": ("New stacks", CENTS),
    "stack_left": ("Life left in the last new stack", PERCENT),
    "new_cells": ("New battery cells", CENTS),
    "cells_left": ("Life left in the last new cells", PERCENT),
    "credit": ("45V credit a kg, at the latest published index", CENTS),
}


def simulated_columns(flow: CashFlow) -> dict[str, Column]:
    """What the simulation found in each year."""
    figures = flow.accounts.figures
    return {name: Column(title, None, figures[name], style) for name, (title, style) in _SIMULATED.items()}


def _references(flow: CashFlow) -> dict[str, str]:
    """What each line is called in a formula. A user's own name may hold any character, so it cannot serve."""
    return {name: name if name in LINES else f"line_{at}" for at, name in enumerate(flow.lines)}


def sum_of(flow: CashFlow, inputs: Inputs, names: Iterable[str], price: str | None = None) -> str:
    """The formula for a year's sum of some lines: as they stand, or at another selling price."""
    references, declared = _references(flow), flow.accounts.declared
    return "+".join(
        f"({declared[name].amount(Cells(inputs, price))})"
        if price and declared[name].follows_price
        else f"{{{references[name]}}}"
        for name in names
    )


def cash_columns(flow: CashFlow, inputs: Inputs) -> dict[str, Column]:
    """The columns of `flow.table`, on the scenario's basis."""
    accounts, table, references = flow.accounts, flow.table, _references(flow)
    invested = "+".join(f"{{{name}:}}" for name in accounts.taxed_as("depreciated"))
    formulas = {
        "year": "{calendar}",
        "h2_produced_kg": "{made}",
        "h2_dispensed_kg": "{sold}",
        **{name: str(line.amount(Cells(inputs))) for name, line in accounts.declared.items()},
        "net": sum_of(flow, inputs, flow.lines),
        "cumulative": "{cumulative<}+{net}",
        "discounted": "{net}*{discount}",
        "depreciation": f"-SUMPRODUCT({invested},{{index:}})*({{written_off}}-{{written_off<}})/{{index}}",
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
    return {
        f"{name}_path": Column(
            f"Factor on {name.replace('_', ' ')}", text, flow.accounts.figures[f"{name}_path"], FACTOR
        )
        for name, text in formulas.items()
    }


def working_columns(flow: CashFlow, inputs: Inputs) -> dict[str, Column]:
    """What the cash flow's formulas rest on. Sums of money here are in money of the day."""
    accounts, table = flow.accounts, flow.table
    elapsed, since = np.arange(len(table)), f"({{open}}+{accounts.opening - 1})"
    of_the_day = table.mul(accounts.index, axis=0)
    taxed = accounts.taxed_as("profit")
    profit = (of_the_day[taxed].sum(axis=1) - of_the_day["depreciation"]).cumsum()
    rate, term = inputs("debt.interest_rate"), f"MIN({_term(flow, inputs, 'debt.years')},{accounts.years})"
    principal = f"-PPMT({rate},{{open}},{term},SUMPRODUCT({{loan:}},{{index:}}))"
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
            accounts.figures["escalation"],
            FACTOR,
        ),
        "discount": Column(
            "Discount factor", f"(1+discount_rate)^-{since}", (1.0 + flow.discount_rate) ** -elapsed, FACTOR
        ),
        **_path_columns(flow, inputs),
        "building": Column(
            "Share of the capital spent", f"({{open}}<1)/{accounts.opening}", accounts.figures["building"], PERCENT
        ),
        "interest_due": Column("Interest due", f"{{owed<}}*{rate}", accounts.figures["interest_due"]),
        "principal_due": Column(
            "Repayment due", f"IF(AND({{open}}>=1,{{open}}<={term}),{principal},0)", accounts.figures["principal_due"]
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
