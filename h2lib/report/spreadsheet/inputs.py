"""The Inputs sheet. Each input that a formula reads is a named cell.

The sheet has no filter, because that offers to sort it, and a name stays with its cell when the values move.
"""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from pydantic.fields import FieldInfo

from h2lib.report.spreadsheet.book import INPUT, PLAIN, Book, Sheet, Style
from h2lib.scenario import Scenario
from h2lib.scenario.assumptions import is_assumption, origin_of
from h2lib.scenario.fields import choices
from h2lib.scenario.keys import field_at, unit_of, value_at
from h2lib.scenario.labels import in_words, input_name

LIVE, REPRICE, RERUN = "The formulas follow", "Export again", "Needs a new simulation"
_FIRST = ("economics.price_per_kg", "economics.real_discount_rate")
_WIDTHS = {"Key": 46, "Value": 16, "Unit": 14, "Meaning": 78, "If it changes": 24, "Name in formulas": 32, "From": 44}


def flat(value: Any, key: str = "") -> Iterator[tuple[str, Any]]:
    """Nested values under dotted keys."""
    if not isinstance(value, Mapping | list | tuple):
        yield key, value
        return
    for name, inner in value.items() if isinstance(value, Mapping) else enumerate(value):
        yield from flat(inner, f"{key}.{name}" if key else str(name))


class Inputs:
    """Gives the name of a key of economics for use in a formula, and remembers that the key is live."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self._names: dict[str, str] = {}

    def __call__(self, key: str) -> str:
        return self._names.setdefault(f"economics.{key}", key.replace(".", "_"))

    def of_stage(self, stage: Scenario) -> "Inputs":
        return _Later(self, stage)

    def if_set(self, key: str | None, otherwise: str) -> str:
        return otherwise if key is None or value_at(self.scenario, f"economics.{key}") is None else self(key)

    def write(self, book: Book) -> None:
        """The live inputs come first. Call it once every formula has been made."""
        scenario, sheet = self.scenario, book.table("Inputs", _WIDTHS)
        given = dict(flat(scenario.model_dump(mode="json")))
        given |= {key: Path(path).name for key, path in given.items() if path and key.endswith(".file")}
        values = {key: value for key, value in given.items() if value is not None or key in self._names}
        keys = sorted(values, key=lambda key: (key not in _FIRST, key not in self._names, "economics." not in key))
        for row, key in enumerate(keys, 1):
            field, name = field_at(key.rstrip(".0123456789")) or field_at(key), self._names.get(key)
            unit = unit_of(field).replace("currency", scenario.currency) if field else ""
            effect = LIVE if name else REPRICE if key.startswith("economics.") or key == "name" else RERUN
            whole = key.rstrip(".0123456789") if field_at(key) is None else key
            origin = str(origin_of(scenario, whole)) if values[key] is not None and is_assumption(whole) else None
            meaning = f"{input_name(scenario, key)}. {in_words(_meaning(key, field) or '', key)}"
            cells = key, values[key], unit or None, meaning, effect if key != "format" else None, name, origin
            styles = {
                1: {**_style(values[key], unit), **(INPUT if name else PLAIN)},
                2: {"align": "left", "indent": 1},
                3: {"text_wrap": True},
            }
            for column, cell in enumerate(cells):
                book.write(sheet, row, column, cell, {"valign": "top", **styles.get(column, PLAIN)})
            if name and field:
                book.name(name, sheet, row, 1)
                _limit(sheet, row, field)


class _Later(Inputs):
    """The inputs of a stage. A value that a phase changes stands in its formulas as a number."""

    def __init__(self, first: Inputs, stage: Scenario) -> None:
        self.scenario, self._first = stage, first

    def __call__(self, key: str) -> str:
        own, first = (value_at(each.scenario, f"economics.{key}") for each in (self, self._first))
        return self._first(key) if own == first else repr(own or 0)


def _meaning(key: str, field: FieldInfo | None) -> str | None:
    """A part such as "For type pem." says little without the whole that it belongs to."""
    whole = field_at(key.rpartition(".")[0])
    if field and whole and (field.description or "").startswith("For "):
        return f"{whole.description or ''} {field.description}".strip()
    return field.description if field else None


def _style(value: Any, unit: str) -> Style:
    if unit == "fraction":
        return {"num_format": "0.0##%", "align": "right"}
    is_large = isinstance(value, float) and abs(value) >= 1000 and value.is_integer()
    return {"num_format": "#,##0" if is_large else "General", "align": "right"}


def _limit(sheet: Sheet, row: int, field: FieldInfo) -> None:
    """Refuse what a scenario would refuse."""
    bounds = {key: getattr(rule, key) for rule in field.metadata for key in ("ge", "gt", "le") if hasattr(rule, key)}
    low, high = bounds.get("ge", bounds.get("gt", 0)), bounds.get("le", 1 if unit_of(field) == "fraction" else 1e15)
    rule = {"validate": "integer" if unit_of(field) == "years" else "decimal", "criteria": "between"}
    rule |= {"minimum": low, "maximum": high, "error_message": f"Give a number from {low:g} to {high:g}."}
    options = choices(field.annotation)
    sheet.data_validation(row, 1, row, 1, {"validate": "list", "source": options} if options else rule)
