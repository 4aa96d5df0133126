"""The section for a fleet: vehicles of one kind, and when they come."""

from typing import ClassVar, Literal, Self

from pydantic import model_validator

from h2lib.scenario.demand import Demand
from h2lib.scenario.fields import Hourly, NonNegative, setting, share
from h2lib.scenario.source import Source

FULL_KG_PER_M3 = {350: 23.99, 700: 40.17}  # At the working pressure and 15 °C.
LIGHT_DUTY_KG = 10.0  # SAE J2601's ramp tables stop at tanks of this size.
CARS = "Cars"  # What results call the random cars of the demand section.
# Assumed: hydrogen and the fuel that it replaces, in 100 km, for a car and for a bus or truck.
_USUAL_KG_PER_100KM = {"petrol": Demand.model_fields["kg_per_100km"].default, "diesel": 8.0}
_USUAL_L_PER_100KM = {"petrol": 6.8, "diesel": 35.0}


class Fleet(Source):
    """Vehicles of one kind. Each queues for a dispenser of its pressure, and fills from the banks by cascade."""

    COUNT_KEY: ClassVar[str] = "vehicles_per_day"  # As it is written in a scenario.
    RATED_BAR: ClassVar[int | None] = None  # Where the tank's size is given at another pressure than it is filled to.

    name: str = setting("Fleet", "What results call it.", min_length=1, max_length=60)
    vehicles_per_day: float | None = setting(None, "How many fill on a mean day.", "vehicles/day", ge=0, le=5000)
    pressure_bar: Literal[350, 700] = setting(..., "The tank's working pressure.", "bar")
    tank_litres: float | None = setting(None, "The volume of a vehicle's tanks together.", "L", ge=10, le=20000)
    tank_kg: float | None = setting(
        None, "In place of tank_litres: what they hold at the working pressure and 15 °C.", "kg", ge=0.5, le=500
    )
    tank_type: Literal["III", "IV"] = setting("IV", "For the heat of filling: III has a metal liner, IV a plastic one.")
    kg_per_fill: float | None = setting(None, "How far below full a vehicle arrives, on average.", "kg", gt=0)
    fill_spread: float = share(0, "Fills vary evenly by up to this share either side of the mean.")
    daily_km: float | None = setting(
        None, "In place of kg_per_fill, with kg_per_100km: the distance between fills.", "km", gt=0, le=3000
    )
    kg_per_100km: float | None = setting(
        None, "Consumption. If left out, 0.95 against petrol and 8 against diesel (assumed).", "kg/100 km", gt=0, le=100
    )
    fuel: Literal["petrol", "diesel"] | None = setting(
        None, "The fuel that it is compared with. If left out, petrol for a tank of up to 10 kg, and otherwise diesel."
    )
    fuel_l_per_100km: float | None = setting(
        None, "Consumption of that fuel. If left out, 6.8 of petrol or 35 of diesel (assumed).", "L/100 km", gt=0
    )
    arrivals: Literal["scheduled", "random", "file"] | None = setting(
        None, "Evenly spaced, at random, or as in a log of fills. If left out, file if there is one, else scheduled."
    )
    from_hour: float = setting(0, "When the day's vehicles start to come.", "h", ge=0, le=24)
    to_hour: float = setting(24, "When they have all come. It may be after midnight.", "h", ge=0, le=24)
    ready_by_hour: float | None = setting(
        None, "They wait until this hour. If left out, they leave after the dispenser's longest wait.", "h", ge=0, le=24
    )
    profile: Hourly | None = setting(None, "For random arrivals: 24 hourly weights from midnight.")
    weekday_factors: tuple[NonNegative, ...] | None = setting(
        None, "Seven multipliers of the day's vehicles, Monday first.", min_length=7, max_length=7
    )
    month_factors: tuple[NonNegative, ...] | None = setting(
        None, "Twelve multipliers of the day's vehicles, January first.", min_length=12, max_length=12
    )
    seed: int = setting(1, "The same seed gives the same vehicles.", ge=0)
    price_per_kg: float | None = setting(
        None,
        "What it pays, before sales tax: 0 if it is the owner's own. If left out, the selling price.",
        "currency/kg",
        ge=0,
    )

    @model_validator(mode="after")
    def _one_tank(self) -> Self:
        if (self.tank_litres is None) == (self.tank_kg is None):
            raise ValueError("give the size of a vehicle's tank as exactly one of tank_litres and tank_kg")
        return self

    @model_validator(mode="after")
    def _one_origin(self) -> Self:
        if self.sample:
            raise ValueError("no bundled sample is a log of fills. Give a file, or vehicles_per_day")
        if self.file and self.pattern != "file":
            raise ValueError(f"has a file, but its arrivals are {self.arrivals}. Set arrivals to file, or remove it")
        if self.pattern == "file":
            if not self.file:
                raise ValueError("arrivals is file, but there is no file. Set file to a log of fills")
            return self
        if self.vehicles_per_day is None:
            raise ValueError("does not say how many vehicles come. Give vehicles_per_day, or a log of fills as file")
        if (self.kg_per_fill is None) == (self.daily_km is None) or (self.daily_km and not self.kg_per_100km):
            raise ValueError("give the size of a fill either as kg_per_fill, or as daily_km and kg_per_100km")
        if self.fill_kg > self.full_kg:
            raise ValueError(
                f"a fill of {self.fill_kg:g} kg does not fit a tank that holds {self.full_kg:.3g} kg at "
                f"{self.pressure_bar} bar. Make the fill smaller or the tank larger"
            )
        return self

    @model_validator(mode="after")
    def _usable_day(self) -> Self:
        if self.profile and self.pattern != "random":
            raise ValueError("profile shapes random arrivals only. Set arrivals to random, or remove it")
        hours = range(int(self.from_hour), int(-(-(self.from_hour + self.window_hours) // 1)))
        if self.profile and not any(self.profile[hour % 24] for hour in hours):
            raise ValueError("profile has no weight between from_hour and to_hour, so no vehicle could come")
        if self.window_hours < 24 and (self.hours_to_ready or 24) < self.window_hours:
            raise ValueError(
                f"ready_by_hour ({self.ready_by_hour:g}) falls while vehicles are still coming, from "
                f"{self.from_hour:g} to {self.to_hour:g}. Put it at or after to_hour"
            )
        return self

    @property
    def pattern(self) -> str:
        """How its vehicles arrive: scheduled, random or file."""
        return self.arrivals or ("file" if self.file else "scheduled")

    @property
    def full_kg(self) -> float:
        return self.tank_kg or (self.tank_litres or 0) / 1000 * FULL_KG_PER_M3[self.pressure_bar]

    @property
    def fill_kg(self) -> float:
        """The mean fill. Zero where only a log gives it."""
        return self.kg_per_fill or (self.daily_km or 0) * (self.kg_per_100km or 0) / 100

    @property
    def window_hours(self) -> float:
        return (self.to_hour - self.from_hour) % 24 or 24

    @property
    def hours_to_ready(self) -> float | None:
        """From the start of the window."""
        return None if self.ready_by_hour is None else (self.ready_by_hour - self.from_hour) % 24 or 24

    @property
    def rival_fuel(self) -> str:
        return self.fuel or ("petrol" if self.full_kg <= LIGHT_DUTY_KG else "diesel")

    @property
    def rival_litres_per_kg(self) -> float:
        """The litres of petrol or diesel that go as far as a kilogram of hydrogen."""
        litres = self.fuel_l_per_100km or _USUAL_L_PER_100KM[self.rival_fuel]
        return litres / (self.kg_per_100km or _USUAL_KG_PER_100KM[self.rival_fuel])

    @property
    def km_per_kg(self) -> float:
        return 100 / (self.kg_per_100km or _USUAL_KG_PER_100KM[self.rival_fuel])

    def usual_level_kg(self, target_kg: float, fill_kg: float) -> float:
        """What is left in a typical vehicle's tank when it arrives."""
        return max(target_kg - fill_kg, 0)


class Cars(Fleet):
    """The fleet that `demand.cars_per_day` stands for. Its drivers come when daily trips have run the tank low."""

    COUNT_KEY: ClassVar[str] = "cars_per_day"
    RATED_BAR: ClassVar[int | None] = 700

    drivers: Demand

    @classmethod
    def of(cls, demand: Demand, pressure_bar: int, petrol_l_per_100km: float) -> "Cars":
        shared = demand.model_dump(include={"tank_kg", "kg_per_100km", "weekday_factors", "month_factors", "seed"})
        return cls.model_construct(
            name=CARS,
            drivers=demand,
            arrivals="random",
            vehicles_per_day=demand.cars_per_day,
            pressure_bar=pressure_bar,
            kg_per_fill=demand.tank_kg,  # At most. Each driver's fill is drawn with the car's arrival.
            from_hour=demand.opening_hour,
            to_hour=demand.closing_hour,
            fuel="petrol",
            fuel_l_per_100km=petrol_l_per_100km,
            **shared,
        )

    def usual_level_kg(self, target_kg: float, fill_kg: float) -> float:
        return min(self.drivers.refuel_below * self.drivers.tank_kg, target_kg / 2)
