"""What a plan must leave in the store, so that optimising costs no service."""

import numpy as np

from h2lib.control.forecast.demand import has_demand_file, modelled_kg
from h2lib.control.levels import Reserve
from h2lib.control.loan import loan_for
from h2lib.control.problem import Site
from h2lib.control.reserve.firm import firm_balance_kg, rush_kg
from h2lib.control.reserve.stock import class_stock_kg, learnt_stock_kg, outage_stock_kg
from h2lib.control.reserve.trial import tried_reserve_kg
from h2lib.control.store import has_vehicles, is_timetabled, working_range_kg
from h2lib.control.windows import is_replanned_whole
from h2lib.physics.constants import Array

# Assumed: with units broken, the others run flat out unless they can make this much more than is wanted.
SPARE_RATE = 1.1
# Of the room above the usual stock. The best of 0, 0.25 and 0.5 on four presets and about 50 random stations.
PEAK_MARGIN_SHARE = 0.25
UNKNOWN_DEMAND_SHARE = 0.5  # Assumed, of the firm output: demand from a file, in preparing for a planned stop.


def plan_reserve(site: Site, *, lends: bool = False) -> Reserve:
    """It rests on the scenario's models and on the past, and never on what is to come."""
    scenario, known, control, top_kg = site.scenario, site.conditions, site.scenario.control, site.station.capacity_kg
    has_load_file = bool(scenario.station_load and scenario.station_load.has_series)
    expected_kg = modelled_kg(scenario, known.timeline)
    wanted_kg, made_kg = firm_balance_kg(site, expected_kg, known.fixed_load_kw * (not has_load_file))
    is_short = bool(made_kg.sum() < wanted_kg.sum())
    is_valued = (control.terminal == "value" and control.horizon_hours != "all") or is_replanned_whole(scenario)
    is_guarded = control.forecast == "realistic" or (control.forecast == "noisy" and is_valued)
    cautious_kg = working_range_kg(scenario, site.plant)[0]
    if is_short and is_guarded and site.money.customers_first:
        return Reserve(site.station._replace(reserve_kg=cautious_kg), np.full(site.known, np.inf))
    lowest_kg = cautious_kg if control.reserve_margin_kg else _chosen_kg(site, cautious_kg, not is_short)
    aim_kg = np.full(site.known, -np.inf)
    if not site.money.customers_first:
        return Reserve(site.station._replace(reserve_kg=lowest_kg), aim_kg)

    has_file, hours = has_demand_file(scenario), site.step_hours
    guessed_kg = np.maximum(wanted_kg, has_file * UNKNOWN_DEMAND_SHARE * made_kg.mean())
    loan = None
    if not control.reserve_margin_kg:
        loan = loan_for(site, wanted_kg.mean() / hours, lowest_kg) if lends and is_valued and not has_file else None
        lowest_kg += outage_stock_kg(site, guessed_kg.mean() / hours, made_kg.max() / hours, top_kg - lowest_kg)
        lowest_kg -= loan.most_kg if loan else 0.0
    usable_kg = max(top_kg - lowest_kg, 0.0)
    is_stopped = np.isfinite(site.most_rate(known.electrolyser_planned_up, known.compressor_planned_up))[:: site.stride]
    lacking_kg = np.where(is_stopped, guessed_kg, wanted_kg) - made_kg
    stock_kg = np.full(site.known + 1, usable_kg) if is_short else rush_kg(lacking_kg, usable_kg)
    learnt_kg = _learnt_kg(site, usable_kg) if has_file or has_load_file else np.zeros(site.known + 1)
    has_class = bool(scenario.demand and scenario.demand.station_class)
    is_surprised = has_vehicles(scenario) or (has_class and bool(site.peak_rates))
    if is_guarded:
        needed_kg = np.maximum(stock_kg[1:], learnt_kg[:-1])
        # Elsewhere the plan keeps to the reserve by itself, unless vehicles surprise it or a cap holds it back.
        aim_kg = np.where((needed_kg > 0) | is_surprised, lowest_kg + needed_kg + wanted_kg, -np.inf)
        aim_kg[needed_kg >= usable_kg] = np.inf
    left_rate = site.most_rate(known.electrolyser_up, np.minimum(known.compressor_up, known.booster_up))[:: site.stride]
    is_broken = (known.electrolyser_up < known.electrolyser_planned_up)[:: site.stride] | ~is_stopped
    aim_kg[is_broken & (left_rate < SPARE_RATE * guessed_kg.mean() / hours)] = np.inf
    if site.peak_rates and is_guarded and is_surprised and not is_timetabled(scenario):
        # Going under the aim lifts the cap on imports, so the plan keeps clear of it.
        lowest_kg += (usable_kg - np.median(stock_kg)) * PEAK_MARGIN_SHARE
    station = site.station._replace(reserve_kg=min(lowest_kg, top_kg))
    return Reserve(station, aim_kg, stock_kg, learnt_kg, loan) if is_valued else Reserve(station, aim_kg)


def _chosen_kg(site: Site, cautious_kg: float, is_firm: bool) -> float:
    """The reserve where no margin is set. A log of fills has no model to try, so it keeps the cautious one."""
    scenario, station = site.scenario, site.station
    is_realistic = scenario.control.forecast == "realistic"
    lowest_kg = station.reserve_kg + (class_stock_kg(site) if is_realistic else 0.0)
    if is_realistic or has_vehicles(scenario):
        lowest_kg = max(lowest_kg, tried_reserve_kg(site, is_firm))
    if any(fleet.pattern == "file" for fleet in scenario.fleets):
        lowest_kg = max(lowest_kg, cautious_kg)
    return min(lowest_kg, station.capacity_kg)


def _learnt_kg(site: Site, usable_kg: float) -> Array:
    """As each step begins: the whole store if the grid could not have kept up, or else what the past suggests."""
    known, control, day = site.conditions, site.scenario.control, round(24 / site.step_hours)
    wanted_kg, made_kg = firm_balance_kg(site, known.demand_kg + known.vehicle_kg, known.fixed_load_kw)
    has_fallen_behind = (np.append(0, np.cumsum(wanted_kg - made_kg)) > 0) & (np.arange(site.known + 1) >= day)
    is_learnt = control.forecast == "realistic" and not control.reserve_margin_kg
    stock_kg = learnt_stock_kg(wanted_kg - made_kg, day, usable_kg * has_demand_file(site.scenario)) * is_learnt
    return np.where(has_fallen_behind, usable_kg, np.minimum(stock_kg, usable_kg))
