"""The cover of a loan in each year: the debt service cover ratio (DSCR)."""

from collections.abc import Mapping

import numpy as np

from h2lib.physics.constants import Array

SERVICE_LINES = ("interest", "repayment")
# What builds the station, what pays for that, and what it fetches once it has closed, are not its earnings.
NOT_EARNED = ("capital", "grants", "loan", "salvage", *SERVICE_LINES)


def cash_and_service(lines: Mapping[str, Array]) -> tuple[Array, Array]:
    """The cash that could serve the loan, and what the loan takes in each year in which some of it is repaid."""
    cash = np.sum([line for name, line in lines.items() if name not in NOT_EARNED], axis=0)
    return cash, -sum(lines[name] for name in SERVICE_LINES) * (lines["repayment"] < 0) + 0.0


def cover_by_year(lines: Mapping[str, Array]) -> Array:
    """NaN in a year with no repayment."""
    cash, service = cash_and_service(lines)
    return np.asarray(cash / np.where(service > 0, service, np.nan))
