"""Opening a file of any supported kind as sheets of rows."""

import io
import re
import stat
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import IO

from h2lib.base.errors import InputError
from h2lib.series.limits import CUT_IT, MAX_WORKBOOK_CELLS
from h2lib.series.request import LINES_A_SHEET, Request
from h2lib.series.table.archive import ZIP, unpacked
from h2lib.series.table.cells import Row, Sheet
from h2lib.series.table.delimited import DelimitedText, unwrapped
from h2lib.series.table.json_tables import json_sheets
from h2lib.series.table.markup import markup_rows
from h2lib.series.table.parquet import parquet_sheet
from h2lib.series.table.workbook import OLD_EXCEL, workbook_rows

_OTHER_KINDS = {
    rb"%PDF": "a PDF",
    rb"\x89HDF|CDF[\x01\x02\x05]": "a NetCDF or HDF file",
    rb"GRIB": "a GRIB file",
    rb"UNA:\+|UNB\+": "an EDIFACT message, such as MSCONS",
}
_JSON = re.compile(rb'\s*(\{\s*["}]|\[\s*([{\[\]]|"[^"]*"\s*,|-?\d[\d.]*\s*,))')
_PAGE = re.compile(rb"\s*<([!?]|[A-Za-z][\w:.-]*(\s+[\w:]+\s*=|\s*>\s*<))")


def file_state(path: Path) -> tuple[int, ...]:
    """Numbers that change when a file does."""
    try:
        status = path.stat()
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read {path}: {getattr(error, 'strerror', error)}. Check the path.") from error
    if not stat.S_ISREG(status.st_mode):
        raise InputError(f"{path} is not a file. Give the path of a data file, or of a zip archive of several.")
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino


def open_sheets(request: Request) -> list[Sheet]:
    """The sheets of a workbook, the tables in JSON, the files of an archive, or the one sheet of any other file."""
    file_state(request.path)
    members = unpacked(request)
    if len(members) == 1:
        ((name, content),) = members.items()
        reopen = partial(io.BytesIO, content) if name else partial(io.FileIO, request.path)
        return _sheets(content, reopen, request)
    sheets: list[Sheet] = []
    separators: dict[bytes, str | None] = {}  # Files that open alike are split alike, which saves most of the time.
    held = 0
    for name, content in members.items():
        own, opening = Request(Path(name), request.options, request.caller), content[:200].partition(b"\n")[0]
        for sheet in _sheets(content, partial(io.BytesIO, content), own, separators.get(opening)):
            separators[opening], held = sheet.separator, held + sheet.cells
            rows = partial(_numbered, sheet.rows, len(sheets) * LINES_A_SHEET)
            label = f"{name}: {sheet.name}" if len(own.sheets) > 1 else name
            sheets.append(replace(sheet, name=label, rows=rows, split_by=None))
        if held > MAX_WORKBOOK_CELLS:
            raise request.error(f"its files hold more cells than the limit of {MAX_WORKBOOK_CELLS:,}. {CUT_IT}")
        request.row_word = own.row_word
    request.sheets, request.sheet_word = [sheet.name for sheet in sheets], "file"
    return sheets


def _numbered(rows: Callable[[], Iterator[Row]], first: int) -> Iterator[Row]:
    return ((first + line % LINES_A_SHEET, cells) for line, cells in rows())


def _sheets(
    content: bytes, reopen: Callable[[], IO[bytes]], request: Request, separator: str | None = None
) -> list[Sheet]:
    """The kind is told from the content."""
    if content.startswith((ZIP, OLD_EXCEL)):
        book = workbook_rows(content, request)
        request.sheets, request.row_word = list(book), "row"
        return [_held(name, rows, request) for name, rows in book.items()]
    if content.startswith(b"PAR1"):
        request.row_word = "row"
        return [parquet_sheet(content, request)]
    for signature, kind in _OTHER_KINDS.items():
        if re.match(signature, content[:200]):
            raise request.error(f"this is {kind}, which cannot be read. Save or download it as CSV or xlsx.")
    opening = content[:400].translate(None, b"\0\xef\xbb\xbf\xfe\xff")  # As ASCII, from UTF-8 or UTF-16.
    if _JSON.match(opening):
        sheets = json_sheets(content, request)
        request.sheets, request.sheet_word, request.row_word = [sheet.name for sheet in sheets], "table", "entry"
        return sheets
    if _PAGE.match(opening):
        return [_held("", markup_rows(content, request), request)]
    text = DelimitedText(content, reopen, request, separator)
    return [Sheet("", unwrapped(partial(text.rows, text.separator), request), text.separator, text.rows)]


def _held(name: str, rows: list[Row], request: Request) -> Sheet:
    return Sheet(name, unwrapped(rows.__iter__, request), cells=sum(len(cells) for _, cells in rows))
