"""The battery and the month's peak as each window finds them."""

from typing import NamedTuple

import numpy as np

from h2lib.base.compiled import compiled
from h2lib.control.forecast.interface import Indices
from h2lib.control.problem import Site
from h2lib.dispatch import Battery, Couplings, End, Peak, Station
from h2lib.dispatch.statement.couplings import no_peak
from h2lib.physics.constants import Array
from h2lib.plant.records import Record, Records

LEAST_VALUE_PER_KWH = 0.001  # In a plan's unit of money. It has power stored that would be curtailed.
# Of the penalty for the hydrogen that a kWh would make. Below the store's own share, so that is refilled first.
SHORTFALL_SHARE = 0.25


class Months(NamedTuple):
    """For each step of a plan, the calendar month in which it lies."""

    start: Indices
    stop: Array  # The step after its last that is billed.
    charge_per_kw: Array  # For the part of it that is billed.
    earlier_kw: float  # The highest import before the plant's own record.


def billed_months(site: Site, earlier_kw: float | None = None) -> Months:
    """A simulation pays for the part of each month that it covers. A real station, with a peak so far, pays for all."""
    local = site.conditions.timeline.local[:: site.stride]
    months, whole = (12 * local.year + local.month).to_numpy(), local.days_in_month.to_numpy() * 24 / site.step_hours
    start = np.searchsorted(months, months)
    if earlier_kw is not None:
        gone = ((local.day - 1) * 24 + local.hour + local.minute / 60).to_numpy() / site.step_hours
        return Months(
            start, start + whole - gone[start], np.full(len(start), site.peak_charge_per_kw), float(earlier_kw)
        )
    stop = np.where(
        start < site.period, np.minimum(np.searchsorted(months, months, "right"), site.period), start + whole
    )
    return Months(start, stop, np.minimum((stop - start) / whole, 1) * site.peak_charge_per_kw, 0.0)


def couplings_at(site: Site, months: Months, station: Station, issue: int, length: int, end: End) -> Couplings:
    """Those of the window of `length` steps that begins at `issue`, with the plant as it is."""
    plant, control, battery, peak = site.plant, site.scenario.control, None, None
    if site.has_battery:
        battery = battery_now(plant.design[0], plant.state[0], station, end, control.terminal == "value")
    if site.peak_charge_per_kw:
        peak = no_peak(length)
        peak = peak._replace(reached_kw=fill_peak(peak, months, plant.ledger, site.stride, issue, length))
    return Couplings(battery, peak, bool(battery and control.hourly_matching))


@compiled
def battery_now(design: Record, state: Record, station: Station, end: End, is_valued: bool) -> Battery:
    """Its final charge is worth what the hydrogen that it could make is worth, in a half-full store."""
    kg_per_kwh, values = station.curve_kg_per_hour[-1] / station.curve_kw[-1], end.value_per_kg
    value_per_kg = (values[(values.size - 1) // 2] + values[values.size // 2]) / 2
    return Battery(
        design.battery_kw if design.battery_kwh > 0 else 0.0,
        design.battery_kwh,
        design.battery_one_way_efficiency,
        state.battery_kwh,
        is_valued * max(value_per_kg * kg_per_kwh, LEAST_VALUE_PER_KWH),
        end.returns_to_start * SHORTFALL_SHARE * station.unmet_penalty_per_kg * kg_per_kwh,
    )


@compiled
def fill_peak(peak: Peak, months: Months, ledger: Records, stride: int, issue: int, length: int) -> float:
    """Write a window's charges, and return the month's peak so far.

    A higher peak serves the rest of the month too, so a window bears only its part of the charge.
    """
    for place in range(length):
        step = issue + place
        first, is_last = max(months.start[step], issue), place == length - 1 or months.start[step + 1] > step
        part = min((step + 1 - first) / max(months.stop[step] - first, 1), 1)
        peak.charge_per_kw[place] = is_last * part * months.charge_per_kw[step]
        peak.begins_period[place] = step == months.start[step] and place > 0
    reached_kw = months.earlier_kw
    if months.charge_per_kw[issue] > 0:
        for row in ledger[stride * months.start[issue] : stride * issue]:
            reached_kw = max(reached_kw, row.grid_import_kw)
    return reached_kw
