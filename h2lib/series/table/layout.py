"""Finding the titles, the header and the first row of data in a sheet."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from h2lib.series.clock.dates import is_date, is_time_of_day, month_of
from h2lib.series.formats import Format, recognise
from h2lib.series.table.cells import Row, Sheet, is_missing, is_number, is_time_name, plain
from h2lib.series.units import parse_unit

INTERVALS_A_DAY = 23  # The fewest columns that make a row a whole day.
_ROWS_SAMPLED = 300
_HEADER_ROWS = 6


@dataclass(frozen=True)
class Layout:
    """What stands above a sheet's data, and a sample of the data."""

    sheet: Sheet
    format: Format
    titles: list[Sequence[str]]
    header: list[str]  # All empty where there is no header.
    notes: list[Row]  # Rows between the header and the data, such as units.
    first_line: int
    sample: list[list[str]]  # The first rows, as wide as the header.

    def notes_on(self, position: int) -> list[str]:
        return [cells[position].strip() for _, cells in self.notes if position < len(cells) and cells[position].strip()]

    def cells(self, position: int) -> list[str]:
        """The sampled cells of a column that are not empty."""
        return [row[position] for row in self.sample if not is_missing(row[position])]

    @cached_property
    def _title_names(self) -> list[list[str]]:
        return [[plain(cell[:100]).strip("#: ") for cell in row[:200]] for row in self.titles]

    def fact(self, pattern: str) -> str | None:
        """A value in the titles: under its name where names fill a row, else beside it."""
        matches = re.compile(pattern).fullmatch
        for names, row, below in zip(self._title_names, self.titles, [*self.titles[1:], ()], strict=False):
            if (position := next((at for at, name in enumerate(names) if matches(name)), None)) is not None:
                across = sum(map(bool, names)) > 2 and not any(map(is_number, names)) and len(below) > position
                return [*(below[position:] if across else row[position + 1 :]), ""][0].strip() or None
        return None

    @cached_property
    def title_text(self) -> str:
        return "\n".join(", ".join(filter(None, row)) for row in self.titles)


def find_layout(sheet: Sheet) -> Layout | None:
    """The layout of a sheet, or None if it holds no table."""
    rows = [(line, [cell.strip() for cell in cells]) for line, cells in islice(sheet.rows(), _ROWS_SAMPLED)]
    rows = [row for row in rows if any(row[1])]
    cells = [row for _, row in rows]
    form = recognise("\n".join(plain(",".join(row[:60])) for row in [*sheet.titles, *cells[:40]]))
    at, start = (0, sheet.header_rows) if sheet.header_rows else form.header_rows or (None, _first_data_row(cells))
    if form.header and not sheet.header_rows:
        start = next((index for index, row in enumerate(cells) if re.fullmatch(r"\d{4}", row[0])), None)
    if start is None or start >= len(cells):
        return None
    body = [row for row in cells[start:] if any(is_number(cell) or is_date(cell) for cell in row)]
    if not body:
        return None
    width = Counter(map(len, body)).most_common(1)[0][0]
    if at is not None:
        header = cells[at]
    elif form.header:
        header = [*form.header, *[""] * width][:width]
    else:
        at = _header_row(cells[:start], body)
        header = [""] * width if at is None else _aligned(cells[at], body[0], sheet.separator)
    if sheet.separator is None:
        header += [""] * (width - len(header))
    sample = [(row + [""] * len(header))[: len(header)] for row in body]
    notes: list[Row] = [] if at is None else list(rows[at + 1 : start])
    titles = [*sheet.titles, *cells[: start if at is None else at]]
    if form.site_row:
        site = (index for index, row in enumerate(titles) if any(map(is_number, row[len(form.site_row) - 1 :])))
        titles.insert(next(site, len(titles)), form.site_row)
    return Layout(sheet, form, titles, header, notes, rows[start][0], sample)


def _first_data_row(rows: list[list[str]]) -> int | None:
    numeric = [2 * sum(map(is_number, row[:40])) >= sum(not is_missing(cell) for cell in row[:40]) > 0 for row in rows]
    stamped = [_is_stamped(row) for row in rows]
    monthly = [not is_stamped and any(map(month_of, row[:3])) for row, is_stamped in zip(rows, stamped, strict=True)]
    if 2 * sum(monthly) > max(sum(numeric), 2 * sum(stamped), 2):
        return next((index for index in range(len(rows)) if all(monthly[index : index + 2])), None)
    beside_more = [is_stamped and sum(map(bool, row)) > 1 for row, is_stamped in zip(rows, stamped, strict=True)]
    if any(stamped) and 2 * sum(beside_more) >= sum(numeric):  # A date that stands alone may be a title.
        return _first_stamped(rows, stamped)
    width = Counter(sum(map(bool, row)) for row in rows[-50:]).most_common(1)[0][0] if rows else 0
    for index, row in enumerate(rows):
        is_title = sum(map(bool, row)) < min(width, 3) and not is_number(row[0])  # As in "Latitude:, 39.73".
        if (
            numeric[index]
            and (len(row) == 1 or all(numeric[index : index + 2]))
            and not (is_title or _counts_intervals(row))
        ):
            return index
    return None


def _is_stamped(row: list[str]) -> bool:
    times = sum(map(is_time_of_day, row[:30]))
    return times < 10 and (times > 0 or any(map(is_date, row[:30]))) and not row[0].startswith("#")


def _first_stamped(rows: list[list[str]], stamped: list[bool]) -> int:
    """The first of a run of stamped rows. A title may hold a date too, but it is not shaped like the data."""
    dated = [index for index, is_stamped in enumerate(stamped) if is_stamped]
    column = Counter(_stamp_column(rows[index]) for index in dated[-50:]).most_common(1)[0][0]

    def stamp(index: int) -> str:
        return "".join(rows[index][column : column + 1])

    in_column = [index for index in dated if is_date(stamp(index)) or is_time_of_day(stamp(index))] or dated
    start = next((index for index in in_column if all(stamped[index : index + 3])), in_column[0])
    # Rows with a mistyped stamp, and the good ones above them, are data too: they must be refused, not passed over.
    for index in reversed(range(start)):
        row = rows[index]
        if is_time_name(stamp(index)) or _counts_intervals(row) or sum(map(is_time_of_day, row)) >= 10:
            break
        has_number = any(map(is_number, row[column + 1 :]))
        if (index in in_column and index == start - 1) or (has_number and re.search(r"\d\W+\d", stamp(index))):
            start = index
        elif not has_number and sum(map(bool, row)) > 1:
            break
    return start


def _stamp_column(row: list[str]) -> int:
    return next((index for index, cell in enumerate(row) if is_date(cell) or is_time_of_day(cell)), 0)


def _counts_intervals(row: list[str]) -> bool:
    numbers = [int(cell) for cell in row if cell.isdecimal() and len(cell) < 4]
    return len(numbers) >= INTERVALS_A_DAY and numbers == list(range(numbers[0], numbers[0] + len(numbers)))


def _header_row(above: list[list[str]], body: list[list[str]]) -> int | None:
    """The row that names the columns: over the numbers, and if possible with a name for the time."""
    numeric = {index for row in body[:20] for index, cell in enumerate(row) if is_number(cell)} or {len(body[0]) - 1}
    time = _stamp_column(body[0])

    def covers(row: list[str]) -> bool:
        named = sum(bool(row[index]) for index in numeric if index < len(row))
        return 2 * named >= len(numeric) or (sum(map(bool, row)) > 1 and any(map(is_time_name, row)))

    def rank(index: int) -> tuple[bool, bool, int]:
        row = above[index]
        units = [
            is_missing(cell) or parse_unit(cell) is not None
            for position, cell in enumerate(row)
            if cell and position != time
        ]
        return 2 * sum(units) <= len(units), is_time_name("".join(row[time : time + 1])), index

    near = [index for index in range(len(above))[-_HEADER_ROWS:] if covers(above[index])]
    near = [index for index in near if sum(map(bool, above[index])) > 2 or not above[index][0].endswith(":")] or near
    # A header that is itself units ("time, kW") outranks the titles above it, unless those name the time too.
    timed = [index for index in near if rank(index)[1]]
    return max(timed or near, key=rank, default=None)


def _aligned(header: list[str], row: list[str], separator: str | None) -> list[str]:
    """The header with each name over its column."""
    names = [" ".join(name.split()) for name in [header[0].lstrip("#"), *header[1:]]]
    if separator == " ":
        names = re.sub(r"\0(?=[(\[])", " ", "\0".join(filter(None, names))).split("\0")  # "speed (m/s)" is one name.
    time = _stamp_column(row)
    if len(row) == len(names) + 1 and row[-1]:
        if separator == " " and is_time_of_day("".join(row[time + 1 : time + 2])):
            return [*names[: time + 1], "", *names[time + 1 :]]
        if is_date(row[time]) and not is_time_name("".join(names[time : time + 1])) and (time or separator != ","):
            return ["", *names]  # R writes no name over its row labels.
    return names
