"""From a column's own unit to the quantity that a scenario needs."""

from dataclasses import dataclass

import numpy as np

from h2lib.base.errors import InputError
from h2lib.series.prices import is_too_low
from h2lib.series.reading import HOUR, Reading
from h2lib.series.units import Unit, same_currency

_MOST_CENTS = 25  # Assumed: a mean under this is as likely to be in cents a kWh as in euros a MWh.


@dataclass(frozen=True)
class Quantity:
    """What a scenario can ask of a source."""

    noun: str
    dimensions: tuple[str, ...]
    assumed: Unit | None = None  # The unit of a column that names none.
    sample_column: str | None = None


QUANTITIES = {
    "price": Quantity("a price", ("price", "money"), Unit("per MWh", "price"), "price_per_mwh"),
    "wind_speed": Quantity("a wind speed", ("speed",), Unit("m/s", "speed"), "wind_speed_m_s"),
    "power": Quantity("a power", ("power", "energy")),
    "share": Quantity("a share of the rating", ("share", "power", "energy")),
    "output": Quantity("an output", ("power", "energy", "share")),
    "mass": Quantity("a mass of hydrogen", ("mass", "flow"), Unit("kg", "mass")),
    "irradiance": Quantity("an irradiance", ("irradiance", "irradiation"), Unit("W/m²", "irradiance"), "ghi_w_m2"),
}


def convert(reading: Reading, quantity: str) -> np.ndarray:
    """The column in our unit for the quantity. The request is warned if its own unit had to be assumed."""
    if quantity == "output":
        return reading.values(reading.unit)
    if quantity == "share" and reading.facts.rated_kw:
        return convert(reading, "power") / reading.facts.rated_kw
    request, wanted = reading.request, QUANTITIES[quantity]
    unit, section = reading.unit or wanted.assumed, request.caller.section
    if unit is None:
        remedy = request.caller.ask("unit", "the right one of W, kW, MW, kWh and MWh")
        if section.startswith(("wind", "pv")):
            remedy += f", or set {section}.file_rated to the column's value at full output"
        raise request.error(f"the unit of '{reading.column}' is not given. To give it, {remedy}.")
    if unit.dimension not in (wanted.dimensions[:1] if quantity == "share" else wanted.dimensions):
        raise request.error(
            f"'{reading.column}' is in {unit.label}, but {section} needs {wanted.noun}. Choose another with "
            f"{section}.column. If the header is wrong, {request.caller.ask('unit', 'the true unit')}."
        )
    if reading.unit is None or unit.dimension == "money":
        label = f"{unit.label}/MWh" if unit.dimension == "money" else unit.label
        remedy = request.advice("unit", label)
        request.warn(
            f"took the unit of '{reading.column}' to be {label}.", advice=f"To confirm, {remedy}; or give the true one."
        )
    hours = reading.grid.step / HOUR
    per_step = {"energy": 1 / hours, "irradiation": 1 / hours, "flow": hours}.get(unit.dimension, 1)
    return reading.values(unit) * (unit.factor * per_step)


def prices(reading: Reading, name: str, currency: str, rate: float | None, is_scaled: bool) -> np.ndarray:
    """Prices in the scenario's currency per MWh. Where they are scaled afterwards, neither rate nor size matters."""
    values, request, unit = convert(reading, "price"), reading.request, reading.unit
    section, written = request.caller.section, unit and unit.currency
    if is_scaled:
        return values
    if written and not same_currency(written, currency) and rate is None:
        raise InputError(
            f"{section}: {name} is in {written}, but the scenario's currency is {currency}. Set "
            f"{section}.exchange_rate to the worth of 1 {written} in {currency}, or change the scenario's currency."
        )
    if written == currency.upper() and rate not in (None, 1):
        request.unused("exchange_rate", f"the prices are already in {currency}")
    else:
        values = values * (rate or 1)
    if (unit is None or unit.dimension == "money") and is_too_low(float(np.nanmean(np.abs(values))), currency):
        money = written or ("" if rate else currency)
        units = [f"{money}/{energy}" if money else f"per {energy}" for energy in ("kWh", "MWh")]
        mean = np.nanmean(reading.grid.values)
        cause = (
            f"'{reading.column}' averages {mean:.3g}, the size of a price per kWh, and does not say. What is its unit?"
        )
        raise request.ambiguity(cause, "unit", units)
    if unit is None and is_too_low(float(np.nanmean(np.abs(values))) / _MOST_CENTS, currency):
        cents = "p/kWh" if currency == "GBP" and not rate else "c/kWh"
        request.warn(
            f"'{reading.column}' averages {np.nanmean(reading.grid.values):.3g}, which is low for a price per MWh.",
            advice=f"If it is in cents or pence per kWh, {request.advice('unit', cents)}.",
            audience="client",
        )
    return values
