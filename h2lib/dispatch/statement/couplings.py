"""What ties steps together besides the store: a battery and a peak charge."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from h2lib.base.errors import InputError

# The tie rule's charge on a battery's flows, per MWh, for each unit of `Station.tie_per_kg`. It is above the discount
# on own generation, so that burning free power in the battery's losses never pays.
BATTERY_TIE_KG_PER_MWH = 20.0


class Battery(NamedTuple):
    """A battery on the station's side of the meter, as a window finds it."""

    power_kw: float
    energy_kwh: float
    one_way_efficiency: float
    charge_kwh: float
    value_per_kwh: float = 0.0  # Of the final charge.
    shortfall_per_kwh: float = 0.0  # The cost of ending below the starting charge.


class Peak(NamedTuple):
    """A charge on the highest import of each billing period."""

    charge_per_kw: NDArray[np.float64]  # By step. A period's charge stands at its last step in the window.
    begins_period: NDArray[np.bool_]  # By step.
    reached_kw: float = 0.0  # So far in the period in which the window starts.


class Couplings(NamedTuple):
    """The optional parts of a window."""

    battery: Battery | None = None
    peak: Peak | None = None
    is_matched: bool = False  # In each step, the electrolyser draws no more than is generated and not curtailed.

    @property
    def names(self) -> list[str]:
        """Those that are present, in words."""
        return [name for name, part in zip(("a battery", "a peak charge", "matching"), self, strict=True) if part]


NO_COUPLINGS = Couplings()
NO_BATTERY = Battery(0.0, 0.0, 1.0, 0.0)  # For compiled code, which always takes one.


def no_peak(length: int) -> Peak:
    """One that costs nothing, for compiled code."""
    return Peak(np.zeros(length), np.zeros(length, np.bool_), 0.0)


def checked_couplings(couplings: Couplings, length: int) -> Couplings:
    """A checked copy, for a window of so many steps."""
    battery, peak, is_matched = couplings
    if battery and not (
        all(0 <= number < np.inf for number in battery)
        and 0 < battery.one_way_efficiency <= 1
        and battery.charge_kwh <= battery.energy_kwh
    ):
        raise InputError(
            f"{battery} is impossible. Give finite numbers, zero or more, an efficiency above 0 and up to 1, and a "
            "charge within its energy."
        )
    if peak:
        peak = Peak(np.array(peak[0], dtype=float), np.array(peak[1], dtype=bool), float(peak.reached_kw))
        numbers = np.append(peak.charge_per_kw, peak.reached_kw)
        if {peak[0].shape, peak[1].shape} != {(length,)} or not ((numbers >= 0) & (numbers < np.inf)).all():
            raise InputError(
                f"The peak charge is incomplete. Give finite values, zero or more, for all {length} steps."
            )
    return Couplings(battery and Battery(*map(float, battery)), peak, bool(is_matched))
