"""Published measurements of single parts, and what the model gives for each. The `measured` notebook explains them."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from h2lib.base.errors import InputError, suggest
from h2lib.base.wording import percent, quantity
from h2lib.economics.result import simulate
from h2lib.operate.calibration.curve import kwh_per_kg_at
from h2lib.physics.compressor import kwh_per_kg
from h2lib.physics.electrolyser import CELLS, alkaline_voltage, stack_yield
from h2lib.physics.fill import fill_tank
from h2lib.scenario import Scenario
from h2lib.scenario.electrolyser import Electrolyser
from h2lib.scenario.store import validate

Point = tuple[str, str, str, float, float, str, float]  # Check, case, role, theirs, ours, unit and load.
FITTED, CHECKED = "fitted", "checked"
STEADY, RUNS, SYSTEM, ALKALINE = "PEM stack, steady", "PEM stack, runs", "Whole electrolyser", "Alkaline cell"
FILL, COMPRESSION, DEPOT = "End of a fill", "Compression", "Depot's store"

# Each check's aim (a share, or kelvin), what it is set against, how that reached us, and the source.
_CHECKS = {
    STEADY: (0.03, "Measured", "second-hand", "NREL, Public Reference Data for Megawatt-Scale Hydrogen Electrolysis"),
    RUNS: (0.05, "Measured", "second-hand", "The same data (doi 10.7799/3007835), for a Nel MC250 in 2025"),
    SYSTEM: (
        0.05,
        "Catalogue, and a fit to a plant",
        "first-hand; Mainz second-hand",
        "Danish Energy Agency, renewable fuels data sheets; Kopp et al. (2017), as fitted in the TransiEnt library",
    ),
    ALKALINE: (
        0.05,
        "Measured",
        "second-hand",
        "Sakas et al. (doi 10.1016/j.ijhydene.2021.11.126), Sánchez et al. (10.1016/j.ijhydene.2018.09.029) and "
        "Ulleberg, as digitised in aec-modelling",
    ),
    FILL: (
        8.0,
        "Measured, and one model",
        "second-hand",
        "Dicken and Mérida, and Striednig et al. (doi 10.1016/j.ijhydene.2014.03.028), as digitised in HydDown; six "
        "fills in Korea (10.1007/s11814-025-00551-9)",
    ),
    COMPRESSION: (0.1, "Another model", "second-hand", "Argonne's HDSAM, as H2Integrate implements it"),
    DEPOT: (0.05, "Another calculation", "first-hand", "A separate cascade calculation with CoolProp; not published"),
}
NREL_RATED_KW = 1250
_NREL_STEADY = {202: 46.14, 679: 51.78, 1254: 55.86}  # kW, and kWh/kg.
_NREL_RUNS = {  # Mean kW, and kWh/kg.
    "Steps of load": [(639, 52.93)],
    "Wind at 5 m/s": [(521, 51.27), (520, 51.30), (487, 50.48), (486, 50.46)],
    "Wind at 7 m/s": [(671, 52.39), (671, 52.50), (647, 51.67), (646, 51.89)],
    "Wind at 9 m/s": [(881, 54.21), (885, 54.23), (885, 53.86)],
}
_SYSTEMS = (
    ("PEM, Danish catalogue", "pem", 1, 60.54),
    ("Alkaline, Danish catalogue", "alkaline", 1, 56.69),
    ("PEM at full load, Energiepark Mainz", "pem", 1, 62.7),
    ("PEM at 54 % load, Energiepark Mainz", "pem", 0.54, 58.1),
    ("PEM at 16 % load, Energiepark Mainz", "pem", 0.16, 64.0),
)
_ALKALINE_CELLS = {  # A/cm², °C and volts.
    ("3 MW plant, Sakas et al.", FITTED): [(0.186, 61, 1.837), (0.307, 70, 1.886)],
    ("15 kW stack, Sánchez et al.", CHECKED): [(0.151, 55, 1.855), (0.301, 75, 1.914)],
    ("PHOEBUS, Ulleberg", CHECKED): [(0.057, 40, 1.709), (0.154, 80, 1.668)],
}
_STEEL = {"litres": 23.5, "start_bar": 50, "end_bar": 240, "supply_bar": 480, "ambient_c": 25, "wall": "steel"}
_DICKEN = {"litres": 74, "start_bar": 93, "end_bar": 352, "supply_bar": 438, "ambient_c": 20.3, "wall": "III"}
_CAR = {
    "litres": 156,
    "start_bar": 100,
    "end_bar": 739,
    "supply_bar": 875,
    "working_bar": 700,
    "gas_c": -35,
}  # Assumed.
_FILLS: tuple[tuple[str, str, float, dict[str, Any]], ...] = (
    ("74 L, type III, in 37 s", FITTED, 68.9, {**_DICKEN, "seconds": 37}),
    ("23.5 L, steel, at 50 bar/min", FITTED, 50, {**_STEEL, "seconds": 228}),
    ("23.5 L, steel, at 100 bar/min", FITTED, 59, {**_STEEL, "seconds": 114}),
    ("23.5 L, steel, at 300 bar/min", FITTED, 78, {**_STEEL, "seconds": 38}),
    (
        "312 L bus tank, in HydDown",
        CHECKED,
        68,
        {"litres": 312, "start_bar": 110, "supply_bar": 500, "seconds": 680},
    ),
    ("Cars at a Korean station", CHECKED, 73.7, {**_CAR, "ambient_c": 20, "seconds": 352}),
)
_HDSAM = {(30, 500): 1.56, (30, 950): 2.13, (50, 1000): 1.86, (200, 950): 1.0, (500, 950): 0.46}
_STORES_KG = {(3, False): 659, (3, True): 734, (1, False): 1166, (1, True): 1713}  # By banks and heat of filling.
DEPOT_SERVICE, DEPOT_DAYS = 0.99, 30


def comparisons() -> pd.DataFrame:
    """A row for each point. `gap` is ours less theirs: in kelvin for a temperature, and otherwise as a share."""
    rows = [*_electrolysers(), *_forecourt()]
    points = pd.DataFrame(rows, columns=["check", "case", "role", "theirs", "ours", "unit", "load"])
    gap = points["ours"] - points["theirs"]
    return points.assign(gap=gap.where(points["check"] == FILL, gap / points["theirs"]))


def scores(points: pd.DataFrame, aims: Mapping[str, float] | None = None) -> pd.DataFrame:
    """Each check's worst gap against its aim, in words."""
    for name, aim in (aims or {}).items():
        if name not in _CHECKS or not isinstance(aim, int | float):
            raise InputError(f"Give each aim as a check's name and a number. {suggest(name, _CHECKS)}")
    rows = {}
    for name, own in points.groupby("check", sort=False):
        usual, against = _CHECKS[name][:2]
        aim, worst, roles = (aims or {}).get(name, usual), max(own["gap"], key=abs), own["role"].value_counts()
        counts = ", ".join(f"{roles[role]} {role}" for role in (FITTED, CHECKED) if role in roles)
        rows[name] = (against, counts, _gap(name, worst), _gap(name, aim), "Met" if abs(worst) <= aim else "Missed")
    return pd.DataFrame.from_dict(rows, "index", columns=["Against", "Points", "Worst gap", "Aim", "Verdict"])


def readable(points: pd.DataFrame) -> pd.DataFrame:
    """Some of the points, in words."""
    decimals = {"kg": 0, "V": 3, "°C": 1}
    rows = {
        row.case: [row.role.capitalize()]
        + [
            quantity(figure, row.unit, decimals.get(row.unit, 1 + (row.theirs < 10)))
            for figure in (row.theirs, row.ours)
        ]
        + [_gap(row.check, row.gap)]
        for row in points.itertuples()
    }
    return pd.DataFrame.from_dict(rows, "index", columns=["Point", "Theirs", "Ours", "Gap"])


def sources() -> pd.DataFrame:
    rows = {name: (source, hand) for name, (_, _, hand, source) in _CHECKS.items()}
    return pd.DataFrame.from_dict(rows, "index", columns=["Source", "Read"])


def depot(store_kg: float, banks: int, fill_heat: bool) -> Scenario:
    """Twenty buses a night, and 18 kg an hour into equal banks at 500 bar, with nothing else in the way."""
    buses = {"name": "Buses", "vehicles_per_day": 20, "pressure_bar": 350, "tank_litres": 1560, "kg_per_fill": 20}
    return validate(
        {
            "name": "Twenty buses",
            "time": {"start": "2021-01-01", "days": DEPOT_DAYS, "step_minutes": 60},
            "site": {"fill_heat": fill_heat},
            "price": {"sample": "denmark-2021"},
            "grid": {},
            "fleets": [{**buses, "from_hour": 21, "to_hour": 1}],
            "electrolyser": {"type": "constant", "rated_kw": 900, "kwh_per_kg": 50},
            "storage": [{"pressure_bar": 500, "capacity_kg": store_kg / banks, "initial_kg": store_kg / banks}] * banks,
            "dispensers": [{"pressure_bar": 350, "count": 4, "min_fill_kg": 0}],
        }
    )


def least_store_kg(banks: int, fill_heat: bool) -> float:
    """The store with which that depot serves 99 %."""

    def spare(store_kg: float) -> float:
        return float(simulate(depot(store_kg, banks, fill_heat)).summary["service_level"] - DEPOT_SERVICE)

    return float(brentq(spare, 200, 20_000, rtol=2e-3))


def _gap(check: str, gap: float) -> str:
    return quantity(gap, "K", 1) if check == FILL else percent(gap, 1)


def _electrolysers() -> Iterator[Point]:
    pem = CELLS["pem"]
    measured = [(STEADY, f"{kw:,} kW", FITTED, kw, figure) for kw, figure in _NREL_STEADY.items()]
    measured += [(RUNS, case, CHECKED, *run) for case, runs in _NREL_RUNS.items() for run in runs]
    for check, case, role, kw, theirs in measured:
        load = kw / NREL_RATED_KW
        ours = pem.measured_factor * load / float(stack_yield(pem, load, pem.temperature_c))
        yield check, case, role, theirs, ours, "kWh/kg", load
    for case, kind, load, theirs in _SYSTEMS:
        system = Electrolyser.model_validate({"type": kind, "rated_kw": 1000, "whole_system": True})
        yield SYSTEM, case, CHECKED, theirs, float(kwh_per_kg_at(system, np.array(load))), "kWh/kg", load
    for (stack, role), cells in _ALKALINE_CELLS.items():
        for a_per_cm2, celsius, volts in cells:
            ours = CELLS["alkaline"].measured_factor * float(alkaline_voltage(a_per_cm2, celsius))
            yield ALKALINE, f"{stack}, {a_per_cm2:.2f} A/cm² at {celsius} °C", role, volts, ours, "V", np.nan


def _forecourt() -> Iterator[Point]:
    for case, role, end_c, fill in _FILLS:
        yield FILL, case, role, end_c, fill_tank(**fill).end_c, "°C", np.nan
    for (inlet, outlet), theirs in _HDSAM.items():
        yield COMPRESSION, f"{inlet} to {outlet:,} bar", CHECKED, theirs, kwh_per_kg(inlet, outlet), "kWh/kg", np.nan
    for (banks, is_warm), theirs in _STORES_KG.items():
        case = f"{'One bank' if banks == 1 else 'Three banks'}, {'warm tanks' if is_warm else 'gas at 15 °C'}"
        yield DEPOT, case, CHECKED, theirs, least_store_kg(banks, is_warm), "kg", np.nan
