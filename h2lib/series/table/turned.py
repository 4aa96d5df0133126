"""Tables that do not have a row for each time, with its date. They are rewritten so that they do."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from h2lib.series.clock.dates import INTERVAL_NUMBER, is_date, is_time_of_day
from h2lib.series.clock.titles import date_in
from h2lib.series.request import LINES_A_SHEET, Request
from h2lib.series.table.cells import Row, Sheet, is_number, plain
from h2lib.series.table.layout import INTERVALS_A_DAY, Layout
from h2lib.series.units import unit_in

_MOST_SERIES, _MOST_ROWS = 100, 3000
_INTERVAL = re.compile(rf"(?!.*[.,]|\d{{4}}){INTERVAL_NUMBER}([qQ]\d)?")
_DAY_AND_MONTH = re.compile(r"(?![\d.]+\d$)(?:[^\W\d]{2,10}\.?,?\s+)?(\d\d?)([-/. ])(\d\d?|[^\W\d]{3,9})\.?")


def upright(sheet: Sheet, request: Request) -> Sheet:
    """The sheet with a row for each time, if it has a column for each day or a row for each series."""
    opening = list(islice(sheet.rows(), 12)) if not sheet.header_rows else []
    for at, (_, cells) in enumerate(opening):
        titles = tuple(above for _, above in opening[:at])
        below = [cell for _, row in opening[at + 1 :] for cell in row[:30]]
        days = _days(cells, titles) if below else {}  # Dates over dates are only rows with a start and an end.
        if days and not any(map(is_date, below)) and (stacked := _days_in_turn(sheet, at, days)):
            return replace(sheet, rows=stacked.__iter__, titles=titles, header_rows=1)
        if _heads_times(cells):
            chooses_rows = set(map(plain, request.options.where or ())) & set(map(plain, cells))
            if chooses_rows or not (turned := _turned(sheet, at, titles)):
                break
            request.row_word = "column"
            return replace(sheet, rows=turned.__iter__, titles=titles, header_rows=1)
    return sheet


def on_its_day(layout: Layout) -> Layout:
    """The layout with a last column for the date that only its title or its sheet's name gives."""
    width, day = len(layout.header), date_in(layout.titles) or date_in([[layout.sheet.name]]) or ""

    def dated(cells: Sequence[str], date: str) -> list[str]:
        return [*cells[:width], *[""] * (width - len(cells)), date, *cells[width:]]

    def rows() -> Iterator[Row]:
        return ((line, dated(cells, day)) for line, cells in layout.sheet.rows())

    header, sample = dated(layout.header, "date" * any(layout.header)), [dated(row, day) for row in layout.sample]
    return replace(layout, sheet=replace(layout.sheet, rows=rows, split_by=None), header=header, sample=sample)


def _days(cells: Sequence[str], titles: Sequence[Sequence[str]]) -> dict[int, str]:
    """The date over each column, where a row heads several days. One without a year takes the title's."""
    if len(cells) < 3 or is_date(cells[0]) or not any(is_date(c) or _DAY_AND_MONTH.fullmatch(c) for c in cells[1:6]):
        return {}
    days = {column: cell.strip() for column, cell in enumerate(cells) if is_date(cell)}
    short = {at: match for at, cell in enumerate(cells) if (match := _DAY_AND_MONTH.fullmatch(cell))}
    if not days and short and (year := re.search(r"(19|20)\d\d", title := date_in(titles) or "")):
        new_year = next(
            (at for at, day in short.items() if re.fullmatch(r"(?i)0?1 (0?1|j[aä]n.*)", f"{day[1]} {day[3]}")), 0
        )
        is_in_december = bool(new_year and re.search(r"(?i)\b12\b|de[cz]", title))
        for at, day in short.items():
            days[at] = day[2].join([day[1], day[3], str(int(year[0]) + is_in_december - (at < new_year))])
    return days if len(set(days.values())) == len(days) > 1 and all(map(is_date, days.values())) else {}


def _days_in_turn(sheet: Sheet, at: int, days: dict[int, str]) -> list[Row]:
    """Each day's times under the last's. What else stands before a row's values, such as a unit, names its series."""
    rows = list(islice(sheet.rows(), at + 1, _MOST_ROWS))
    heads = [[cell.strip() for cell in cells[: min(days)]] for _, cells in rows]
    place = max(range(min(days)), key=lambda place: sum(_time_in(head[place : place + 1]) for head in heads))
    series: dict[str, list[Row]] = {}
    for row, head in zip(rows, heads, strict=True):
        if _time_in(head[place : place + 1]):
            series.setdefault(" ".join(cell for cell in head if cell and not _is_time(cell)), []).append(row)
    first = next(iter(series.values()), [])
    if len(first) < INTERVALS_A_DAY or any(len(own) != len(first) for own in series.values()):
        return []
    header = [
        "date",
        "time" if is_time_of_day(first[0][1][place].strip()) else "period",
        *(n or "value" for n in series),
    ]
    stacked: list[Row] = [(first[0][0], header)]
    for column, day in days.items():
        for same_time in zip(*series.values(), strict=True):
            values = ("".join(cells[column : column + 1]) for _, cells in same_time)
            stacked.append((same_time[0][0], [day, same_time[0][1][place], *values]))
    return stacked


def _time_in(cells: Sequence[str]) -> bool:
    return any(_is_time(cell) and not is_date(cell) for cell in cells)


def _turned(sheet: Sheet, at: int, titles: Sequence[Sequence[str]]) -> list[Row]:
    """A column for each series, named by the cells before its first value, such as its name and its unit."""
    if len(rows := list(islice(sheet.rows(), _MOST_SERIES + 1))) > _MOST_SERIES:
        return []
    header, series = rows[at][1], [cells for _, cells in rows[at + 1 :] if any(map(is_number, cells[1:]))]
    if not series or any(is_number(row[0]) or not row[0].strip() or any(map(is_date, row[:5])) for row in series):
        return []
    times = {column: cell.strip() for column, cell in enumerate(header) if column and _is_time(cell)}
    first = times[min(times)]
    day = [] if is_date(first) else [*filter(None, [date_in([*titles, header[: min(times)]])])]
    if not (day or is_date(first) or any(unit_in(row[0]) for row in series)):
        return []  # Its rows may be days without dates.
    if "q" in first.lower()[1:]:  # As in H1Q1, H1Q2.
        times = {column: str(number) for number, column in enumerate(times, 1)}
    names = [" ".join(filter(None, map(str.strip, row[: min(times)]))) for row in series]
    start = rows[0][0] // LINES_A_SHEET * LINES_A_SHEET
    is_numbered = not (is_date(first) or is_time_of_day(first))
    turned: list[Row] = [(start, ["date"] * len(day) + ["period" if is_numbered else "time", *names])]
    for column, time in times.items():
        turned.append((start + column + 1, [*day, time, *("".join(row[column : column + 1]) for row in series)]))
    return turned


def _is_time(cell: str) -> bool:
    return is_date(cell) or is_time_of_day(cell.strip()) or bool(_INTERVAL.fullmatch(cell.strip()))


def _heads_times(cells: Sequence[str]) -> bool:
    heads = [cell.strip() for cell in cells[1:41] if _is_time(cell)]
    if len(heads) < INTERVALS_A_DAY - 3 or (is_date(cells[0]) and heads[0] not in ("0", "1")):
        return False
    return not heads[0].isdecimal() or [head.lstrip("0") for head in heads[:2]] in (["", "1"], ["1", "2"])
