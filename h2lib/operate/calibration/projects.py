"""Published figures of whole projects, and what the model gives for each. No input was fitted to any of them."""

from typing import NamedTuple

import pandas as pd

from h2lib.economics.levelised import capital_costs
from h2lib.economics.result import simulate
from h2lib.invest import cash_flow
from h2lib.plant.curves import production_curves
from h2lib.scenario import Scenario, load_scenario
from h2lib.scenario.store import validate

AIM = 0.1  # Assumed: about the accuracy of an early estimate.
H2A_KG_PER_DAY, H2A_KWH_PER_KG = 56_500, 55.5
# The US average of NREL's tables, in dollars a MWh, at the years where its slope changes most.
_GRID_PRICES = {2015: 75.0, 2020: 66.7, 2021: 71.8, 2025: 65.1, 2035: 64.6, 2050: 60.8, 2054: 59.0}
_WIND_PRICES = {2015: 33.5, 2016: 27.4, 2017: 19.1, 2018: 17.5, 2019: 30.9, 2030: 21.3, 2050: 17.1, 2054: 14.7}
_H2A = "NREL's H2A case, from the input files kept with its HOPP model"


class Project(NamedTuple):
    case: str
    unit: str
    lowest: float  # As published. The two are equal where one figure was.
    highest: float
    ours: float
    source: str


def h2a_plant(use: float, prices: dict[int, float]) -> Scenario:
    """NREL's central PEM plant, which makes `use` of its capacity on power at these prices.

    Its revolving debt is entered as a loan over the life, and its 20-year MACRS as a straight line. Water is left out.
    """
    first = prices[min(prices)]
    terms = {
        "civil_works": 86_495_734,  # All of its installed capital.
        "service_per_year": 4_305_059 + 1_545_228,  # Fixed costs, and replacements spread over the years.
        "service_per_kg": 0.0244,
        "real_discount_rate": 0.08,
        "lifetime": {"years": 40, "first_year": 2015, "construction_years": 3},
        "debt": {"capital_share": 0.6, "interest_rate": 0.037},
        "tax": {"rate": 0.2574, "depreciation_years": 20, "losses": "offset"},
        "paths": {"electricity": {year: price / first for year, price in prices.items()}},
    }
    rated_kw = H2A_KG_PER_DAY * H2A_KWH_PER_KG / 24
    return validate(
        {
            "currency": "USD",
            "time": {"start": "2015-01-01", "days": 7, "step_minutes": 60},
            "price": {"flat_per_mwh": first},
            "grid": {},
            "demand": {"kg_per_day": use * H2A_KG_PER_DAY, "profile": "flat"},
            "electrolyser": {"type": "constant", "rated_kw": rated_kw, "kwh_per_kg": H2A_KWH_PER_KG},
            "economics": terms,
        }
    )


def depot_like(rated_kw: float, hoses: int) -> Scenario:
    """`bus-depot` with units of 1 MW. Its store, compressor and connection are scaled with its electrolyser."""
    depot = load_scenario("bus-depot")
    assert depot.electrolyser and depot.compressor and depot.grid and isinstance(depot.grid.import_limit_kw, float)
    scale = rated_kw / depot.electrolyser.rated_kw
    banks = [{"pressure_bar": bank.pressure_bar, "capacity_kg": scale * bank.capacity_kg} for bank in depot.storage]
    return depot.changed(
        {
            "electrolyser.rated_kw": rated_kw,
            "electrolyser.count": round(rated_kw / 1000),
            "compressor.rated_kw": scale * depot.compressor.rated_kw,
            "grid.import_limit_kw": scale * depot.grid.import_limit_kw,
            "storage": banks,
            "dispensers.0.count": hoses,
        }
    )


def projects() -> pd.DataFrame:
    """A row for each published figure. `gap` is ours against the nearer end of what was published, as a share."""
    grid, wind = (
        cash_flow(simulate(h2a_plant(*case))).lcoh_per_kg or 0.0
        for case in ((0.97, _GRID_PRICES), (0.471, _WIND_PRICES))
    )
    belfort, auxerre = (sum(capital_costs(depot_like(*sizes)).values()) / 1e6 for sizes in ((2000, 4), (1000, 2)))
    alkaline = depot_like(1000, 2).changed({"electrolyser.type": "alkaline"}).electrolyser
    press = "Press reports, second-hand"
    table = pd.DataFrame(
        [
            Project("H2A, PEM on the grid: cost", "$ a kg", 4.45, 4.45, grid, _H2A),
            Project("H2A, PEM on wind: cost", "$ a kg", 2.67, 2.67, wind, _H2A),
            Project("Belfort, 2 MW and 4 hoses: capital", "€ million", 12.5, 13.5, belfort, press),
            Project("Auxerre, 1 MW: capital, of unclear scope", "€ million", 8.5, 8.5, auxerre, press),
            Project(
                "Aberdeen, 1 MW alkaline: output",
                "kg a day",
                360,
                360,
                24 * production_curves(alkaline)[1][0, -1],
                press,
            ),
        ]
    ).set_index("case")
    gap = table["ours"] / table["ours"].clip(table["lowest"], table["highest"]) - 1
    return table.assign(gap=gap, is_met=gap.abs() <= AIM)
