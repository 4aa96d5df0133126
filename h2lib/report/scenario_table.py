"""A table of scenarios: a row each, under a header of dotted keys."""

import re
from collections.abc import Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from h2lib.base.encoding import certain_text
from h2lib.base.errors import InputError
from h2lib.scenario.keys import field_at, unknown_key
from h2lib.scenario.loading import load_scenario
from h2lib.scenario.model import Scenario
from h2lib.scenario.source import ReadOptions
from h2lib.scenario.store import preset_names
from h2lib.scenario.text import takes_text, value_from_text
from h2lib.series.request import Caller, Request
from h2lib.series.table.cells import Row
from h2lib.series.table.sheets import open_sheets
from h2lib.series.table.workbook import old_error_place

MOST_ROWS = 1000
_BASE = "scenario"  # The column that names a row's own preset or file.
_REMARKS = ("note", "notes", "remark", "remarks", "comment", "comments")  # Columns that are for people.
_GROUPED = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}")
_DECIMAL_COMMA = re.compile(r"-?\d+,\d+")
_SPACED = re.compile(r"\d{1,3}(\s\d{3})+([.,]\d+)?")
# A spreadsheet's errors in any language, LibreOffice's own, and a column that was too narrow.
_ERROR = re.compile(
    r"#([¡¿]?[^\W\d][\w/]*[!?]|N/?[AVDB]|N/DISP|I/T|Н/Д|GETTING_DATA|PUUTTUU|SAKNAS|##+)|(Err|Fehler):\d{3}",
    re.IGNORECASE,
)
_PERCENT = re.compile(r"(\d+(?:[.,]\d+)?)\s*%")


def read_scenarios(path: Path, base: str, overrides: Mapping[str, Any]) -> list[Scenario]:
    """Each row applied to `base` and its overrides. An empty cell changes nothing; paths are relative to the table."""
    request = Request(path, ReadOptions(), Caller("command"))
    keys, rows = _split(request)
    scenarios = []
    for number, (line, cells) in enumerate(rows, start=1):
        try:
            if any(cell.strip() for key, cell in zip([*keys, *[""] * len(cells)], cells, strict=False) if not key):
                raise InputError("a cell has no heading. Name its column, or quote a value that holds the separator.")
            given = {key: cell.strip() for key, cell in zip(keys, cells, strict=False) if cell.strip() and _is_key(key)}
            for key in (key for key, text in given.items() if _is_error(key, text)):
                raise InputError(
                    f"{key} is {given[key]}, a spreadsheet's error. Correct its formula and save the table again, or "
                    "empty the cell to leave the key as it is."
                )
            if given.get("name", "").lower() in ("total", "sum"):
                raise InputError("this is a row of totals, not a scenario. Remove it.")
            start = given.pop(_BASE, None)
            start = base if start is None else start if start.lower() in preset_names() else _beside(path, start)
            changes = {key: _value(key, text, path) for key, text in given.items()}
            scenarios.append(load_scenario(start, {**overrides, "name": f"Row {number}", **changes}))
        except InputError as error:
            raise request.error(str(error), line) from None
    return scenarios


def _keys(cells: Sequence[str]) -> list[str]:
    return [cell.strip().lower() for cell in cells]


def _is_key(key: str) -> bool:
    return key == _BASE or bool(key and field_at(key))


def _is_error(key: str, text: str) -> bool:
    """As YAML, anything after # would be a comment, and the cell empty. A name may start with one."""
    return bool(_ERROR.fullmatch(text)) or (text.startswith("#") and key != _BASE and not takes_text(key))


def _split(request: Request) -> tuple[list[str], list[Row]]:
    """The header's keys and the rows below it. The header is the row with most keys, on any sheet or separator."""
    readings = []
    for sheet in open_sheets(request):
        if sheet.split_by and request.path.suffix.lower() not in (".gz", ".zip"):
            certain_text(request.path.read_bytes(), request.path.name)
        splits = [sheet.split_by(separator) for separator in ",;\t|"] if sheet.split_by else []
        readings += [list(islice(rows, 2 * MOST_ROWS)) for rows in (*splits, sheet.rows())]
    if request.row_word == "row" and (place := old_error_place(request.path.read_bytes())):
        raise request.error("row {}, column {} holds a spreadsheet's error. Correct or empty it.".format(*place))
    headers = [(sum(map(_is_key, _keys(row[1]))), rows[at:]) for rows in readings for at, row in enumerate(rows[:20])]
    known, rows = max(headers, key=lambda header: header[0], default=(0, []))
    if not known:
        raise request.error("no row is a header of scenario keys. Start with one such as: name, wind.rated_kw")
    line, keys = rows[0][0], _keys(rows[0][1])
    for key in filter(None, keys):
        if not (_is_key(key) or key in _REMARKS):
            raise request.error(unknown_key(key.split(".")), line)
        if keys.count(key) > 1:
            raise request.error(f"{key} heads two columns. Remove one.", line)
    body = [(line, cells) for line, cells in rows[1:] if any(map(str.strip, cells)) and _keys(cells) != keys]
    if not 0 < len(body) <= MOST_ROWS:
        raise request.error(f"give from 1 to {MOST_ROWS:,} rows below the header, one for each scenario.")
    return keys, body


def _beside(table: Path, name: str) -> str:
    return str(table.parent / name.replace("\\", "/"))


def _value(key: str, text: str, table: Path) -> Any:
    """A cell as a spreadsheet writes it."""
    if key.endswith(".file"):
        return _beside(table, text)
    if takes_text(key):
        return text
    if _SPACED.fullmatch(text):
        text = "".join(text.split())
    if percent := _PERCENT.fullmatch(text):
        return float(percent[1].replace(",", ".")) / 100
    if _GROUPED.fullmatch(text) and table.suffix.lower() != ".xlsx":
        whole, fraction = re.split("[.,]", text)
        raise InputError(
            f"{key}: {text} has two readings. Write {whole}{fraction}, or {whole}.{fraction}0 for the fraction."
        )
    return value_from_text(key, text.replace(",", ".") if _DECIMAL_COMMA.fullmatch(text) else text)
