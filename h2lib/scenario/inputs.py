"""The sections that describe what a station faces: the period, prices and its own load."""

from contextlib import suppress
from datetime import date, datetime
from typing import Any, ClassVar, Self
from zoneinfo import ZoneInfo, available_timezones

from pydantic import field_validator, model_validator

from h2lib.base.errors import suggest
from h2lib.scenario.fields import Section, setting
from h2lib.scenario.source import Source

LONGEST_DAYS = 7305
_DATE_PATTERNS = ("%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%Y/%m/%d", "%d %b %Y", "%d %B %Y", "%d-%b-%Y")


class Time(Section):
    """The period to simulate."""

    start: date = setting(..., "The first day, as 2021-01-31. It begins at local midnight.")
    days: int = setting(365, "The length of the period, up to 20 years.", "days", ge=1, le=LONGEST_DAYS)
    step_minutes: int = setting(60, "The length of one step.", "min", ge=5, le=60)
    timezone: str = setting("UTC", "The local clock that demand and tariffs follow, as Europe/London.")

    @field_validator("start", mode="before")
    @classmethod
    def _as_spreadsheets_write_it(cls, start: Any) -> Any:
        if isinstance(start, int | float):
            raise ValueError("give a date as 2021-01-31")
        readings = set()
        for pattern in _DATE_PATTERNS if isinstance(start, str) else ():
            with suppress(ValueError):
                readings.add(datetime.strptime(start.strip(), pattern).date())
        if len(readings) > 1:
            raise ValueError(f"{start} has two readings. Write {' or '.join(map(str, sorted(readings)))}")
        return readings.pop() if readings else start

    @field_validator("start")
    @classmethod
    def _plausible_year(cls, start: date) -> date:
        if not 1900 <= start.year <= 2200:
            raise ValueError("give a date from 1900 to 2200")
        return start

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, name: str) -> str:
        try:
            return ZoneInfo(name).key
        except (KeyError, ValueError, OSError):
            zones = {zone.lower(): zone for zone in available_timezones()}
        if name.strip().lower() in zones:
            return zones[name.strip().lower()]
        remedy = suggest(name, zones.values())
        raise ValueError(f"no such time zone. {remedy if len(remedy) < 80 else 'Use a name such as Europe/London.'}")


class Input(Source):
    """A section whose values come from exactly one of several origins."""

    ORIGINS: ClassVar[tuple[str, ...]] = ("file", "sample")
    NEEDS_ORIGIN: ClassVar[bool] = True
    # Keys that describe one particular series, and so are dropped when an override swaps the series.
    SERIES_KEYS: ClassVar[tuple[str, ...]] = tuple(Source.model_fields)

    @model_validator(mode="after")
    def _one_origin(self) -> Self:
        given = [key for key in self.origins if getattr(self, key) is not None]
        if len(given) > 1 or (self.NEEDS_ORIGIN and self.origins and not given):
            found = f"has {' and '.join(given)}" if given else "does not say where its values come from"
            raise ValueError(f"{found}. Give exactly one of: {', '.join(self.origins)}")
        return self

    @property
    def origins(self) -> tuple[str, ...]:
        return self.ORIGINS

    @property
    def has_series(self) -> bool:
        return self.file is not None or self.sample is not None


class Price(Input):
    """The price of electricity from the grid. Exports earn it too, unless grid.export_per_mwh is set."""

    ORIGINS = (*Input.ORIGINS, "flat_per_mwh")
    SERIES_KEYS = (*Input.SERIES_KEYS, "mean_per_mwh", "intraday", "forecast", "load")

    flat_per_mwh: float | None = setting(None, "One price for the whole period.", "currency/MWh")
    mean_per_mwh: float | None = setting(
        None, "Scale the series so that its mean over the period is this, whatever its currency.", "currency/MWh", gt=0
    )
    intraday: Source | None = setting(
        None, "The price that is paid, as {column: NAME} or {file: PATH}. The main series is then the day-ahead price."
    )
    forecast: Source | None = setting(None, "A forecast of the price: a column, or a file by issue and lead time.")
    load: Source | None = setting(None, "The power system's day-ahead load forecast, for the arx forecaster.")

    @model_validator(mode="after")
    def _companions_have_a_series(self) -> Self:
        if not self.has_series and (self.intraday or self.forecast or self.load):
            raise ValueError("a flat price has no intraday, forecast or load. Remove them, or give a file")
        return self


class StationLoad(Input):
    """Electricity for everything but making and compressing hydrogen. A file adds to the other keys."""

    NEEDS_ORIGIN = False

    base_kw: float = setting(0, "Drawn at all times.", "kW", ge=0)
    night_kw: float = setting(0, "Lighting, drawn at night on top of the base.", "kW", ge=0)
    dusk_hour: float = setting(18, "When the lights come on.", "h", ge=12, le=24)
    dawn_hour: float = setting(6, "When they go off.", "h", ge=0, le=12)
    kwh_per_kg: float = setting(0, "Drawn for each kilogram dispensed.", "kWh/kg", ge=0)
