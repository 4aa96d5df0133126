"""The compiled loop: plan a window, have the plant carry out its first steps, and move on."""

from typing import NamedTuple

import numpy as np

from h2lib.base.compiled import compiled
from h2lib.control.couplings import Peaks, battery_now, fill_peak
from h2lib.control.problem import Site
from h2lib.control.rules import starting_set_points, stored_kg
from h2lib.control.windows import Batch, put_news
from h2lib.dispatch import FAILED, SOLVED, End, Limits, Peak, Station, Workspace, load_steps, solve_window
from h2lib.dispatch.guided.window import Guide, solve_guided
from h2lib.dispatch.kernel.window import count_window
from h2lib.dispatch.statement.power import most_in_step_kg
from h2lib.physics.constants import Array
from h2lib.plant.records import TOLERANCE, Plant, Records
from h2lib.plant.stack import curve_row
from h2lib.plant.step import run_steps
from h2lib.plant.tables import look_up

NEGLIGIBLE_KG = 1e-7  # A rounding error, which must not start the electrolyser.
_ROUNDING_KG = _ROUNDING_KW = 1e-6
_ON_OWN_POWER = 0.02  # Of full load: a plan this close to using just its own generation means to follow it.


class Course(NamedTuple):
    """How a run's plans reach the plant."""

    set_points: Records
    stride: int  # The plant's steps in one of a plan's.
    reserve_kg: float
    aim_kg: Array  # By step of a plan: see `Reserve`.
    spared_kw: Array  # By step of the plant: what customers need beyond own generation, which no cap denies them.


def new_course(site: Site, reserve_kg: float, aim_kg: Array) -> Course:
    control, known, design = site.scenario.control, site.conditions, site.plant.design[0]
    set_points = starting_set_points(site.plant, site.scenario)
    # Wind that is curtailed in favour of the grid would match nothing.
    set_points["cheapest_source"] = control.objective == "market" and not control.hourly_matching
    dispensing_kw = (known.demand_kg + known.vehicle_kg) * design["dispensing_kwh_per_kg"] / design["step_hours"]
    spared_kw = known.fixed_load_kw + dispensing_kw + design["compressor_kw"] - known.own_kw
    return Course(set_points, site.stride, float(reserve_kg), aim_kg, spared_kw)


class Orders(NamedTuple):
    """The steps of a plan that are to be carried out."""

    planned_kg: Array
    most_kg: Array  # What the plan took to be possible, with the battery as it has it.
    demand_kg: Array  # What it expected.
    battery_kw: Array  # NaN leaves the battery to its rule.
    cap_kw: Array  # On imports.
    generation_kw: Array  # As it expected, with the auxiliary load.
    auxiliary_kw: Array


def no_orders(count: int) -> Orders:
    kg, most_kg, demand_kg, generation_kw, auxiliary_kw = np.zeros((5, count))
    return Orders(kg, most_kg, demand_kg, np.full(count, np.nan), np.full(count, np.inf), generation_kw, auxiliary_kw)


class Coupled(NamedTuple):
    """What the loop needs for a battery or demand charges."""

    guide: Guide
    peaks: Peaks
    peak: Peak  # Room for one window's charges.
    values_battery: bool


@compiled
def roll(
    plant: Plant,
    course: Course,
    work: Workspace,
    station: Station,
    limits: Limits,
    batch: Batch,
    blank: Orders,
    coupled: Coupled | None,
    first: int,
) -> int:
    """Run a loaded batch from window `first` on. Returns the first that needs another solver, or their count."""
    for number in range(first, len(batch.issues)):
        issue, start, stop, count = (
            batch.issues[number],
            batch.starts[number],
            batch.stops[number],
            batch.followed[number],
        )
        _load_news(work, station, batch, number)
        end = End(batch.is_cyclic, batch.target_kg[number], batch.from_kg, batch.value_per_kg[number])
        level_kg, state = stored_kg(plant.vessels), plant.state[0]
        most_kg = work.most_kg[start:]
        if is_kept_full(course.aim_kg, issue, count):
            pass
        elif coupled is None:
            if solve_window(work, station, end, limits, start, stop, level_kg, state.running).status != SOLVED:
                return number
        else:
            peak, flows = coupled.peak, coupled.guide.flows
            fill_peak(peak, coupled.peaks, plant.ledger, course.stride, issue, stop - start)
            battery = battery_now(plant.design[0], state, station, end, coupled.values_battery)
            outcome = solve_guided(
                coupled.guide, station, end, limits, batch.steps, start, stop, level_kg, state.running, battery, peak
            )
            if outcome.status == FAILED:
                return number
            count_window(work.tally[0], outcome)
            for place in range(stop - start):
                work.produced_kg[place] = flows[place].produced_kg
                blank.battery_kw[place] = flows[place].discharge_kw - flows[place].charge_kw
                blank.most_kg[place] = most_in_step_kg(station, batch.steps, start + place, blank.battery_kw[place])
            most_kg = blank.most_kg
            to_caps(blank.cap_kw, flows[: stop - start]["import_kw"], peak)
        planned_kg, demand_kg = work.produced_kg[:count], work.demand_kg[start:]
        power = blank.battery_kw, blank.cap_kw, batch.steps.generation_kw[start:], batch.steps.auxiliary_kw[start:]
        carry_out(plant, course, issue, Orders(planned_kg, most_kg, demand_kg, *power))
    return len(batch.issues)


@compiled
def _load_news(work: Workspace, station: Station, batch: Batch, number: int) -> None:
    """Each run of changed steps in one call. The others keep their curves, and their places in the merit order."""
    start, count, first = batch.starts[number], put_news(batch, number), 0
    for place in range(count + 1):
        if place == count or not batch.is_changed[place]:
            if first < place:
                load_steps(work, station, batch.steps, start + first, start + place)
            first = place + 1


@compiled
def is_kept_full(aim_kg: Array, issue: int, count: int) -> bool:
    """Whether these steps need no plan."""
    for kg in aim_kg[issue : issue + count]:  # noqa: SIM110 - Numba has no `all` over a generator.
        if kg < np.inf:
            return False
    return True


@compiled
def to_caps(cap_kw: Array, import_kw: Array, peak: Peak) -> None:
    """Cap each step at the lowest planned peak that counts it. Otherwise each error would raise it for later plans."""
    cap_kw[:] = np.inf
    for charge in range(peak.reached_kw.size):
        first, highest_kw = 0, peak.reached_kw[charge]
        for place in range(import_kw.size):
            if peak.begins_period[charge, place]:
                first, highest_kw = place, peak.opening_kw[charge]
            highest_kw = max(highest_kw, import_kw[place] * peak.applies[charge, place])
            if place + 1 == import_kw.size or peak.begins_period[charge, place + 1]:
                for step in range(first, place + 1):
                    cap_kw[step] = min(cap_kw[step], highest_kw if peak.applies[charge, step] else np.inf)


@compiled
def carry_out(plant: Plant, course: Course, first: int, orders: Orders) -> None:
    """Ask the plant, step by step, for the power that makes the planned hydrogen at its temperature then.

    Where the plan makes all it can, ask for all there is: the plant knows its limits better than the plan does. It
    falls behind by what it could not make, and by what it gave from under the reserve to customers whom the plan
    refused. That is made up when the plan next runs, or at once if the store is under its reserve.

    Where the plan would miss the course's aim, customers come first: the battery and imports go back to their rules.
    """
    design, curves, level_kg, behind_kg = plant.design[0], plant.curves, stored_kg(plant.vessels), 0.0
    for offset, kg in enumerate(orders.planned_kg):
        number, battery_kw, now_kg = first + offset, orders.battery_kw[offset], stored_kg(plant.vessels)
        asked_kg = kg + behind_kg if kg > 0 or now_kg < course.reserve_kg else 0.0
        if kg + min(behind_kg, 0.0) > max(orders.most_kg[offset] - TOLERANCE, 0.0):
            asked_kg = np.inf
        is_overruled = course.aim_kg[number] - now_kg > max(asked_kg, 0.0) + _ROUNDING_KG
        is_overruled |= course.aim_kg[number] == np.inf
        asked_kg = course.aim_kg[number] - now_kg if is_overruled else asked_kg
        warmth = curve_row(design, curves, plant.state[0].electrolyser_c)
        rate, whole_kws = asked_kg / (design.step_hours * course.stride), curves.with_compressor_kw[warmth]
        kw, whole_kw = (
            look_up(rate, curves.kg_per_hour[warmth], curves.electrolyser_kw),
            look_up(rate, curves.kg_per_hour[warmth], whole_kws),
        )
        own_kw = (
            orders.generation_kw[offset] - orders.auxiliary_kw[offset] + (battery_kw if abs(battery_kw) > 0 else 0.0)
        )
        # Within a long step, a plan that meant to buy nothing goes down with its generation, and up if it used all.
        follows = course.stride > 1 and not is_overruled and now_kg - orders.demand_kg[offset] > course.reserve_kg
        follows &= whole_kw < own_kw + _ON_OWN_POWER * whole_kws[-1]
        top_kw = np.inf if whole_kw > own_kw - _ON_OWN_POWER * whole_kws[-1] else whole_kw
        unmet_kg = 0.0
        for step in range(number * course.stride, (number + 1) * course.stride):
            set_point, row = course.set_points[step], plant.ledger[step]
            if follows:
                gained_kw = row.wind_kw + row.pv_kw - orders.generation_kw[offset]
                kw = look_up(min(own_kw + gained_kw, top_kw), whole_kws, curves.electrolyser_kw)
            if asked_kg > NEGLIGIBLE_KG:
                set_point.electrolyser_kw = (
                    np.inf if asked_kg == np.inf and not follows else max(kw, design.min_load_kw)
                )
            set_point.paced = course.stride > 1 or course.aim_kg[number] == np.inf
            if not is_overruled:
                set_point.battery_kw = battery_kw
                spared_kw = course.spared_kw[step] + plant.state[0].dispensing_owed_kwh / design.step_hours
                spared_kw -= battery_kw if battery_kw > 0 else 0.0
                cap_kw = orders.cap_kw[offset]
                running_kw = spared_kw + design.min_load_kw - (battery_kw if battery_kw < 0 else 0.0)
                if asked_kg > NEGLIGIBLE_KG and cap_kw < running_kw < cap_kw + design.compressor_kw + _ROUNDING_KW:
                    cap_kw = running_kw  # A cap a shade too low for the minimum load would stop it altogether.
                row.import_limit_kw = min(row.import_limit_kw, max(cap_kw, spared_kw))
            run_steps(plant, step, course.set_points[step : step + 1])
            behind_kg -= row.h2_produced_kg * (1 - design.loss_share)
            unmet_kg += row.h2_demand_kg - row.h2_dispensed_kg
        refused_kg = max(min(course.reserve_kg, level_kg) - (level_kg + kg - orders.demand_kg[offset]), 0.0)
        level_kg += kg - orders.demand_kg[offset] + refused_kg
        behind_kg += kg + max(refused_kg - unmet_kg, 0.0)
