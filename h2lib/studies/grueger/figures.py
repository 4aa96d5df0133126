"""The paper's figures, and the controllers side by side."""

import pandas as pd

from h2lib.base.wording import COMPONENTS, money, percent, quantity, symbol
from h2lib.charts.basic import bars, level, lines
from h2lib.charts.operation import local_steps
from h2lib.charts.sankey import energy_sankey
from h2lib.charts.style import Chart, finish
from h2lib.conditions.demand.station_class import demand_limits
from h2lib.economics.result import Result
from h2lib.pages import station as station_pages
from h2lib.pages.blocks import Block, chart, ignores_money, paragraph, table
from h2lib.studies.grueger.runs import Study, bought_per_mwh, capital_per_kg, fixed_per_kg, wind_per_mwh
from h2lib.studies.grueger.scoring import settled_cost

NAMES = {"myopic": "Myopic", "tree_search": "Tree search", "optimal": "Optimal", "bound": "Bound"}
STATIONS = {"spot": "Spot market", "wind": "With wind"}
_NO_TURBINE = "This needs a station with a turbine, such as the berlin-wind preset."
_WEEK, _SHOWN = pd.Timedelta(days=7), pd.Timedelta(days=28)


def controllers(study: Study) -> list[Block]:
    header = ("Controller", "Cost per kg", "Electricity", "Saving captured", "Own power", "Unmet", "Run time")
    blocks = [
        table(header, [_controller_row(study, name, how) for how in runs], caption=STATIONS[name])
        for name, runs in study.results.items()
    ]
    search = study.main["tree_search"].summary
    note = (
        "Electricity is net of sales, and counts what the store gained or lost at the myopic rule's mean cost. "
        f"Steps are {study.scenario.time.step_minutes} minutes long; the paper's are 15. "
        f"Of the tree searches, {percent((search['solver_limit_hits'] or 0) / (search['solver_windows'] or 1))} "
        "reached their limit and went straight on to the horizon."
    )
    return [*blocks, paragraph(note, "note"), chart(_levels(study), "full")]


def _controller_row(study: Study, station: str, controller: str) -> tuple[str, ...]:
    runs, currency = study.results[station], study.scenario.currency
    summary = runs[controller].summary
    return (
        NAMES[controller],
        money(summary["lcoh_per_kg"], currency),
        money(settled_cost(runs[controller], runs["myopic"]), currency, 0),
        percent(study.captured(station, controller)),
        percent(summary["renewable_share"]),
        quantity(summary["h2_unmet_kg"], "kg", 1),
        quantity(summary["simulation_seconds"], "s", 2),
    )


def _levels(study: Study) -> Chart:
    levels = pd.DataFrame({NAMES[how]: local_steps(run)["storage_kg"] for how, run in study.main.items()})
    last = levels[levels.index > levels.index[-1] - _SHOWN].resample("3h").mean()
    return finish(
        lines(last, "kg"), "Hydrogen in store over the last weeks", "A full store has no room for cheap power"
    )


@ignores_money
def demand(study: Study) -> list[Block]:
    hourly = local_steps(study.main["myopic"])["h2_demand_kg"].resample("h").sum()
    week = lines(hourly[hourly.index < hourly.index[0] + _WEEK].to_frame("Hydrogen"), "kg in the hour", steps=True)
    if limits := demand_limits(study.scenario.demand):
        week += level(limits.kg_per_hour, "The station's limit")
    days = hourly.resample("D").sum()
    subtitle = (
        f"Over the period: {days.mean():,.0f} kg a day, at most {days.max():,.0f}, and {hourly.max():,.1f} in an hour"
    )
    return [chart(finish(week, "Fig. 1: demand in the first week", subtitle), "full")]


def spot_costs(study: Study) -> list[Block]:
    return _costs(study.results["spot"], 5)


def wind_costs(study: Study) -> list[Block]:
    return _costs(study.results["wind"], 8) if "wind" in study.results else [paragraph(_NO_TURBINE, "note")]


def _costs(runs: dict[str, Result], figure: int) -> list[Block]:
    """Three figures, numbered from `figure`."""
    search = runs["tree_search"]
    sign = symbol(search.scenario.currency)
    whole = pd.DataFrame([_parts_per_kg(run) for run in runs.values()], [NAMES[how] for how in runs])
    owning = pd.DataFrame({"Capital": capital_per_kg(search), "Upkeep": fixed_per_kg(search)}, dtype=float).fillna(0)
    owning = owning.rename(index=lambda name: COMPONENTS[name].replace(" ", "\n"))
    sources = {f"Grid,\n{NAMES[how].lower()}": bought_per_mwh(run) for how, run in runs.items()}
    if search.scenario.turbine and search.summary["renewable_share"]:
        sources["Wind,\ntree search"] = wind_per_mwh(search)
    prices = pd.DataFrame(sources).T.rename(columns={"price": "Electricity", "surcharge": "Surcharges"})
    return [
        chart(finish(bars(whole.loc[:, whole.any()], f"{sign} per kg"), f"Fig. {figure}: the cost of a kilogram")),
        chart(finish(bars(prices, f"{sign} per MWh"), f"Fig. {figure + 2}: the cost of energy used")),
        chart(finish(bars(owning, f"{sign} per kg"), f"Fig. {figure + 1}: capital and upkeep by component"), "full"),
    ]


def _parts_per_kg(result: Result) -> dict[str, float]:
    """The turbine's part has its capital, upkeep and surcharge, less its sales."""
    capital, fixed, kg = capital_per_kg(result), fixed_per_kg(result), result.summary["h2_dispensed_kg"]
    parts = {
        "Capital": sum(capital.values()) - capital.get("turbine", 0),
        "Upkeep": sum(fixed.values()) - fixed.get("turbine", 0),
        "Grid": sum(bought_per_mwh(result).values()) * result.summary["grid_import_kwh"] / 1000 / kg,
    }
    rest = round(result.summary["lcoh_per_kg"] - sum(parts.values()), 6)
    return parts | {"Wind" if result.scenario.turbine else "Other": rest}


@ignores_money
def energy(study: Study) -> list[Block]:
    return [
        chart(energy_sankey(study.main["tree_search"], title="Fig. 11: energy flows under the tree search"), "full")
    ]


def surcharges(study: Study) -> list[Block]:
    if not study.surcharged:
        return [paragraph(_NO_TURBINE, "note")]
    currency, usual = study.scenario.currency, study.main["tree_search"]
    cases = {"None": study.surcharged["none"], "The scenario's": usual, "Full": study.surcharged["full"]}
    rebilled = (study.rebilled_per_kg("none"), usual.summary["lcoh_per_kg"], study.rebilled_per_kg("full"))
    rows = [
        (
            name,
            money(run.conditions.own_surcharge_per_mwh, currency),
            money(cost, currency),
            money(run.summary["lcoh_per_kg"], currency),
            percent(run.summary["renewable_share"]),
        )
        for (name, run), cost in zip(cases.items(), rebilled, strict=True)
    ]
    header = ("Surcharge on wind", "Per MWh", "Per kg, run as before", "Per kg, searched anew", "Own power, anew")
    return [table(header, rows)]


@ignores_money
def sources(study: Study) -> list[Block]:
    return station_pages.sources(study.main["tree_search"])
