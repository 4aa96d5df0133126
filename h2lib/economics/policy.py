"""Support schemes and carbon standards, read from dated data."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from h2lib.base.bundled import POLICY
from h2lib.physics.constants import H2_LHV_KWH_PER_KG, J_PER_KWH, Array
from h2lib.scenario import Scenario
from h2lib.scenario.yaml_file import read_yaml
from h2lib.series.places.location import areas_of


@cache
def policy(topic: str = "rules") -> dict[str, Any]:
    """The figures and sources of the "rules", "credits", "places" or "grids", and when they were checked."""
    return dict(read_yaml(POLICY / f"{topic}.yaml"))


def opening_year(scenario: Scenario) -> int:
    """A credit depends on the calendar, so a station that claims one does not open in its data's past year."""
    terms = scenario.economics
    earliest = int(str(policy()["checked"])[:4]) + terms.lifetime.construction_years if terms.is_paid_by_carbon else 0
    return terms.lifetime.first_year or max(scenario.time.start.year, int(earliest))


def site_areas(scenario: Scenario) -> list[str]:
    site = scenario.site
    return areas_of(site.country, site.region) if site.country else []


def national_grid(scenario: Scenario) -> dict[str, Any]:
    """The mean `g_per_kwh` of the site's state or country, and the country's `renewable_share`, if known."""
    found: dict[str, Any] = {}
    for area in reversed(site_areas(scenario)):
        found |= policy("grids")["areas"].get(area, {})
    return found


def eu_table_g_per_kwh(scenario: Scenario) -> float | None:
    """The grid's emissions as the EU's rule counts them, for a site in a member state."""
    country = scenario.site.country
    g_per_mj = country and policy("places")["eu_table_a"]["g_per_mj"].get(country)
    return g_per_mj * J_PER_KWH / 1e6 if g_per_mj else None


def limit_kg_per_kg(standard: str) -> float:
    """A standard's limit as kgCO₂e for each kilogram of hydrogen.

    >>> round(limit_kg_per_kg("eu_rfnbo"), 2), round(limit_kg_per_kg("uk_standard"), 2)
    (3.38, 2.4)
    """
    if "tiers" in policy()[standard]:
        return float(policy()[standard]["tiers"][-1]["kg_co2e_per_kg"])
    return float(policy()[standard]["g_co2e_per_mj"] * H2_LHV_KWH_PER_KG * J_PER_KWH / 1e9)


def credit_45v_usd_per_kg(kg_co2e_per_kg: float) -> float:
    """The tier of the US credit that an emission rate earns, in the dollars of its base year.

    >>> [credit_45v_usd_per_kg(rate) for rate in (0.44, 0.45, 1.5, 2.5, 4, 4.01)]
    [3.0, 1.0, 0.75, 0.6, 0.6, 0.0]
    """
    return float(_tiers_usd_per_kg(np.array(kg_co2e_per_kg)))


def _tiers_usd_per_kg(kg_co2e_per_kg: Array) -> Array:
    *lower, last = tiers = policy()["us_45v"]["tiers"]
    within = [*(kg_co2e_per_kg < tier["kg_co2e_per_kg"] for tier in lower), kg_co2e_per_kg <= last["kg_co2e_per_kg"]]
    return np.select(within, [float(tier["usd_per_kg"]) for tier in tiers], 0.0)


def hourly_credit_45v_usd_per_kg(produced_kg: Array, emitted_kg: Array) -> float | None:
    """The better of one tier for all the hours and, if their mean earns any credit, each hour's own.

    >>> hourly_credit_45v_usd_per_kg(np.array([1.0, 1]), np.array([0.0, 6]))
    1.5
    >>> hourly_credit_45v_usd_per_kg(np.array([1.0, 1]), np.array([0.0, 9]))
    0.0
    """
    if not produced_kg.any() or np.isnan(emitted_kg.sum()):
        return None
    for_all, is_making = credit_45v_usd_per_kg(emitted_kg.sum() / produced_kg.sum()), produced_kg > 0
    tiers = _tiers_usd_per_kg(emitted_kg[is_making] / produced_kg[is_making])
    return max(for_all, float(np.average(tiers, weights=produced_kg[is_making]))) if for_all else 0.0


def index_45v(years: NDArray[np.integer[Any]], inflation: float) -> Array:
    """What the credit is multiplied by in calendar years: up to the latest published factor, then by `inflation`."""
    rule = policy()["us_45v"]
    base, latest = rule["base_year"], rule["inflation_factor"]
    published = latest["factor"] ** np.clip((years - base) / (latest["year"] - base), 0, 1)
    return np.asarray(published * (1.0 + inflation) ** np.maximum(years - latest["year"], 0) * (years > base))
