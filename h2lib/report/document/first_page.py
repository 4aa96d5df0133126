"""The page that stands alone: the verdict, cost, return, service and main risks."""

from collections.abc import Iterator
from tempfile import TemporaryDirectory

import pandas as pd

from h2lib.base.errors import InputError
from h2lib.base.wording import listed, money, percent, quantity
from h2lib.economics.cash_flow import CashFlow
from h2lib.economics.result import Result
from h2lib.invest import response
from h2lib.invest.lifetime import cash_flow
from h2lib.invest.risk import Risk
from h2lib.invest.sensitivity import RISE
from h2lib.pages.blocks import Block, Tile, bullets, heading, note, paragraph, tiles, verdict
from h2lib.pages.verdicts import investment
from h2lib.pages.verdicts.batches import risk_verdict
from h2lib.pages.verdicts.investment import rounded_money
from h2lib.report.document.station import in_a_sentence
from h2lib.tables.terms import basis

MOST_CAUTIONS, MOST_NAMED, MUCH_SOLD = 3, 3, 0.2
LOW_DEMAND, THIN_MARGIN, GOOD_SERVICE = 0.7, 0.1, 0.99
_SAMPLES = {"price": "electricity prices", "wind": "wind", "pv": "sunshine", "demand": "demand"}


def first_page(result: Result, inputs: pd.DataFrame, cautions: list[str], risk: Risk | None) -> Iterator[Block | None]:
    summary = cash_flow(result).summary
    has_cost = summary["lcoh_dispensed_per_kg"] is not None
    unpriced = " No selling price is given, so no return is worked out." * (has_cost and summary["npv"] is None)
    yield verdict(f"{investment.verdict(summary)}{unpriced} {investment.service_in_words(summary)}")
    yield tiles(_tiles(result))
    yield note(f"{basis(summary)} {investment.range_of_chance(summary)}".strip()) if has_cost else None
    yield paragraph(f"{in_a_sentence(result)} {_against_fuel(result)}")
    doubts = [*_margins(result), *_exposure(result), *_sensitivities(result, inputs, risk)] if has_cost else []
    risks = [*cautions[:MOST_CAUTIONS], *_shortfall(result), *doubts]
    if more := len(cautions[MOST_CAUTIONS:]):
        risks.append(f"{more} more caution{'s are' if more > 1 else ' is'} listed under Method and sources.")
    if any(risks):
        yield from (heading("Main risks"), bullets(risks))


def _tiles(result: Result) -> Iterator[Tile]:
    lifetime, summary, currency = cash_flow(result).summary, result.summary, result.scenario.currency
    capital = rounded_money(lifetime["capital_cost"], currency)
    yield Tile(
        "Cost per kg",
        money(lifetime["lcoh_dispensed_per_kg"], currency),
        f"Over the station's life. {investment.before_credits(lifetime)}".strip(),
    )
    if lifetime["npv"] is None:
        yield Tile("Capital", capital, "Before any grant.")
    else:
        yield Tile("Net present value", rounded_money(lifetime["npv"], currency), f"On capital of {capital}.")
        years = investment.payback(lifetime)
        repaid = {"never": "It never pays back.", "at once": ""}.get(years, f"Pays back in {years}.")
        rate = percent(lifetime["irr"], 1)
        yield Tile("Rate of return", rate, f"{percent(lifetime['discount_rate'], 1)} is asked. {repaid}".strip())
    held, wanted = investment.held_level(lifetime), summary["h2_demand_kg"] / result.conditions.timeline.years
    detail = f"At least {held} in nine years of ten." if held else f"Of {quantity(wanted, 'kg')} a year."
    yield Tile("Demand met", percent(lifetime["service_level"], 1), detail)


def _against_fuel(result: Result) -> str:
    summary = result.summary
    if not (fuel := summary["petrol_equivalent_per_kg"]):
        return ""
    return f"A kilogram goes as far as {money(fuel, summary['currency'])} of {summary['rival_fuel']}."


def _shortfall(result: Result) -> Iterator[str]:
    flow, years = cash_flow(result), result.conditions.timeline.years
    met, life = flow.summary["service_level"], flow.operation.life
    if met is not None and met < GOOD_SERVICE:
        unmet_kg = (1 - met) * result.summary["h2_demand_kg"] / years
        yield f"About {quantity(float(f'{unmet_kg:.2g}'), 'kg')} of demand a year goes unmet."
    late = sum(year["late"] for year in life) / (len(life) or 1)
    if late > (1 - GOOD_SERVICE) * (result.summary["cars_arrived"] or 0) / years:
        yield f"On about {quantity(float(f'{late:.2g}'))} visits a year, a vehicle is not full in time."


def _margins(result: Result) -> Iterator[str]:
    lifetime, summary = cash_flow(result).summary, result.summary
    price, even = lifetime["price_per_kg"], lifetime["break_even_price_per_kg"]
    if lifetime["npv"] is None or not price:
        return
    if even and 0 <= (margin := 1 - even / price) < THIN_MARGIN:
        yield f"The margin is thin: a selling price {percent(margin, 1)} lower would only just earn the return."
    if (fuel := summary["petrol_equivalent_per_kg"]) and (extra := price / fuel - 1) > THIN_MARGIN:
        yield f"Customers would pay {percent(extra)} more than for {summary['rival_fuel']} over the same distance."


def _exposure(result: Result) -> Iterator[str]:
    """To prices that nobody has promised."""
    summary, flow = result.summary, cash_flow(result)
    if paid := [credit for credit in flow.summary["credits"] if credit["present_value"]]:
        terms, currency = result.scenario.economics, result.scenario.currency
        prices = [f"{money(one['price'], currency)} a {one['unit']} for {one['name']}" for one in paid]
        halved = {f"economics.credits.{at}.price": credit.price / 2 for at, credit in enumerate(terms.credits)}
        lower = CashFlow(result.scenario.changed(halved), flow.operation)
        yield (
            f"Fuel credits are priced at {listed(prices)}, which no market guarantees. At half of that, a kilogram "
            f"costs {money(lower.lcoh_per_kg, currency)}."
        )
    if (contracted := summary.get("contracted_kwh")) and (
        sold := summary["contract_surplus_kwh"] / contracted
    ) > MUCH_SOLD:
        yield f"{percent(sold).capitalize()} of the contracted power is not used, and fetches whatever the market pays."


def _sensitivities(result: Result, inputs: pd.DataFrame, risk: Risk | None) -> Iterator[str]:
    currency = result.scenario.currency
    if risk:
        yield f"The uncertain inputs were drawn at random {len(risk.draws):,} times. {risk_verdict(risk)}"
    has_price = inputs["npv_change"].notna().any()
    inputs = inputs.assign(change=inputs["npv_change" if has_price else "lcoh_change_per_kg"].abs())
    noise = inputs["npv_noise" if has_price else "lcoh_noise_per_kg"].fillna(0)
    weighty = inputs[inputs["change"] > noise].sort_values("change", ascending=False)
    show, figure = (rounded_money, "The net present value") if has_price else (money, "The cost of a kilogram")
    if named := [f"{show(row.change, currency)} for “{row.input}”" for row in weighty.head(MOST_NAMED).itertuples()]:
        yield f"{figure} moves, with a change of {percent(RISE)} in one input, by {listed(named)}."
    is_sample = weighty["key"].str.endswith(".sample")
    unconfirmed = weighty[(weighty["kind"] == "placeholder") & ~is_sample]["input"].head(MOST_NAMED)
    samples = [name for part, name in _SAMPLES.items() if getattr(getattr(result.scenario, part), "sample", "")]
    samples += ["contracted output"] * any(each.generator.sample for each in result.scenario.agreements.values())
    sentences = [
        f"The answer rests on placeholders that are not confirmed for this site, above all "
        f"{listed([f'“{name}”' for name in unconfirmed])}."
        if len(unconfirmed)
        else "",
        f"Sample data stand in for the site's own {listed(samples)}." if samples else "",
    ]
    yield " ".join(sentences).strip()
    yield _with_less_demand(result)


def _with_less_demand(result: Result) -> str:
    """The station is run again, as the risk study runs it. Nothing where its demand cannot be scaled."""
    try:
        with TemporaryDirectory() as folder:
            figures = response(result.scenario, "demand", [LOW_DEMAND], workers=1, folder=folder).iloc[0]
    except InputError:
        return ""
    cost, currency = figures["lcoh_dispensed_per_kg"], result.scenario.currency
    flow = cash_flow(result)
    is_worth_less = bool(figures["npv"] < (flow.summary["npv"] or 0))  # Not so where each kilogram loses money.
    value = f" and the net present value is {rounded_money(figures['npv'], currency)}" * is_worth_less
    words = f"If demand is {percent(1 - LOW_DEMAND)} lower, a kilogram costs {money(cost, currency)}{value}."
    return words if cost > (flow.lcoh_per_kg or 0) else ""
