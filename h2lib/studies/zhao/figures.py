"""The paper's figures and tables, for wind and for sun."""

import numpy as np
import pandas as pd

from h2lib.base.wording import NO_FIGURE, money, percent, quantity
from h2lib.charts.basic import level, lines
from h2lib.charts.grids import box_plot, heat_map, points
from h2lib.charts.sankey import energy_sankey
from h2lib.charts.style import finish
from h2lib.charts.tornado import Swing, tornado
from h2lib.conditions import load_conditions
from h2lib.economics.result import Result
from h2lib.pages import station
from h2lib.pages.blocks import Block, chart, paragraph, table
from h2lib.physics.electrolyser import zhao_pem_voltage
from h2lib.physics.fuel_cell import LIMIT_A_PER_CM2, fuel_cell_voltage
from h2lib.studies.zhao import levelised, published, weekly
from h2lib.studies.zhao.published import BEST_STRATEGY, STRATEGIES
from h2lib.studies.zhao.runs import Study
from h2lib.studies.zhao.stations import NAMES

HOUR = "Hour of the week"
TABLES = {
    "fuel_cell": "Table 4. Fuel cell efficiency",
    "electrolyser": "Table 4. Electrolyser efficiency",
    "conversion": "Table 5. Conversion efficiency: hydrogen made",
    "station": "Table 6. Station efficiency: hydrogen dispensed or stored",
}


def _hourly(values: pd.Series, result: Result) -> pd.Series:
    hours = np.arange(len(values)) * result.scenario.time.step_minutes // 60
    return values.groupby(hours).mean().rename_axis(HOUR)


def _power_kw(result: Result) -> pd.Series:
    return _hourly(result.steps["wind_kw"] + result.steps["pv_kw"], result)


def _charge_percent(result: Result) -> pd.Series:
    return _hourly(100 * weekly.state_of_charge(result), result)


def _week(result: Result) -> str:
    start = result.scenario.time.start
    return f"Week from {start.day} {start:%B}, capacity factor {weekly.capacity_factor(result):.2f}"


def cells(study: Study) -> list[Block]:
    """The polarisation curves of Eqs. 1 to 12."""
    currents = pd.Index(np.linspace(0.01, 0.99, 99) * LIMIT_A_PER_CM2, name="Current density, A/cm²")
    curves = {"Electrolyser": zhao_pem_voltage(currents), "Fuel cell": fuel_cell_voltage(currents)}
    drawing = lines(pd.DataFrame(curves, currents), "Cell voltage, V")
    return [chart(finish(drawing, "Polarisation curves of the paper's two cells"), "full")]


def state_of_charge(study: Study) -> list[Block]:
    """Figs. 4 and 5."""
    powers, charges = [], []
    for figure, (kind, runs) in enumerate(study.runs.items(), 4):
        name, results = NAMES[kind], runs.weekly.by_strategy
        power = lines(_power_kw(results[BEST_STRATEGY]).to_frame(name), "kW")
        charge = lines(pd.DataFrame({f"Strategy {n}": _charge_percent(results[n]) for n in results}), "%", top=100)
        powers.append(chart(finish(power, f"Fig. {figure}. {name} power", _week(results[BEST_STRATEGY]), 130)))
        charges.append(chart(finish(charge, f"Fig. {figure}. {name} station: the store's state of charge")))
    return powers + charges


def energy_flows(study: Study) -> list[Block]:
    """Figs. 6 and 7."""
    return [
        chart(energy_sankey(runs.weekly.by_strategy[n], f"Fig. {figure}. {NAMES[kind]} station, strategy {n}"), "full")
        for figure, (kind, runs) in enumerate(study.runs.items(), 6)
        for n in STRATEGIES
    ]


def efficiencies(study: Study) -> list[Block]:
    """Tables 4 to 6."""

    def cell(result: Result, measure: str, theirs: float) -> str:
        return f"{percent(weekly.efficiencies(result)[measure], 1)} ({100 * theirs:.1f})"

    def rows(measure: str, kind: str) -> list[list[str]]:
        ours = study.runs[kind].weekly
        labels = [
            f"{NAMES[kind]}, {weekly.capacity_factor(week):.2f} ({theirs:.2f})"
            for week, theirs in zip(ours.chosen, published.CAPACITY_FACTORS[kind], strict=True)
        ]
        first = zip(ours.by_strategy.values(), published.EFFICIENCIES[measure][kind], strict=True)
        poor = published.POOR_WEEK_EFFICIENCIES.get(measure, {}).get(kind, ())
        return [[labels[0], *(cell(result, measure, theirs) for result, theirs in first)]] + [
            [labels[at], NO_FIGURE, NO_FIGURE, cell(ours.chosen[at], measure, theirs)]
            for at, theirs in enumerate(poor, 1)
        ]

    header = ("Capacity factor", *(f"Strategy {number}" for number in STRATEGIES))
    return [
        table(header, [row for kind in study.runs for row in rows(measure, kind)], caption=caption, width="half")
        for measure, caption in TABLES.items()
    ]


def poor_weeks(study: Study) -> list[Block]:
    """Figs. 8 to 11."""
    blocks = []
    cases = [(kind, week) for kind, runs in study.runs.items() for week in runs.weekly.chosen[1:]]
    for figure, (kind, week) in enumerate(cases, 8):
        shares = {
            NAMES[kind]: 100 * _power_kw(week) / study.runs[kind].station.rated_kw,
            "Hydrogen": _charge_percent(week),
        }
        power = lines(pd.DataFrame(shares), "% of rated power, or of the store", top=100)
        blocks.append(
            chart(finish(power, f"Fig. {figure}. {NAMES[kind]} and the store in a poor week", _week(week), 170))
        )
    return blocks


def weeks(study: Study) -> list[Block]:
    """Figs. 12 to 14."""
    blocks = []
    for kind, runs in study.runs.items():
        powers = {n: week.conditions.wind_kw + week.conditions.pv_kw for n, week in enumerate(runs.weekly.all_weeks, 1)}
        title, key = f"Fig. 12. {NAMES[kind]} power by week", "Quartiles, whiskers and the furthest outlier"
        blocks.append(chart(finish(box_plot(powers, "Week", NAMES[kind], "kW"), title, key)))
    tables = {NAMES[kind]: runs.weekly.table.set_index("mean_kw") for kind, runs in study.runs.items()}
    even = (f"{name} at {quantity(weekly.break_even_kw(t.reset_index()), 'kW', 1)}" for name, t in tables.items())
    burnt, gained = (
        points({name: one[column] for name, one in tables.items()}, "The week's mean power, kW", unit)
        for column, unit in (("fuel_cell_kwh", "kWh in the week"), ("net_yield_kg", "kg in the week"))
    )
    return [
        *blocks,
        chart(finish(burnt, "Fig. 13. Hydrogen used by the fuel cell", "A dot for each week")),
        chart(finish(gained + level(0, "Break-even"), "Fig. 14. Net yield", f"Break-even: {', '.join(even)}")),
    ]


def sizing_maps(study: Study) -> list[Block]:
    """Figs. 15 and 16."""
    key = "A station above the line gains hydrogen over the week"
    return [
        chart(finish(heat_map(runs.weekly.yield_map, "kg"), f"Fig. {n}. {NAMES[kind]} station: net yield", key, 280))
        for n, (kind, runs) in enumerate(study.runs.items(), 15)
        if not runs.weekly.yield_map.empty
    ]


def costs(study: Study) -> list[Block]:
    """Table 7, and Figs. 17 and 18."""
    tables, charts = [], []
    for figure, (kind, runs) in enumerate(study.runs.items(), 17):
        items = levelised.items_of(kind, runs.weekly.chosen[0])
        if not items:
            tables.append(
                paragraph(f"{NAMES[kind]} station: its fuel cell uses all that it makes, so no cost is given.")
            )
            continue
        base = levelised.cost_per_kg(items)
        prices = {name: [f"{money(one, 'USD', 3)}/{item.unit}" for one in item.price] for name, item in items.items()}
        rows = [(name, *prices[name], money(levelised.cost_per_kg({name: items[name]}), "USD")) for name in items]
        header, total = ("Item", "Low", "Medium", "High", "Per kg"), ("All, at medium", "", "", "", money(base, "USD"))
        tables.append(table(header, [*rows, total], caption=f"Table 7. {NAMES[kind]} station", width="half"))
        swings = (
            Swing(name, levelised.cost_per_kg(items, low=[name]), levelised.cost_per_kg(items, high=[name]), low, high)
            for name, (low, _, high) in prices.items()
        )
        charts.append(
            chart(tornado(base, swings, f"Fig. {figure}. {NAMES[kind]} station: cost sensitivity", "$ per kg"))
        )
    return tables + charts


def sources(study: Study) -> list[Block]:
    """Of the whole year that the study reads, with both generators."""
    year = study.scenario.changed({"time": study.runs["wind"].station.scenario.time})
    return station.provenance(year, load_conditions(year))
