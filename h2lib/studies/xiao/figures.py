"""The thesis's Tables 4.5 and 4.6 and Figs. 4.3 to 4.9."""

import altair as alt
import pandas as pd

from h2lib.base.wording import money, percent, quantity, symbol
from h2lib.charts.basic import inline, level, lines
from h2lib.charts.style import HYDROGEN, finish
from h2lib.pages import station
from h2lib.pages.blocks import Block, chart, table
from h2lib.studies.xiao import published
from h2lib.studies.xiao.runs import INTERVAL, VARIANTS, Study

_MEASURES = (
    "Hydrogen produced, kg",
    "Electricity used, MWh",
    "From PV, MWh",
    "From wind, MWh",
    "Bought less sold, MWh",
    "Bought, MWh",
    "Sold, MWh",
    "Cost of electricity",
    "Cost per kg produced",
)
CASE_NAMES = {1: "Case 1, the rule", 2: "Case 2, perfect forecasts", 3: "Case 3, noisy forecasts"}


def _cells(case: published.Column, currency: str) -> list[str]:
    return [
        *(quantity(amount) for amount in case[:-2]),
        money(case.cost, currency, 0),
        money(case.cost_per_kg, currency),
    ]


def cases(study: Study) -> list[Block]:
    """Table 4.5, and the cost per kilogram in each variant."""
    currency, header, columns = study.scenario.currency, [""], []
    for number, printed in published.CASES.items():
        header += [f"Case {number}, published", f"Case {number}, ours"]
        unmet_kg = study.results[study.variant, number].summary["h2_unmet_kg"]
        columns += [
            [*_cells(printed, published.CURRENCY), "–"],
            [*_cells(study.case(number), currency), quantity(unmet_kg)],
        ]
    by_variant = [
        [name, *(money(study.case(number, variant).cost_per_kg, currency) for number in CASE_NAMES)]
        for variant, name in VARIANTS.items()
    ]
    rows = zip([*_MEASURES, "Demand unmet, kg"], *columns, strict=True)
    return [
        table(header, rows, caption=f"Table 4.5. {VARIANTS[study.variant]}"),
        table(["", *CASE_NAMES.values()], by_variant, caption="Cost per kg produced, in each variant"),
    ]


def operation(study: Study) -> list[Block]:
    """The price, and Figs. 4.3 to 4.8."""
    known = study.results[study.variant, 1].conditions
    clock, blocks = known.timeline.local.rename(None), []
    prices = lines(
        pd.DataFrame({"Electricity": known.price_per_mwh}, clock), f"{symbol(study.scenario.currency)} per MWh"
    )
    capacity_kg = sum(vessel.capacity_kg for vessel in study.scenario.storage)
    for number, name in CASE_NAMES.items():
        steps = study.results[study.variant, number].steps.set_axis(clock)
        traded = lines(pd.DataFrame({"Grid": (steps["grid_import_kw"] - steps["grid_export_kw"]) / 1000}), "MW")
        stored = lines(pd.DataFrame({"Hydrogen": steps["storage_kg"]}), "kg", top=capacity_kg)
        blocks += [
            chart(finish(traded, f"Fig. 4.{2 * number + 1}. Power bought (above zero) and sold", name, 160)),
            chart(finish(stored, f"Fig. 4.{2 * number + 2}. Hydrogen in the tank", name, 160)),
        ]
    return [chart(finish(prices, "Market price", height=130), "full"), *blocks]


def uncertainty(study: Study) -> list[Block]:
    """Table 4.6 and Fig. 4.9, with the spread over the seeds."""
    currency, spread = study.scenario.currency, study.spread
    unmet_kg, seeds = study.noisy.groupby("noise")["unmet_kg"].mean(), len(study.noisy) // len(spread)
    middle = f"Middle {percent(INTERVAL[1] - INTERVAL[0])}"
    rows = [
        [
            percent(noise),
            money(printed, published.CURRENCY),
            money(spread.at[noise, "mean"], currency),
            " to ".join(money(spread.at[noise, end], currency) for end in ("low", "high")),
            quantity(unmet_kg[noise], "kg"),
        ]
        for noise, printed in published.COST_PER_KG_BY_NOISE.items()
    ]
    header = ["Noise", "Published", "Ours, mean", middle, "Mean unmet"]
    return [
        table(header, rows, caption=f"Table 4.6. Cost per kg produced, over {seeds} seeds", width="half"),
        _uncertainty_chart(study, f"The band is the {middle.lower()} of {seeds} seeds"),
    ]


def _uncertainty_chart(study: Study, subtitle: str) -> Block:
    currency, spread = study.scenario.currency, study.spread
    costs = pd.DataFrame({"Ours": spread["mean"]})
    if currency == published.CURRENCY:
        costs["Published"] = pd.Series(published.COST_PER_KG_BY_NOISE)
    costs.index = pd.Index(100 * spread.index, name="Noise, %")
    ends = [{"x": 100 * noise, "y": low, "high": high} for noise, _, low, high in spread.itertuples()]
    band = alt.Chart(inline(ends)).mark_area(color=HYDROGEN, opacity=0.2).encode(x="x:Q", y="y:Q", y2="high:Q")
    drawn = lines(costs, f"{symbol(currency)} per kg", zero=False) + band
    for number in (1, 2):
        drawn += level(study.case(number, "appendix").cost_per_kg or 0, f"Our Case {number}")
    return chart(finish(drawn, "Fig. 4.9. Cost of electricity by forecast error", subtitle))


def sources(study: Study) -> list[Block]:
    return station.sources(study.results[study.variant, 2])
