"""The paper's method: single weeks, each starting from the same store."""

from dataclasses import dataclass
from datetime import timedelta

import numpy as np
import pandas as pd

from h2lib.economics.result import Result
from h2lib.physics.constants import H2_LHV_KWH_PER_KG
from h2lib.run.figures import NEGLIGIBLE
from h2lib.studies.zhao.published import CAPACITY_FACTORS, STRATEGIES
from h2lib.studies.zhao.stations import WEEKS, Station

MAP_SIDE = 20
HIGHEST_CAPACITY_FACTOR = {"wind": 0.6, "pv": 0.3}
FEWEST_WEEKS_TO_FIT = 5


@dataclass(frozen=True)
class Weekly:
    by_strategy: dict[int, Result]  # On the week nearest to the paper's first capacity factor.
    chosen: list[Result]  # The weeks nearest to each of its three, under strategy 3.
    all_weeks: list[Result]
    table: pd.DataFrame  # A row of `week_figures` for each week, numbered from 1.
    yield_map: pd.DataFrame


def run_weeks(year: Station) -> Weekly:
    weeks = weeks_of(year)
    results = [week.run() for week in weeks]
    chosen = nearest_weeks(weeks)
    first = weeks[chosen[0]]
    return Weekly(
        by_strategy={number: first.changed({"control.off_grid_strategy": number}).run() for number in STRATEGIES},
        chosen=[results[index] for index in chosen],
        all_weeks=results,
        table=pd.DataFrame(map(week_figures, results), pd.RangeIndex(1, WEEKS + 1, name="Week")),
        yield_map=yield_map(first),
    )


def weeks_of(year: Station) -> list[Station]:
    starts = (year.scenario.time.start + timedelta(weeks=week) for week in range(WEEKS))
    return [Station.load(year.kind, year.scenario, {"time.start": start, "time.days": 7}) for start in starts]


def nearest_weeks(weeks: list[Station]) -> list[int]:
    """The position of the week nearest to each of the paper's capacity factors."""
    factors = np.array([week.capacity_factor for week in weeks])
    return [int(np.abs(factors - wanted).argmin()) for wanted in CAPACITY_FACTORS[weeks[0].kind]]


def _total(result: Result, column: str) -> float:
    return float(result.steps[column].to_numpy().sum())


def capacity_factor(result: Result) -> float:
    generator = result.scenario.wind or result.scenario.pv
    assert generator  # `check_suits` has checked.
    return float((result.conditions.wind_kw + result.conditions.pv_kw).mean()) / generator.rated_kw


def state_of_charge(result: Result) -> pd.Series:
    return result.steps["storage_kg"] / sum(vessel.capacity_kg for vessel in result.scenario.storage)


def charge_gained(result: Result) -> float:
    """What the store gains, as a share of its capacity."""
    vessels = result.scenario.storage
    first = sum(vessel.start_kg for vessel in vessels) / sum(vessel.capacity_kg for vessel in vessels)
    return float(state_of_charge(result).iloc[-1]) - first


def net_yield_kg(result: Result) -> float:
    """What the store gains. Unmet demand counts against it, or an empty store would look like a small loss."""
    return _total(result, "h2_produced_kg") - _total(result, "h2_fuel_cell_kg") - _total(result, "h2_demand_kg")


def efficiencies(result: Result) -> dict[str, float | None]:
    """Tables 4 to 6, at the lower heating value. None where nothing went in."""
    hours = result.conditions.timeline.step_hours
    made, burnt = (_total(result, f"h2_{name}_kg") * H2_LHV_KWH_PER_KG for name in ("produced", "fuel_cell"))
    generated = (_total(result, "wind_kw") + _total(result, "pv_kw")) * hours
    ratios = {
        "fuel_cell": (_total(result, "fuel_cell_kw") * hours, burnt),
        "electrolyser": (made, _total(result, "electrolyser_kw") * hours),
        "conversion": (made, generated),
        "station": (made - burnt, generated),
    }
    return {name: given / taken if taken > NEGLIGIBLE else None for name, (given, taken) in ratios.items()}


def week_figures(result: Result) -> dict[str, float | None]:
    charge = state_of_charge(result)
    is_short = _total(result, "h2_demand_kg") - _total(result, "h2_dispensed_kg") > NEGLIGIBLE
    return {
        "capacity_factor": capacity_factor(result),
        "mean_kw": float((result.conditions.wind_kw + result.conditions.pv_kw).mean()),
        "net_yield_kg": net_yield_kg(result),
        "fuel_cell_kwh": _total(result, "h2_fuel_cell_kg") * H2_LHV_KWH_PER_KG,
        "is_limited": is_short or charge.max() > 1 - NEGLIGIBLE,
        **{f"{name}_efficiency": share for name, share in efficiencies(result).items()},
    }


def break_even_kw(table: pd.DataFrame) -> float | None:
    """The mean power of zero net yield, on a line through the weeks in which the store neither fills nor empties.

    None where there are too few such weeks, or all fall on one side of zero.
    """
    free = table[~table["is_limited"]]
    if len(free) < FEWEST_WEEKS_TO_FIT or not free["net_yield_kg"].min() < 0 < free["net_yield_kg"].max():
        return None
    return float(np.polyfit(free["net_yield_kg"], free["mean_kw"], 1)[1])


def yield_map(week: Station) -> pd.DataFrame:
    """Figs. 15 and 16: net kg by capacity factor and rated power, with one week's output scaled to each."""
    shares = np.arange(1, MAP_SIDE + 1) / MAP_SIDE
    factors = np.round(HIGHEST_CAPACITY_FACTOR[week.kind] * shares, 9)
    factors = factors[factors < (week.generation_kw > 0).mean()]  # No scaling brings output to a dark or calm step.
    sizes_kw = pd.Index(2 * week.rated_kw * shares, name="Rated power, kW")
    scaled = (Station.load(week.kind, week.scenario, {f"{week.kind}.capacity_factor": factor}) for factor in factors)
    yields = [[net_yield_kg(station.resized(kw).run()) for kw in sizes_kw] for station in scaled]
    return pd.DataFrame(yields, pd.Index(factors, name="Capacity factor"), sizes_kw)
