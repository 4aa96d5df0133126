"""The one form that every tariff compiles to, whether it was a record, a list of entries or a single surcharge."""

from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, Self

import numpy as np

from h2lib.physics.constants import Array

MONTHS_LOOKED_BACK = 11


class Limit(NamedTuple):
    """Where a tier begins or ends: kW for a demand charge, and a month's kWh for an energy rate."""

    amount: float
    per_kw: bool = False  # Of the month's peak.
    per_day: bool = False  # Of the month's days.


class Ratchet(NamedTuple):
    """A floor on a month's peak: a share of the highest of the months before."""

    share: tuple[float, ...] = (0.0,) * 12  # By the month that is billed.
    months: int = MONTHS_LOOKED_BACK
    counts: tuple[bool, ...] = (True,) * 12  # The months whose peaks can set it.


@dataclass(frozen=True, eq=False)
class Charge:
    """A rate on the energy that is imported within a schedule, or on the highest import within it."""

    name: str
    kind: Literal["energy", "demand"]
    when: Array  # A schedule. For an energy rate, it may weigh each hour.
    rate: Array  # By month: for each MWh, or for each kW and billing period.
    above: tuple[Limit, ...] = ()  # Its tier begins at the highest of these,
    up_to: tuple[Limit, ...] = ()  # and ends at the lowest of these.
    hours_of_use: tuple[float, float] = (0.0, np.inf)  # It applies from the first, and below the second.
    period: Literal["day", "month", "year"] = "month"  # A rate by the day is paid on the month's peak.
    ratchet: Ratchet = Ratchet()  # noqa: RUF009 (It is immutable.)


class Sum(NamedTuple):
    """An amount of money for the passing of time."""

    amount: float
    period: Literal["day", "month", "year"] = "month"


@dataclass(frozen=True, eq=False)
class Rates:
    """All that a connection is charged, in the scenario's currency and after exemptions."""

    charges: tuple[Charge, ...] = ()
    fixed: tuple[Sum, ...] = ()
    minimum: tuple[Sum, ...] = ()
    export_per_mwh: Array | None = None  # A schedule.
    title: str = ""  # Of the record, if there is one.

    def times(self, factor: float) -> Self:
        """With every charge multiplied."""
        return replace(
            self,
            charges=tuple(replace(charge, rate=charge.rate * factor) for charge in self.charges),
            fixed=tuple(each._replace(amount=each.amount * factor) for each in self.fixed),
            minimum=tuple(each._replace(amount=each.amount * factor) for each in self.minimum),
        )


class Use(NamedTuple):
    """The load that a station is expected to draw. It tells a plan which tier its next kWh will fall in."""

    mean_kw: float
    peak_kw: float


@dataclass(frozen=True, eq=False)
class PeakRate:
    """What a plan pays for each kW by which it raises the highest import within a schedule."""

    name: str
    when: Array
    per_kw: Array = field(repr=False)  # By month.
    is_yearly: bool
    free_kw: float  # The peak up to which it is not paid.
    ratchet: Ratchet
