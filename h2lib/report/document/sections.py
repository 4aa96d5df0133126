"""The evidence about one station: its capital, operation, cash flow and carbon."""

from collections.abc import Iterator

import pandas as pd

from h2lib import charts, tables
from h2lib.base.wording import NO_FIGURE, listed, money, percent, quantity
from h2lib.economics.carbon import footprint
from h2lib.economics.cash_flow import cash_flow
from h2lib.economics.lines import LINES
from h2lib.economics.policy import policy
from h2lib.economics.result import Result
from h2lib.pages.verdicts.investment import rounded_money
from h2lib.report.document.cautions import for_client
from h2lib.report.document.parts import Part, Picture, Section, bullets, picture, section, table, text
from h2lib.report.document.station import description, simulated
from h2lib.tables.summary_rows import summary_rows
from h2lib.tables.terms import basis

_FLEET_COLUMNS = ["arrived", "full_fill", "part_fill", "turned_away", "late", "mean_wait_minutes", "mean_fill_minutes"]


def station(result: Result) -> Section:
    return section("The station", [table(description(result), words=True)])


def capital(result: Result) -> Section:
    parts, currency = tables.capital(result), result.scenario.currency
    if not parts["cost"].any():
        return section("Capital", [])
    sums = parts[["cost", "grant", "upkeep_per_year"]]
    total = sums.sum()
    sizes = [_size(part.count, part.size, part.unit) for part in parts.itertuples()]
    shown = pd.concat([sums.loc[:, sums.any()], total[sums.any()].to_frame("Total").T]).rename_axis("part")
    shown.insert(0, "size", [*sizes, ""])
    shown.attrs = parts.attrs
    granted = f", of which grants pay {rounded_money(total['grant'], currency)}" * bool(total["grant"])
    upkeep = f" Upkeep and insurance come to {rounded_money(total['upkeep_per_year'], currency)} a year."
    words = f"The station costs {rounded_money(total['cost'], currency)} to build{granted}."
    return section("Capital", [text(words + upkeep * bool(total["upkeep_per_year"])), table(shown, has_total=True)])


def _size(count: float, size: float, unit: str) -> str:
    each = "" if pd.isna(size) else f"{size:,.4g} {unit}" if size < 1000 else quantity(size, unit)
    return " × ".join(filter(None, [f"{count:g}" * (count > 1), each]))


def operation(result: Result) -> Section:
    return section("Operation", _operation(result))


def _operation(result: Result) -> Iterator[Part | None]:
    scenario, groups = result.scenario, summary_rows(result.summary)
    yield text(f"The station was simulated for {simulated(scenario)}. The figures here are for that period.")
    yield table(pd.Series(groups["Service"]).drop("In store at the end", errors="ignore").rename(str.strip), "Service")
    if len(fleets := tables.service_by_fleet(result)) > 1:
        yield table(fleets[_FLEET_COLUMNS], "Vehicles, by fleet")
    if result.summary["h2_demand_kg"]:
        yield picture(charts.service(result))
    if any(vessel.capacity_kg for vessel in scenario.storage):
        yield picture(charts.storage(result))
    if result.summary["consumption_kwh"]:
        power = pd.Series(groups["Electricity"])
        yield table(power[~power.str.match("0 ")], "Electricity")
        yield picture(charts.energy(result))


def cost_chart(result: Result) -> Picture | None:
    flow = cash_flow(result)
    items = len(flow.summary["lcoh_components_per_kg"])
    return picture(charts.lifetime_cost_by_item(flow), height=min(18 * items, 200)) if items else None


def money_over_life(result: Result, costs: Picture | None) -> Section:
    """`costs` is the chart of the cost per kilogram, unless the first page has it."""
    return section("Cost and cash flow", _money(result, costs) if cash_flow(result).lcoh_per_kg is not None else [])


def _money(result: Result, costs: Picture | None) -> Iterator[Part | None]:
    flow, currency = cash_flow(result), result.scenario.currency
    summary = flow.summary
    is_geared = summary["lcoh_components_per_kg"].get("loan", 0) < 0
    loan = " The loan lowers that cost, as its interest is less than the return that the owner asks." * is_geared
    yield text(f"Over the station's life, a kilogram costs {money(flow.lcoh_per_kg, currency)}.{loan} {basis(summary)}")
    yield costs
    if summary["npv"] is None:
        yield text("With no selling price, the cash flow below sells each kilogram at its cost.")
    else:
        yield picture(charts.running_total(flow))
    yearly = tables.cash_flow(flow).drop(columns="discounted")
    in_thousands = (yearly / 1000).map(quantity).rename(columns=str.capitalize).rename(columns={"Cumulative": "So far"})
    yield table(in_thousands.replace("0", NO_FIGURE), f"The owner's cash flow, in thousands of {currency}")
    if own := [name for name in flow.lines if name not in LINES]:
        amounts = flow.table[own].iloc[flow.accounts.opening :].mean().map(lambda each: money(each, currency, 0))
        yield table(amounts, "Further costs and revenues in that cash flow, in a mean year")
    years = listed(list(map(str, summary["stack_replacement_years"]))) if summary["stack_replacement_years"] else ""
    stacks = f" The electrolyser's stacks are renewed in {years}." * bool(years)
    yield text(f"Capital includes any replacements and what the equipment fetches at the end.{stacks}", "note")
    if summary["npv"] is not None and summary["npv"] < 0:
        yield text("The support that would close the gap", "heading")
        yield text(
            f"Any one of these would let the station earn its return at {money(flow.price_per_kg, currency)} a kg."
        )
        yield table(tables.support(result).drop(columns="value"))


def carbon(result: Result) -> Section:
    """Nothing where the grid's emissions are not known."""
    found = footprint(result)
    if found.kg_co2e_per_kg is None:
        return section("Carbon", [])
    hourly = found.matched_share["hour"]
    words = f"The electricity bought emits {found.kg_co2e_per_kg:,.2f} kg of CO₂ equivalent for each kilogram produced."
    words += f" Own power of the same hour makes {percent(hourly)} of the hydrogen." * bool(hourly)
    caveat = (
        f"This is an indication from the rules as they stood on {policy()['checked']}, and not a certification. Each "
        "rule counts emissions in its own way, and applies only in its own territory. The station's own wind and "
        "solar power are taken to be new, local and free of emissions."
    )
    standings = table(tables.carbon(result).drop(columns="qualifying_share"), "Standing under the EU, US and UK rules")
    return section("Carbon", [text(words), bullets(for_client(found.warnings)), standings, text(caveat, "note")])
