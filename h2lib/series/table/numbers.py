"""Numbers in any convention of decimal and thousands marks."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from h2lib.series.request import Request, quoted
from h2lib.series.table.cells import by_shape, is_missing
from h2lib.series.table.layout import Layout
from h2lib.series.table.workbook import UNCALCULATED
from h2lib.series.units import Unit, parse_unit, unit_in

_MARKS = {"point": ".", "comma": ","}
_CELL = re.compile(
    r"'?(?P<open>\()?(?P<sign>[-+−–]?)\s?(?P<before>[$€£]?)\s?(?P<late_sign>[-−]?)"
    r"(?P<digits>0[0.,'’\s]*?|[.,]0+)(?P<power>[eE][-+]?0+)?(?P<last_sign>-?)\s?(?P<after>[$€£%]|[^\W\d][\w/]*)?(?(open)\))"
)
_GRAMMAR = {
    mark: re.compile(rf"(0*|0{{1,3}}([{other}'’\s]000)+|0{{1,2}}({other}00)+{other}000)([{mark}]0*)?")
    for mark, other in (".,", ",.")
}


@dataclass(frozen=True)
class _Group:
    """Cells of one shape, and the decimal marks under which that shape is a number."""

    rows: np.ndarray
    match: re.Match[str] | None
    marks: str
    unit: str


def read_numbers(
    cells: np.ndarray, lines: np.ndarray, name: str, layout: Layout, request: Request
) -> tuple[np.ndarray, Unit | None]:
    """The values of a column, NaN where one is marked as missing, and the unit if the cells spell it."""
    groups = _groups(cells)
    mark = _decimal_mark(groups, cells, lines, layout, request)
    units: Counter[str] = Counter()
    for group in groups:
        units[group.unit] += len(group.rows)
    # A currency sign on a few cells is formatting, but "5 MW" among bare numbers may be in another unit.
    signs = [sign for sign, _ in units.most_common() if sign in ("$", "€", "£")]
    unit = signs[0] if signs else max(units, key=units.__getitem__, default="")
    values = np.full(len(cells), np.nan)
    for group in groups:
        fits = mark in group.marks and group.unit in (unit, "")
        values[group.rows] = _convert(cells[group.rows], group, mark) if fits else np.inf
    if (stray := np.flatnonzero(np.abs(values) > 1e15)).size:
        cell = cells[stray[0]]
        if cell == UNCALCULATED:
            cause = f"a formula in '{name}' was saved without its value. Open the workbook and save it again."
            raise request.error(cause, lines[stray[0]])
        marks = " with the decimal mark that the rest has" if re.fullmatch(r"[-\d]*[.,][\d.,]+", cell) else ""
        others = f" ({stray.size - 1:,} more like it follow)" if stray.size > 1 else ""
        raise request.error(
            f"{quoted(cell)} in '{name}' is not a number{marks}{others}. Correct it, or empty the cell if the value is "
            "missing.",
            lines[stray[0]],
        )
    return values, _unit(unit)


def readings_of(cell: str) -> tuple[dict[str, float], str]:
    """What a lone cell is worth under each decimal mark that it may have, and its unit or sign.

    >>> [readings_of(cell) for cell in ("2,250.5", "1,500 kW", "pem")]
    [({'.': 2250.5}, ''), ({'.': 1500.0, ',': 1.5}, 'kW'), ({}, '')]
    """
    cells = np.array([cell], dtype=object)
    group = next(iter(_groups(cells)), None)
    return ({mark: float(_convert(cells, group, mark)[0]) for mark in group.marks}, group.unit) if group else ({}, "")


def _unit(text: str) -> Unit | None:
    return (parse_unit(text) or unit_in(text)) if text else None


def _groups(cells: np.ndarray) -> list[_Group]:
    groups = []
    for shape, rows in by_shape(cells):
        if is_missing(shape):
            continue
        match = _CELL.fullmatch(shape) if len(shape) < 60 else None
        unit = match["before"] + cells[rows[0]][slice(*match.span("after"))] if match else ""
        if not match or (unit and not _unit(unit)):
            groups.append(_Group(rows, None, "", ""))
            continue
        marks = "".join(mark for mark, grammar in _GRAMMAR.items() if grammar.fullmatch(match["digits"]))
        if len(marks) == 2 and (inner := match["digits"].strip("0")) in (".", ","):
            # 1,234 may have a thousands mark, but 0,234 and 1,234e5 have not.
            sure = np.array([bool(match["power"]) or cell[match.start("digits")] == "0" for cell in cells[rows]])
            groups.append(_Group(rows[sure], match, inner, unit))
            rows = rows[~sure]
        groups.append(_Group(rows, match, marks, unit))
    return [group for group in groups if group.rows.size]


def _evidence(groups: Iterable[_Group]) -> str | None:
    """The decimal mark of most cells that can have only one."""
    votes: Counter[str] = Counter()
    for group in groups:
        if len(group.marks) == 1:
            votes[group.marks] += len(group.rows)
    return votes.most_common(1)[0][0] if votes else None


def _decimal_mark(groups: list[_Group], cells: np.ndarray, lines: np.ndarray, layout: Layout, request: Request) -> str:
    if request.options.decimal:
        return _MARKS[request.options.decimal]
    if mark := _evidence(groups):
        return mark
    open_groups = [group for group in groups if group.match and re.search("[.,]", group.match["digits"])]
    if not open_groups:
        return "."
    points = all("," not in cells[group.rows[0]] for group in open_groups)
    if points and (layout.sheet.separator == "," or (layout.sheet.header_rows and not layout.sheet.separator)):
        return "."
    others = np.array([cell for row in layout.sample for cell in row], dtype=object)
    if mark := _evidence(_groups(others)) or layout.format.decimal:
        return mark
    first = min(group.rows[0] for group in open_groups)
    if points and layout.sheet.separator != ";" and len(open_groups) == len(groups):
        remedy = request.advice("decimal", "comma")
        request.warn(f"read the point in {cells[first]} as a decimal mark.", advice=f"If it marks thousands, {remedy}.")
        return "."
    cause = (
        f"the mark in {quoted(cells[first])} could be a decimal mark or a thousands mark. Which is the decimal mark?"
    )
    raise request.ambiguity(cause, "decimal", list(_MARKS), lines[first], example=False)


def _convert(cells: np.ndarray, group: _Group, mark: str) -> np.ndarray:
    match = group.match
    assert match is not None
    if re.fullmatch(rf"[-+]?0*[{mark}]?0*([eE][-+]?0+)?", match[0]):
        return np.fromiter(map(float, cells if mark == "." else (cell.replace(",", ".") for cell in cells)), float)
    start, end = match.start("digits"), max(match.end("digits"), match.end("power"))
    table = str.maketrans(dict.fromkeys(set(match["digits"]) - {"0"}) | {mark: "."})
    values = np.array([float(cell[start:end].translate(table)) for cell in cells])
    negative = match["open"] or match["late_sign"] or match["last_sign"] or match["sign"] not in ("", "+")
    return -values if negative else values
