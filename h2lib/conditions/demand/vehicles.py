"""All who come vehicle by vehicle: when each arrives, and what it asks for."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from h2lib.base.errors import InputError
from h2lib.conditions.demand.arrivals import Arrivals, expected_car_kg, merged, random_arrivals
from h2lib.physics import gas
from h2lib.physics.constants import ZERO_CELSIUS_K, Array
from h2lib.physics.dispenser import REFERENCE_C
from h2lib.scenario import Scenario
from h2lib.scenario.fleets import Cars, Fleet
from h2lib.series.timeline import Timeline

MOST_VEHICLES = 10_000_000  # In one run. Each takes about 300 bytes.
_OVERFULL_SHARE = 1.05  # A logged fill may pass the tank's rating by the error of a meter.


class VehicleTank(NamedTuple):
    volume_m3: float
    rated_kg: float
    target_bar: int  # That of the dispensers which it uses.
    target_kg: float
    wall: str


def tanks(scenario: Scenario) -> list[VehicleTank]:
    """One for each of the scenario's `all_fleets`."""

    def density(bar: float) -> float:
        return float(gas.density_kg_m3(bar, REFERENCE_C + ZERO_CELSIUS_K, scenario.site.gas_model))

    found = []
    for fleet in scenario.all_fleets.values():
        kg = fleet.tank_kg or (fleet.tank_litres or 0) / 1000 * density(fleet.pressure_bar)
        volume_m3 = kg / density(fleet.RATED_BAR or fleet.pressure_bar)
        target_kg = volume_m3 * density(fleet.pressure_bar) if fleet.RATED_BAR else kg
        found.append(VehicleTank(volume_m3, kg, fleet.pressure_bar, target_kg, fleet.tank_type))
    return found


def drawn_arrivals(scenario: Scenario, timeline: Timeline, seed: int | None = None) -> Arrivals:
    """Every vehicle but those in a log. They depend on the seeds, or on `seed`, and the dates, and not on the step."""
    _refuse_a_crowd(scenario, timeline)
    parts = []
    for number, (fleet, tank) in enumerate(zip(scenario.all_fleets.values(), tanks(scenario), strict=True)):
        if isinstance(fleet, Cars):
            drivers = fleet.drivers if seed is None else fleet.drivers.model_copy(update={"seed": seed})
            parts.append(random_arrivals(drivers, timeline, tank.target_kg, number))
        elif fleet.pattern != "file":
            timing, sizing = np.random.default_rng([fleet.seed if seed is None else seed, number]).spawn(2)
            clock = _scheduled(fleet, timeline) if fleet.pattern == "scheduled" else _random(fleet, timeline, timing)
            # The spread narrows where it would overfill the tank, so that the mean fill stays as it was given.
            spread_kg = min(fleet.fill_kg * fleet.fill_spread, max(tank.target_kg - fleet.fill_kg, 0))
            kg = fleet.fill_kg + spread_kg * sizing.uniform(-1, 1, len(clock))
            parts.append(_arrivals(fleet, number, tank, timeline, _elapsed(clock, timeline), clock, kg))
    return merged(parts)


def logged_arrivals(scenario: Scenario, number: int, timeline: Timeline, fills_kg: pd.Series) -> Arrivals:
    """The vehicles of a fleet, from the kilograms of each fill by its time."""
    fleet, tank, fills_kg = scenario.fleets[number], tanks(scenario)[number], fills_kg[fills_kg > 0]
    times = pd.DatetimeIndex(fills_kg.index)
    local = times.tz_convert(timeline.timezone).tz_localize(None)
    if len(fills_kg) and fills_kg.max() > _OVERFULL_SHARE * tank.target_kg:
        raise InputError(
            f"fleets.{number}: the log has a fill of {fills_kg.max():.4g} kg at "
            f"{local[fills_kg.to_numpy().argmax()]:%Y-%m-%d %H:%M}, but a tank holds {tank.target_kg:.3g} kg. "
            "Each row must be one vehicle's fill. Check the tank's size and the column's unit."
        )
    hour, clock = (
        ((stamps - start) / pd.Timedelta(hours=1)).to_numpy(dtype=float)
        for stamps, start in ((times, timeline.index[0]), (local, timeline.dates[0]))
    )
    return _arrivals(fleet, number, tank, timeline, hour, clock, fills_kg.to_numpy(dtype=float))


def expected_vehicle_kg(scenario: Scenario, timeline: Timeline) -> Array:
    """What all vehicles but those in a log ask for in each step, on average."""
    steps = len(timeline.index)
    kg, edges = np.zeros(steps), np.arange(steps + 1) * timeline.step_hours
    for fleet, tank in zip(scenario.all_fleets.values(), tanks(scenario), strict=True):
        if isinstance(fleet, Cars):
            kg += expected_car_kg(fleet.drivers, timeline, tank.target_kg)
        elif fleet.pattern == "scheduled":
            hour = _elapsed(_scheduled(fleet, timeline), timeline)
            kg += np.diff(np.searchsorted(np.sort(hour), edges)) * fleet.fill_kg
        elif fleet.pattern == "random":
            (hours, shares), counts = _window(fleet), _daily_counts(fleet, timeline)
            so_far = (np.cumsum(counts) - counts)[:, None] + counts[:, None] * shares
            knots = _elapsed((_midnights(timeline)[:, None] + hours).ravel(), timeline)
            kg += np.diff(np.interp(edges, knots, so_far.ravel())) * fleet.fill_kg
    return kg.clip(0)  # Rounding can leave a closed hour just below zero.


def _refuse_a_crowd(scenario: Scenario, timeline: Timeline) -> None:
    fleets = scenario.all_fleets.values()
    count = sum(_daily_counts(fleet, timeline).sum() for fleet in fleets if fleet.pattern != "file")
    if count > MOST_VEHICLES:
        raise InputError(
            f"About {count:.2g} vehicles would come, and a run can hold {MOST_VEHICLES:,}. Lower the vehicles a day, "
            "weekday_factors, month_factors or time.days."
        )


def _midnights(timeline: Timeline) -> Array:
    """In clock hours from the first. The day before the period counts, as its window may reach past midnight."""
    return np.arange(-1.0, timeline.days) * 24


def _daily_counts(fleet: Fleet, timeline: Timeline) -> Array:
    dates = timeline.dates.insert(0, timeline.dates[0] - pd.Timedelta(days=1))
    weekdays, months = np.array(fleet.weekday_factors or (1.0,) * 7), np.array(fleet.month_factors or (1.0,) * 12)
    return (fleet.vehicles_per_day or 0) * weekdays[dates.day_of_week] * months[dates.month - 1]


def _scheduled(fleet: Fleet, timeline: Timeline) -> Array:
    """A fraction of a vehicle is carried on to the next day."""
    counts = np.diff(np.round(np.cumsum(_daily_counts(fleet, timeline))), prepend=0).astype(int)
    day = np.repeat(np.arange(len(counts)), counts)
    place = np.arange(len(day)) - (np.cumsum(counts) - counts)[day]
    return _midnights(timeline)[day] + fleet.from_hour + fleet.window_hours * place / counts[day]


def _window(fleet: Fleet) -> tuple[Array, Array]:
    """Clock hours through a day's window, and the share of the day's random vehicles that has come by each."""
    end = fleet.from_hour + fleet.window_hours
    hours = np.unique(np.arange(49.0).clip(fleet.from_hour, end))
    weights = np.diff(hours) * np.array(fleet.profile or (1.0,) * 24)[hours[:-1].astype(int) % 24]
    return hours, np.append(0, np.cumsum(weights)) / weights.sum()


def _random(fleet: Fleet, timeline: Timeline, generator: np.random.Generator) -> Array:
    counting, timing = generator.spawn(2)
    midnights, (hours, shares) = _midnights(timeline), _window(fleet)
    midnight = np.repeat(midnights, counting.poisson(_daily_counts(fleet, timeline)))
    return midnight + np.interp(timing.random(len(midnight)), shares, hours)


def _elapsed(clock: Array, timeline: Timeline) -> Array:
    """From hours on the local clock since the first midnight to hours that have passed, which clock changes part."""
    seconds = np.round(clock * 3600).astype("timedelta64[s]")
    times = timeline.to_utc(pd.DatetimeIndex(np.datetime64(timeline.start, "s") + seconds))
    return ((times - timeline.index[0]) / pd.Timedelta(hours=1)).to_numpy(dtype=float)


def _arrivals(
    fleet: Fleet, number: int, tank: VehicleTank, timeline: Timeline, hour: Array, clock: Array, kg: Array
) -> Arrivals:
    """Those within the period's days."""
    inside = (clock >= 0) & (clock < 24 * timeline.days)
    hour, clock, kg = hour[inside], clock[inside], np.minimum(kg[inside], tank.target_kg)
    ready_hour = np.full(len(hour), np.inf)
    if fleet.ready_by_hour is not None:
        ready_hour = _elapsed(fleet.ready_by_hour + 24 * ((clock - fleet.ready_by_hour) // 24 + 1), timeline)
    return Arrivals(hour, tank.target_kg - kg, kg, np.full(len(hour), number), ready_hour)
