"""The stamped values of one column, in the order of the file."""

import re
from dataclasses import replace
from functools import reduce

import numpy as np

from h2lib.series.clock.stamps import Stamps, read_stamps
from h2lib.series.clock.time_columns import TimeColumns
from h2lib.series.limits import MAX_ROWS
from h2lib.series.long_tables import conditions, matching_rows, refuse_stacked, unit_column, unit_of_rows
from h2lib.series.request import Request, counted, quoted
from h2lib.series.table.cells import is_number
from h2lib.series.table.columns import Cells, Table
from h2lib.series.table.numbers import read_numbers
from h2lib.series.units import Unit
from h2lib.series.value_columns import Column

# Loggers and weather services write these for a missing value. Prices do reach them.
_FILLERS = (-999, -999.9, -9999, -9999.9, -99999, -9900)
# And these for weather, which never reaches them.
_WEATHER_FILLERS = {"speed": (-99, -99.9, 999, 999.9, 9999), "irradiance": (-99, -99.9, 9999, 99999)}
_SUMMARY = re.compile(r"(?i)\W*(grand |sub-?)?(total|sum|mean|average|avg|min|max|count|gesamt|mittel|#)|#")


def read_entries(table: Table, time: TimeColumns, column: Column) -> tuple[Stamps, np.ndarray, Unit | None]:
    """The stamp and the value of each entry of a column, and its unit. Rows that are not data are left out."""
    request, wanted, units = table.request, conditions(table), unit_column(table)
    time = replace(time, intervals={at: time.intervals[at] for at in column.positions if at in time.intervals})
    across = len(time.intervals) or 1
    cells = table.take([*time.roles.values(), *column.positions, *wanted, *units], MAX_ROWS // across)
    cells = matching_rows(cells, wanted, table)
    if time.intervals:
        parts = [np.column_stack([cells[position] for position in column.positions]).ravel()]
    else:
        parts = [cells[position] for position in column.positions]
    stamps = read_stamps(cells, time, table.layout, request)
    _refuse_unstamped(stamps, parts[0], cells, time, request)
    _refuse_overlong(stamps, table)
    known, stamps = stamps.known, stamps.rows(stamps.known)
    numbers = [read_numbers(part[known], stamps.lines, column.name, table.layout, request) for part in parts]
    values = reduce(column.combine, [part for part, _ in numbers])
    unit = _fuller(column.unit, numbers[0][1])
    for position in units if not request.options.unit else ():
        labels = np.repeat(cells[position], across)[known][~np.isnan(values)]
        if len(set(labels)) > 1:  # The name of a series says more than its unit.
            refuse_stacked(stamps, values, {*time.positions, *column.positions}, table)
        unit = _fuller(unit, unit_of_rows(labels, position, table))
    marks = [*_FILLERS, *_WEATHER_FILLERS.get(unit.dimension if unit else "", ())]
    if (fillers := np.isin(values, marks)).any() and not _is_price(unit, request):
        message = f"took {values[fillers][0]:g} to mark a missing value, in {counted(fillers.sum(), 'row')}."
        request.note(message, stamps.lines[fillers][0])
        values[fillers] = np.nan
    if np.isnan(values).all():
        raise request.error(f"'{column.name}' has no values. Choose another column, or download the file again.")
    return stamps, values, unit


def _is_price(unit: Unit | None, request: Request) -> bool:
    return unit.dimension in ("price", "money") if unit else request.caller.section == "price"


def _fuller(unit: Unit | None, other: Unit | None) -> Unit | None:
    """The header's unit, completed by what the cells say: "per MWh" and "£" make GBP/MWh."""
    if unit and other and other.currency and unit.dimension == "price" and not unit.currency:
        return replace(unit, label=unit.label.replace("per ", f"{other.currency}/"), currency=other.currency)
    return unit or other


def _refuse_unstamped(stamps: Stamps, values: np.ndarray, cells: Cells, time: TimeColumns, request: Request) -> None:
    """Refuse a value whose stamp cannot be read. Notes, totals and footers are not values."""
    across = len(time.intervals) or 1
    last = np.flatnonzero(stamps.known).max(initial=-1)
    footer = None
    for entry in np.flatnonzero(~stamps.known):
        if not is_number(values[entry]):
            continue
        text = " ".join(cells[position][entry // across] for position in sorted(time.roles.values())).strip()
        if _SUMMARY.match(text):
            continue
        if entry > last >= 0 and not re.match(r"\W*\d", text):
            footer = footer or stamps.lines[entry]
            continue
        cause = f"{quoted(text)} is not a date and time" if text else f"the value {values[entry]} has no stamp"
        order = f" when read {request.options.date_order}" if request.options.date_order and text else ""
        raise request.error(f"{cause}{order}. Correct it, writing it like the other rows.", stamps.lines[entry])
    if footer:
        request.warn("numbers without a date from here on are taken as a footer, and are not read.", footer)


def _refuse_overlong(stamps: Stamps, table: Table) -> None:
    lines = stamps.lines[stamps.known & np.isin(stamps.lines, table.overlong)]
    if lines.size:
        raise table.request.error(
            f"the row has more cells than the {len(table.layout.header)} of the header. If a number holds the "
            "separator, as in 1,5, put it in quotes or save the file with semicolons.",
            int(lines[0]),
        )
