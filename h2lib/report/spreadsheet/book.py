"""Writing cells. Text stays text, and a formula comes with its value for readers that do not calculate."""

import io
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import xlsxwriter
from xlsxwriter.utility import xl_rowcol_to_cell

FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")
_HALF_CHARACTERS = dict.fromkeys(range(0xD800, 0xE000), "\ufffd")

Sheet = Any
Style = Mapping[str, Any]
HEADER: Style = {"bold": True, "bg_color": "#E8EDF2", "bottom": 1, "text_wrap": True, "valign": "vcenter"}
INPUT: Style = {"font_color": "#0000FF", "bg_color": "#FFF9DB"}
WHOLE: Style = {"num_format": "#,##0;−#,##0;0"}
CENTS: Style = {"num_format": "#,##0.00;−#,##0.00"}
PERCENT: Style = {"num_format": "0.0%"}
FACTOR: Style = {"num_format": "0.0000"}
PLAIN: Style = {}


class Formula(NamedTuple):
    text: str  # Without the equals sign. It never holds a user's text.
    value: float | str


class Book:
    def __init__(self, names: Iterable[str]) -> None:
        self._stream = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._stream, {"in_memory": True})
        self._formats: dict[frozenset[tuple[str, Any]], Any] = {}
        self.sheets: dict[str, Sheet] = {name: self._book.add_worksheet(name) for name in names}

    def write(self, sheet: Sheet, row: int, column: int, value: Any, style: Style = PLAIN) -> None:
        if isinstance(value, Formula):
            sheet.write_formula(row, column, f"={value.text}", self._format(style), value.value)
        elif isinstance(value, str):
            text = value.translate(_HALF_CHARACTERS)
            # The prefix keeps text so when it is edited.
            style = {**style, "quote_prefix": True} if text.lstrip().startswith(FORMULA_STARTS) else style
            if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for its own markup.
                sheet.write_rich_string(row, column, text[0], text[1], text[2:], self._format(style))
            else:
                sheet.write_string(row, column, text, self._format(style))
        elif isinstance(value, bool):
            sheet.write_boolean(row, column, value, self._format(style))
        elif value is None or not math.isfinite(value):
            sheet.write_blank(row, column, None, self._format(style))
        else:
            sheet.write_number(row, column, value, self._format(style))

    def table(
        self, name: str, widths: Mapping[str, int], rows: Iterable[Sequence[Any]] = (), styles: Sequence[Style] = ()
    ) -> Sheet:
        """A sheet with a frozen header, in which each column has one style."""
        sheet = self.sheets[name]
        sheet.freeze_panes(1, 1)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)
        for column, (title, width) in enumerate(widths.items()):
            sheet.set_column(column, column, width)
            is_figure = column < len(styles) and "num_format" in styles[column]
            self.write(sheet, 0, column, title, {**HEADER, "align": "right" if is_figure else "left"})
        for row, values in enumerate(rows, 1):
            for column, value in enumerate(values):
                self.write(sheet, row, column, value, styles[column] if column < len(styles) else PLAIN)
        return sheet

    def name(self, name: str, sheet: Sheet, row: int, column: int) -> None:
        self._book.define_name(name, f"='{sheet.name}'!{xl_rowcol_to_cell(row, column, True, True)}")

    def chart(self, **options: str) -> Any:
        return self._book.add_chart(options)

    def finished(self) -> bytes:
        self._book.close()
        return self._stream.getvalue()

    def _format(self, style: Style) -> Any:
        key = frozenset(style.items())
        if key not in self._formats:
            self._formats[key] = self._book.add_format(dict(style))
        return self._formats[key]
