"""The sections that describe what a station is built of."""

import re
from typing import Any, ClassVar, Literal, Self

from pydantic import ValidationInfo, field_validator, model_validator

from h2lib.scenario.fields import HIGHEST_BAR, Hourly, NonNegative, Section, setting, share
from h2lib.scenario.fleets import LIGHT_DUTY_KG
from h2lib.scenario.outages import Outages
from h2lib.scenario.tariff import Tariff

USUAL_G_PER_S = 60.0  # The standard nozzle of ISO 17268, second-hand.


class Site(Section):
    """Where the station is, and the conditions there. `h2 site` sets the place, with its clock and its currency."""

    ambient_c: float = setting(15, "The temperature of the air and of stored gas (assumed).", "°C", ge=-40, le=50)
    gas_model: Literal["lemmon", "van_der_waals", "ideal"] = setting("lemmon", "The equation of state.")
    fill_heat: bool = setting(False, "A tank warms as it fills, so it needs more pressure and may stop short of full.")
    loss_share: float = share(0, "The share of the hydrogen made that is vented or leaks away.", ge=0, le=0.5)
    outage_seed: int = setting(1, "The same seed gives the same failures.", ge=0)
    place: str | None = setting(None, "What pages and reports call the place.", max_length=200)
    country: str | None = setting(None, "The country's two-letter code, such as ES.")
    region: str | None = setting(None, "The code of the state or province, such as CA, where rules differ by it.")
    latitude: float | None = setting(
        None, "North is positive. With the longitude, it places the sun.", "°", ge=-90, le=90
    )
    longitude: float | None = setting(None, "East is positive.", "°", ge=-180, le=180)

    @field_validator("country", "region")
    @classmethod
    def _as_a_code(cls, code: str | None, info: ValidationInfo) -> str | None:
        if code is None:
            return None
        is_country, code = info.field_name == "country", code.strip().upper()
        if not re.fullmatch("[A-Z]{2}" if is_country else "[A-Z]{2,3}", code):
            raise ValueError(f"give a code, such as {'ES, GB or US' if is_country else 'CA for California'}")
        return "GB" if is_country and code == "UK" else code

    @model_validator(mode="after")
    def _a_whole_point(self) -> Self:
        if (self.latitude is None) != (self.longitude is None):
            raise ValueError("give both latitude and longitude, or neither")
        return self


class Grid(Section):
    """The connection to the grid. A limit or a surcharge is one figure, or 24: one for each hour from midnight."""

    import_limit_kw: NonNegative | Hourly | None = setting(None, "The most that is bought. No limit if unset.", "kW")
    export_limit_kw: NonNegative | Hourly = setting(0, "The most that is sold.", "kW")
    surcharge_per_mwh: NonNegative | Hourly = setting(0, "Levies and network charges on imports.", "currency/MWh")
    weekend_surcharge_per_mwh: NonNegative | Hourly | None = setting(
        None, "The surcharge on Saturdays and Sundays, where it differs.", "currency/MWh"
    )
    own_surcharge_per_mwh: float = setting(0, "Levies on own generation used on site.", "currency/MWh", ge=0)
    surcharge_exemption: float = share(
        0, "The share that is waived of every surcharge, and of a tariff's energy rates."
    )
    peak_charge_per_kw: float = setting(0, "Paid each calendar month on its highest import.", "currency/kW", ge=0)
    export_per_mwh: float | Literal["price"] | None = setting(
        None, "What exports earn. If left out, the sell rate of a tariff's record, or else the price.", "currency/MWh"
    )
    tariff: Tariff | None = None


class Compressor(Section):
    """One or more like machines, whose power limits their flow. A booster fills the banks from a medium store."""

    rated_kw: float = setting(..., "The rated power of the motors together, without spares.", "kW", ge=0)
    max_kg_per_hour: float | None = setting(None, "A limit on their flow together, besides power.", "kg/h", ge=0)
    stages: int = setting(2, "Stages of equal pressure ratio, with cooling between.", ge=1, le=6)
    efficiency: float = share(0.8, "Mechanical and motor efficiency.", gt=0, le=1)
    polytropic_index: float = setting(1.609, "The exponent of each stage.", gt=1, le=2)
    inlet_c: float = setting(20, "The gas temperature before each stage (assumed).", "°C", ge=-40, le=100)
    min_inlet_bar: float = setting(20, "It draws no vessel below this pressure (assumed).", "bar", ge=1)
    real_gas: bool = setting(
        False, "Allow for compressibility, in stages of a ratio of up to 2.1. It replaces stages and polytropic_index."
    )
    count: int = setting(1, "The machines that share the power and the flow.", ge=1, le=20)
    spares: int = setting(0, "Further machines of the same size, which run only while another is out.", ge=0, le=20)
    idle_kw: float = setting(0, "Drawn at all times by each machine's controls, heating and cooling.", "kW", ge=0)
    outages: Outages | None = None

    @property
    def machines(self) -> int:
        """How many are bought."""
        return self.count + self.spares

    @property
    def installed_kw(self) -> float:
        """The power of all that are bought."""
        return self.rated_kw * self.machines / self.count


class Vessel(Section):
    """One vessel in the storage list."""

    name: str | None = setting(None, "What charts call it.", max_length=60)
    role: Literal["bank", "buffer", "medium"] = setting(
        "bank", "A bank serves customers; a buffer feeds the compressor; a medium store feeds the booster."
    )
    capacity_kg: float = setting(..., "What it holds when full.", "kg", ge=0)
    initial_kg: float | None = setting(None, "What it holds at the start. If left out, the reserve.", "kg", ge=0)
    reserve_kg: float = setting(0, "What is never drawn.", "kg", ge=0)
    pressure_bar: float | None = setting(
        None, "The pressure when full. If left out, pressure never limits a fill.", "bar", ge=1, le=HIGHEST_BAR
    )

    @model_validator(mode="after")
    def _levels_fit(self) -> Self:
        for key in ("initial_kg", "reserve_kg"):
            if (getattr(self, key) or 0) > self.capacity_kg:
                raise ValueError(
                    f"{key} ({getattr(self, key):g}) is above capacity_kg ({self.capacity_kg:g}). "
                    f"Lower {key} or raise capacity_kg"
                )
        if self.start_kg < self.reserve_kg:
            raise ValueError(
                f"initial_kg ({self.start_kg:g}) is below reserve_kg ({self.reserve_kg:g}). "
                "Raise initial_kg or lower reserve_kg"
            )
        return self

    @property
    def start_kg(self) -> float:
        return self.reserve_kg if self.initial_kg is None else self.initial_kg


class Hoses(Section):
    """What every group of like dispensers has, however its pressure and cooling are given."""

    IS_FOR_CARS: ClassVar[bool] = False

    count: int = setting(1, "How many vehicles can fill at once.", ge=1, le=100)
    max_g_per_s: float | None = setting(
        None, "The most that one hose passes. If left out, 60 for a tank of over 10 kg.", "g/s", ge=1, le=10000
    )
    line_loss_bar: float = setting(0, "A bank flows only while it is this far above the tank.", "bar", ge=0, le=200)
    ramp_bar_per_minute: float | None = setting(
        None, "How fast a tank's pressure rises. If left out, by type and ambient temperature.", "bar/min", ge=1
    )
    handling_minutes: float = setting(3, "Parking, coupling and paying (assumed).", "min", ge=0, le=120)
    max_wait_minutes: float = setting(30, "A driver who would queue for longer leaves (assumed).", "min", ge=0)
    min_fill_kg: float = setting(1, "A driver who would get less than this leaves (assumed).", "kg", ge=0)
    cooling_kwh_per_kg: float | None = setting(
        None, "Electricity for pre-cooling. If left out, by type and ambient temperature.", "kWh/kg", ge=0
    )
    standby_kw: float = setting(0, "Drawn at all times to keep the cooling ready.", "kW", ge=0)
    cold_store_kwh: float = setting(
        20,
        "Cooling done ahead of time, as electricity. It lets cars fill when there is no power (assumed).",
        "kWh",
        ge=0,
    )
    outages: Outages | None = None

    def flow_limit_g_per_s(self, tank_kg: float) -> float:
        """The ramp alone keeps a car's fill within a standard nozzle's flow."""
        return self.max_g_per_s or (USUAL_G_PER_S if tank_kg > LIGHT_DUTY_KG else float("inf"))


class Dispenser(Hoses):
    """One group of dispensers, by its SAE type. Without any there is no queue and no cooling energy."""

    IS_FOR_CARS: ClassVar[bool] = True

    type: Literal["A70", "A35", "B70", "B35", "C35", "D35"] = setting(
        "B70", "SAE TIR J2601 type: A cools to −40 °C, B to −20, C to 0, D not at all; 700 or 350 bar."
    )

    @property
    def pressure_bar(self) -> int:
        return 10 * int(self.type[1:])

    @property
    def cooling_class(self) -> str:
        return self.type[0]

    @property
    def is_cooled(self) -> bool:
        return self.type != "D35"

    def as_entry(self) -> dict[str, Any]:
        """The entry for the dispensers list that comes nearest. Types A70 and C35 have no exact match there."""
        precooling = {"A": "T40", "B": "T20", "C": "T20", "D": "none"}[self.cooling_class]
        shared = self.model_dump(exclude_none=True, exclude={"type"})
        return shared | {"pressure_bar": self.pressure_bar, "precooling": precooling}


class DispenserGroup(Hoses):
    """One entry in the dispensers list, which takes the place of dispenser. A fleet uses those of its pressure."""

    pressure_bar: Literal[350, 700] = setting(..., "The working pressure of the tanks that it fills.", "bar")
    precooling: Literal["T40", "T30", "T20", "none"] | None = setting(
        None, "T40 cools the gas to −40 °C, and so on. If left out, T40 at 700 bar and none at 350."
    )

    @property
    def cooling_class(self) -> str:
        return self.precooling or ("T40" if self.pressure_bar == 700 else "none")

    @property
    def is_cooled(self) -> bool:
        return self.cooling_class != "none"
