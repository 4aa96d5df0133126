"""The stations and years on which the dispatch solvers are timed."""

import numpy as np
import pandas as pd

from h2lib.base.bundled import SAMPLES
from h2lib.dispatch import Station, Steps, checked_station, make_steps

STEP_HOURS = 0.25
YEAR_STEPS = 35_040
WINDOW_STEPS = 96
INITIAL_KG = 110.0

# Carr et al. (2016): 315 kW at 62.2 kWh/kg, a 220 kg store, a 225 kW turbine and a 500 kW connection.
_RATED_KW, _CAPACITY_KG, _WIND_KW, _GRID_KW = 315.0, 220.0, 225.0, 500.0
_DEMAND_KG_PER_DAY = 60.0
# kWh/kg by share of full load. The curved one is illustrative: best at a part load, as PEM stacks are.
CURVES = {
    "linear": {0.0: 62.2, 1.0: 62.2},
    "minimum load": {0.3: 62.2, 1.0: 62.2},
    "curved": {0.1: 64.0, 0.3: 55.5, 0.5: 56.0, 0.75: 58.5, 1.0: 62.2},
}


def station(curve: str) -> Station:
    """The station with one of the `CURVES`."""
    kw = _RATED_KW * np.array(list(CURVES[curve]))
    return checked_station(Station(STEP_HOURS, kw, kw / list(CURVES[curve].values()), _CAPACITY_KG))


def _column(file: str, name: str) -> np.ndarray:
    values = pd.read_csv(SAMPLES / file)[name].ffill().to_numpy()
    return np.resize(values.repeat(round(YEAR_STEPS / values.size)), YEAR_STEPS)


def year(price_shift_per_mwh: float = 0.0) -> Steps:
    """Germany's prices and wind in 2018, with demand that peaks in the afternoon."""
    price = _column("germany-2018-price.csv.gz", "price_per_mwh") + price_shift_per_mwh
    hour = np.arange(YEAR_STEPS) * STEP_HOURS
    shape = 1 + 0.85 * np.cos(2 * np.pi * (hour - 14) / 24)
    return make_steps(
        buy_per_mwh=price,
        sell_per_mwh=price,
        generation_kw=_WIND_KW * _column("germany-2018-output.csv.gz", "wind"),
        import_limit_kw=_GRID_KW,
        export_limit_kw=_GRID_KW,
        demand_kg=_DEMAND_KG_PER_DAY * STEP_HOURS / 24 * shape,
    )
