"""The section that says what a fleet's vehicles cost, on hydrogen and on its rivals."""

from typing import Self

from pydantic import model_validator

from h2lib.scenario.fields import Section, setting


class Vehicles(Section):
    """What one fleet's vehicles cost their owner. It enters the cost of a kilometre, and not the station's accounts."""

    fleet: str | None = setting(None, "The fleet's name. It may be left out where there is only one.")
    count: float | None = setting(None, "How many are owned. If left out, as many as fill on a mean day.", gt=0, le=1e6)
    years: float = setting(12, "A vehicle's life, over which its price is spread (assumed).", "years", ge=1, le=100)
    hydrogen_each: float | None = setting(None, "The price of a hydrogen vehicle, after any grant.", "currency", ge=0)
    fuel_each: float | None = setting(None, "The price of a diesel or petrol one.", "currency", ge=0)
    battery_each: float | None = setting(None, "The price of a battery one, with any new batteries.", "currency", ge=0)
    hydrogen_per_km: float | None = setting(None, "The upkeep of a hydrogen vehicle.", "currency/km", ge=0)
    fuel_per_km: float | None = setting(None, "The upkeep of a diesel or petrol one.", "currency/km", ge=0)
    battery_per_km: float | None = setting(None, "The upkeep of a battery one.", "currency/km", ge=0)
    battery_kwh_per_100km: float | None = setting(
        None, "To compare with batteries: their consumption at the meter, with heating.", "kWh/100 km", gt=0, le=1e4
    )
    charging_per_mwh: float | None = setting(
        None, "The price of the power that charges them, with every charge on the bill.", "currency/MWh", ge=0
    )
    charger_each: float = setting(0, "Chargers and their connection, for each battery vehicle.", "currency", ge=0)
    battery_ratio: float = setting(1, "The battery vehicles that it takes to do the work of one.", ge=1, le=10)

    @model_validator(mode="after")
    def _like_for_like(self) -> Self:
        of_batteries = ("battery_kwh_per_100km", "charging_per_mwh", "battery_each", "battery_per_km")
        has_batteries = self.charger_each or any(getattr(self, name) is not None for name in of_batteries)
        if has_batteries and None in (self.battery_kwh_per_100km, self.charging_per_mwh):
            raise ValueError("to compare with batteries, give both battery_kwh_per_100km and charging_per_mwh")
        for ending in ("each", "per_km"):
            names = [f"{drive}_{ending}" for drive in ("hydrogen", "fuel", *["battery"] * bool(has_batteries))]
            missing = [name for name in names if getattr(self, name) is None]
            if missing and missing != names:
                given = next(name for name in names if name not in missing)
                raise ValueError(f"has {given} but no {' or '.join(missing)}, so the comparison is unfair. Give each")
        return self
