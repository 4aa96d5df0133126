"""The paper's Tables 1 to 5 and Figs. 2 to 7, and the questions that it left open."""

from collections.abc import Callable, Mapping

import pandas as pd

from h2lib.base.wording import NO_FIGURE, energy, money, percent, quantity, symbol
from h2lib.charts.basic import bars, lines
from h2lib.charts.style import finish
from h2lib.economics.result import Result
from h2lib.pages import station
from h2lib.pages.blocks import Block, chart, paragraph, table
from h2lib.studies.carr import published
from h2lib.studies.carr.runs import CARS_PER_DAY, DESIGNS, Study, adjusted_profit, unexportable_kwh, unmet_share

_CARS = pd.Index(CARS_PER_DAY, name="Cars a day")
_FIRST_DAYS, _LAST_DAYS, _ALL_DAYS = slice(10), slice(-6, None), slice(None)
_FEW_CARS = 10  # Figs. 5 and 6.


def _design(study: Study, number: int) -> str:
    return f"{study.turbine_kw(number):,.0f} kW turbine, {100 * DESIGNS[number].min_load:.0f}–100 % load"


def profits(study: Study) -> list[Block]:
    """Tables 1 to 5, with the published figure in brackets under each of ours."""
    days = study.scenario.time.days
    asked = [study.runs[2, cars, "market"].summary["h2_demand_kg"] / days for cars in CARS_PER_DAY]
    demand: list[list[object]] = [
        ["Ours, kg", *(quantity(kg, "", 1) for kg in asked)],
        ["Published, kg", *published.DEMAND_KG_PER_DAY.values()],
    ]
    first = table(["Cars a day", *map(str, CARS_PER_DAY)], demand, caption="Table 1. Mean daily demand")
    return [first, *(_profit_table(study, number) for number in DESIGNS)]


def _profit_table(study: Study, number: int) -> Block:
    def cells(row: published.Row, currency: str) -> list[str]:
        raw, adjusted = ([money(sum_, currency, 0) for sum_ in pair] for pair in (row.raw_profit, row.adjusted_profit))
        return [*raw, *(quantity(kg) for kg in row.left_kg), *adjusted, money(row.gain, currency, 0)]

    rows = []
    for cars in CARS_PER_DAY:
        ours, theirs = cells(study.row(number, cars), study.scenario.currency), published.TABLES[number].get(cars)
        printed = cells(theirs, published.CURRENCY) if theirs else [NO_FIGURE] * len(ours)
        rows.append([cars, *(f"{one} ({other})" for one, other in zip(ours, printed, strict=True))])
    measures = ("Raw profit", "Left in store, kg", "Adjusted profit")
    header = ["Cars a day", *(f"{name}, {how}" for name in measures for how in ("non-market", "market")), "Difference"]
    return table(header, rows, caption=f"Table {number}. {_design(study, number)}: ours (published)")


def utilisation(study: Study) -> list[Block]:
    """Fig. 2, and the last column of Tables 2 to 5."""
    runs = [study.runs[2, cars, "market"] for cars in CARS_PER_DAY]
    shares = {
        "Electrolyser": [100 * run.summary["electrolyser_utilisation"] for run in runs],
        "Unmet": [100 * unmet_share(run) for run in runs],
    }
    gains = {_design(study, number): [study.row(number, cars).gain for cars in CARS_PER_DAY] for number in DESIGNS}
    gained = lines(pd.DataFrame(gains, _CARS), symbol(study.scenario.currency))
    return [
        chart(finish(lines(pd.DataFrame(shares, _CARS), "%"), "Fig. 2. Electrolyser utilisation and demand unmet")),
        chart(finish(gained, "Adjusted profit gained by following the market")),
    ]


def _over_time(
    runs: Mapping[str, Result], measure: Callable[[pd.DataFrame], pd.Series], days: slice, unit: str, *titles: str
) -> Block:
    timeline = next(iter(runs.values())).conditions.timeline
    series = {name: measure(run.steps).to_numpy() for name, run in runs.items()}
    shown = pd.DataFrame(series, timeline.local.rename(None))[timeline.local.normalize().isin(timeline.dates[days])]
    return chart(finish(lines(shown, unit, steps=unit == "kW"), titles[0], titles[1], height=170), "full")


def operation(study: Study) -> list[Block]:
    """Figs. 3 to 7."""
    runs, cars = study.runs, study.cars
    other = cars + 5 if cars + 5 in CARS_PER_DAY else cars - 5
    objectives = {"Market": runs[2, cars, "market"], "Non-market": runs[2, cars, "non_market"]}
    demands = {f"{count} cars a day": runs[2, count, "market"] for count in (cars, other)}
    turbines, loads = ({_design(study, n): runs[n, _FEW_CARS, "market"] for n in pair} for pair in ((2, 4), (4, 5)))
    case, few = f"{_design(study, 2)}, {cars} cars a day", f"{_FEW_CARS} cars a day"

    def traded(steps: pd.DataFrame) -> pd.Series:
        return steps["grid_export_kw"] - steps["grid_import_kw"]

    def power(steps: pd.DataFrame) -> pd.Series:
        return steps["electrolyser_kw"]

    return [
        _over_time(objectives, traded, _FIRST_DAYS, "kW", "Fig. 3. Power sold (above zero) and bought", case),
        _over_time(demands, power, _FIRST_DAYS, "kW", "Fig. 4. Electrolyser power by demand", _design(study, 2)),
        _over_time(turbines, power, _FIRST_DAYS, "kW", "Fig. 5. Electrolyser power by turbine size", few),
        _over_time(loads, power, _LAST_DAYS, "kW", "Fig. 6. Electrolyser power by minimum load", few),
        _over_time(objectives, _stored, _ALL_DAYS, "kg", "Fig. 7. Hydrogen in store", case),
    ]


def _stored(steps: pd.DataFrame) -> pd.Series:
    return steps["storage_kg"]


def curtailment(study: Study) -> list[Block]:
    """The wind that the electrolyser saves from curtailment behind the large turbine."""
    alone_kwh = unexportable_kwh(study.runs[4, study.cars, "market"])
    lost_kwh = pd.Series([study.runs[4, cars, "market"].summary["curtailed_kwh"] for cars in CARS_PER_DAY], _CARS)
    parts = pd.DataFrame({"Wind used": (alone_kwh - lost_kwh).clip(lower=0), "Curtailed": lost_kwh}) / 1000
    subtitle = f"{_design(study, 4)}. With no electrolyser, {energy(alone_kwh)} is curtailed"
    return [chart(finish(bars(parts, "MWh"), "Curtailment avoided", subtitle), "full")]


def _profit_and_service(study: Study, run: Result) -> list[str]:
    return [money(adjusted_profit(run), study.scenario.currency, 0), percent(unmet_share(run), 1)]


def import_limit(study: Study) -> list[Block]:
    """Imports held to half of the electrolyser's power from 07:00 to 19:00."""
    pairs = {cars: (study.runs[2, cars, "market"], study.variants["import limit", cars]) for cars in CARS_PER_DAY}
    rows = [[cars, *(cell for run in pair for cell in _profit_and_service(study, run))] for cars, pair in pairs.items()]
    header = ["Cars a day", "Adjusted profit", "Unmet", "Adjusted profit, limited", "Unmet, limited"]
    return [
        table(header, rows, caption=f"The daytime import limit: {_design(study, 2)}"),
        paragraph("Hydrogen has no price here, so a station that refuses customers shows a higher profit.", "note"),
    ]


def final_level(study: Study) -> list[Block]:
    """A value for the final level, between the paper's rule and the best possible."""

    def three(cars: int) -> dict[str, Result]:
        return {
            "Scenario's end condition": study.runs[2, cars, "market"],
            "Final level valued": study.variants["final value", cars],
            "Whole period known": study.variants["whole period", cars],
        }

    currency = study.scenario.currency
    rows = [
        [cars, *(money(adjusted_profit(run), currency, 0) for run in three(cars).values())] for cars in CARS_PER_DAY
    ]
    title = "Hydrogen in store, by end condition"
    return [
        table(["Cars a day", *three(study.cars)], rows, caption=f"Adjusted profit: {_design(study, 2)}"),
        paragraph(
            "The whole-period plan refills the store where it can. The others may end lower or higher, and the "
            "adjustment values that at the mean price, so they can appear to pass it.",
            "note",
        ),
        _over_time(three(study.cars), _stored, _ALL_DAYS, "kg", title, f"{study.cars} cars a day"),
    ]


def sources(study: Study) -> list[Block]:
    return station.sources(study.runs[2, study.cars, "market"])
