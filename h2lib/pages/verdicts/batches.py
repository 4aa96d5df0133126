"""Sizing and risk as a reader sees them, in the terminal and on pages."""

import math

from h2lib.base.wording import NO_FIGURE, STRATEGIES, money, percent, quantity
from h2lib.invest.hourly_matching import MatchingCost
from h2lib.invest.risk import Risk
from h2lib.invest.search import meets
from h2lib.invest.sizing import COST, RULES, SERVICE, Sizing
from h2lib.pages.verdicts.investment import rounded_money
from h2lib.run.figures import share_met
from h2lib.tables.batches import cheapest_by_level
from h2lib.tables.titles import FIGURE_NAMES, size_name

Table = tuple[list[str], list[list[str]]]  # A header and rows.


def figure_text(name: str, value: float, currency: str) -> str:
    """One of a batch's figures, or NaN, in words."""
    if math.isnan(value):
        return NO_FIGURE
    if name.startswith(("lcoh", "break_even")):
        return money(value, currency)
    if name in ("npv", "capital_cost", "electricity_cost"):
        return rounded_money(value, currency)
    if name.endswith(("irr", "_level", "_share", "_utilisation")):
        return percent(value, 1)
    return quantity(value, "years", 1) if name == "payback_years" else quantity(value, "", 2 * name.endswith("per_kg"))


def sizing_verdict(sizing: Sizing, present: str = "The present one") -> str:
    currency, best, before = sizing.present.currency, sizing.best, sizing.before
    cost, level = money(best[COST], currency), f"{100 * sizing.service_level:g} %"
    goal = f"meets {level} of demand" + " in nine years of ten" * sizing.present.has_outages
    fresh = f"in {sizing.years_met} of {len(sizing.check)} fresh years of outages"
    if sizing.is_met:
        found = f"The cheapest design found that {goal} costs {cost} a kg" + f", and did so {fresh}" * bool(
            len(sizing.check)
        )
    elif len(sizing.check):
        found = f"No design was confirmed that {goal}. The best, at {cost} a kg, meets it {fresh}"
    elif before[SERVICE] > best[SERVICE]:
        found = f"No design tried {goal}, and none was shown to serve more"
    else:
        found = f"No design tried {goal}. The nearest meets {percent(best[SERVICE], 1)}, at {cost} a kg"
    if math.isnan(before[COST]):
        return f"{found}."
    # Designs are chosen with some years to spare, so one that was passed over can still be good enough.
    will_do = ", so it may do" * bool(before[COST] < best[COST] and meets(before[SERVICE], sizing.service_level))
    found += ". At the selling price it does not earn the return asked" * bool(best["npv"] < 0 <= before["npv"])
    return f"{found}. {present} costs {money(before[COST], currency)} and meets {percent(before[SERVICE], 1)}{will_do}."


def sizing_method(sizing: Sizing) -> str:
    """How the designs were compared."""
    count, strategy = f"{len(sizing.runs):,} designs were simulated", sizing.present.control.strategy
    own = f"“{STRATEGIES[strategy]}”" + " on realistic forecasts" * (strategy not in RULES)
    if not sizing.present.has_outages:
        return f"{count} under {own}."
    common = f"the same {sizing.runs['years'].max()} years of outages, of which all but the worst one or two count"
    if strategy in RULES:
        return f"{count} under {own}, and the leaders in {common}."
    costed = f" The costs of the best and the present one are under {own}." * ("control" not in sizing.changes)
    return f"{count} under “{STRATEGIES['myopic']}”, and the leaders in {common}.{costed}"


def design_table(sizing: Sizing) -> Table:
    designs, currency = (sizing.best, sizing.before), sizing.present.currency
    rows = [
        [size_name(name), *(f"{design[name]:,g}" for design in designs), f"{low:,g} to {high:,g}"]
        for name, (low, high) in sizing.ranges.items()
    ]
    for name, label in {"capital_cost": "Capital", **FIGURE_NAMES}.items():
        texts = [figure_text(name, design[name], currency) for design in designs]
        label += " in nine years of ten" * (name == SERVICE and sizing.present.has_outages)
        rows += [[label, *texts, ""]] * (set(texts) != {NO_FIGURE})
    return ["", "Best found", "Present", "Range"], rows


def frontier_table(sizing: Sizing) -> Table:
    rows = [
        [figure_text(name, design[name], sizing.present.currency) for name in (SERVICE, COST)]
        + [f"{design[name]:,g}" for name in sizing.ranges]
        for _, design in cheapest_by_level(sizing).iterrows()
    ]
    return [FIGURE_NAMES[SERVICE], FIGURE_NAMES[COST], *map(size_name, sizing.ranges)], rows


def risk_verdict(risk: Risk) -> str:
    low, middle, high = (figure_text(COST, cost, risk.scenario.currency) for cost in risk.percentiles.loc[COST])
    opening = f"In eight draws of ten, a kilogram costs between {low} and {high}; the middle draw is {middle}."
    if risk.loss_share is None:
        return opening
    if not risk.loss_share:
        return f"{opening} Every draw earns the return asked."
    return f"{opening} The net present value is below zero in {percent(risk.loss_share)} of draws."


def percentile_table(risk: Risk) -> Table:
    percentiles, rows = risk.percentiles, []
    for name in dict.fromkeys([*FIGURE_NAMES, risk.figure]):
        texts = [
            figure_text(name, value, risk.scenario.currency) for value in (risk.base[name], *percentiles.loc[name])
        ]
        if name == "payback_years" and risk.loss_share is not None:
            texts = [text.replace(NO_FIGURE, "never") for text in texts]
        rows += [[FIGURE_NAMES.get(name, name), *texts]] * (set(texts) != {NO_FIGURE})
    return ["", "Base case", "P10", "P50", "P90"], rows


def driver_table(risk: Risk) -> Table:
    """The tornado and the Sobol indices together."""
    rows = {
        row.label: [f"{row.low} to {row.high}"]
        + [figure_text(risk.figure, value, risk.scenario.currency) for value in (row.at_low, row.at_high)]
        for row in risk.tornado.itertuples()
    }
    for row in risk.sobol.itertuples():
        indices = [f"{row.first_order:z.2f} ± {row.first_order_error:.2f}", f"{row.total:.2f} ± {row.total_error:.2f}"]
        rows.setdefault(row.label, ["Resampled", NO_FIGURE, NO_FIGURE]).extend(
            text.replace("-", "−") for text in indices
        )
    header = ["Input", "Range", "At low", "At high", *["Sobol, first order", "Sobol, total"] * bool(len(risk.sobol))]
    return header, [[label, *cells] for label, cells in rows.items()]


def matching_verdict(cost: MatchingCost) -> str:
    if cost.extra_per_kg is None:
        return "No hydrogen is dispensed under hourly matching, so there is no cost to compare."
    summaries = cost.free.summary, cost.matched.summary
    free, matched = (percent(share_met(summary)) for summary in summaries)
    change = (
        f"{'adds' if cost.extra_per_kg >= 0 else 'saves'} {money(abs(cost.extra_per_kg), summaries[0]['currency'])}"
    )
    return f"With these sizes, hourly matching {change} a kg. The station meets {matched} of demand, against {free}."
