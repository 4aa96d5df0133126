"""What actually happens to a station in each step: prices, generation, limits and customers."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from h2lib.base.errors import InputError
from h2lib.base.notices import Notice, texts
from h2lib.conditions.clock import by_hour, share_of_night
from h2lib.conditions.demand.arrivals import Arrivals, merged
from h2lib.conditions.demand.profiles import profile_kg
from h2lib.conditions.demand.station_class import class_demand_kg, class_mean_kg
from h2lib.conditions.demand.vehicles import drawn_arrivals, logged_arrivals
from h2lib.conditions.digest import Digest
from h2lib.conditions.generation import cost_of_generation
from h2lib.conditions.outages import uptime
from h2lib.conditions.reader import Reader
from h2lib.conditions.sources import Supply, load_sources
from h2lib.conditions.supplied_forecasts import beside, price_like, supplied_forecasts
from h2lib.conditions.tariff import load_rates, share_paid
from h2lib.conditions.tariff.calendar import by_step
from h2lib.conditions.tariff.form import PeakRate, Rates
from h2lib.conditions.tariff.margins import energy_per_mwh, expected_use, peak_rates
from h2lib.physics.constants import Array
from h2lib.scenario import Scenario
from h2lib.scenario.equipment import Grid
from h2lib.series import resample
from h2lib.series.timeline import Timeline, shared_timeline


@dataclass(frozen=True)
class Conditions:
    timeline: Timeline
    price_per_mwh: Array
    rates: Rates  # The tariff, by which imports are billed on top of the price.
    surcharge_per_mwh: Array  # What the tariff adds for one more MWh of imports.
    peak_rates: tuple[PeakRate, ...]  # What it adds for one more kW of each peak.
    export_per_mwh: Array | None  # Where exports do not earn the price.
    own_surcharge_per_mwh: float  # On own generation used on site.
    generation_cost_per_mwh: Array  # Of taking own generation rather than curtailing it.
    sources: dict[str, Supply]  # Own wind, own PV and each contract, by their keys in the scenario.
    import_limit_kw: Array
    export_limit_kw: Array
    fixed_load_kw: Array  # The station's own, whatever it makes or dispenses.
    demand_kg: Array  # From a profile or a file. Vehicles are in `arrivals`.
    arrivals: Arrivals
    # The share of each part's capacity that is in service. No controller may look ahead in these.
    electrolyser_up: Array
    compressor_up: Array
    booster_up: Array
    hoses_up: NDArray[np.bool_]  # A column for each hose.
    # The same with planned stops alone, which are known in advance.
    electrolyser_planned_up: Array
    compressor_planned_up: Array
    notices: list[Notice]  # What may make a result wrong.
    origins: dict[str, dict[str, str]]
    scales: dict[str, float]
    price_day_ahead_per_mwh: Array | None = None  # Where the price that is paid is an intraday one.
    remarks: list[Notice] = field(default_factory=list)  # Routine notes on files that were read correctly.
    digests: dict[str, Digest] = field(default_factory=dict)
    factors: dict[str, float] = field(default_factory=dict)  # By which `scaled` has altered the series.
    # The rest is loaded only for realistic forecasts.
    system_load_mw: Array | None = None
    demand_expected_kg: Array | None = None  # The mean of generated demand that is not car by car.
    # Supplied forecasts: a day-ahead figure for each step, or a row of figures whose leads are given by section.
    price_forecast_per_mwh: Array | None = None
    forecast_lead_steps: dict[str, Array] = field(default_factory=dict)

    def _total_kw(self, sources: Iterable[Supply | None]) -> Array:
        return sum((source.kw for source in sources if source), np.zeros(len(self.demand_kg)))

    @cached_property
    def own_kw(self) -> Array:
        """What the station's own generators could give."""
        return self._total_kw(each for each in self.sources.values() if not each.contract)

    @cached_property
    def contracted_kw(self) -> Array:
        """What the contracts for renewable power deliver."""
        return self._total_kw(each for each in self.sources.values() if each.contract and each.contract.renewable)

    @property
    def all_contracted_kw(self) -> Array:
        """What every contract delivers, renewable or not."""
        return self._total_kw(each for each in self.sources.values() if each.contract)

    @cached_property
    def wind_kw(self) -> Array:
        """The station's own, as in the ledger."""
        return self._total_kw([self.sources.get("wind")])

    @cached_property
    def pv_kw(self) -> Array:
        """The station's own, as in the ledger."""
        return self._total_kw([self.sources.get("pv")])

    @property
    def hub_speed_m_s(self) -> Array | None:
        """At the station's own turbine and at its file's step, where wind speed drives it."""
        speeds = self.sources["wind"].hub_speeds if "wind" in self.sources else None
        return None if speeds is None else speeds.to_numpy()

    def supplied_forecast(self, key: str) -> Array | None:
        """That of the price or of a source."""
        return self.price_forecast_per_mwh if key == "price" else self.sources[key].forecast_kw

    @property
    def series(self) -> dict[str, Array]:
        """All that has a value for each step, by name. A source's are named as "wind.kw" and "contracts.0.kw"."""
        holders: dict[str, Any] = {"": self, **{f"{key}.": source for key, source in self.sources.items()}}
        found = {lead + one.name: getattr(each, one.name) for lead, each in holders.items() for one in fields(each)}
        return {name: values for name, values in found.items() if isinstance(values, np.ndarray)}

    def with_series(self, series: Mapping[str, Array]) -> "Conditions":
        """A copy with some of `series` replaced."""
        changes: dict[str, dict[str, Any]] = {key: {} for key in ("", *self.sources)}
        for name, values in series.items():
            key, _, own = name.rpartition(".")
            changes[key][own] = values
        sources = {key: replace(source, **changes[key]) for key, source in self.sources.items()}
        return replace(self, sources=sources, **changes[""])

    def scaled(self, factors: Mapping[str, float]) -> "Conditions":
        """Each series whose name begins with a key, such as "price" or "contracts.0", times that key's factor."""
        changes = {
            name: series * factor
            for name, series in self.series.items()
            for prefix, factor in factors.items()
            if name.startswith((f"{prefix}_", f"{prefix}."))
        }
        so_far = self.factors | {key: self.factors.get(key, 1) * factor for key, factor in factors.items()}
        return replace(self.with_series(changes), factors=so_far)

    @property
    def sell_per_mwh(self) -> Array:
        """What exports earn."""
        return self.price_per_mwh if self.export_per_mwh is None else self.export_per_mwh

    @property
    def warnings(self) -> list[str]:
        return texts(self.notices)

    @property
    def notes(self) -> list[str]:
        return texts(self.remarks)

    @property
    def vehicle_kg(self) -> Array:
        """What vehicles ask for, in the step in which each arrives."""
        return self.arrivals.kg_by_step(self.timeline)


def load_conditions(scenario: Scenario, reader: Reader | None = None) -> Conditions:
    """Read or generate every series of a scenario, one value a step."""
    timeline = shared_timeline(**scenario.time.model_dump())
    reader = reader or Reader(timeline, scenario.currency, scenario.site.ambient_c)
    nothing = np.zeros(len(timeline.index))
    turbine, grid = scenario.turbine, scenario.grid or Grid(import_limit_kw=0)
    sources = load_sources(scenario, reader)
    wind_kw, pv_kw = (sources[key].kw if key in sources else nothing for key in ("wind", "pv"))
    import_limit = 0 if scenario.supply == "wind" else np.inf if grid.import_limit_kw is None else grid.import_limit_kw
    rates, use = load_rates(grid, reader), expected_use(scenario)
    conditions = Conditions(
        timeline=timeline,
        price_per_mwh=nothing + _price(scenario, reader),
        rates=rates,
        surcharge_per_mwh=energy_per_mwh(rates, use, timeline),
        peak_rates=peak_rates(rates, use),
        export_per_mwh=None if rates.export_per_mwh is None else by_step(rates.export_per_mwh, timeline),
        own_surcharge_per_mwh=grid.own_surcharge_per_mwh * share_paid(grid, "energy"),
        generation_cost_per_mwh=cost_of_generation(turbine, wind_kw, pv_kw),
        sources=sources,
        import_limit_kw=by_hour(import_limit, timeline),
        export_limit_kw=by_hour(grid.export_limit_kw, timeline),
        fixed_load_kw=nothing + _fixed_load(scenario, reader),
        demand_kg=nothing + _flowing_demand(scenario, reader),
        arrivals=_arrivals(scenario, reader),
        **uptime(scenario, timeline),
        notices=reader.notices,
        remarks=reader.remarks,
        digests=reader.digests,
        origins=reader.origins,
        scales=reader.scales,
    )
    if scenario.price and scenario.price.intraday:
        paid = price_like(scenario.price, scenario.price.intraday, "price.intraday", reader)
        conditions = replace(conditions, price_per_mwh=paid, price_day_ahead_per_mwh=conditions.price_per_mwh)
    if not scenario.price and rates.export_per_mwh is None and (conditions.export_limit_kw * conditions.own_kw).any():
        reader.warn(
            Notice("Exports earn nothing, as there is no price.", "Set <grid.export_per_mwh> to what they earn.")
        )
    reader.review(scenario)
    if scenario.control.forecast != "realistic":
        return conditions
    system_load_mw = _system_load(scenario, reader)
    forecasts, lead_steps = supplied_forecasts(scenario, reader)
    return replace(
        conditions,
        system_load_mw=system_load_mw,
        demand_expected_kg=_expected_demand(scenario, conditions),
        price_forecast_per_mwh=forecasts.get("price"),
        sources={key: replace(source, forecast_kw=forecasts.get(key)) for key, source in sources.items()},
        forecast_lead_steps=lead_steps,
    )


def _system_load(scenario: Scenario, reader: Reader) -> Array | None:
    """In the file's own unit, which a fitted coefficient absorbs."""
    price = scenario.price
    if not (price and price.load):
        return None
    source = beside(price.model_copy(update={"unit": None}), price.load, "price.load")
    return resample(reader.load(source, "price.load", "output"), reader.timeline, "mean")


def _expected_demand(scenario: Scenario, conditions: Conditions) -> Array | None:
    demand = scenario.smooth_demand
    if demand is None or demand.has_series:
        return None
    return class_mean_kg(demand, conditions.timeline) if demand.station_class else conditions.demand_kg


def _price(scenario: Scenario, reader: Reader) -> Array | float:
    price = scenario.price
    if price is None:
        return 0.0
    if price.flat_per_mwh is not None:
        return price.flat_per_mwh
    if price.mean_per_mwh is None:
        return resample(reader.load(price, "price", "price"), reader.timeline, "mean")
    shape = resample(reader.load(price, "price", "price"), reader.timeline, "mean")
    if shape.mean() <= 0:
        raise InputError(
            "price.mean_per_mwh: the series' own mean is not above zero, so it cannot be scaled. Remove it."
        )
    reader.scales["price"] = price.mean_per_mwh / shape.mean()
    return shape * reader.scales["price"]


def _fixed_load(scenario: Scenario, reader: Reader) -> Array | float:
    load, standby_kw = scenario.station_load, sum(group.standby_kw for group in scenario.dispenser_groups)
    standby_kw += sum(machine.idle_kw * machine.machines for machine in scenario.compressors.values())
    if load is None:
        return standby_kw
    night = share_of_night(load.dusk_hour, load.dawn_hour, reader.timeline) if load.night_kw else 0.0
    kw = standby_kw + load.base_kw + load.night_kw * night
    if not load.has_series:
        return kw
    measured = resample(reader.load(load, "station_load", "power"), reader.timeline, "mean")
    if measured.min() < 0:
        raise InputError(f"station_load: the file goes down to {measured.min():g} kW. Give the load as zero or more.")
    return kw + measured


def _arrivals(scenario: Scenario, reader: Reader) -> Arrivals:
    parts = [drawn_arrivals(scenario, reader.timeline)]
    for number, fleet in enumerate(scenario.fleets):
        if fleet.pattern == "file":
            parts.append(logged_arrivals(scenario, number, reader.timeline, reader.events(fleet, f"fleets.{number}")))
    return merged(parts)


def _flowing_demand(scenario: Scenario, reader: Reader) -> Array | float:
    demand = scenario.smooth_demand
    if demand is None:
        return 0.0
    if demand.has_series:
        return resample(reader.load(demand, "demand", "mass"), reader.timeline, "sum")
    return (class_demand_kg if demand.station_class else profile_kg)(demand, reader.timeline)
