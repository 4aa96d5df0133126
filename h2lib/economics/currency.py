"""The same station in another currency."""

import math
from typing import Any

from h2lib.base.errors import InputError
from h2lib.scenario import Scenario
from h2lib.scenario.assumptions import restated
from h2lib.scenario.control import Control
from h2lib.scenario.fields import Section
from h2lib.scenario.keys import unit_of
from h2lib.scenario.store import validate

_FOREIGN_RATES = {"USD": ("support", "usd_exchange_rate"), "EUR": ("carbon", "eur_exchange_rate")}


def in_currency(scenario: Scenario, currency: str, rate: float) -> Scenario:
    """A scenario with every price and cost converted. `rate` is what one unit of its present currency is worth."""
    currency = currency.strip().upper()
    if not 0 < rate < math.inf:
        raise InputError(f"A rate of {rate:g} does not fit. Give the worth of 1 {scenario.currency} in {currency}.")
    if currency == scenario.currency:
        if rate != 1:
            raise InputError(f"The scenario is already in {currency}. Choose another currency to convert it to.")
        return scenario
    data = _converted(scenario, rate) | {"currency": currency}
    if scenario.control.unmet_penalty_per_kg == Control().unmet_penalty_per_kg:
        del data["control"]["unmet_penalty_per_kg"]  # The default stands for "customers first", and is no sum of money.
    price = scenario.price
    if price and price.has_series and price.mean_per_mwh is None:
        data["price"]["exchange_rate"] = _rounded((price.exchange_rate or 1) * rate)
        for key in ("intraday", "forecast"):  # One with no rate of its own follows the main series.
            if (source := getattr(price, key)) and source.exchange_rate:
                data["price"][key]["exchange_rate"] = _rounded(source.exchange_rate * rate)
    if scenario.grid and scenario.grid.tariff and scenario.grid.tariff.file:
        data["grid"]["tariff"]["exchange_rate"] = _rounded((scenario.grid.tariff.exchange_rate or 1) * rate)
    for code, (section, key) in _FOREIGN_RATES.items():
        worth = 1.0 if scenario.currency == code else data["economics"][section].get(key)
        data["economics"][section][key] = None if worth is None or currency == code else _rounded(worth * rate)
    return restated(validate(data), scenario)


def _converted(value: Any, rate: float, is_money: bool = False) -> Any:
    if isinstance(value, Section):
        fields = type(value).model_fields
        return {
            name: _converted(inner, rate, is_money or "currency" in unit_of(fields[name]))
            for name, inner in value
            if inner is not None
        }
    if isinstance(value, tuple):
        return tuple(_converted(inner, rate, is_money) for inner in value)
    return _rounded(value * rate) if is_money and isinstance(value, int | float) else value


def _rounded(amount: float) -> float:
    """Without the tail of digits that a product of binary fractions has."""
    return float(f"{amount:.12g}")
