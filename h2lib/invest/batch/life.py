"""Simulating every year of a station's life, each with its own demand, failures, vehicles and wear."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from h2lib.base.errors import InputError
from h2lib.economics.result import Result, simulate_conditions
from h2lib.economics.totals import USE, YearTotals, year_totals
from h2lib.economics.wear import battery_wear, pv_share, stack_wear
from h2lib.economics.years import ramp_shares
from h2lib.invest.batch.side_by_side import MOST_AT_ONCE, side_by_side
from h2lib.invest.batch.weather import scaled
from h2lib.invest.later_years import Year, data_periods, in_year, seed_keys
from h2lib.scenario import Scenario

WORTH_SHARING_SECONDS = 0.1  # A year that is quicker than this is run before another process could be told of it.


def life_terms(scenario: Scenario) -> dict[str, Any]:
    """The keys of economics that shape the years themselves. All the others only price them."""
    terms = scenario.economics
    stated = terms.model_dump(mode="json", exclude_none=True, include={"stack", "ageing"})
    del stated["stack"]["cost_share"]
    return stated | {"lifetime": {"years": terms.operating_years, "ramp_up": list(terms.lifetime.ramp_up)}}


class _Task(NamedTuple):
    scenario: Scenario
    year: Year
    factors: Mapping[str, float]


def _run(task: _Task) -> YearTotals:
    try:
        scenario, conditions = in_year(task.scenario, task.year)
        conditions = scaled(scaled(conditions, {"pv": 1 - task.year.pv_fade}), task.factors)
        return year_totals(simulate_conditions(scenario, conditions))
    except InputError as error:
        raise InputError(f"Year {task.year.number + 1} of the life cannot be simulated. {error}") from error


def simulate_life(
    first: Result,
    factors: Mapping[str, float] | None = None,
    *,
    uses_spare_cores: bool = False,
    advance: Callable[[int], object] = lambda _: None,
) -> list[YearTotals]:
    """The totals of each year. `first` is the scenario's own run, and `factors` are those that scaled its series.

    A year's wear depends on the years before it. So that a few can run at once, the hours of those not yet run are
    taken from the last at full demand. That is done on any machine, so the figures do not depend on its cores.
    """
    scenario, own = first.scenario, year_totals(first)
    shares, is_random = ramp_shares(scenario).tolist(), bool(seed_keys(scenario))
    periods, kinds = data_periods(scenario, len(shares)), dict[object, int]()
    is_shared = uses_spare_cores and first._run.control["simulation_seconds"] > WORTH_SHARING_SECONDS
    known, life = {Year(0, scenario.time): own}, list[YearTotals]()
    while len(life) < len(shares):
        numbers = _next_years(len(life), shares)
        usual = next((year for year in reversed(life) if year["demand_share"] == 1), own)
        stack, battery = _declines(scenario, life, usual, [shares[at] for at in numbers])
        years = [
            Year(at, periods[at % len(periods)], shares[at], stack[at], battery[at], 1 - pv_share(scenario, at))
            for at in numbers
        ]
        if scenario.grid and (tariff := scenario.grid.tariff):
            years = [year._replace(ended=tariff.ended_exemptions(year.number + 1)) for year in years]
        keys = [year if is_random else year._replace(number=0) for year in years]
        new = {key: _Task(scenario, year, factors or {}) for key, year in zip(keys, years, strict=True)}
        new = {key: task for key, task in new.items() if key not in known}
        for key, totals in zip(new, (side_by_side if is_shared else map)(_run, list(new.values())), strict=True):
            known[key] = totals
            advance(1)
        advance(len(years) - len(new))
        for key, year in zip(keys, years, strict=True):
            facts = {name: getattr(year, name) for name in ("demand_share", "stack_degradation", "battery_fade")}
            kind = kinds.setdefault((year.period, year.demand_share, year.ended), len(kinds))
            about = {"pv_fade": year.pv_fade, "data_year": year.period.start.year, "kind": kind, "is_random": is_random}
            life.append(known[key] | facts | about)
    return life


def _next_years(first: int, shares: list[float]) -> range:
    """Those to run at once. The hours of a year of lower demand are hard to foresee, so no later year runs with it."""
    stop = min(first + MOST_AT_ONCE, len(shares))
    return range(first, next((at + 1 for at in range(first, stop) if shares[at] != 1), stop))


def _declines(
    scenario: Scenario, life: list[YearTotals], usual: YearTotals, shares: list[float]
) -> tuple[list[float], list[float]]:
    """Of the stacks and of the battery, in the years that have been run and in the next few, at these shares."""
    scales, years = np.append(np.ones(len(life)), shares), [*life, *[usual] * len(shares)]
    hours, starts, cycles = (np.array([year[name] for year in years]) for name in USE)
    stack = stack_wear(scenario, scales[:, None] * hours, scales * starts)
    return stack.decline.tolist(), battery_wear(scenario, scales * cycles).decline.tolist()
