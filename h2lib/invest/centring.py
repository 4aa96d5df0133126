"""Turning the quick method's draws into estimates of a life: it measures differences, and the life sets the level."""

import numpy as np
import pandas as pd

from h2lib.economics.levelised import discount_rate
from h2lib.invest.batch.cases import FIGURES
from h2lib.scenario import Scenario

_SHARES = [name for name in FIGURES if name.startswith("service") or name.endswith(("_share", "_utilisation"))]
_AMOUNTS = [name for name in FIGURES if name.endswith(("_years", "_kwh")) or name.startswith("h2_")]


def _figures(table: pd.DataFrame) -> pd.DataFrame:
    """One run has no ninth year in ten, so that level is taken to move with the run's own."""
    return table[list(FIGURES)].assign(service_nine_in_ten=table["service_level"])


def luck_of_a_life(scenario: Scenario, years: pd.DataFrame) -> pd.DataFrame:
    """How far chance moves a life's figures, from those of single years that the quick method repeats throughout.

    A life's years are independent, so its scatter is that of their discounted mean: about a quarter over twenty years.
    """
    weights = (1 + discount_rate(scenario)) ** -np.arange(scenario.economics.operating_years, dtype=float)
    figures = _figures(years)
    return ((figures - figures.mean()) * np.linalg.norm(weights) / weights.sum()).fillna(0)


def centred(draws: pd.DataFrame, quick: pd.DataFrame, life: pd.DataFrame, luck: pd.DataFrame | None) -> pd.DataFrame:
    """Each draw as the base case's `life`, plus its difference from the `quick` base case, plus its row of `luck`.

    A figure that either base case lacks, such as a payback that never comes, is not moved.
    """
    moved = _figures(draws) + (life[list(FIGURES)] - _figures(quick)).iloc[0].fillna(0)
    moved += 0 if luck is None else luck.to_numpy()
    moved[_SHARES], moved[_AMOUNTS] = moved[_SHARES].clip(0, 1), moved[_AMOUNTS].clip(lower=0)
    return draws.assign(**moved)
