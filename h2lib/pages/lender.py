"""The page for whoever lends to a station."""

from h2lib import charts, tables
from h2lib.economics.result import Result
from h2lib.invest.lifetime import cash_flow
from h2lib.pages.blocks import Block, chart, note, verdict
from h2lib.pages.frames import frame_table
from h2lib.pages.invest import explains_refusal
from h2lib.pages.verdicts.lender import lender_verdict


@explains_refusal
def loan_cover(result: Result) -> list[Block]:
    """How well each year's cash covers the loan, and how much could be borrowed."""
    flow = cash_flow(result)
    if flow.lcoh_per_kg is None or not flow.accounts.capital_cost:
        return [note("The station has no capital to borrow for, or no hydrogen to sell.")]
    if flow.summary["dscr_min"] is None:
        return [verdict(lender_verdict(flow))]
    saved = " It is counted after what is paid into the reserve for replacements, and taken out of it."
    return [
        verdict(lender_verdict(flow)),
        chart(charts.loan_cover(flow)),
        frame_table(tables.loan_cover(flow), width="half"),
        note(
            "The debt service cover ratio (DSCR) is a year's cash over its interest and repayment. That cash is the "
            f"sales and support, less running costs, replacements and tax.{saved * bool(flow.lines['reserve'].any())}"
        ),
    ]
