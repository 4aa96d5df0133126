"""Sheets with a row for each year, whose formulas name each other's columns."""

import re
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from xlsxwriter.utility import xl_col_to_name

from h2lib.report.spreadsheet.book import WHOLE, Book, Formula, Style

_REFERENCE = re.compile(r"\{(\w+)([<>:]?)\}")


class Column(NamedTuple):
    """In a formula, `{name}` is this year's cell, `{name<}` last year's, `{name>}` next year's and `{name:}` all."""

    title: str
    formula: str | None  # None for figures that come from the simulation.
    values: ArrayLike
    style: Style = WHOLE


class Yearly:
    def __init__(self, sheets: Mapping[str, Mapping[str, Column]], years: int) -> None:
        self._sheets, self.years = sheets, years
        self._places = {name: (sheet, place) for sheet, columns in sheets.items() for place, name in enumerate(columns)}

    def span(self, name: str) -> list[str | int]:
        """A column as a chart takes it."""
        sheet, place = self._places[name]
        return [sheet, 1, place, self.years, place]

    def resolved(self, formula: str, home: str = "", row: int = 0) -> str:
        """A formula with cells in place of names. Before the first year and after the last, a figure is 0."""

        def cell(match: re.Match[str]) -> str:
            (sheet, place), which = self._places[match[1]], match[2]
            letter, prefix = xl_col_to_name(place), "" if sheet == home else f"'{sheet}'!"
            if which == ":":
                return f"{prefix}${letter}$2:${letter}${self.years + 1}"
            own = row + {"<": -1, ">": 1, "": 0}[which]
            return f"{prefix}{letter}{own + 1}" if 1 <= own <= self.years else "0"

        return _REFERENCE.sub(cell, formula)

    def write(self, book: Book) -> None:
        for name, columns in self._sheets.items():
            cells = [
                [
                    value if column.formula is None else Formula(self.resolved(column.formula, name, row), value)
                    for row, value in enumerate(np.asarray(column.values, dtype=float).tolist(), 1)
                ]
                for column in columns.values()
            ]
            widths = {column.title: max(max(map(len, column.title.split())) + 2, 13) for column in columns.values()}
            sheet = book.table(name, widths, zip(*cells, strict=True), [column.style for column in columns.values()])
            if any(" " in title for title in widths):
                sheet.set_row(0, 64)
