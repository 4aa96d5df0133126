"""The paper's Figs. 2 to 7."""

from itertools import product

import numpy as np
import pandas as pd

from h2lib.base.wording import ELECTROLYSERS, money, percent, symbol
from h2lib.base.wording import SUPPLIES as SUPPLY_NAMES
from h2lib.charts.basic import bars, histogram, level, lines
from h2lib.charts.style import Chart, finish
from h2lib.conditions.demand.arrivals import daily_distances_km
from h2lib.pages import station
from h2lib.pages.blocks import Block, chart
from h2lib.studies.nistor.runs import PAYBACK_YEARS, SUPPLIES, TYPES, Study
from h2lib.tables.costs import grouped_costs

SAMPLED_DAYS = 50_000


def _cost_charts(study: Study, tables: dict[str, pd.DataFrame]) -> list[Block]:
    """Stacked costs on one scale, each with the petrol line."""
    currency, petrol = study.scenario.currency, study.summary("pem", "grid")["petrol_equivalent_per_kg"]
    top = 1.1 * max(petrol or 0, *(table.clip(lower=0).sum(axis="columns").max() for table in tables.values()))

    def drawn(table: pd.DataFrame) -> Chart:
        stacks = bars(table, f"{symbol(currency)} per kg", top=top)
        return stacks + level(petrol, f"Petrol, {money(petrol, currency)}") if petrol else stacks

    return [chart(finish(drawn(table), title, height=170)) for title, table in tables.items()]


def costs(study: Study) -> list[Block]:
    """Fig. 2: cost by technology, supply and recovery period, without a subsidy."""
    periods = pd.Index(PAYBACK_YEARS, name="Recovery period, years")
    tables = {
        f"Fig. 2{letter}. {ELECTROLYSERS[kind]}, {SUPPLY_NAMES[supply].lower()}": pd.DataFrame(
            [grouped_costs(study.summary(kind, supply, years)["lcoh_components_per_kg"]) for years in periods], periods
        )
        for letter, (supply, kind) in zip("abcdef", product(SUPPLIES, TYPES), strict=True)
    }
    return _cost_charts(study, tables)


def subsidy(study: Study) -> list[Block]:
    """Fig. 3: cost over ten years, without and with the subsidy."""
    cases = {f"{ELECTROLYSERS[kind]}\n{supply}": (kind, supply) for supply, kind in product(SUPPLIES, TYPES)}
    grant = percent(study.scenario.economics.capital_subsidy)
    tables = {
        title: pd.DataFrame(
            [
                grouped_costs(study.summary(*case, subsidised=subsidised)["lcoh_components_per_kg"])
                for case in cases.values()
            ],
            list(cases),
        )
        for title, subsidised in {
            "Fig. 3. Ten years, no subsidy": False,
            f"Fig. 3. Ten years, {grant} subsidy": True,
        }.items()
    }
    return _cost_charts(study, tables)


def capacity(study: Study) -> list[Block]:
    """Fig. 4: utilisation, and how cars fare, as demand grows."""
    blocks = []
    for supply in SUPPLIES:
        sweep, name = study.sweep(supply), SUPPLY_NAMES[supply].lower()
        use = {"electrolyser_utilisation": "Mean load", "electrolyser_running_share": "Time running"}
        fared = {"cars_full_fill": "Filled", "cars_part_fill": "Part filled", "cars_turned_away": "Turned away"}
        utilisation = lines(100 * sweep[list(use)].rename(columns=use), "%", top=100)
        cars = bars(sweep[list(fared)].rename(columns=fared) / study.scenario.time.days, "Cars a day")
        blocks += [
            chart(finish(utilisation, f"Fig. 4. Electrolyser utilisation, {name}", height=160)),
            chart(finish(cars, f"Fig. 4. How cars fare, {name}", height=160)),
        ]
    return blocks


def uncaptured_wind(study: Study) -> list[Block]:
    """Fig. 5."""
    table = pd.DataFrame(
        {SUPPLY_NAMES[supply]: study.sweep(supply)["curtailed_kwh"] / 1000 for supply in ("wind", "both")}
    )
    generated = study.results["pem", "wind"].summary["generation_kwh"] / 1000
    title, subtitle = "Fig. 5. Wind energy that the station does not capture", f"Of {generated:,.0f} MWh available"
    return [chart(finish(bars(table, "MWh", stacked=False), title, subtitle), "full")]


def inputs(study: Study) -> list[Block]:
    """Figs. 6 and 7: the distributions of daily distance and of wind speed."""
    demand, speeds = study.scenario.demand, study.results["pem", "wind"].conditions.hub_speed_m_s
    assert demand  # `study` has checked.
    distances = daily_distances_km(demand, SAMPLED_DAYS, np.random.default_rng(demand.seed))
    driven = histogram(distances, demand.daily_km / 4, "km in a day", "Hydrogen", "% of days")
    blocks = [
        chart(
            finish(
                driven, "Fig. 6. Daily driving distance", f"Synthetic, with an assumed mean of {demand.daily_km:g} km"
            )
        )
    ]
    if speeds is not None:
        blown = histogram(speeds, 1, "m/s", "Wind", "% of the time")
        blocks.append(chart(finish(blown, "Fig. 7. Wind speed at the hub", f"Mean {speeds.mean():.1f} m/s")))
    return blocks


def sources(study: Study) -> list[Block]:
    return station.sources(study.results["pem", "both"])
