"""Generators: a station's own, and those that stand behind a contract."""

from itertools import pairwise
from typing import Any, ClassVar, Literal, Self

from pydantic import field_validator, model_validator

from h2lib.scenario.fields import Hourly, NonNegative, setting, share
from h2lib.scenario.inputs import Input
from h2lib.scenario.source import Source
from h2lib.scenario.turbines import find_turbine

STANDARD_AIR_KG_M3 = 1.225  # At sea level and 15 °C. Power curves are published for it.


class OutputForecast(Source):
    """A forecast of wind or PV. With no file of its own, it is another column of the generator's."""

    file_rated: float | None = setting(None, "Its value at full output. If left out, the generator's.", gt=0)


class Generator(Input):
    """What every source of power has."""

    SERIES_KEYS = (*Input.SERIES_KEYS, "file_rated", "capacity_factor", "forecast")
    SECTION: ClassVar[str]

    rated_kw: float = setting(..., "The rated power.", "kW", ge=0)
    file_rated: float | None = setting(
        None, "For measured output: the column's value at full output, if the file does not say.", gt=0
    )
    capacity_factor: float | None = share(
        None, "Scale the output, up to the rating, so that its mean over the period is this.", gt=0, le=1
    )
    forecast: OutputForecast | None = setting(
        None, "A supplied forecast: a column, or a file by issue and lead time. If left out, a sample's own."
    )


class Pv(Generator):
    """A PV array, driven by measured output, by irradiance, by a typical day or by synthetic sun."""

    ORIGINS = (*Generator.ORIGINS, "profile", "yield_kwh_per_kw")
    SERIES_KEYS = (*Generator.SERIES_KEYS, "plane")
    SECTION = "pv"

    profile: Hourly | None = setting(None, "24 hourly outputs from midnight. The peak is scaled to rated_kw.")
    yield_kwh_per_kw: float | None = setting(
        None, "With no file: synthetic sun for the site, which gives this in a year.", "kWh/kW", ge=200, le=3000
    )
    latitude: float | None = setting(
        None, "For irradiance: the latitude, north positive. If left out, the file's or the site's.", "°", ge=-90, le=90
    )
    longitude: float | None = setting(
        None,
        "For irradiance: the longitude, east positive. If left out, the file's or the site's.",
        "°",
        ge=-180,
        le=180,
    )
    tilt: float = setting(30, "For irradiance: the panels' angle from level (assumed).", "°", ge=0, le=90)
    azimuth: float | None = setting(
        None, "Where the panels face, clockwise from north. If left out, the equator.", "°", ge=0, le=360
    )
    plane: Literal["horizontal", "panels"] | None = setting(
        None, "The plane in which the irradiance was measured. If left out, the column's name tells."
    )
    losses: float = share(0.14, "For irradiance: wiring, soiling and the inverter (assumed).")

    @property
    def has_series(self) -> bool:
        """Synthetic sun has seasons and clouds, and is forecast as any other."""
        return self.profile is None


class Baseload(Generator):
    """The same power at all times."""

    ORIGINS = ()
    SECTION = "baseload"


class Turbine(Generator):
    """How wind becomes power."""

    SERIES_KEYS = (*Generator.SERIES_KEYS, "height_m")
    SECTION = "wind"

    height_m: float | None = setting(
        None, "For wind speed: the height at which it was measured, if the file does not say.", "m", gt=0
    )
    hub_height_m: float | None = setting(None, "The hub height, to which wind speed is corrected.", "m", gt=0)
    mean_m_s: float | None = setting(
        None, "For wind speed: the known mean at the hub. The whole series is scaled to it.", "m/s", ge=1, le=15
    )
    shear_exponent: float = setting(1 / 7, "The power law's exponent (assumed: open, level land).", ge=0, le=1)
    cut_in_m_s: float = setting(3.5, "The speed at which output starts (Vestas V29).", "m/s", ge=0)
    rated_m_s: float = setting(14, "The speed at which output reaches the rating.", "m/s", gt=0)
    cut_out_m_s: float = setting(25, "The speed above which the turbine stops.", "m/s", gt=0)
    power_curve: tuple[tuple[NonNegative, NonNegative], ...] | None = setting(
        None, "Pairs of [m/s, output], in place of the three speeds. The peak is scaled to rated_kw.", min_length=2
    )

    turbine: str | None = setting(
        None, "A real turbine whose curve to use, such as E-82/2300. If rated_kw is left out, it is that of one."
    )
    losses: float = share(0, "For wind speed: wakes, stops, icing and cables.")
    air_density_kg_m3: float = setting(
        STANDARD_AIR_KG_M3, "For wind speed: the site's mean. It is about 1.1 at 1,000 m.", "kg/m³", ge=0.6, le=1.6
    )

    @model_validator(mode="before")
    @classmethod
    def _rated_as_the_turbine(cls, data: Any) -> Any:
        if isinstance(data, dict) and isinstance(data.get("turbine"), str) and "rated_kw" not in data:
            return data | {"rated_kw": find_turbine(data["turbine"]).rated_kw}
        return data

    @field_validator("turbine")
    @classmethod
    def _in_the_library(cls, name: str | None) -> str | None:
        return find_turbine(name).name if name else None

    @model_validator(mode="after")
    def _speeds_rise(self) -> Self:
        if not self.cut_in_m_s < self.rated_m_s <= self.cut_out_m_s:
            raise ValueError("the speeds are out of order. Keep cut_in_m_s < rated_m_s <= cut_out_m_s")
        if self.power_curve:
            if any(low[0] >= high[0] for low, high in pairwise(self.power_curve)):
                raise ValueError("power_curve is out of order. List [speed, output] pairs by rising speed")
            if not any(output for _, output in self.power_curve):
                raise ValueError("power_curve has no output at any speed. List [speed, output] pairs")
        return self


class Wind(Turbine):
    """A wind turbine, driven by wind speed or by measured output. The column's unit tells which.

    It stands behind the meter. Wind that is bought through the grid belongs under contracts.
    """

    price_per_mwh: float = setting(0, "Paid to the turbine's owner for energy taken.", "currency/MWh", ge=0)
    take_or_pay: bool = setting(False, "Pay for all the wind available, even what is curtailed.")
