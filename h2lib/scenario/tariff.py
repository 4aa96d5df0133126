"""The tariff of the grid connection, as its rate sheet states it."""

import re
from itertools import pairwise
from pathlib import Path
from typing import Any, Literal, Self

from pydantic import field_validator, model_validator

from h2lib.base.errors import suggest
from h2lib.scenario.fields import Section, setting, share

KINDS = ("energy", "demand", "fixed")
MOST_ENTRIES = 100


class Entry(Section):
    """What an energy rate and a demand charge have in common: when they apply, and to which customers."""

    name: str | None = setting(None, "What the bill calls it. Entries of one name share a line.", max_length=60)
    months: tuple[int, ...] | None = setting(None, "The months in which it applies, from 1 to 12. All if left out.")
    days: Literal["all", "weekdays", "weekends"] = setting("all", "Weekdays are Monday to Friday, holidays included.")
    hours: tuple[float, ...] | None = setting(
        None, "From and until, on the local clock: [16, 21], [22, 6], or [7, 11, 17, 19.5] for two windows.", "h"
    )
    from_hours_of_use: float = setting(
        0, "It applies only from this many hours of use: a year's imports over their peak.", "h", ge=0, le=8784
    )
    below_hours_of_use: float | None = setting(None, "It applies only below this many hours of use.", "h", gt=0)

    @field_validator("months", mode="before")
    @classmethod
    def _one_month(cls, months: Any) -> Any:
        return [months] if isinstance(months, int) else months

    @field_validator("months")
    @classmethod
    def _real_months(cls, months: tuple[int, ...] | None) -> tuple[int, ...] | None:
        if months == ():
            raise ValueError("the list is empty, so the charge would never apply. Name its months, or leave it out")
        if unknown := [month for month in months or () if not 1 <= month <= 12]:
            raise ValueError(f"there is no month {unknown[0]}. Count from 1 for January to 12 for December")
        return months

    @field_validator("hours", mode="before")
    @classmethod
    def _as_on_a_rate_sheet(cls, hours: Any) -> Any:
        """Windows may be given in pairs, and times as 16:30."""
        if not isinstance(hours, list | tuple):
            return hours
        times = [time for part in hours for time in (part if isinstance(part, list | tuple) else [part])]
        clocks = [re.fullmatch(r"(\d\d?):([0-5]\d)", time) if isinstance(time, str) else None for time in times]
        return [
            int(clock[1]) + int(clock[2]) / 60 if clock else time for time, clock in zip(times, clocks, strict=True)
        ]

    @field_validator("hours")
    @classmethod
    def _real_windows(cls, hours: tuple[float, ...] | None) -> tuple[float, ...] | None:
        if hours is None:
            return None
        if not hours or len(hours) % 2:
            problem = f"this has {len(hours)} values" if hours else "the window is empty"
            raise ValueError(f"{problem}. Give the hour at which each window opens and closes, as [16, 21]")
        if unknown := [hour for hour in hours if not 0 <= hour <= 24 or 4 * hour % 1]:
            raise ValueError(f"{unknown[0]:g} does not fit. Give times from 0 to 24, in whole quarters of an hour")
        windows = list(zip(hours[::2], hours[1::2], strict=True))
        for start, end in windows:
            if start == end or (start, end) == (24, 0):
                raise ValueError(f"the window from {start:g} until {end:g} is empty. For the whole day, leave it out")
        if len(hours) > 2 and all(end - start == 1 for start, end in pairwise(hours)):
            raise ValueError(
                f"this looks like a list of hours. Give from and until, as [{hours[0]:g}, {hours[-1] + 1:g}]"
            )
        return hours

    @model_validator(mode="after")
    def _bands_are_not_empty(self) -> Self:
        values = dict(self)
        pairs = [(key, key.replace("above", "up_to")) for key in values if key.startswith("above")]
        for low, high in (*pairs, ("from_hours_of_use", "below_hours_of_use")):
            if values[high] is not None and values[high] <= values[low]:
                raise ValueError(
                    f"{high} ({values[high]:g}) is not above {low} ({values[low]:g}), so the band is empty"
                )
        return self


class EnergyRate(Entry):
    """One entry in a tariff's list of energy rates. Those that apply at the same time add up."""

    per_mwh: float = setting(..., "The rate. A discount is negative.", "currency/MWh")
    above_mwh: float = setting(0, "A tier: it applies to the month's imports beyond this.", "MWh", ge=0)
    up_to_mwh: float | None = setting(None, "The end of that tier.", "MWh", gt=0)
    above_kwh_per_kw: float = setting(0, "A tier that grows with the month's peak begins here.", "kWh/kW", ge=0)
    up_to_kwh_per_kw: float | None = setting(None, "The end of that tier.", "kWh/kW", gt=0)


class DemandCharge(Entry):
    """One entry in a tariff's list of demand charges. Each is paid on the highest import in its own window."""

    per_kw: float = setting(..., "The charge for each billing period.", "currency/kW", ge=0)
    period: Literal["month", "year"] = setting("month", "The billing period.")
    ratchet: float = share(0, "It is paid on at least this share of the highest peak of the 11 months before.")
    above_kw: float = setting(0, "A tier: it applies to the part of the peak beyond this.", "kW", ge=0)
    up_to_kw: float | None = setting(None, "The end of that tier.", "kW", gt=0)

    @model_validator(mode="after")
    def _ratchet_is_monthly(self) -> Self:
        if self.ratchet and self.period == "year":
            raise ValueError("a ratchet looks back over months, and this charge is by the year. Remove one of the two")
        return self


class Exemption(Section):
    """One entry in a tariff's list of exemptions. Where two cover a charge, the larger share holds."""

    share: float = share(1, "The share that is waived.")
    covers: tuple[str, ...] = setting(
        ("energy", "demand"), "Any of energy, demand and fixed, or the names of single entries.", min_length=1
    )
    years: int | None = setting(None, "It ends after this many years of operation. Never, if left out.", "years", ge=1)

    @field_validator("covers", mode="before")
    @classmethod
    def _from_text(cls, covers: Any) -> Any:
        return [name.strip() for name in covers.split(";")] if isinstance(covers, str) else covers


class Tariff(Section):
    """What the supplier and the network charge, on top of any price. A file's charges and those listed here add up."""

    file: Path | None = setting(None, "A record of OpenEI's Utility Rate Database (URDB), as JSON or CSV.")
    record: str | None = setting(None, "The label or the name of the record to use, where the file holds several.")
    exchange_rate: float | None = setting(
        None, "What one unit of the record's currency is worth in the scenario's currency.", gt=0
    )
    energy: tuple[EnergyRate, ...] = ()
    demand: tuple[DemandCharge, ...] = ()
    fixed_per_month: float = setting(0, "A standing charge.", "currency/month", ge=0)
    minimum_per_month: float = setting(0, "The least that a month's imports are billed at.", "currency/month", ge=0)
    minimum_per_year: float = setting(0, "The least that a year's imports are billed at.", "currency/year", ge=0)
    exemptions: tuple[Exemption, ...] = ()
    factor: float = setting(
        1.0, "Multiplies every charge of the tariff, as for a tax or a rise in rates.", ge=0, le=100
    )

    @model_validator(mode="after")
    def _parts_fit(self) -> Self:
        if max(len(self.energy), len(self.demand), len(self.exemptions)) > MOST_ENTRIES:
            raise ValueError(f"a list can have at most {MOST_ENTRIES} entries. Give prices by the hour as a price file")
        names = [*KINDS, *(entry.name for entry in (*self.energy, *self.demand) if entry.name)]
        for name in (name for exemption in self.exemptions for name in exemption.covers if name not in names):
            raise ValueError(f"an exemption covers '{name}', and no charge is called that. {suggest(name, names)}")
        return self

    def ended_exemptions(self, year: int) -> tuple[Exemption, ...]:
        """Those that no longer hold in a year of operation, counted from 1."""
        return tuple(each for each in self.exemptions if each.years is not None and year > each.years)
