"""The share of the hydrogen made that reaches neither the store nor a vehicle."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from h2lib.operate.calibration.curve import MAD_TO_DEVIATION
from h2lib.scenario import Scenario

MOST_LOSS, MOST_ERROR = 0.2, 0.01  # A loss above the first, or less certain than the second, is not taken.
JUMP_DEVIATIONS, ROUNDS = 3.5, 8
LEAST_IDLE_STEPS = 12
NOTABLE_FALL, MOST_UNSEEN_FALL = 0.002, 0.025  # Of a running step's output.


class LossFit(NamedTuple):
    share: float | None
    error: float | None = None  # Its standard error, from the scatter between days.
    balance: pd.DataFrame | None = None  # made_kg and missing_kg, in the steps that show the loss.
    reason: str = ""  # Why there is no share.


def fit_loss(scenario: Scenario, steps: pd.DataFrame, is_fitted: pd.Series, is_idle: pd.Series) -> LossFit:
    """From the store's balance. Without the hydrogen dispensed, only from the steps in which no vehicle filled."""
    if "level_kg" not in steps:
        return LossFit(None, reason="no column of the store's level was found")
    if scenario.fuel_cell:
        return LossFit(None, reason="the fuel cell's hydrogen cannot be told from it")
    has_sales = "dispensed_kg" in steps
    kept_kg, rise_kg = steps["made_kg"] - (steps["dispensed_kg"] if has_sales else 0), steps["level_kg"].diff()
    # A level may be that at the end of its row's interval or at its start.
    missing_kg = min((kept_kg - rise_kg, kept_kg - rise_kg.shift(-1)), key=lambda kg: np.nan_to_num(kg.abs().mean()))
    balance = pd.DataFrame(
        {"made_kg": steps["made_kg"], "missing_kg": missing_kg, "fitted": is_fitted, "idle": is_idle}
    )
    balance = balance.dropna()
    if not (balance["made_kg"][balance["fitted"]] > 0).any():
        return LossFit(None, reason="the level is not logged while hydrogen is made")
    if scenario.trailer or not has_sales:
        balance = balance[_is_quiet(balance)]
    fitted = balance[balance["fitted"]]
    if not has_sales and not _stands_still(fitted):
        return LossFit(None, reason="the log has no column of hydrogen dispensed, and no clear spells without any")
    return _estimate(fitted, balance[["made_kg", "missing_kg"]])


def _is_quiet(balance: pd.DataFrame) -> pd.Series:
    """Steps without a fill or a delivery. A fill only ever lowers the level, so the rises show the gauge's noise."""
    fitted = balance[balance["fitted"]]
    running = fitted[fitted["made_kg"] > 0]
    share = float(np.clip((running["missing_kg"] / running["made_kg"]).quantile(0.25), 0, MOST_LOSS))
    for _ in range(ROUNDS):
        off = balance["missing_kg"] - share * balance["made_kg"]
        rises = -off[balance["fitted"] & (off < 0) & ~balance["idle"]]
        deviation = max(MAD_TO_DEVIATION * rises.median() if len(rises) else 0, 1e-3 * running["made_kg"].mean())
        is_quiet = off.abs() <= JUMP_DEVIATIONS * deviation
        totals = balance[is_quiet & balance["fitted"]].sum()
        share = totals["missing_kg"] / totals["made_kg"] if totals["made_kg"] > 0 else share
    return is_quiet


def _stands_still(quiet: pd.DataFrame) -> bool:
    """Whether the level holds while nothing is made. If it falls, small sales hide among the quiet steps."""
    idle, running = quiet["missing_kg"][quiet["idle"]], quiet["made_kg"][~quiet["idle"]]
    if min(len(idle), len(running)) < LEAST_IDLE_STEPS:
        return False
    by_day = idle.groupby(idle.index.normalize())
    error = np.sqrt(((by_day.sum() - idle.mean() * by_day.size()) ** 2).sum()) / len(idle)
    return bool(
        idle.mean() <= max(2.5 * error, NOTABLE_FALL * running.mean()) and error <= MOST_UNSEEN_FALL * running.mean()
    )


def _estimate(fitted: pd.DataFrame, balance: pd.DataFrame) -> LossFit:
    days = fitted[["made_kg", "missing_kg"]].groupby(fitted.index.normalize()).sum()
    made_kg = days["made_kg"].sum()
    if len(days) < 2 or made_kg <= 0:
        return LossFit(None, reason="the log is too short to show it")
    share = float(days["missing_kg"].sum() / made_kg)
    error = float((days["missing_kg"] - share * days["made_kg"]).std() * np.sqrt(len(days)) / made_kg)
    found = f"{100 * share:z.1f} ± {100 * error:.1f} %"
    if error > MOST_ERROR:
        return LossFit(
            None, reason=f"the log gives only {found}. A longer one, with every vessel's level, narrows that"
        )
    if not -max(2 * error, NOTABLE_FALL) <= share <= MOST_LOSS:
        return LossFit(None, reason=f"the log gives {found}, so its meters or the vessels' sizes disagree")
    return LossFit(round(max(share, 0.0), 4), error, balance)
