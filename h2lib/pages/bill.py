"""The electricity bill, to set beside the supplier's own."""

from dataclasses import replace

import pandas as pd

from h2lib import charts, tables
from h2lib.base.wording import quantity
from h2lib.economics.result import Result
from h2lib.pages.blocks import Block, Table, chart, heading, ignores_money, table
from h2lib.pages.frames import frame_table
from h2lib.tables.bills import has_tariff

MOST_MONTHS_ACROSS = 13


@ignores_money
def electricity_bill(result: Result) -> list[Block]:
    """Nothing for a station that has no tariff, demand charge or contract."""
    if not has_tariff(result):
        return []
    lines = tables.monthly_bill(result, lines=True)
    months = _line_by_month(lines) if len(lines) <= MOST_MONTHS_ACROSS else by_month(result)
    return [heading("The electricity bill"), chart(charts.monthly_bill(result), "full"), months, by_line(result)]


def by_month(result: Result) -> Table:
    """By kind of charge, with the period's totals."""
    months = tables.monthly_bill(result)
    shown = months.set_axis(months.index.strftime("%b %Y").rename("month"))
    shown.loc["Total"] = months.sum().where(months.columns != "peak_kw", months["peak_kw"].max())
    return replace(frame_table(shown, months.attrs["title"], currency=result.scenario.currency), has_total=True)


def by_line(result: Result) -> Table:
    lines = tables.tariff(result)
    rows = [(name, line.rate, quantity(line.cost)) for name, line in lines.iterrows()]
    header = "Item", "Rate", f"Cost, {result.scenario.currency}"
    shown = table(header, [*rows, ("Total", "", quantity(lines["cost"].sum()))], caption=lines.attrs["title"], words=2)
    return replace(shown, has_total=True)


def _line_by_month(lines: pd.DataFrame) -> Table:
    names = {"bought_mwh": "Bought, MWh", "peak_kw": "Peak, kW", "bill_total": "Total"}
    rows = [(names.get(str(name), name), *map(quantity, column)) for name, column in lines.items()]
    caption = f"Each item by month, in {lines.attrs['currency']}"
    return replace(table(("Item", *lines.index.strftime("%b %y")), rows, caption=caption), has_total=True)
