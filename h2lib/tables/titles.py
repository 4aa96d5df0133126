"""What a table says about itself, and its headings in words."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from h2lib.base.wording import symbol
from h2lib.invest.components import COMPONENTS
from h2lib.scenario import Scenario
from h2lib.scenario.keys import field_at
from h2lib.scenario.labels import key_in_words
from h2lib.tables.columns import COLUMNS

FIGURE_NAMES = {
    "lcoh_dispensed_per_kg": "Lifetime cost per kg",
    "npv": "Net present value",
    "irr": "Rate of return",
    "payback_years": "Payback",
    "service_level": "Demand met",
    "kg_co2e_per_kg": "kgCO₂e per kg",
}


def size_name(name: str) -> str:
    part = COMPONENTS[name]
    return part.label if part.is_count else f"{part.label}, {part.unit}"


SIZE_COLUMNS = {name: name if part.is_count else f"{name}_{part.unit.lower()}" for name, part in COMPONENTS.items()}
_SIZE_HEADINGS = {column: size_name(name) for name, column in SIZE_COLUMNS.items()}


def titled(table: pd.DataFrame, title: str, scenario: Scenario | None = None) -> pd.DataFrame:
    """A page takes its caption, and the currency in its headings, from these."""
    table.attrs = {"title": title, "currency": scenario.currency if scenario else ""}
    return table


def of_rows(rows: Sequence[Sequence[Any]], index: str, **columns: type) -> pd.DataFrame:
    """A table whose rows each begin with their label, and whose columns have these types even if it is empty.

    Several times as quick as `astype` and `set_index`, which counts where a page redraws on a slider.
    """
    labels, *values = zip(*rows, strict=True) if rows else [()] * (len(columns) + 1)
    cells: dict[str, Any] = {
        name: np.array(each, object if kind is str else kind)
        for (name, kind), each in zip(columns.items(), values, strict=True)
    }
    return pd.DataFrame(cells, pd.Index(labels, name=index), copy=False)


def heading_of(name: Any, currency: str = "") -> str:
    """
    >>> heading_of("cost_per_kg", "EUR"), heading_of("cost_per_kg"), heading_of("mine")
    ('Cost, € per kg', 'Cost, per kg', 'mine')
    """
    if isinstance(name, tuple):
        return ": ".join(filter(None, (heading_of(part, currency) for part in name)))
    if name in COLUMNS:
        return " ".join(COLUMNS[name].heading.replace("¤", symbol(currency)).split()).rstrip(",")
    return "" if name is None else key_in_words(name) if is_key(name) else _SIZE_HEADINGS.get(name, str(name))


def is_key(name: Any) -> bool:
    return isinstance(name, str) and ("." in name or name == "supply") and field_at(name) is not None
