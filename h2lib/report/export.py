"""Results as a workbook or as CSV, in which text stays text and never becomes a formula."""

from typing import Any

import pandas as pd

from h2lib import __version__
from h2lib.economics.carbon import footprint
from h2lib.economics.cash_flow import CashFlow
from h2lib.economics.result import Result
from h2lib.invest.lifetime import cash_flow
from h2lib.report.spreadsheet import break_even, cash
from h2lib.report.spreadsheet.book import FORMULA_STARTS, PLAIN, Book, Formula
from h2lib.report.spreadsheet.capital import write_capital
from h2lib.report.spreadsheet.inputs import Inputs, flat
from h2lib.report.spreadsheet.ledger import finished_with, ledger_parts
from h2lib.report.spreadsheet.results import Figure, live_figures, write_results
from h2lib.report.spreadsheet.yearly import Yearly

WORKBOOK_FORMAT = 3  # Format 1 had four of these sheets, with values where there are now formulas.
_SHEETS = ("Results", "Inputs", "Capital", "Cash flow", "Simulated", "Workings")


def to_csv(table: pd.DataFrame) -> str:
    """A table as CSV. Text that a spreadsheet would run gets an apostrophe before it; numbers are left alone."""
    safe = table.rename(columns=_inert).apply(
        lambda column: column if pd.api.types.is_numeric_dtype(column) else column.map(_inert)
    )
    # Both line-ending characters are in the terminator, so a cell that holds either is quoted.
    return str(safe.to_csv(index=False, lineterminator="\r\n"))


def _inert(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    # A spreadsheet set to split on semicolons or tabs starts a new cell after one, whatever the quotes.
    for separator in ";\t\r\n":
        value = separator.join(
            f"'{part}" if part.lstrip(' "').startswith(FORMULA_STARTS) else part for part in value.split(separator)
        )
    return value


def to_xlsx(result: Result, flow: CashFlow | None = None) -> bytes:
    """A workbook whose cash flow is live formulas on named inputs, with the summary and the ledger.

    `flow` is a cash flow to take in place of the result's own, such as the quick one.
    """
    flow, ledger = flow or cash_flow(result), ledger_parts(result.steps)
    solved = [break_even.SHEET, *[break_even.BEFORE_CREDITS] * bool(flow.accounts.claims)]
    book, inputs = Book([*_SHEETS, *solved, "Summary", *ledger]), Inputs(result.scenario)
    write_capital(book, inputs)
    working = cash.working_columns(flow, inputs)
    trials = [break_even.break_even(flow, inputs, working, sheet) for sheet in solved]
    sheets = {
        "Cash flow": cash.cash_columns(flow, inputs),
        "Simulated": cash.simulated_columns(flow),
        "Workings": working,
        **{each.sheet: each.columns for each in trials},
    }
    yearly = Yearly(sheets, len(flow.accounts.calendar_year))
    yearly.write(book)
    for each in trials:
        each.write_prices(book, yearly)
    figures = live_figures(flow, inputs, yearly)
    write_results(book, flow, figures, yearly, flow.notices)
    inputs.write(book)
    _write_summary(book, result, flow, figures)
    return finished_with(book, ledger)


def _write_summary(book: Book, result: Result, flow: CashFlow, figures: dict[str, Figure]) -> None:
    parts = {
        "Workbook": {"format": WORKBOOK_FORMAT, "version": __version__},
        "Period": result.summary,
        "Lifetime": flow.summary,
        "Carbon": footprint(result).summary,
        "Data": result.conditions.origins,
    }
    live = {("Lifetime", key): figure.name for key, figure in figures.items() if flow.summary[key] is not None}
    rows = [
        (part, key, Formula(live[part, key], value), "Live")
        if (part, key) in live
        else (part, key, value, "As exported")
        for part, values in parts.items()
        for key, value in flat(values)
    ]
    book.table("Summary", {"Part": 12, "Key": 48, "Value": 28, "State": 14}, rows, (PLAIN, PLAIN, {"align": "left"}))
