"""The pages that take more than one run: hourly matching, sizing and risk."""

from h2lib import charts, tables
from h2lib.conditions import load_conditions
from h2lib.economics.result import Result
from h2lib.invest.hourly_matching import matching_cost
from h2lib.invest.risk import Risk
from h2lib.invest.sizing import COST, Sizing
from h2lib.pages.blocks import Block, bullets, chart, paragraph, verdict
from h2lib.pages.frames import frame_table, text_frame
from h2lib.pages.invest import explains_refusal
from h2lib.pages.station import provenance
from h2lib.pages.verdicts import batches as verdicts


@explains_refusal
def hourly_matching(result: Result) -> list[Block]:
    """What hourly matching costs. It runs the scenario once more."""
    cost = matching_cost(result)
    return [
        verdict(verdicts.matching_verdict(cost)),
        frame_table(tables.hourly_matching(cost).dropna(axis=1, how="all").T),
    ]


def best_design(sizing: Sizing) -> list[Block]:
    return [
        verdict(verdicts.sizing_verdict(sizing)),
        frame_table(text_frame(*verdicts.design_table(sizing))),
        paragraph(verdicts.sizing_method(sizing), "note"),
        bullets(sizing.notices, "warnings"),
    ]


def frontier(sizing: Sizing) -> list[Block]:
    note = "Most runs go to the chosen service level, so cheaper designs may exist at the others."
    return [chart(charts.frontier(sizing), "full"), frame_table(tables.frontier(sizing)), paragraph(note, "note")]


def spread(risk: Risk) -> list[Block]:
    """P10, P50 and P90."""
    note = f"{verdicts.risk_method(risk)} P10 is the value that a tenth of them fall below. The seed is {risk.seed}."
    return [
        verdict(verdicts.risk_verdict(risk)),
        *(chart(charts.distribution(risk, figure)) for figure in (COST, "npv") if risk.draws[figure].notna().any()),
        frame_table(text_frame(*verdicts.percentile_table(risk))),
        paragraph(note, "note"),
        bullets(risk.notices, "warnings"),
    ]


def drivers(risk: Risk) -> list[Block]:
    """The tornado chart and the Sobol indices."""
    blocks = [chart(charts.drivers(risk))] if len(risk.tornado.dropna()) else []
    note = "Each range is triangular, and independent of the others."
    if len(risk.sobol):
        blocks.append(chart(charts.variance_shares(risk)))
        note += " An index is a share of the variance, with its standard error, which more draws narrow."
    ranges = frame_table(text_frame(*verdicts.driver_table(risk)), verdicts.FIGURE_NAMES.get(risk.figure, risk.figure))
    return [*blocks, ranges, paragraph(note, "note")]


def sources(sizing: Sizing) -> list[Block]:
    return provenance(sizing.scenario, load_conditions(sizing.scenario))
