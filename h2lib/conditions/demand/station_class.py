"""Synthetic demand within the limits of an H2 Mobility station class, after Grüger et al. (2018)."""

from typing import NamedTuple

import numpy as np

from h2lib.conditions.demand.profiles import profile_kg
from h2lib.physics.constants import Array
from h2lib.scenario.demand import Demand
from h2lib.series.timeline import Timeline, shared_timeline


class Limits(NamedTuple):
    """The most that is asked for in a calendar day and in a clock hour."""

    kg_per_day: float
    kg_per_hour: float


class StationClass(NamedTuple):
    mean_fills: int  # In a day.
    most_fills: int
    fill_kg: float
    limits: Limits


CLASSES = {"small": StationClass(30, 38, 168 / 30, Limits(212, 33.6))}  # As Grüger quotes it.


def demand_limits(demand: Demand | None) -> Limits | None:
    """Those of the station class, or those that the scenario states."""
    if demand and demand.station_class:
        return CLASSES[demand.station_class].limits
    if demand and demand.max_kg_per_day and demand.max_kg_per_hour:
        return Limits(demand.max_kg_per_day, demand.max_kg_per_hour)
    return None


def _shape(demand: Demand, kind: StationClass) -> Demand:
    """The class's mean demand as a profile. The paper's petrol stations are not published, so Chevron's stand in."""
    return Demand(
        kg_per_day=kind.mean_fills * kind.fill_kg,
        profile=demand.profile or "chevron",
        weekday_factors=demand.weekday_factors,
        month_factors=demand.month_factors,
    )


def class_mean_kg(demand: Demand, timeline: Timeline) -> Array:
    """What each step asks for on average."""
    return profile_kg(_shape(demand, CLASSES[str(demand.station_class)]), timeline)


def class_demand_kg(demand: Demand, timeline: Timeline) -> Array:
    """Kilograms asked for in each step. The fills depend on the seed and the dates, and not on the step.

    An hour has as many places as its limit has fills. Each day's cars take places at random, busy hours first.
    """
    kind = CLASSES[str(demand.station_class)]
    counting, placing, timing = np.random.default_rng(demand.seed).spawn(3)
    hours = shared_timeline(timeline.start, timeline.days, 60, timeline.timezone)
    mean_kg, day = class_mean_kg(demand, hours), (hours.local.normalize() - hours.dates[0]).days.to_numpy()
    chance = np.bincount(day, mean_kg) / kind.fill_kg / kind.most_fills
    fills = counting.binomial(kind.most_fills, chance.clip(0, 1))
    hour = np.repeat(np.flatnonzero(mean_kg), round(kind.limits.kg_per_hour / kind.fill_kg))
    hour = hour[np.lexsort((placing.random(len(hour)) / mean_kg[hour], day[hour]))]
    hour = hour[np.arange(len(hour)) - np.searchsorted(day[hour], day[hour]) < fills[day[hour]]]
    kg = np.minimum(kind.fill_kg, kind.limits.kg_per_day / fills[day[hour]])
    step = ((hour + timing.random(len(hour))) // timeline.step_hours).astype(int)
    return np.bincount(np.minimum(step, len(timeline.index) - 1), kg, len(timeline.index)).astype(float)
