"""Exchange rates of one day, which come with the package."""

from functools import cache
from typing import Any

from h2lib.base.bundled import PLACES
from h2lib.scenario.yaml_file import read_yaml


@cache
def _table() -> dict[str, Any]:
    return dict(read_yaml(PLACES / "rates.yaml"))


def rate_date() -> str:
    return str(_table()["date"])


def rate_source() -> str:
    return f"the European Central Bank's reference rate of {rate_date()}"


def reference_rate(old: str, new: str) -> float | None:
    """What one unit of the `old` currency is worth in the `new`, or None if the bank does not quote both."""
    per_euro = _table()["per_euro"]
    if old == new:
        return 1.0
    return float(f"{per_euro[new] / per_euro[old]:.6g}") if {old, new} <= per_euro.keys() else None
