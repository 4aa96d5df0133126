"""A scenario and a forecast, stated as a dispatch problem."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from h2lib.conditions import Conditions
from h2lib.conditions.tariff.form import PeakRate
from h2lib.control.curve import planning_curve
from h2lib.control.forecast import Forecast, make_forecast
from h2lib.control.forecast.beyond import with_look_ahead
from h2lib.control.forecast.interface import Indices, Outlook
from h2lib.control.money import Money, planning_money
from h2lib.control.store import physical_range_kg
from h2lib.dispatch import Station, Steps, checked_station, make_steps
from h2lib.physics.constants import Array
from h2lib.plant.power import LAST_RESORT
from h2lib.plant.records import Plant
from h2lib.scenario import Scenario

# Carr's Eq. 11 weighs wind alone. Any reward will do that is far above the tie rule and far below the penalty.
NON_MARKET_REWARD_PER_MWH = 10.0
MOST_KG_PER_MWH = 31.0  # More than any electrolyser makes.
STEADY_SHARE = 0.03  # Assumed, of full load: own power that strays less from its hourly mean is as good as hourly.
_ROUNDING = 1e-9


def can_produce(plant: Plant) -> bool:
    return bool(plant.curves.kg_per_hour[0, -1] > 0)


@dataclass(frozen=True)
class Site:
    """Joins a forecast to what is known in advance: tariffs, limits, planned stops and the equipment.

    Its steps are those of a plan, and its money is in the unit of `money`.
    """

    scenario: Scenario
    conditions: Conditions  # With the look-ahead beyond the period.
    plant: Plant
    stride: int = 1  # The plant's steps in one of a plan's.
    keeps_currency: bool = False  # For a model that someone will read.

    @property
    def has_battery(self) -> bool:
        return bool(self.plant.design["battery_kw"][0] and self.plant.design["battery_kwh"][0])

    @property
    def step_hours(self) -> float:
        return self.stride * self.conditions.timeline.step_hours

    @property
    def period(self) -> int:
        return len(self.plant.ledger) // self.stride

    @property
    def known(self) -> int:
        """The steps that have data, the period's and those after it."""
        return len(self.conditions.demand_kg) // self.stride

    @cached_property
    def curve(self) -> tuple[Array, Array]:
        return planning_curve(self.plant)

    @cached_property
    def money(self) -> Money:
        kw, rate = self.curve
        money = planning_money(self.scenario, self.conditions, kw[-1] / rate[-1], rate[-1])
        return (
            money._replace(unit=1.0, penalty_per_kg=money.penalty_per_kg * money.unit) if self.keeps_currency else money
        )

    @property
    def peak_rates(self) -> tuple[PeakRate, ...]:
        """The demand charges that plans see, in the scenario's currency."""
        return self.conditions.peak_rates if self.scenario.control.objective == "market" else ()

    @cached_property
    def station(self) -> Station:
        """The plant with its vessels as one store, before any stock is set aside for customers."""
        electrolyser, is_market = self.scenario.electrolyser, self.scenario.control.objective == "market"
        lowest_kg, highest_kg = physical_range_kg(self.scenario, self.plant)
        station = Station(
            self.step_hours,
            *self.curve,
            capacity_kg=max(highest_kg - self.scenario.control.capacity_margin_kg, lowest_kg),
            reserve_kg=lowest_kg,
            unmet_penalty_per_kg=self.money.penalty_per_kg,
            standby_kw=self.plant.design["standby_kw"][0],
            start_cost=electrolyser.start_cost / self.money.unit if electrolyser and is_market else 0.0,
        )
        if self.has_battery:  # Only then is there a choice, and the plant serves its own load first.
            station = station._replace(shed_penalty_per_mwh=MOST_KG_PER_MWH * station.unmet_penalty_per_kg)
        return checked_station(station)

    def forecast(self) -> Forecast:
        return make_forecast(self.scenario, self.conditions).in_strides(self.stride)

    def most_rate(self, electrolyser_up: Array, compressor_up: Array) -> Array:
        """The kg an hour that these shares of the units allow, or infinity where all are in service."""
        made, moved = self.plant.curves.kg_per_hour[0, -1], min(self.plant.design["compressor_kg_per_hour"][0], 1e12)
        by_part = (
            np.where(up < 1, up * whole, np.inf) for up, whole in ((electrolyser_up, made), (compressor_up, moved))
        )
        return np.asarray(np.minimum(*by_part))

    @cached_property
    def _planned_limit_kw(self) -> Array:
        rate = self.most_rate(self.conditions.electrolyser_planned_up, self.conditions.compressor_planned_up)
        return np.interp(rate, self.curve[1], self.curve[0], left=0, right=np.inf)

    def steps(self, outlook: Outlook, index: Indices) -> Steps:
        """The dispatch series for an outlook, each value of which is for the step that `index` gives."""
        design, known, index = self.plant.design[0], self.conditions, index * self.stride
        generation_kw, import_limit_kw = outlook.wind_kw + outlook.pv_kw, known.import_limit_kw[index]
        auxiliary_kw = outlook.load_kw + outlook.demand_kg * design["dispensing_kwh_per_kg"] / self.step_hours
        demand_kg = outlook.demand_kg
        if self.scenario.fuel_cell:
            cell_kw, fuel_kg = self._fuel_cell(auxiliary_kw, generation_kw + import_limit_kw)
            auxiliary_kw, demand_kg = auxiliary_kw - cell_kw, demand_kg + fuel_kg
        limit_kw = self._planned_limit_kw[index]
        if self.scenario.control.hourly_matching:
            # With a battery, a plan could still buy up to its power in place of generation that it curtails.
            spare_kw = (design["battery_kw"] + design["standby_kw"]) * self.has_battery
            import_limit_kw = np.minimum(import_limit_kw, auxiliary_kw + spare_kw + outlook.contracted_kw)
            limit_kw = np.minimum(limit_kw, generation_kw + outlook.contracted_kw) if self.has_battery else limit_kw
        return make_steps(
            **self._prices(outlook, index),
            generation_kw=generation_kw,
            import_limit_kw=import_limit_kw,
            export_limit_kw=known.export_limit_kw[index],
            demand_kg=demand_kg,
            auxiliary_kw=auxiliary_kw,
            electrolyser_limit_kw=limit_kw,
        )

    def _prices(self, outlook: Outlook, index: Indices) -> dict[str, Array | float]:
        if self.scenario.control.objective == "non_market":
            return {"buy_per_mwh": 0.0, "generation_cost_per_mwh": -NON_MARKET_REWARD_PER_MWH}
        turbine, total_kw = self.scenario.turbine, outlook.wind_kw + outlook.pv_kw
        wind_share = np.divide(outlook.wind_kw, total_kw, out=np.ones_like(total_kw), where=total_kw > 0)
        export_per_mwh = self.conditions.export_per_mwh
        prices: dict[str, Array | float] = {
            "buy_per_mwh": outlook.price_per_mwh + self.conditions.surcharge_per_mwh[index],
            "sell_per_mwh": outlook.price_per_mwh if export_per_mwh is None else export_per_mwh[index],
            "generation_cost_per_mwh": wind_share * turbine.price_per_mwh if turbine and not turbine.take_or_pay else 0,
            "own_surcharge_per_mwh": self.conditions.own_surcharge_per_mwh,
        }
        return {name: price / self.money.unit for name, price in prices.items()}

    def _fuel_cell(self, auxiliary_kw: Array, supply_kw: Array) -> tuple[Array, Array]:
        """The load that the fuel cell's rule gives it, and the hydrogen that it burns."""
        design, curves = self.plant.design[0], self.plant.curves
        wanted_kw = auxiliary_kw - supply_kw if design["off_grid_strategy"] == LAST_RESORT else auxiliary_kw
        kw = wanted_kw.clip(0, curves.fuel_cell_kw[-1])
        return kw, np.interp(kw, curves.fuel_cell_kw, curves.fuel_cell_kg_per_hour) * self.step_hours


def make_site(scenario: Scenario, conditions: Conditions, plant: Plant) -> Site:
    hours = scenario.control.horizon_hours
    known = conditions if hours == "all" else with_look_ahead(scenario, conditions, hours)
    return Site(scenario, known, plant, _stride(scenario, known, plant))


def _stride(scenario: Scenario, known: Conditions, plant: Plant) -> int:
    """Where the inputs change little within the hour, an electrolyser with a minimum load is planned by the hour.

    Shorter steps would tell a plan next to nothing more. They would only let it stop and start within the hour, to
    dodge the minimum load, as often as the step allows.
    """
    control, minutes, design = scenario.control, scenario.time.step_minutes, plant.design[0]
    has_gap = (
        design["min_load_kw"] or design["standby_kw"] or (scenario.electrolyser and scenario.electrolyser.start_cost)
    )
    spans = [hours for hours in (control.horizon_hours, control.replan_hours) if isinstance(hours, int | float)]
    if control.strategy != "optimal" or not has_gap or 60 % minutes or any(hours % 1 for hours in spans):
        return 1
    stride, top_kw = 60 // minutes, plant.curves.electrolyser_kw[-1]
    splits_hours = any(np.ptp(each.when.reshape(-1, 4), axis=1).any() for each in known.rates.charges)
    if len(plant.ledger) % stride or len(known.demand_kg) % stride or (stride > 1 and splits_hours):
        return 1

    def strays(series: Array) -> float:
        by_hour = series.reshape(-1, stride)
        return float(np.abs(by_hour - by_hour.mean(axis=1, keepdims=True)).mean())

    followed_kw = known.own_kw + known.contracted_kw * control.hourly_matching
    own_kw, share = (followed_kw - known.fixed_load_kw).clip(-top_kw, top_kw), STEADY_SHARE
    if control.forecast != "realistic":  # Such a plan keeps no reserve for what its hours would hide.
        if strays(known.demand_kg) > _ROUNDING * known.demand_kg.mean():
            return 1
        if control.hourly_matching or known.import_limit_kw.min() < design["min_load_kw"]:
            share = _ROUNDING
    prices = known.price_per_mwh.reshape(-1, stride)
    return stride if strays(own_kw) <= share * top_kw and np.allclose(prices, prices[:, :1]) else 1
