"""The first sheet: the live figures, two charts, and how to use the workbook."""

from typing import NamedTuple

from h2lib.base.notices import Notice
from h2lib.base.wording import NO_FIGURE
from h2lib.economics.cash_flow import CashFlow
from h2lib.economics.lender import most_debt
from h2lib.pages.verdicts.placeholders import left_over
from h2lib.report.spreadsheet.book import CENTS, PERCENT, WHOLE, Book, Formula, Sheet, Style
from h2lib.report.spreadsheet.break_even import BEFORE_CREDITS, SHEET, cost_formula
from h2lib.report.spreadsheet.inputs import LIVE, REPRICE, RERUN, Inputs
from h2lib.report.spreadsheet.yearly import Yearly
from h2lib.scenario.notice_words import notice_in_words

_BLUE, _ORANGE, _GREY = "#0072B2", "#E69F00", "#D9D9D9"
_GUIDE = (
    f"Change the yellow cells on Inputs, marked '{LIVE}': this sheet, Capital and Cash flow recalculate.",
    f"An input marked '{RERUN}' changes how the station runs, and one marked '{REPRICE}' is not in the "
    "formulas. Typing over either does nothing here: change it in the scenario, and export that.",
    "Simulated and Ledger hold what the simulation found. Workings and Break-even hold the steps between.",
    "Figures are for the owner, after debt and tax. Money moves at each year's end, and is valued at the first.",
)


class Figure(NamedTuple):
    label: str
    name: str  # In formulas.
    formula: Formula
    unit: str
    style: Style


# By its key in the cash flow's summary: a figure's label, name in formulas, unit and style.
_FIGURES: dict[str, tuple[str, str, str, Style]] = {
    "lcoh_dispensed_per_kg": ("Lifetime cost per kg (LCOH)", "lifetime_cost", "{}/kg", CENTS),
    "lcoh_before_credits_per_kg": ("The same, before fuel credits", "cost_before_credits", "{}/kg", CENTS),
    "price_per_kg": ("Selling price", "selling_price", "{}/kg", CENTS),
    "npv": ("Net present value (NPV)", "net_present_value", "{}", WHOLE),
    "irr": ("Internal rate of return (IRR)", "rate_of_return", "", PERCENT),
    "discount_rate": ("Return asked", "discount_rate", "", PERCENT),
    "payback_years": ("Payback from opening", "payback", "years", {"num_format": "0.0"}),
    "capital_cost": ("Capital, before grants", "capital_total", "{}", WHOLE),
    "basis": ("Terms of money", "money_terms", "", {}),
    "dscr_min": ("Lowest loan cover (DSCR)", "lowest_cover", "", CENTS),
}


def live_figures(flow: CashFlow, inputs: Inputs, yearly: Yearly) -> dict[str, Figure]:
    """By their keys in the cash flow's summary."""
    formulas, values = _formulas(flow, inputs, yearly.years), flow.summary | {"price_per_kg": flow.price_per_kg}
    if values["npv"] is not None and values["payback_years"] is None:
        values["payback_years"] = "never"
    figures = {}
    for key, (label, name, unit, style) in _FIGURES.items():
        if key == "lcoh_before_credits_per_kg" and not flow.accounts.claims:
            continue
        formula = Formula(yearly.resolved(formulas[key]), NO_FIGURE if values[key] is None else values[key])
        figures[key] = Figure(label, name, formula, unit.format(flow.scenario.currency), style)
    return figures


def _formulas(flow: CashFlow, inputs: Inputs, years: int) -> dict[str, str]:
    price, real, inflation, basis = map(inputs, ("price_per_kg", "real_discount_rate", "inflation", "lifetime.basis"))
    rival, none = flow.rival_price_per_kg, f'"{NO_FIGURE}"'
    mean = flow.accounts.mix.mean_per_kg
    guess = flow.discount_rate if flow.figures["irr"] is None else flow.figures["irr"]
    irr = f"IFERROR(IRR({{net:}},{guess:.6f}),IFERROR(IRR({{net:}},discount_rate),IRR({{net:}},-0.1)))"
    agrees = f"({irr}-discount_rate)*net_present_value>=-1E-9*capital_total"
    returns = {
        "npv": "SUM({discounted:})",
        # Where there are several, a spreadsheet may find one that contradicts the net present value.
        "irr": f"IFERROR(IF({agrees},{irr},{none}),{none})",
        "payback_years": f'IF(INDEX({{cumulative:}},{years})<0,"never",'
        f"MAX(MAX({{turning:}})-{flow.accounts.opening - 1},0))",
    }
    return {
        "lcoh_dispensed_per_kg": cost_formula(SHEET, none),
        "lcoh_before_credits_per_kg": cost_formula(BEFORE_CREDITS, none),
        "price_per_kg": f"IF(ISNUMBER({price}),{price},{'N(lifetime_cost)' if rival is None else repr(rival)})",
        **({} if mean is None else {"price_per_kg": repr(mean)}),
        **{
            key: text if rival or mean is not None else f"IF(ISNUMBER({price}),{text},{none})"
            for key, text in returns.items()
        },
        "discount_rate": f'IF({basis}="real",{real},(1+{real})*(1+{inflation})-1)',
        "capital_cost": "equipment_total+installation_total",
        "basis": basis,
        "dscr_min": f"IF(SUM({{debt_service:}})>0,INDEX({{lowest_so_far:}},{years}),{none})",
    }


def write_results(
    book: Book, flow: CashFlow, figures: dict[str, Figure], yearly: Yearly, warnings: list[Notice]
) -> None:
    sheet = book.sheets["Results"]
    sheet.hide_gridlines(2)
    sheet.fit_to_pages(1, 1)
    sheet.set_landscape()
    for column, width in enumerate((32, 16, 10, 84)):
        sheet.set_column(column, column, width)
    book.write(sheet, 0, 0, flow.scenario.name, {"bold": True, "font_size": 16})
    for row, figure in enumerate(figures.values(), 2):
        book.write(sheet, row, 0, figure.label)
        book.write(sheet, row, 1, figure.formula, {**figure.style, "bold": True, "align": "right"})
        book.write(sheet, row, 2, figure.unit or None, {"indent": 1})
        book.name(figure.name, sheet, row, 1)
    book.write(sheet, len(figures) + 2, 0, "Demand met, as simulated")
    service = flow.summary["service_level"]
    book.write(sheet, len(figures) + 2, 1, NO_FIGURE if service is None else service, {**PERCENT, "align": "right"})
    book.write(sheet, len(figures) + 3, 0, f"Most debt at {flow.scenario.economics.debt.cover:g} cover, as exported")
    book.write(sheet, len(figures) + 3, 1, most_debt(flow)[0], WHOLE)
    charts_row = len(figures) + 5
    _add_charts(book, sheet, charts_row, yearly, flow.scenario.currency)
    cautions = [f"Warning, as exported: {notice_in_words(each)}" for each in (*warnings, *left_over(flow.scenario))]
    for row, text in enumerate((*_GUIDE, *cautions), charts_row + 17):
        sheet.merge_range(row, 0, row, 3, None)
        sheet.set_row(row, 15 * (len(text) // 150 + 1) + 3)
        book.write(sheet, row, 0, text, {"text_wrap": True, "valign": "top"})


def _add_charts(book: Book, sheet: Sheet, row: int, yearly: Yearly, currency: str) -> None:
    bars, lines = book.chart(type="column"), book.chart(type="line")
    years = yearly.span("year")
    bars.add_series(
        {"name": "Net cash", "categories": years, "values": yearly.span("net"), "fill": {"color": _BLUE}, "gap": 40}
    )
    for title, name, colour in (("Cash", "cumulative", _BLUE), ("Discounted", "value_so_far", _ORANGE)):
        lines.add_series({"name": title, "categories": years, "values": yearly.span(name), "line": {"color": colour}})
    for place, (chart, title) in enumerate(
        ((bars, "The owner's cash, year by year"), (lines, "The owner's running total"))
    ):
        grid = {"visible": True, "line": {"color": _GREY}}
        chart.set_title({"name": title, "name_font": {"size": 12}})
        chart.set_x_axis({"label_position": "low", "num_format": "0", "interval_unit": max(yearly.years // 7, 1)})
        chart.set_y_axis({"name": f"{currency} thousand", "num_format": "#,##0,;−#,##0,;0", "major_gridlines": grid})
        chart.set_legend({"position": "bottom"} if place else {"none": True})
        chart.set_size({"width": 500, "height": 320})
        sheet.insert_chart(row, 0, chart, {"x_offset": 510 * place})
