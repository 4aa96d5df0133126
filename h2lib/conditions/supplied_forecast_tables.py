"""Reading a table of forecasts by time of issue and lead time.

It has a column such as `issued`. Then either each lead has a column (`+1h`, `+2h`, …), or each row is one figure, with
its lead (`lead_hours`) or the time that it is for (`valid`). A figure holds from that time until the next lead.
"""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any
from unicodedata import normalize

import numpy as np
from numpy.typing import NDArray

from h2lib.physics.constants import Array
from h2lib.scenario.source import ReadOptions
from h2lib.series.clock.stamps import read_stamps
from h2lib.series.clock.time_columns import TimeColumns
from h2lib.series.clock.utc import localised
from h2lib.series.clock.zone_choice import choose_zone
from h2lib.series.entries import read_entries
from h2lib.series.limits import MAX_ROWS
from h2lib.series.reading import DAY, HOUR, MINUTE, Grid, Reading, distinct, duration, spoken
from h2lib.series.request import Caller, Request, quoted
from h2lib.series.table.cells import is_number, words
from h2lib.series.table.columns import Table
from h2lib.series.table.numbers import read_numbers
from h2lib.series.table.opening import open_table
from h2lib.series.table.sheets import file_state
from h2lib.series.timeline import Timeline
from h2lib.series.units import parse_unit, unit_in
from h2lib.series.value_columns import Column, choose_column

_ISSUE = re.compile(r"\b(issued?|issuetime|run|init|initiali[sz]ed|reference time)\b")
_LEAD = re.compile(r"\b(lead|leadtime|horizon|hours? ahead)\b")
_VALID = re.compile(r"\b(valid|target|delivery|time|timestamp|datetime|start)\b")
_LEAD_HEADING = re.compile(
    r"(?i)\s*(?:lead|[th])?[\s_+]*(\d+(?:[.,]\d+)?)[\s_]*(h|hrs?|hours?|min|minutes?)?\s*([(\[].*)?"
)
LONGEST_LEAD_DAYS = 62
SERIAL_DIGITS = 5  # A spreadsheet's number for a date.
_FORMS = "Give a column for each lead (+1h, +2h), or a column called lead_hours or valid beside the values."


@dataclass(frozen=True)
class Issues:
    """Figures in order of issue and then of time. Times are seconds since 1970 in UTC."""

    reading: Reading  # Its grid holds the figures, their lines and the step between leads.
    issued: NDArray[Any]
    valid: NDArray[Any]


def read_issues(path: Path, options: ReadOptions, caller: Caller) -> Issues | None:
    """The file's forecasts, or None if it has no column for the time of issue."""
    return _read(path, file_state(path), options, caller)


@lru_cache(4)
def _read(path: Path, state: tuple[int, ...], options: ReadOptions, caller: Caller) -> Issues | None:
    table, found = open_table(Request(path, options, caller))
    names = [words(name) for name in table.layout.header]
    issue = next((at for at, name in enumerate(names) if _ISSUE.search(name) and _holds_times(table, at)), None)
    if issue is None:
        return None
    lead = next((at for at, name in enumerate(names) if _LEAD.search(name) and not re.search(r"\d", name)), None)
    times = (at for at, name in enumerate(names) if at != issue and _VALID.search(name) and _holds_times(table, at))
    valid = next(times, None)
    is_split = found.roles.get("stamp") == issue and not found.intervals and found.roles.get("time", -1) == valid
    time = TimeColumns(found.roles if is_split else {"stamp": issue}, {at for at in (lead, valid) if at is not None})
    if lead is None and (valid is None or is_split):
        return _checked(_wide(table, time))
    return _checked(_long(table, time, lead, valid))


def _holds_times(table: Table, position: int) -> bool:
    """As opposed to small numbers, such as leads or the number of a run."""
    cells = table.layout.cells(position)
    return any(not is_number(cell) or len(re.split("[.,]", cell)[0]) >= SERIAL_DIGITS for cell in cells)


def _times(table: Table, time: TimeColumns, lines: Array | None = None) -> tuple[Array, Array, str]:
    """A column of times in UTC, with their lines and their zone. If `lines` are given, each must have one."""
    cells, request = table.take(list(time.roles.values())), table.request
    stamps = read_stamps(cells, time, table.layout, request)
    is_wanted = stamps.known if lines is None else np.isin(stamps.lines, lines)
    for line in stamps.lines[is_wanted & ~stamps.known][:1]:
        raise request.error("a time is missing or cannot be read. Write it like the other rows.", line)
    stamps = stamps.rows(is_wanted)
    zone = choose_zone(stamps, time, table.layout, request)
    stated = stamps.clock - np.nan_to_num(stamps.offset).astype(np.int64)
    return np.where(np.isnan(stamps.offset), localised(stamps.clock, zone.info), stated), stamps.lines, zone.label


def _numbers(table: Table, positions: list[int], lines: Array) -> Array:
    cells = table.take(positions, MAX_ROWS // len(positions))
    cells, layout = cells.rows(np.isin(cells.lines, lines)), table.layout
    return np.column_stack(
        [read_numbers(cells[at], lines, layout.header[at], layout, table.request)[0] for at in positions]
    )


def _long(table: Table, time: TimeColumns, lead: int | None, valid: int | None) -> Issues:
    column = choose_column(table, time)
    stamps, values, unit = read_entries(table, time, column)
    issued, lines, zone = _times(table, time, stamps.lines)
    if lead is None:
        times = _times(table, TimeColumns({"stamp": int(valid or 0)}), lines)[0]
    else:
        leads = _numbers(table, [lead], lines)[:, 0] * (MINUTE if "min" in words(table.layout.header[lead]) else HOUR)
        for line in lines[~(np.abs(leads) <= LONGEST_LEAD_DAYS * DAY)][:1]:
            raise table.request.error(f"the lead is missing, or over {LONGEST_LEAD_DAYS} days. Give it in hours.", line)
        times = issued + leads.round().astype(np.int64)
    return Issues(Reading(table.request, Grid(0, 0, values, lines), column.name, unit, zone, "by lead"), issued, times)


def _wide(table: Table, time: TimeColumns) -> Issues:
    request, header = table.request, table.layout.header
    matches = {
        at: match for at, name in enumerate(header) if (match := _LEAD_HEADING.fullmatch(normalize("NFKC", name)))
    }
    if not matches:
        raise request.error(f"there is a time of issue, but no lead time. {_FORMS}")
    leads = [
        round(float(match[1].replace(",", ".")) * (MINUTE if (match[2] or "").lower().startswith("m") else HOUR))
        for match in matches.values()
    ]
    stamps = read_entries(table, time, Column("the forecast", tuple(matches)))[0]  # It refuses what has no stamp.
    issued, lines, zone = _times(table, time, stamps.lines)
    values = _numbers(table, list(matches), lines)
    stated = request.options.unit or next(iter(matches.values()))[3] or " ".join(table.layout.notes_on(min(matches)))
    unit = parse_unit(stated) or unit_in(stated)
    if request.options.unit and not unit:
        raise request.error(f"the unit {quoted(stated)} is not known: for example, {request.remedy('unit', 'kW')}.")
    grid = Grid(0, 0, values.ravel(), np.repeat(lines, len(leads)))
    reading = Reading(request, grid, "the forecast", unit, zone, "by lead")
    return Issues(reading, np.repeat(issued, len(leads)), (issued[:, np.newaxis] + leads).ravel())


def _checked(issues: Issues) -> Issues:
    """In order, with the step between leads, and with no figure given twice."""
    reading, order = issues.reading, np.lexsort((issues.valid, issues.issued))
    issued, valid = issues.issued[order], issues.valid[order]
    values, lines = reading.grid.values[order], reading.grid.lines[order]
    gaps = np.where(np.diff(issued) == 0, np.diff(valid), -1)
    for at in np.flatnonzero((gaps == 0) & ~np.isclose(values[1:], values[:-1], equal_nan=True))[:1]:
        raise reading.request.error(
            f"the issue of {spoken(issued[at])} UTC has two figures for {spoken(valid[at])} UTC. Remove one or, if "
            "the clock goes back then, write the times in UTC.",
            lines[at + 1],
        )
    for at in np.flatnonzero(np.abs(valid - issued) > LONGEST_LEAD_DAYS * DAY)[:1]:
        raise reading.request.error(
            f"the lead is {duration(abs(valid[at] - issued[at]))}. Correct the time.", lines[at]
        )
    steps = gaps[gaps > 0] if (gaps > 0).any() else np.diff(distinct(valid))
    is_kept = np.append(True, gaps != 0)
    grid = Grid(int(valid.min()), int(steps.min()) if len(steps) else HOUR, values[is_kept], lines[is_kept])
    return Issues(replace(reading, grid=grid), issued[is_kept], valid[is_kept])


def _seconds_held(starts: Array, usual: int) -> Array:
    """How long each figure of one issue holds. Leads may grow further apart, but a lone wide space is a gap."""
    spaces = np.diff(starts)
    if len(spaces) < 2:
        return np.full(len(starts), usual)
    spaces[-1] = spaces[-2:].min()
    return np.minimum.accumulate(np.append(spaces, spaces[-1])[::-1])[::-1]


def _step_means(starts: Array, seconds: Array, values: Array, edges: Array) -> Array:
    """The mean between each pair of edges of figures that each hold for so many seconds. NaN where any is missing."""
    times, is_given = np.column_stack([starts, starts + seconds]).ravel(), ~np.isnan(values)

    def over_steps(amounts: Array) -> Array:
        totals = np.repeat(np.append(0, np.cumsum(amounts * seconds)), 2)[1:-1]
        return np.diff(np.interp(edges, times, totals)) / np.diff(edges)

    return np.where(over_steps(is_given) > 1 - 1e-9, over_steps(np.nan_to_num(values)), np.nan)


def by_step(issues: Issues, values: Array, timeline: Timeline) -> tuple[Array, Array]:
    """A row for each step: the figures issued for it by rising lead, and those leads in steps (infinite where none)."""
    first, step, count = int(timeline.index[0].timestamp()), timeline.step_minutes * MINUTE, len(timeline.index)
    found = [np.empty((3, 0))]
    for rows in np.split(np.arange(len(values)), np.flatnonzero(np.diff(issues.issued)) + 1):
        known_from = -((first - issues.issued[rows[0]]) // step)  # The first step that begins after the issue.
        seconds = _seconds_held(issues.valid[rows], issues.reading.grid.step)
        steps = np.arange(max(known_from, 0), min((issues.valid[rows[-1]] + seconds[-1] - first) // step, count))
        if len(steps):
            means = _step_means(
                issues.valid[rows], seconds, values[rows], first + step * np.append(steps, steps[-1] + 1)
            )
            found.append(np.stack([steps, steps - known_from, means])[:, ~np.isnan(means)])
    entries = np.concatenate(found[::-1], axis=1)  # Of two issues within a step, the later comes first.
    steps, leads, means = entries[:, np.lexsort((entries[1], entries[0]))]
    cells = steps.astype(int), np.arange(len(steps)) - np.searchsorted(steps, steps)
    shape = count, cells[1].max(initial=0) + 1
    table, lead_steps = np.zeros(shape), np.full(shape, np.inf)
    table[cells], lead_steps[cells] = means, leads
    return table, lead_steps
