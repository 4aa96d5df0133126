"""A station's emissions and its standing under the EU, US and UK rules. The result is indicative."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from h2lib.base.notices import Notice, texts
from h2lib.economics.matching import Matching, Window, grid_intensity
from h2lib.economics.policy import credit_45v_usd_per_kg, hourly_credit_45v_usd_per_kg, limit_kg_per_kg, policy
from h2lib.economics.result import Result
from h2lib.scenario.assumptions import placeholders_among

WINDOWS: tuple[Window, ...] = ("year", "month", "hour")


@dataclass(frozen=True)
class Standing:
    """How the station does under one rule. A figure is None where it needs a grid intensity that is not given."""

    rule: str
    window: Window
    limit_kg_per_kg: float
    kg_co2e_per_kg: float | None
    qualifying_share: float | None  # Of the hydrogen produced.
    credit_usd_per_kg: float | None = None  # In the dollars of 2022.
    is_lower_bound: bool = False  # The rule has further ways to qualify, which are not modelled.


@dataclass(frozen=True)
class Footprint:
    kg_co2e_per_kg: float | None  # Of all electricity bought, for each kilogram produced.
    matched_share: dict[str, float | None]  # Of the hydrogen produced, by window.
    standings: list[Standing]
    notices: list[Notice]

    @property
    def warnings(self) -> list[str]:
        return texts(self.notices)

    @property
    def summary(self) -> dict[str, Any]:
        figures = {name: value for name, value in asdict(self).items() if name != "notices"}
        return figures | {"warnings": self.warnings}


def footprint(result: Result) -> Footprint:
    """Emissions for each kilogram, the share matched to own wind and PV, and what each standard makes of that."""
    g_per_kwh, warnings = grid_intensity(result.scenario, result.conditions.timeline)
    if not result.summary["h2_produced_kg"]:
        return Footprint(
            None, dict.fromkeys(WINDOWS), [], [*warnings, Notice("No hydrogen is made, so it has no footprint.")]
        )
    matching = Matching(result, g_per_kwh)
    emitted, carbon = matching.bought_kg_co2e_per_kg, result.scenario.economics.carbon
    if emitted is None:
        warnings.append(
            Notice("The grid's emissions are not known.", "Set <economics.carbon.grid_g_per_kwh> or give a file.")
        )
    if emitted and not carbon.file and placeholders_among(result.scenario, ["economics.carbon.grid_g_per_kwh"]):
        warnings.append(
            Notice(
                "The carbon figures rest on a placeholder for the grid's emissions, and your own grid's may give "
                "quite other shares.",
                "Set <economics.carbon.grid_g_per_kwh>.",
            )
        )
    if result.summary["h2_delivered_kg"]:
        warnings.append(Notice("Hydrogen from trailers is left out: these figures are for what the station makes."))
    if result.scenario.time.days < 365:
        warnings.append(Notice("The period is under a year, so matching by year is over the period only."))
    zone_share, least = (
        result.scenario.economics.carbon.zone_renewable_share,
        policy()["eu_rfnbo"]["renewable_zone_share"],
    )
    if zone_share is not None and zone_share <= least:
        warnings.append(Notice(f"<economics.carbon.zone_renewable_share> has no effect unless it is above {least:g}."))
    cheap, unchecked = _cheap_steps(result)
    standings = [*_eu(result, matching, cheap), *_us(matching), *_uk(matching)]
    shares = {str(window): matching.over(window).matched_share for window in WINDOWS}
    return Footprint(emitted, shares, standings, warnings + unchecked)


def _cheap_steps(result: Result) -> tuple[NDArray[np.bool_] | None, list[Notice]]:
    """The steps that the EU deems matched because the market price is low."""
    scenario, rule = result.scenario, policy()["eu_rfnbo"]
    if not (scenario.price and scenario.price.has_series):
        return None, []
    carbon, price = scenario.economics.carbon, result.conditions.price_per_mwh
    rate = 1.0 if scenario.currency == "EUR" else carbon.eur_exchange_rate
    if rate is None:
        return None, [
            Notice(
                "The EU's rule for cheap hours is left out.", "To apply it, set <economics.carbon.eur_exchange_rate>."
            )
        ]
    below_allowance = price < rule["cheap_allowance_share"] * carbon.allowance_per_tonne
    return (price <= rule["cheap_eur_per_mwh"] * rate) | below_allowance, []


def _phases(scheme: str, first: Window) -> list[tuple[str, Window]]:
    name, year = policy()[scheme]["name"], policy()[scheme]["hourly_from"]
    return [(f"{name}, to {year - 1}", first), (f"{name}, from {year}", "hour")]


def _eu(result: Result, matching: Matching, cheap: NDArray[np.bool_] | None) -> list[Standing]:
    """The matched part of each window whose emissions, up to the nozzle, keep to the limit."""
    limit, by_zone, standings = limit_kg_per_kg("eu_rfnbo"), _zone_share(result), []
    for name, window in _phases("eu_rfnbo", "month"):
        made, whole = matching.over(window, "electrolyser", cheap), matching.over(window, "station", cheap)
        emitted = whole.kg_co2e_per_kg
        share = None if emitted is None else made.mean(made.share * whole.is_within(limit))
        if by_zone:
            share, emitted = max(share or 0, by_zone), 0.0 if by_zone == 1 else emitted and emitted * (1 - by_zone)
        standings.append(Standing(name, window, limit, emitted, share, is_lower_bound=_is_part(share)))
    return standings


def _zone_share(result: Result) -> float:
    """In a nearly all-renewable zone grid power counts, for as many full-load hours as the zone's share of a year."""
    zone_share = result.scenario.economics.carbon.zone_renewable_share or 0.0
    if zone_share <= policy()["eu_rfnbo"]["renewable_zone_share"]:
        return 0.0
    return float(min(zone_share / result.summary["electrolyser_utilisation"], 1.0))


def _is_part(share: float | None) -> bool:
    return share is not None and share < 1 - 1e-9


def _us(matching: Matching) -> list[Standing]:
    """One tier for all the hydrogen, from emissions up to the electrolyser's outlet; or, later, one for each hour."""
    limit, standings = policy()["us_45v"]["tiers"][-1]["kg_co2e_per_kg"], []
    for name, window in _phases("us_45v", "year"):
        made = matching.for_45v(window)
        emitted = made.kg_co2e_per_kg
        credit = None if emitted is None else credit_45v_usd_per_kg(emitted)
        share = None if credit is None else float(credit > 0)
        if (
            credit
            and window == "hour"
            and (best := hourly_credit_45v_usd_per_kg(made.produced_kg, made.emitted_kg) or 0) > credit
        ):
            credit, share = best, made.mean(made.is_within(limit))
        standings.append(Standing(name, window, limit, emitted, share, credit))
    return standings


def _uk(matching: Matching) -> list[Standing]:
    """All the hydrogen of each half-hour that keeps to the limit, renewable or not; and then a month's mean."""
    name, limit, made = policy()["uk_standard"]["name"], limit_kg_per_kg("uk_standard"), matching.over("half_hour")
    emitted = made.kg_co2e_per_kg
    alone = None if emitted is None else made.mean(made.is_within(limit))
    averaged = None if emitted is None else made.share_within_on_average(limit, matching.months_of("half_hour"))
    return [
        Standing(name, "half_hour", limit, emitted, alone, is_lower_bound=_is_part(alone)),
        Standing(f"{name}, averaged", "half_hour", limit, emitted, averaged),
    ]
