"""The clock time of each value, put together from the columns that tell it."""

import re
from dataclasses import dataclass, fields, replace
from datetime import timedelta
from typing import Any

import numpy as np
import pandas as pd

from h2lib.series.clock.date_order import resolve_dates
from h2lib.series.clock.dates import INTERVAL_NUMBER, Written, midnights, month_of, parse_stamps, parse_times
from h2lib.series.clock.time_columns import TimeColumns
from h2lib.series.clock.zones import ABBREVIATIONS, parse_zone
from h2lib.series.reading import DAY, HOUR, MEAN_YEAR, MINUTE, index_of
from h2lib.series.request import Request, quoted
from h2lib.series.table.cells import words
from h2lib.series.table.columns import Cells
from h2lib.series.table.layout import Layout

_TYPICAL_YEAR = 2019  # For a table without years. Any common year would do.
_PERIOD_MINUTES = np.array([60, 30, 15, 10, 5])


@dataclass(frozen=True)
class Stamps:
    """Times on the file's own clock, as seconds since 1970."""

    clock: np.ndarray
    known: np.ndarray
    offset: np.ndarray  # From UTC; NaN where the stamp does not give it.
    repeated: np.ndarray  # Marked as the second pass of the hour that autumn repeats.
    lines: np.ndarray
    midnight: np.ndarray | None = None  # Where intervals are numbered: the start of the day that they count from.
    ends: bool = False
    zone_names: frozenset[str] = frozenset()  # Zones that the rows name, other than by an offset.
    typical: bool = False  # The rows are of a typical year, and have none of their own.

    def rows(self, keep: np.ndarray | slice) -> "Stamps":
        parts = {part.name: getattr(self, part.name) for part in fields(self)}
        kept: dict[str, Any] = {name: part[keep] for name, part in parts.items() if isinstance(part, np.ndarray)}
        return replace(self, **kept)


def read_stamps(cells: Cells, time: TimeColumns, layout: Layout, request: Request) -> Stamps:
    """The stamp of each row; where a row is a day, of each of its cells in turn."""
    roles = time.roles
    stamps = _dates(cells, time, layout, request) if time.dated else _counted_rows(cells, time, layout, request)
    if time.dated and request.options.first_stamp:
        request.unused("first_stamp", "the rows have dates")
    if "zone" in roles:
        stamps = _with_zones(stamps, cells[roles["zone"]])
    if time.intervals:
        labels = np.tile(np.array(list(time.intervals.values()), dtype=object), len(cells.lines))
        stamps = stamps.rows(np.repeat(np.arange(len(cells.lines)), len(time.intervals)))
        numbered = all(label.isdecimal() for label in time.intervals.values())
        return _with_periods(stamps, _numbers(labels), None) if numbered else _with_times(stamps, parse_times(labels))
    if "flag" in roles:
        stamps = replace(stamps, repeated=np.isin(cells[roles["flag"]], ["Y", "y", "True", "true", "TRUE", "1"]))
    if "hour" in roles:
        return _with_hours(stamps, cells, time, layout, request)
    if "period" in roles:
        settlement = re.match("settlement|trading", words(layout.header[roles["period"]]))
        step = 30 * MINUTE if settlement and layout.format.timezone else None
        return _with_periods(stamps, _numbers(cells[roles["period"]]), step)
    if "time" in roles and "25:00" in cells[roles["time"]]:  # These count the hours of the day, and are no clock's.
        return _with_periods(
            stamps, _numbers(np.array([cell.removesuffix(":00") for cell in cells[roles["time"]]])), HOUR
        )
    if "time" in roles:
        stamps = _with_times(stamps, parse_times(cells[roles["time"]]))
    return replace(stamps, ends=stamps.ends or time.ends or layout.format.stamps_end)


def in_order(stamps: Stamps, values: np.ndarray, request: Request) -> tuple[Stamps, np.ndarray]:
    """The rows oldest first, since their order tells the two autumn hours apart, and a typical year as one year."""
    steps = np.diff(stamps.clock)
    if np.sign(steps).sum() < 0:
        return stamps.rows(slice(None, None, -1)), values[::-1]
    if not len(steps) or not 0 < steps[0] <= DAY or len(values) * steps[0] > 366 * DAY:
        return stamps, values
    # Where a typical year goes on to its next month, the time jumps by whole years, give or take a leap day.
    jumps = steps[steps != steps[0]] - steps[0]
    years = np.round(jumps / MEAN_YEAR)
    is_whole = (jumps % DAY == 0) & (np.abs(jumps - years * MEAN_YEAR) < 2 * DAY)
    if len(jumps) > 12 or not is_whole.all() or not years.any():
        return stamps, values
    if np.count_nonzero(years) < 2 and len(values) * steps[0] < 365 * DAY:
        return stamps, values
    first = pd.Timestamp(int(stamps.clock[0]), unit="s")
    is_leap = len(values) * steps[0] > 365 * DAY
    first += pd.DateOffset(years=-first.year % 4 if is_leap else int(first.is_leap_year))
    request.note(f"its months come from different years, as in a typical year. All are read as {first.year}.")
    clock = int(first.timestamp()) + steps[0] * np.arange(len(values))
    return replace(stamps, clock=clock, midnight=None, typical=True), values


def from_month_ends(stamps: Stamps, request: Request) -> Stamps:
    """Values that are dated at the last day of each month are for the month that it ends, as pandas labels them."""
    if len(stamps.clock) < 3 or (stamps.clock % DAY).any() or not index_of(stamps.clock).is_month_end.all():
        return stamps
    request.note("each date is the last of its month, and its value is read as that month's.")
    firsts = stamps.clock.astype("datetime64[s]").astype("datetime64[M]").astype("datetime64[s]").astype(np.int64)
    return replace(stamps, clock=firsts, ends=False)


def _dates(cells: Cells, time: TimeColumns, layout: Layout, request: Request) -> Stamps:
    if "stamp" in time.roles:
        texts = cells[time.roles["stamp"]]
        if time.roles.keys() & {"time", "hour", "period"}:  # A date may be written only on the first row of its day.
            texts = texts[np.maximum.accumulate(np.where(texts != "", np.arange(len(texts)), 0))]
        written = parse_stamps(texts)
        midnight, known = resolve_dates(written, texts, cells.lines, layout.format.date_order, request)
        stamps = Stamps(midnight, known, written.offset, written.repeated, cells.lines)
        return _with_times(stamps, written)
    parts = {role: np.nan_to_num(_numbers(cells[at]), nan=-1).astype(np.int64) for role, at in time.roles.items()}
    ones = np.ones(len(cells.lines), dtype=np.int64)
    if not parts.keys() & {"day", "day_of_year"}:
        named = zip(*(cells[position] for position in time.roles.values()), strict=True)
        year, month = np.array([month_of(" ".join(texts)) or (-1, -1) for texts in named]).T
        parts = {"year": year, "month": month, "day": ones}
    if is_typical := "year" not in parts:
        parts["year"] = ones * (_TYPICAL_YEAR + ((parts["month"] == 2) & (parts["day"] == 29)).any())
        request.note(f"its dates have no year, as in a typical year. They are read as {parts['year'][0]}.")
    if "month" in parts:
        midnight, known = midnights(parts["year"], parts["month"], parts["day"])
    else:
        midnight, known = midnights(parts["year"], ones, ones)
        midnight += (parts["day_of_year"] - 1) * DAY
        known &= (parts["day_of_year"] >= 1) & (parts["day_of_year"] <= 366)
    blank = Written.blank(len(known))
    return Stamps(midnight, known & (parts["year"] >= 0), blank.offset, blank.repeated, cells.lines, typical=is_typical)


def _counted_rows(cells: Cells, time: TimeColumns, layout: Layout, request: Request) -> Stamps:
    """Stamps for a table that has none: each row follows the one before by a step, or by a day."""
    count, first = len(cells.lines), _first_stamp(cells, layout, request)
    minutes = request.options.interval_minutes
    if time.intervals:
        step = DAY
    elif minutes:
        step = round(minutes * MINUTE)
    elif fits := [days * DAY // count for days in (365, 366) if days * DAY / count in _PERIOD_MINUTES * MINUTE]:
        step = fits[0]
    elif count in (365, 366):
        step = DAY
    else:
        remedy = request.remedy("interval_minutes", 60)
        raise request.error(f"its {count:,} rows are not a year, so their step is not known. For hours, {remedy}.")
    clock = first.clock[0] + step * np.arange(count)
    start = pd.Timestamp(int(first.clock[0]), unit="s")
    if count * step == 365 * DAY and start.is_leap_year and start.day_of_year == 1:  # The leap day is left out.
        clock[clock >= clock[0] + 59 * DAY] += DAY
    return replace(first.rows(np.zeros(count, dtype=int)), clock=clock, lines=cells.lines)


def _first_stamp(cells: Cells, layout: Layout, request: Request) -> Stamps:
    text = request.options.first_stamp
    if text is None and re.fullmatch(r"(19|20)\d\d", year := layout.fact("year") or ""):
        text = f"{year}-01-01"
    remedy = request.remedy("first_stamp", "2024-01-01T00:00")
    if text is None:
        row = quoted(", ".join(layout.sample[0][:6]))
        raise request.error(
            f"no column of dates was found in {row}. Write them as 2024-01-31 13:00; or if the rows are equally "
            f"spaced, give the time of the first: for example, {remedy}.",
            layout.first_line,
        )
    written = parse_stamps(np.array([text.strip()], dtype=object))
    midnight, exists = midnights(*written.date)
    if written.order_open[0] or not (exists[0] and written.known[0]):
        raise request.error(
            f"the first stamp, {quoted(text)}, is not a date with its year first. For example, {remedy}."
        )
    return Stamps(midnight + written.seconds, exists, written.offset, written.repeated, cells.lines[:1])


def _numbers(cells: np.ndarray) -> np.ndarray:
    """Parts of a time as numbers, NaN where a cell is not one. "3B" is the second hour 3 of an autumn day."""
    codes, distinct = pd.factorize(cells)
    matches = (re.fullmatch(INTERVAL_NUMBER, cell) for cell in distinct)
    return np.array([float(match[1].replace(",", ".")) if match else np.nan for match in matches])[codes]


def _with_times(stamps: Stamps, times: Written) -> Stamps:
    """Add times of day to dates. Days that run to 24:00 and have no 00:00 are stamped at each interval's end."""
    known = stamps.known & times.known
    seconds = times.seconds.astype(np.int64)
    # Some files write that 24:00 as a 00:00 that comes last in its day.
    late = np.append(False, (seconds[1:] == 0) & (seconds[:-1] >= 23 * HOUR) & (np.diff(stamps.clock) == 0))
    if 2 * late.sum() > (seconds[known] == 0).sum() and np.median(np.diff(seconds)) >= 0:
        seconds[late] = DAY
    ends = bool((seconds[known] == DAY).any() and not (seconds[known] == 0).any())
    offset = np.where(np.isnan(times.offset), stamps.offset, times.offset)
    repeated, names = stamps.repeated | times.repeated, stamps.zone_names | times.zone_names
    return replace(
        stamps, clock=stamps.clock + seconds, known=known, offset=offset, repeated=repeated, ends=ends, zone_names=names
    )


def _with_zones(stamps: Stamps, cells: np.ndarray) -> Stamps:
    """Add a column of time zones. One name throughout is the column's own; abbreviations that alternate are offsets."""
    codes, labels = pd.factorize(cells)
    zones = {label: zone for label in labels[:50] if (zone := parse_zone(label))}
    if len(zones) == 1:
        return replace(stamps, zone_names=frozenset(zones))
    hours = {
        label: offset / timedelta(hours=1)
        for label, zone in zones.items()
        if (offset := zone.utcoffset(None)) is not None
    }
    offsets = np.array([ABBREVIATIONS.get(label.lower(), hours.get(label, np.nan)) for label in labels]) * HOUR
    offsets = np.where(np.isnan(stamps.offset), offsets[codes], stamps.offset)
    return replace(stamps, offset=offsets, zone_names=frozenset(zones))


def _with_hours(stamps: Stamps, cells: Cells, time: TimeColumns, layout: Layout, request: Request) -> Stamps:
    """Add a column of hours: from 0, from 1, as 1330, as 13.30, or as a spreadsheet's fraction of a day."""
    roles, hours = time.roles, _numbers(cells[time.roles["hour"]])
    minutes = _numbers(cells[roles["minute"]]) if "minute" in roles else np.zeros(len(hours))
    seen = hours[stamps.known & ~np.isnan(hours)]
    least, most, fractions = seen.min(initial=99), seen.max(initial=0), np.round(seen % 1, 2)
    if most >= 100:
        hours, minutes = hours // 100, hours % 100
    elif most <= 1 and fractions.any():
        hours = hours * 24
    elif fractions.any() and np.isin(fractions, np.arange(12) * 5 / 100).all() and (fractions % 0.25).any():
        hours, minutes = hours // 1, hours % 1 * 100
    elif least >= 1 and most == 24 and (minutes == 60).any() and (minutes % 60).any():  # Hour 1, minute 15 is 00:15.
        hours = hours - 1
    elif least >= 1 and (most >= 24 or time.ends) and not (minutes % 60).any() and request.options.stamps != "start":
        if not time.ends and not layout.format.signature and not request.options.stamps:
            request.note(
                "read hour 1 as 00:00 to 01:00.", advice=f"If it starts at 01:00, {request.advice('stamps', 'start')}."
            )
        return _with_quarters(_with_periods(stamps, hours, HOUR), cells, roles)
    seconds = np.round(hours * 60 + minutes) * MINUTE
    times = replace(Written.blank(len(hours)), known=(seconds <= DAY) & (minutes <= 60), seconds=np.nan_to_num(seconds))
    stamps = _with_times(stamps, times)
    return _with_quarters(replace(stamps, ends=stamps.ends or bool(time.ends)), cells, roles)


def _with_quarters(stamps: Stamps, cells: Cells, roles: dict[str, int]) -> Stamps:
    """Add a column that numbers the intervals within each hour."""
    if "period" not in roles or "minute" in roles:
        return stamps
    numbers = _numbers(cells[roles["period"]])
    known = stamps.known & (numbers >= 1)
    most = numbers[known].max(initial=1)
    if most not in (2, 3, 4, 6, 12):
        return stamps
    seconds = np.where(known, numbers - 1, 0).astype(np.int64) * int(HOUR / most)
    return replace(stamps, clock=stamps.clock + seconds, known=known)


def _with_periods(stamps: Stamps, numbers: np.ndarray, step: int | None) -> Stamps:
    """Add the number of each interval in its day. Without a `step`, the count of a day's intervals gives it."""
    before = np.roll(numbers, 1)  # Some call the repeated hour 25, and put it in its place.
    numbers = np.where((numbers == 25) & (before <= 3) & (np.roll(numbers, -1) == before + 1), before, numbers)
    known = stamps.known & ~np.isnan(numbers)
    passed = np.where(known, numbers - min(numbers[known].min(initial=1), 1), 0).astype(np.int64)
    steps: np.ndarray | int = step or HOUR
    if step is None and known.any():
        # A market may move to a finer step part-way, never back; a day that is cut short takes the step before it.
        most = pd.Series(passed + 1).groupby(np.where(known, stamps.clock, stamps.clock[known][0])).max().cummax()
        fitting = np.searchsorted(25 * 60 // _PERIOD_MINUTES, most.reindex(stamps.clock).fillna(1).to_numpy())
        steps = _PERIOD_MINUTES[np.minimum(fitting, len(_PERIOD_MINUTES) - 1)] * MINUTE
    seconds = passed * steps
    return replace(stamps, clock=stamps.clock + seconds, known=known & (seconds < 25 * HOUR), midnight=stamps.clock)
