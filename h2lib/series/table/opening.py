"""Finding the one table of time series in a file."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from h2lib.series.clock.time_columns import TimeColumns, find_time_columns
from h2lib.series.request import Request, quoted
from h2lib.series.table.cells import Sheet, is_number, plain
from h2lib.series.table.columns import Table
from h2lib.series.table.layout import Layout, find_layout
from h2lib.series.table.sheets import open_sheets
from h2lib.series.table.turned import on_its_day, upright

_LONGEST_OPENING = 40  # Rows above the data.


def open_table(request: Request) -> tuple[Table, TimeColumns]:
    """The file's table, and the columns that tell its time. Sheets with the same header continue one another."""
    sheets, wanted = open_sheets(request), request.options.sheet
    if wanted is not None and not request.sheets:
        request.unused("sheet", "the file has no sheets")
    elif wanted is not None:
        sheets = [sheet for sheet in sheets if plain(sheet.name) == plain(wanted)]
        if not sheets:
            raise request.ambiguity(f"there is no sheet {quoted(wanted)}.", "sheet", request.sheets)
    tables: dict[tuple[str, ...], list[Layout]] = {}
    for layout in _layouts(upright(sheet, request) for sheet in sheets):
        if layout.format.instead:
            raise request.error(f"this is {layout.format.name}, which cannot be read. {layout.format.instead}")
        tables.setdefault(tuple(map(plain, layout.header)), []).append(layout)
    if not tables:
        raise request.error("there are no rows of data. Give a table with a column of times and one of values.")
    found = [_timed(layouts, request) for layouts in tables.values()]
    found = [pair for pair in found if pair[1].dated] or found
    found = [pair for pair in found if len(pair[0].layout.sample) > 2] or found  # A cover sheet may hold a date.
    column = plain(request.options.column or "")
    found = [pair for pair in found if column and column in map(plain, pair[0].layout.header)] or found
    lengths = [sum(layout.sheet.length for layout in table.layouts) for table, _ in found]
    found = [pair for pair, length in zip(found, lengths, strict=True) if length == max(lengths)]
    if len(found) > 1:
        names = [layout.sheet.name for table, _ in found for layout in table.layouts]
        cause = f"its {request.sheet_word}s differ in their columns. Which {request.sheet_word} is meant?"
        raise request.ambiguity(cause, "sheet", names)
    layout = found[0][0].layout
    for line, cells in layout.notes if not (layout.format.header_rows or layout.sheet.header_rows) else ():
        if any(map(is_number, cells)):
            request.warn("this row has numbers but no date, and is read as part of the header.", line)
    return found[0]


def _timed(layouts: list[Layout], request: Request) -> tuple[Table, TimeColumns]:
    """A table with its columns of time. One day's rows may leave their date to the title."""
    options = request.options
    time = find_time_columns(layouts[0], options.column)
    if not time.dated and not options.first_stamp:
        first = on_its_day(layouts[0])
        daily = find_time_columns(first, options.column)
        has_names = any(not is_number(cell) for cell in layouts[0].sample[0] if cell)  # Its rows are series, not days.
        labels = {cell for role in daily.roles.keys() & {"hour", "period"} for cell in first.cells(daily.roles[role])}
        is_a_day = (
            (has_names or len(first.sample) == 1) if daily.intervals else len(daily.roles) > 1 and len(labels) <= 100
        )
        if daily.dated and is_a_day:
            day = first.sample[0][-1]
            request.note(f"the rows have no date, so that of the title ({day}) is used.")
            return Table(list(map(on_its_day, layouts)), request), daily
    return Table(layouts, request), time


def _layouts(sheets: Iterable[Sheet]) -> Iterator[Layout]:
    """The layout of each sheet that has one. One that opens like the last, as daily files do, is not searched again."""
    last: Layout | None = None
    opening: list[Sequence[str]] = []
    for sheet in sheets:
        rows = list(islice(sheet.rows(), len(opening) + 1)) if opening else []
        if last and len(rows) > len(opening) and [cells for _, cells in rows[:-1]] == opening:
            yield replace(last, sheet=sheet, first_line=rows[-1][0])
        elif layout := find_layout(sheet):
            last = layout
            opening = [cells for line, cells in islice(sheet.rows(), _LONGEST_OPENING) if line < layout.first_line]
            opening *= len(opening) < _LONGEST_OPENING
            yield layout
