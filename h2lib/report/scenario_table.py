"""A table of scenarios: a row each, under a header of dotted keys."""

import re
from collections.abc import Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import Any
from unicodedata import normalize

from h2lib.base.encoding import certain_text
from h2lib.base.errors import InputError
from h2lib.scenario.keys import field_at, unit_of, unknown_key
from h2lib.scenario.loading import load_scenario
from h2lib.scenario.model import Scenario
from h2lib.scenario.source import ReadOptions
from h2lib.scenario.store import preset_names
from h2lib.scenario.text import takes_text, value_from_text
from h2lib.series.request import Caller, Request
from h2lib.series.table.cells import Row, is_missing, plain
from h2lib.series.table.numbers import readings_of
from h2lib.series.table.sheets import open_sheets
from h2lib.series.table.workbook import old_error_place
from h2lib.series.units import parse_unit, same_currency, unit_in

MOST_ROWS = 1000
_BASE = "scenario"  # The column that names a row's own preset or file.
_REMARKS = ("note", "notes", "remark", "remarks", "comment", "comments")  # Columns that are for people.
_DASHES = ("-", "–", "—")  # What people put in a cell that they leave empty.
_RULE = re.compile(r"(```|~~~)\w*|[-=:+|_*\s]*")  # Markdown's fences and lines.
_PROSE = re.compile(r"(?i)(#+|//|\*+)\s.*|(notes?|source|nb|comment|remark|quelle|hinweis)\s*:.*|(\S+\s+){3,}\S*[.?!:]")
_HEADING = re.compile(r"[*`]*(?P<key>.*?)[*`]*(?:\s*[(\[](?P<unit>[^()\[\]]*[^\d\]])[)\]])?")
# A spreadsheet's errors in any language, LibreOffice's own, and a column that was too narrow.
_ERROR = re.compile(
    r"#([¡¿]?[^\W\d][\w/]*[!?]|N/?[AVDB]|N/DISP|I/T|Н/Д|GETTING_DATA|PUUTTUU|SAKNAS|##+)|(Err|Fehler):\d{3}",
    re.IGNORECASE,
)


def read_scenarios(path: Path, base: str, overrides: Mapping[str, Any]) -> list[Scenario]:
    """Each row applied to `base` and its overrides. An empty cell changes nothing; paths are relative to the table."""
    request = Request(path, ReadOptions(), Caller("command"))
    keys, units, rows = _split(request)
    figures = (cell for _, cells in rows for key, cell in zip(keys, cells, strict=False) if _unit_of(key))
    # The decimal mark that other figures show. A workbook's numbers say nothing of the text that was typed into it.
    marks = {
        mark for cell in figures if len(own := readings_of(cell)[0]) == 1 for mark in own if request.row_word != "row"
    }
    scenarios = []
    for number, (line, cells) in enumerate(rows, start=1):
        try:
            if any(cell for key, cell in zip([*keys, *[""] * len(cells)], cells, strict=False) if not key):
                raise InputError("a cell has no heading. Name its column, or quote a value that holds the separator.")
            given = {key: cell for key, cell in zip(keys, cells, strict=False) if cell and _is_key(key)}
            for key in (key for key, text in given.items() if _is_error(key, text)):
                raise InputError(
                    f"{key} is {given[key]}, a spreadsheet's error. Correct its formula and save the table again, or "
                    "empty the cell to leave the key as it is."
                )
            if given.get("name", "").lower() in ("total", "sum"):
                raise InputError("this is a row of totals, not a scenario. Remove it.")
            start = given.pop(_BASE, None)
            start = base if start is None else start if start.lower() in preset_names() else _beside(path, start)
            changes = {key: _value(key, text, units.get(key, ""), marks, path) for key, text in given.items()}
            scenarios.append(load_scenario(start, {**overrides, "name": f"Row {number}", **changes}))
            for key, text in given.items():
                _refuse_other_currency(key, readings_of(text)[1] or units.get(key, ""), scenarios[-1].currency)
        except InputError as error:
            raise request.error(str(error), line) from None
    return scenarios


def _headings(cells: Sequence[str]) -> list[tuple[str, str]]:
    """Each key, and the unit in brackets after it."""
    matches = (_HEADING.fullmatch(" ".join(cell.replace("\\_", "_").split())) for cell in cells)
    return [(plain(match["key"]).replace(" ", "_"), match["unit"] or "") if match else ("", "") for match in matches]


def _keys(cells: Sequence[str]) -> list[str]:
    return [key for key, _ in _headings(cells)]


def _is_key(key: str) -> bool:
    return key == _BASE or bool(key and field_at(key))


def _is_error(key: str, text: str) -> bool:
    """As YAML, anything after # would be a comment, and the cell empty. A name may start with one."""
    return bool(_ERROR.fullmatch(text)) or (text.startswith("#") and key != _BASE and not takes_text(key))


def _split(request: Request) -> tuple[list[str], dict[str, str], Sequence[Row]]:
    """The keys, their units and the rows below. The header is the row with most keys, on any sheet or separator."""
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
    body = [(line, ["" if cell.strip() in _DASHES else cell.strip() for cell in cells]) for line, cells in rows[1:]]
    body = [(line, cells) for line, cells in body if _keys(cells) != keys and not _is_aside(cells, len(keys))]
    units = dict(_headings(rows[0][1]))
    if body and _gives_units(below := dict(zip(keys, body[0][1], strict=False))):
        units, body = {key: cell.strip("()[]") for key, cell in below.items()}, body[1:]
    if not 0 < len(body) <= MOST_ROWS:
        raise request.error(f"give from 1 to {MOST_ROWS:,} rows below the header, one for each scenario.")
    return keys, units, body


def _is_aside(cells: Sequence[str], width: int) -> bool:
    """Whether a row is empty, a line that is only drawn, or a remark."""
    filled = [cell for cell in cells if cell]
    is_alone = len(filled) == 1 < width or cells[0].startswith("# ")
    return all(map(_RULE.fullmatch, filled)) or (is_alone and bool(_PROSE.fullmatch(cells[0])))


def _gives_units(row: Mapping[str, str]) -> bool:
    """Whether all that stands under the keys of figures is units."""
    cells = [(cell.strip("()[]"), unit) for key, cell in row.items() if cell and (unit := _unit_of(key))]
    return (
        bool(cells)
        and all(
            not readings_of(cell)[0]
            and (parse_unit(cell) or unit_in(cell) or "/" in cell or plain(cell) == plain(unit))
            for cell, unit in cells
        )
        and not any(_ERROR.fullmatch(cell) or is_missing(cell) for cell, _ in cells)
    )


def _unit_of(key: str) -> str:
    return unit_of(field) if (field := field_at(key)) else ""


def _beside(table: Path, name: str) -> str:
    return str(table.parent / name.replace("\\", "/"))


def _value(key: str, text: str, unit: str, marks: set[str], table: Path) -> Any:
    """A cell as a spreadsheet writes it, in its key's own unit. `unit` is the one over its column."""
    if key.endswith(".file"):
        return _beside(table, text)
    if takes_text(key):
        return text
    readings, own = readings_of(text := normalize("NFKC", text))
    numbers = {readings[mark] for mark in marks & readings.keys()} or set(readings.values())
    if not numbers:
        return value_from_text(key, text)
    if len(numbers) > 1:
        whole, fraction = re.findall(r"\d+", text)[:2]
        raise InputError(
            f"{key}: {text} has two readings. Write {whole}{fraction}, or {whole}.{fraction}0 for the fraction."
        )
    factor = _factor(key, own if own and own not in "$€£" else unit)
    if factor == 1 and text.isdecimal():
        return int(text)  # A seed may have more digits than a float.
    number = float(f"{numbers.pop() * factor:.15g}")
    return int(number) if number.is_integer() else number


def _factor(key: str, written: str) -> float:
    """What one of a written unit is in a key's own."""

    def meaning(text: str) -> str:
        sign = unit_in(text.partition("/")[0])
        return plain(re.sub("^[^/]*", "currency", text) if sign and sign.dimension == "money" else text).replace(
            " ", ""
        )

    wanted = _unit_of(key)
    theirs, ours = parse_unit(written), parse_unit(wanted)
    if not written or meaning(written) == meaning(wanted) or (not wanted and not theirs):
        return 1
    if theirs and ours and theirs.dimension == ours.dimension != "other":
        return theirs.factor / ours.factor
    if written == "%" and not wanted:
        return 0.01
    raise InputError(f"{key} is in {wanted or 'no unit'}, and not in {written}. Give it so, without a unit.")


def _refuse_other_currency(key: str, unit: str, currency: str) -> None:
    sign = (parse_unit(unit) or unit_in(unit.partition("/")[0])) if "currency" in _unit_of(key) else None
    if sign and sign.currency and not same_currency(sign.currency, currency):
        raise InputError(f"{key} is given in {unit}, but the scenario's currency is {currency}. Convert the figure.")
