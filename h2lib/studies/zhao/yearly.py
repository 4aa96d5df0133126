"""Beyond the paper: a whole year, in which each week inherits the store that the last one left."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from h2lib.economics.result import Result
from h2lib.run.figures import NEGLIGIBLE
from h2lib.scenario import Scenario
from h2lib.scenario.backup import Trailer
from h2lib.studies.zhao.stations import Station

TRAILER_PER_KG, TRAILER_REORDER_DAYS = 12, 2  # Assumed.


@dataclass(frozen=True)
class Year:
    """A year's run, day by day."""

    result: Result

    @property
    def scenario(self) -> Scenario:
        return self.result.scenario

    @cached_property
    def days(self) -> pd.DataFrame:
        """By local date: the demand, what went short, and the store's lowest level."""
        steps = self.result.steps
        steps["h2_unmet_kg"] = steps["h2_demand_kg"] - steps["h2_dispensed_kg"]
        how = {"h2_demand_kg": "sum", "h2_unmet_kg": "sum", "unserved_load_kw": "max", "storage_kg": "min"}
        return steps.groupby(self.result.conditions.timeline.local.normalize().rename(None)).agg(how)

    @property
    def service(self) -> float:
        """The share of demand that is met."""
        return float(self.result.summary["lasting_service_level"])

    @property
    def failed(self) -> pd.Series:
        """For each day, whether a customer or the station's own load went short."""
        return (self.days["h2_unmet_kg"] > NEGLIGIBLE) | (self.days["unserved_load_kw"] > NEGLIGIBLE)

    @property
    def longest_failure_days(self) -> int:
        return int(self.failed.groupby((~self.failed).cumsum()).sum().max())

    @property
    def store_kg(self) -> float:
        return sum(vessel.capacity_kg for vessel in self.scenario.storage)

    @property
    def rated_kw(self) -> float:
        return sum(generator.rated_kw for generator in (self.scenario.wind, self.scenario.pv) if generator)


def opening(station: Station) -> dict[str, Any]:
    """The levels, as scenario keys, at which a year that starts empty leaves the vessels and the battery."""
    vessels, battery = station.scenario.storage, station.scenario.battery
    levels: dict[str, Any] = {f"storage.{index}.initial_kg": one.reserve_kg for index, one in enumerate(vessels)}
    end = station.changed(levels | ({"battery.initial_charge": 0} if battery else {})).run().steps.iloc[-1]
    for index, one in enumerate(vessels):
        levels[f"storage.{index}.initial_kg"] = min(max(end[f"storage_{index}_kg"], one.reserve_kg), one.capacity_kg)
    if battery and battery.energy_kwh:
        levels["battery.initial_charge"] = end["battery_kwh"] / battery.energy_kwh
    return levels


def run_year(station: Station) -> Year:
    """The year that follows a like one that started empty, so that its first days owe nothing to starting stock."""
    return Year(station.changed(opening(station)).run())


def with_trailers(station: Station, plain: Year, trailer: Trailer | None) -> Year:
    """The year with the scenario's own deliveries, or with assumed ones."""
    reserve_kg = sum(vessel.reserve_kg for vessel in station.scenario.storage)
    reorder_kg = reserve_kg + TRAILER_REORDER_DAYS * plain.days["h2_demand_kg"].mean()
    return run_year(
        station.changed({"trailer": trailer or Trailer(price_per_kg=TRAILER_PER_KG, reorder_kg=reorder_kg)})
    )
