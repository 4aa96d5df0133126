"""Which columns of a table tell the time."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import UTC

import numpy as np

from h2lib.series.clock.dates import INTERVAL_NUMBER, counts_time, is_date, is_time_of_day, month_of, parse_stamps
from h2lib.series.clock.titles import ABOUT_THE_FILE
from h2lib.series.clock.zones import ABBREVIATIONS, parse_zone, zone_in
from h2lib.series.table.cells import is_number, is_time_name, plain, words
from h2lib.series.table.layout import INTERVALS_A_DAY, Layout

# Columns that each hold one part of the time, by the words of their names.
_PARTS = {
    "year": r"year|yyyy|yr|jahr|año|année|年",
    "month": r"month|mo|mm|mon|monat|mes|mois|月",
    "day": r"day|dy|dd|tag|día|dia|jour|日",
    "day_of_year": r"doy|day of year",
    "hour": r"((delivery|opr|operating) )?(hours?|hr|hh|he|h|stunde|heure|hora|ora|uur|hhmm|time|uhrzeit|zeit"
    r"|godzina|hodina|óra|時|时|時刻)( (ending|end|beginning|of day|utc|cet|local|est|lst))*|hourending",
    "minute": r"minutes?|min|mi|分",
    "period": r"((settlement|trading|delivery) ?)?(period[eo]?|interval|quarter( hour)?|half hour|slot|sp)( id| no)?"
    r"|時刻コード|コマ",
    "flag": r"repeated hour flag|dst ?flag",
}
_END = re.compile(r"\b(end|ending|ende|to|bis|until|till|fin|he)\b|end(time|date)|hourending")
_START = re.compile(r"\b(start\w*|begin\w*|from|von|hb)\b")
_TIME_IN_NAME = re.compile(
    r"(?i)\d\d?:\d\d(:00)?( ?[ap]m\b)?|\d\d? ?[ap]m\b|(?<!\d)\d\d?[h._][0-5][05](?!\d)|^\d\d? ?[-–] ?\d\d?\b"
)
_NUMBER_IN_NAME = re.compile(r"(?i)(?:h(\d\d?)q)?(\d{1,4})(?:(?:[abx]|st|nd|rd|th)\b|\*)?")
# All that stands around the number of an interval, as opposed to that of a turbine or a meter.
_ONLY_TIME = re.compile(r"(\b(he?|hh|hr|hour|stunde|hora|s?p|period|q|int|interval|t|ending|[kmg]?wh?|kg|value)\b| )*")


@dataclass(frozen=True)
class TimeColumns:
    """The position of each column that gives part of the time: "stamp", "time", "zone" or a key of `_PARTS`."""

    roles: dict[str, int]
    others: set[int] = field(default_factory=set)  # Columns of time that are not needed, and are not values either.
    intervals: dict[int, str] = field(default_factory=dict)  # Where a row is a day: each column's time or number.
    ends: bool | None = None  # Whether stamps end their intervals, if the header says.
    runs: dict[str, tuple[int, ...]] = field(default_factory=dict)  # Those columns, by the name of their series.

    @property
    def positions(self) -> set[int]:
        return {*self.roles.values(), *self.others, *self.intervals}

    @property
    def dated(self) -> bool:
        return not self.roles.keys().isdisjoint(("stamp", "year", "month"))


def find_time_columns(layout: Layout, column: str | None = None) -> TimeColumns:
    """`column` is the one that is asked for."""
    names = [words(name) for name in layout.header]
    stamps = [position for position in range(len(names)) if _mostly(is_date, layout, position)]
    times = [position for position in range(len(names)) if _mostly(is_time_of_day, layout, position)]
    parts = {
        role: position
        for position, name in reversed(list(enumerate(names)))
        for role, pattern in _PARTS.items()
        if re.fullmatch(pattern, name) and position not in stamps + times and _can_be(role, layout.cells(position))
    }
    has_parts = "year" in parts and ("day_of_year" in parts or {"month", "day"} <= parts.keys())
    # Without a year, as in a typical one. "Day" alone may be anything, so the hour must be there too.
    has_parts |= not stamps and {"month", "day", "hour"} <= parts.keys()
    if not stamps and not has_parts:
        stamps = _counted_stamps(layout)
    roles: dict[str, int] = {}
    if stamps:
        roles["stamp"] = min(stamps, key=lambda position: _rank(layout, position, bool(times or parts)))
    elif has_parts:
        roles = {role: parts[role] for role in ("year", "month", "day", "day_of_year") if role in parts}
    elif months := _whole_months(layout, names, parts.get("year")):
        return TimeColumns(months, set(parts.values()))
    others = {*stamps, *times, *parts.values()}
    whole_days = not stamps or not _has_times(layout.cells(roles["stamp"]))
    if roles and whole_days:
        roles |= _within_the_day(layout, times, parts, set(roles.values()))
    if "flag" in parts:
        roles["flag"] = parts["flag"]
    zone = next((at for at in range(len(names)) if _names_zones(layout, at)), None)
    if zone is not None and roles:
        others.add(zone)
        if not any(zone_in(layout.header[at]) is UTC for at in roles.values()):
            roles["zone"] = zone
    within = [roles[role] for role in ("time", "hour", "period") if role in roles]
    runs = _runs(layout, others, column) if whole_days and not within else {}
    intervals = {position: label for run in runs.values() for position, label in run.items()}
    named = [at for at in within[:1] or ([roles["stamp"]] if stamps else []) if not _is_span(layout.cells(at)[0])]
    ends = next((said is _END for at in named for said in (_END, _START) if said.search(names[at])), None)
    return TimeColumns(roles, others - intervals.keys(), intervals, ends, {name: (*run,) for name, run in runs.items()})


def _mostly(test: Callable[[str], bool], layout: Layout, position: int) -> bool:
    cells = layout.cells(position)[:30]
    return 2 * sum(map(test, cells)) > len(cells)


def _names_zones(layout: Layout, position: int) -> bool:
    """Whether a column gives each row's time zone. Without a name that says so, WEST is a region."""
    cells = set(layout.cells(position)[:30])
    if re.search(r"time ?zone|\btz\b|(utc|gmt) offset|zeitzone", words(layout.header[position])):
        return bool(cells) and all(map(parse_zone, cells))
    return bool(cells) and all(cell.lower() in ABBREVIATIONS and cell.lower() not in ("west", "z") for cell in cells)


def _can_be(role: str, cells: list[str]) -> bool:
    numbers = [match[1] for cell in cells if (match := re.fullmatch(INTERVAL_NUMBER, cell))]
    fraction = r"|[01][.,]\d+|\d\d[.,]\d\d" * (role == "hour")
    fitting = sum(bool(re.fullmatch(rf"\d+([.,]0+|.*[eE]\+0\d)?{fraction}", number)) for number in numbers)
    return role == "flag" or 2 * fitting > len(cells)


def _counted_stamps(layout: Layout) -> list[int]:
    """Columns of spreadsheet dates or Unix times: named as a time, or first and in order."""

    def is_stamps(position: int) -> bool:
        if not _mostly(counts_time, layout, position):
            return False
        cells = [cell for cell in layout.cells(position) if counts_time(cell)]
        in_order = position == 0 and len(layout.header) > 1 and cells in (sorted(cells), sorted(cells, reverse=True))
        return in_order or is_time_name(layout.header[position])

    return list(filter(is_stamps, range(len(layout.header))))


def _whole_months(layout: Layout, names: list[str], year: int | None) -> dict[str, int]:
    """The columns of a table with a row for each month: one that names it in full, or a year's and a month's."""
    choices = [{"month": position} for position in range(len(names[:3]))]
    if year is not None:
        choices += [{"year": year, "month": at} for at, name in enumerate(names) if re.fullmatch(_PARTS["month"], name)]
    for roles in choices:
        found = [month_of(" ".join(row[at] for at in roles.values())) for row in layout.sample[:30]]
        if 2 * len(months := list(filter(None, found))) > len(found) and len(set(months)) == len(months) > 1:
            return roles
    return {}


def _has_times(cells: list[str]) -> bool:
    """Whether stamps have times of day. A spreadsheet gives a plain date the time 00:00."""
    return bool(parse_stamps(np.array(cells, dtype=object)).seconds.any())


def _is_span(cell: str) -> bool:
    return bool(re.search(r"\s[-–]\s|:\d\d[-–]\d\d?:\d\d$", cell)) and not re.search(r"T", cell)


def _rank(layout: Layout, position: int, has_hours: bool) -> tuple[bool, ...]:
    """Which column of stamps to use, least first: with times, at the start, and free of clock changes."""
    name, cells = words(layout.header[position]), layout.cells(position)
    zone = zone_in(layout.header[position])
    fixed = (zone is not None and zone.utcoffset(None) is not None) or bool(re.search(r":\d\d(Z|[-+]\d\d)", cells[0]))
    sparse = 2 * len(cells) < len(layout.sample)
    dates_only = not _has_times(cells) or (has_hours and len(set(cells)) == 1)
    return bool(re.search(ABOUT_THE_FILE, name)), sparse, dates_only, bool(_END.search(name)), not fixed


def _within_the_day(layout: Layout, times: list[int], parts: dict[str, int], taken: set[int]) -> dict[str, int]:
    """The columns that add the time of day to a date."""
    if times:
        return {"time": min(times, key=lambda position: bool(_END.search(words(layout.header[position]))))}
    roles: dict[str, int] = {
        role: parts[role] for role in ("hour", "minute", "period") if role in parts and parts[role] not in taken
    }
    if "hour" in roles or "period" in roles:
        return roles
    # An unnamed or unknown column that counts through each day.
    following = max(taken) + 1
    counts = following < len(layout.header) and _counts_up(layout.cells(following)[:20])
    return {"period": following} if counts and len(set(layout.cells(max(taken))[:20])) < 3 else {}


def _counts_up(labels: list[str]) -> bool:
    """Whether labels number intervals from 0 or 1, give or take a clock change."""
    matches = [re.fullmatch(INTERVAL_NUMBER, label) for label in labels]
    numbers = [int(match[1]) for match in matches if match and match[1].isdecimal()]
    return len(numbers) == len(labels) >= 20 and numbers[0] < 2 and np.sum(np.diff(numbers) != 1) <= 2


def _runs(layout: Layout, times: set[int], column: str | None) -> dict[str, dict[int, str]]:
    """Of a table with a row for each day: each series' columns, with the time of day or the number of each.

    They are those whose names are alike but for a time, or for a number that counts through a day.
    """
    free = [at for at in range(len(layout.header)) if at not in times]
    if len(free) < INTERVALS_A_DAY:
        return {}
    if not any(layout.header):
        numeric = [at for at in free if _mostly(is_number, layout, at)]
        is_a_day = len(numeric) in (24, 25, 48, 50, 96, 100, 144, 288)
        return {"": {position: str(number) for number, position in enumerate(numeric, 1)}} if is_a_day else {}
    alike: dict[str, dict[int, str]] = {}
    for at in free:
        name = layout.header[at]
        if time := _TIME_IN_NAME.search(name):
            alike.setdefault(re.sub(r"\d", "", _TIME_IN_NAME.sub("", name)), {})[at] = re.sub("[._]", ":", time[0])
        for number in () if time else _NUMBER_IN_NAME.finditer(name):
            label = str(4 * int(number[1]) - 4 + int(number[2])) if number[1] else number[2]
            alike.setdefault(f"{name[: number.start()]} {name[number.end() :]}", {})[at] = label
    runs = {}
    for rest, run in alike.items():
        labels, name = list(run.values()), " ".join(re.sub(r"[\[(]\W*[\])]|_", " ", rest).split()).strip("-–: ")
        if len(run) < INTERVALS_A_DAY or not _mostly(is_number, layout, min(run)):
            continue
        if all(map(str.isdecimal, labels)) and 2300 <= max(map(int, labels)) <= 2400:  # As in 0030, 0100.
            run = {at: f"{int(label) // 100}:{int(label) % 100:02}" for at, label in run.items()}
        elif all(map(str.isdecimal, labels)):
            run = dict(sorted(run.items(), key=lambda item: int(item[1])))  # A pivot table puts 10 before 2.
            labels = list(run.values())
            is_asked = plain(column or "") in {plain(layout.header[at]) for at in run} and not only_numbers_time(name)
            if is_asked or not (
                _counts_up(labels) and any(abs(len(run) - n) <= n / 24 for n in (24, 48, 96, 144, 288))
            ):
                continue
        runs[name] = run
    return runs


def only_numbers_time(run: str) -> bool:
    """Whether the columns of a run can be nothing but intervals."""
    return bool(_ONLY_TIME.fullmatch(re.sub(r"\W", " ", plain(run))))
