"""Support schemes and carbon standards, read from dated data."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from h2lib.base.bundled import POLICY
from h2lib.physics.constants import H2_LHV_KWH_PER_KG, J_PER_KWH, Array
from h2lib.scenario.yaml_file import read_yaml


@cache
def policy() -> dict[str, Any]:
    """Each scheme's figures and sources, and the date on which they were checked."""
    return dict(read_yaml(POLICY / "rules.yaml"))


def limit_kg_per_kg(standard: str) -> float:
    """A standard's limit as kgCO₂e for each kilogram of hydrogen.

    >>> round(limit_kg_per_kg("eu_rfnbo"), 2), round(limit_kg_per_kg("uk_standard"), 2)
    (3.38, 2.4)
    """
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
