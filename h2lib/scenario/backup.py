"""The sections for what keeps a station going when its own supply fails."""

from typing import Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import model_validator

from h2lib.scenario.fields import HIGHEST_BAR, Section, setting, share

TANK_LOADS = 1.5  # Assumed: a tank for liquid takes a whole load while it still holds half of one.
_NEGLIGIBLE_KG = 1e-6


class FuelCell(Section):
    """A PEM fuel cell that turns stored hydrogen into power for the station."""

    rated_kw: float = setting(..., "The power at the peak of its polarisation curve.", "kW", ge=0)


class Battery(Section):
    """A battery on the station's side of the meter."""

    power_kw: float = setting(..., "The most that it takes or gives.", "kW", ge=0)
    energy_kwh: float = setting(..., "The energy that it can store and use.", "kWh", ge=0)
    efficiency: float = share(0.9, "Over a round trip, lost equally on the way in and out (assumed).", ge=0.1, le=1)
    initial_charge: float = share(0.5, "How full it is at the start.")


class Trailer(Section):
    """Hydrogen that is bought and comes by road, as gas in a tube trailer or as liquid."""

    price_per_kg: float = setting(
        ..., "Paid for each kilogram taken, with what is then lost. The heel is not paid for.", "currency/kg", ge=0
    )
    load_kg: float = setting(300, "What a trailer or a tanker brings.", "kg", gt=0)
    reorder_kg: float | None = setting(
        None,
        "The next load is ordered when no more than this is left to draw from the trailer or tank. If left out, the "
        "demand during the delivery time. With no form it is the level of the store, and a backup must give it.",
        "kg",
        ge=0,
    )
    lead_hours: float = setting(24, "The time from order to delivery (assumed).", "h", ge=0)
    form: Literal["gas", "liquid"] | None = setting(
        None,
        "gas stays on site and feeds the compressor; liquid has a tank and a pump. If left out, the supplier unloads "
        "what fits straight into the store.",
    )
    use: Literal["backup", "cheapest"] = setting(
        "backup", "backup buys what the electrolyser cannot make; cheapest also buys while its power would cost more."
    )
    loss_share: float = share(0, "The share of what is taken that is lost on its way into the store.", ge=0, le=0.5)
    fee_per_trip: float = setting(0, "Paid for each delivery, on top of the hydrogen.", "currency", ge=0)
    rent_per_month: float = setting(0, "For the trailer or the tank, whether or not it is used.", "currency", ge=0)
    backup_kg: float | None = setting(
        None,
        "With a form and an electrolyser: deliveries hold the store at this level. If left out, enough for the "
        "busiest hours.",
        "kg",
        ge=0,
    )
    max_kg_per_hour: float = setting(120, "The pump's flow, or the most that a trailer gives (assumed).", "kg/h", gt=0)
    pressure_bar: float = setting(350, "For gas: that of a full trailer (assumed).", "bar", ge=50, le=HIGHEST_BAR)
    heel_share: float = share(0.1, "For gas: the share of a load that goes back in it (assumed).", ge=0.01, le=0.9)
    tank_kg: float | None = setting(None, "For liquid: what the tank holds. If left out, 1.5 loads.", "kg", gt=0)
    boil_off_per_day: float = share(
        0.003, "For liquid: the share of a full tank that is vented each day (assumed).", ge=0, le=0.2
    )
    pump_kwh_per_kg: float = setting(0.6, "For liquid: to pump and to vaporise (assumed).", "kWh/kg", ge=0, le=20)
    kg_co2e_per_kg: float | None = setting(
        None, "The emissions of making and bringing it, as the supplier states them.", "kgCO₂e/kg", ge=0, le=100
    )
    certified: bool = setting(False, "It comes with proof that it is renewable, and so counts for fuel credits.")

    @model_validator(mode="after")
    def _can_be_ordered(self) -> Self:
        if not self.stays and self.reorder_kg is None:
            raise ValueError("does not say when to order. Give reorder_kg, or set form to gas or liquid")
        if self.form == "liquid" and self.held_kg < self.load_kg:
            raise ValueError(
                f"a load of {self.load_kg:g} kg does not fit a tank of {self.held_kg:g} kg. Raise tank_kg or lower "
                "load_kg"
            )
        return self

    @property
    def stays(self) -> bool:
        """Whether a load waits on site to be drawn as needed. Buying by the hour's price depends on that."""
        return self.form is not None or self.use == "cheapest"

    @property
    def usable_kg(self) -> float:
        """What can be taken of one load."""
        return self.load_kg * (1 - self.heel_share * (self.form == "gas"))

    @property
    def held_kg(self) -> float:
        """The most that is on site outside the station's own store: in the trailer, or in the tank."""
        return (self.tank_kg or TANK_LOADS * self.load_kg) if self.form == "liquid" else self.load_kg

    @property
    def boil_off_kg_per_day(self) -> float:
        """Heat leaks into a tank at much the same rate however full it is."""
        return self.boil_off_per_day * self.held_kg * (self.form == "liquid")

    @property
    def cost_per_stored_kg(self) -> float:
        """What one more kilogram in the store costs, with its losses and its share of a trip."""
        return (self.price_per_kg + self.fee_per_trip / self.usable_kg) / (1 - self.loss_share)

    def trips(self, taken_kg: NDArray[np.float64]) -> float:
        """From what each step takes. A load that stays counts by the share of it that is used, so no cost jumps."""
        return float(taken_kg.sum() / self.usable_kg if self.stays else (taken_kg > _NEGLIGIBLE_KG).sum())

    def rent(self, years: float) -> float:
        return 12 * self.rent_per_month * years

    def bill(self, taken_kg: NDArray[np.float64], years: float) -> float:
        return float(self.price_per_kg * taken_kg.sum() + self.fee_per_trip * self.trips(taken_kg) + self.rent(years))
