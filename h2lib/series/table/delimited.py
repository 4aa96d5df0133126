"""Text whose cells are separated by a character."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from itertools import chain, islice
from typing import IO

from h2lib.base.encoding import text_encoding
from h2lib.series.clock.dates import is_date
from h2lib.series.limits import CUT_IT, MAX_LINE_BYTES, MAX_ROWS
from h2lib.series.request import Request
from h2lib.series.table.cells import Row, is_number

_SEPARATORS = ("\t", ";", "|", ",", " ")  # In order of preference where two split a file equally well.
_LINES_SAMPLED = 200


class DelimitedText:
    """A CSV file in any encoding. `reopen` gives its `content` again, so that it need not be kept in memory."""

    def __init__(
        self, content: bytes, reopen: Callable[[], IO[bytes]], request: Request, separator: str | None
    ) -> None:
        self._reopen, self._request = reopen, request
        self._encoding = text_encoding(content)
        self._refuse_oversize(content)
        sample = list(islice(self._lines(), _LINES_SAMPLED))
        if len(re.findall(r"[\x00-\x08\x0e-\x19]", "".join(sample[:20]))) > 3:
            raise request.error("this is not a text file, a workbook or Parquet. Save it as CSV or xlsx.")
        self.separator = separator or _separator(sample)

    def rows(self, separator: str) -> Iterator[Row]:
        """Each row that has a cell, with the line that it starts on."""
        lines = map(str.strip, self._lines()) if separator == " " else self._lines()
        reader, line = csv.reader(lines, delimiter=separator, skipinitialspace=True), 1
        try:
            for cells in reader:
                if reader.line_num > line and _swallows_rows(cells, separator):
                    raise csv.Error
                if any(cells):
                    yield line, cells
                line = reader.line_num + 1
        except csv.Error as error:
            raise self._request.error('a quotation mark (") is not closed. Close or remove it.', line) from error

    def _lines(self) -> Iterator[str]:
        return chain.from_iterable(self._blocks())

    def _blocks(self) -> Iterator[list[str]]:
        try:
            with io.TextIOWrapper(self._reopen(), self._encoding, errors="replace") as text:
                while lines := text.readlines(2**16):
                    yield _cleaned(lines)
        except OSError as error:
            raise self._request.error(f"reading failed: {error.strerror}. Close it if it is open.") from error

    def _refuse_oversize(self, content: bytes) -> None:
        if max(content.count(b"\n"), content.count(b"\r")) > MAX_ROWS:
            raise self._request.error(f"there are more rows than the limit of {MAX_ROWS:,}. {CUT_IT}")
        for start in range(0, len(content) - MAX_LINE_BYTES, MAX_LINE_BYTES):
            if all(content.find(end, start, start + MAX_LINE_BYTES) < 0 for end in (b"\n", b"\r")):
                raise self._request.error(
                    f"a line is longer than the limit of {MAX_LINE_BYTES // 1000} kB. Give a table with one time a row."
                )


def _cleaned(lines: list[str]) -> list[str]:
    """Joined downloads have a byte-order mark each, and a logger that loses power leaves NULs."""
    text, strays = "".join(lines), "\ufeff\0\x1a"
    if not any(character in text for character in strays):
        return lines
    return [re.sub(f"[{strays}]", "", line) for line in lines]


def unwrapped(rows: Callable[[], Iterator[Row]], request: Request) -> Callable[[], Iterator[Row]]:
    """The rows, split again if a spreadsheet with other regional settings put each whole line in its first cell."""
    sample = [cells for _, cells in islice(rows(), _LINES_SAMPLED)]
    lines = [cells[0] for cells in sample]
    if any(any(cells[1:]) for cells in sample) or (separator := _separator(lines)) in ("\t", " "):
        return rows
    return lambda: ((line, _split(cells[0], separator)) for line, cells in rows())


def _separator(lines: list[str]) -> str:
    """The separator that leaves most cells looking like dates and numbers."""
    lines = [line.strip("\n") for line in lines if line.strip()]
    if lines and (stated := re.fullmatch(r'"?sep=(.)"?', lines[0], re.IGNORECASE)):
        return stated[1]
    if lines and "," not in lines[0] and all(re.fullmatch(r"-?\d+(,\d+)?", line) for line in lines[1:]):
        return "\t"  # One column with decimal commas.
    sample = lines[-15:] + lines[:-15:10]
    return max(_SEPARATORS, key=lambda separator: _fit(sample, separator))


def _fit(lines: list[str], separator: str) -> tuple[bool, bool, int]:
    """How well a separator splits lines. Dates outrank numbers, and a space is in too many cells to be trusted."""
    rows = [cells[:40] for line in lines if len(cells := _split(line, separator)) > 1]
    dated = sum(any(map(is_date, cells)) for cells in rows)
    numbers = sum(is_number(cell) and not is_date(cell) for cells in rows for cell in cells)
    mostly_dated = dated > 0 and 3 * dated >= min(len(lines), 6)
    return mostly_dated, mostly_dated and separator != " " and numbers > 0, 5 * dated + numbers


def _split(line: str, separator: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return [line]


def _swallows_rows(cells: list[str], separator: str) -> bool:
    """Whether a cell of several lines holds what should have been rows."""
    inner = (line.split(separator) for cell in cells for line in cell.split("\n")[1:4])
    return any(len(parts) > 1 and any(map(is_date, parts)) for parts in inner)
