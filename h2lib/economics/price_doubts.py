"""Whether a price is what the scenario takes it for: that of the power alone, without the network's charges."""

import numpy as np

from h2lib.base.notices import Notice
from h2lib.base.wording import money
from h2lib.scenario import Scenario
from h2lib.scenario.assumptions import origin_of, placeholders_among

NETWORK_CHARGES, EXPORTS = "grid.surcharge_per_mwh", "grid.export_per_mwh"
LEAST_LIKELY_PER_MWH = 0.5  # Assumed. It is next to nothing even in the dearest currency.


def price_notices(scenario: Scenario) -> list[Notice]:
    grid, notices = scenario.grid, []
    if not grid:
        return []
    if may_pay_network_twice(scenario):
        per_mwh = grid.surcharge_per_mwh
        amount = "" if isinstance(per_mwh, tuple) else f" of {money(per_mwh, scenario.currency)} a MWh"
        own = "tariff" if _has_rates(scenario) else "price"
        notices.append(
            Notice(
                f"A placeholder{amount} for network charges is added to your {own}, which may include them already.",
                f"If it does, as a supplier's rate usually will, set <{NETWORK_CHARGES}> to 0. If not, give your own.",
            )
        )
    if may_export_at_retail(scenario):
        notices.append(
            Notice(
                "Exports earn the same price as imports pay. If that is a supplier's rate, the cost is too low.",
                f"Set <{EXPORTS}> to what they earn or, if it is a wholesale price, to <{EXPORTS}=price>.",
            )
        )
    if grid.tariff and grid.tariff.file and placeholders_among(scenario, ["price.sample", "price.flat_per_mwh"]):
        notices.append(
            Notice(
                "A placeholder for the price of power is added to the tariff's record, which usually includes it.",
                "Remove <price>, unless the record is for delivery alone.",
            )
        )
    dearest = max((entry.per_mwh for entry in grid.tariff.energy), default=0) if grid.tariff else 0
    if 0 < dearest < LEAST_LIKELY_PER_MWH:
        what = f"The highest rate in <grid.tariff.energy> is only {dearest:g} for each MWh."
        notices.append(Notice(what, f"If that is for each kWh, write {1000 * dearest:g}."))
    return notices + _about_contracts(scenario)


def _about_contracts(scenario: Scenario) -> list[Notice]:
    notices = [
        Notice(
            f"<{key}.price_per_mwh> is only {contract.price_per_mwh:g} for each MWh.",
            f"If that is for each kWh, write {1000 * contract.price_per_mwh:g}.",
        )
        for key, contract in scenario.agreements.items()
        if 0 < contract.price_per_mwh < LEAST_LIKELY_PER_MWH
    ]
    varies = any(each.rated_kw and each.kind != "baseload" for each in scenario.agreements.values())
    if varies and scenario.price and not scenario.price.has_series:
        notices.append(
            Notice(
                "A contract's surplus is sold at the flat price. Market prices fall when there is much wind or sun, "
                "so the cost is probably too low.",
                "Give the market's hourly prices as <price.file>.",
            )
        )
    return notices


def may_pay_network_twice(scenario: Scenario) -> bool:
    is_own = _has_own_price(scenario) or _has_rates(scenario)
    return is_own and scenario.supply != "wind" and bool(placeholders_among(scenario, [NETWORK_CHARGES]))


def may_export_at_retail(scenario: Scenario) -> bool:
    """A price to which someone has added network charges of their own is not a retail one."""
    grid = scenario.grid
    if not (grid and grid.export_per_mwh is None and _has_own_price(scenario)) or _has_rates(scenario):
        return False
    generators = [each for each in (scenario.turbine, scenario.solar) if each and each.rated_kw]
    if not (np.any(grid.export_limit_kw) and (generators or scenario.battery)):
        return False
    return not grid.surcharge_per_mwh or origin_of(scenario, NETWORK_CHARGES).kind == "placeholder"


def _has_own_price(scenario: Scenario) -> bool:
    price = scenario.price
    stated = [key for key in ("file", "flat_per_mwh", "mean_per_mwh") if price and getattr(price, key)]
    return any(origin_of(scenario, f"price.{key}").kind == "own" for key in stated)


def _has_rates(scenario: Scenario) -> bool:
    tariff = scenario.grid.tariff if scenario.grid else None
    return bool(tariff and (tariff.file or tariff.energy))
