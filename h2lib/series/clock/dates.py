"""Dates and times of day, as publishers and spreadsheets write them."""

import re
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from h2lib.series.clock.zones import ABBREVIATIONS, zone_in
from h2lib.series.reading import DAY, HOUR, MINUTE
from h2lib.series.table.cells import by_shape

# English, German, French, Spanish, Italian, Dutch and Scandinavian names, by their first letters.
_MONTHS = re.split(
    ", ",
    "jan jän ene gen, feb fév fev, mar mär mrz mrt maa, apr avr abr, may mai mei mag maj, jun juin giu, jul juil lug, "
    "aug aoû aou ago, sep set, oct okt ott, nov, dec dez déc dic des",
)
_TIME = (
    r"(?P<hour>00?)(?:(?P<fold>[ab]?)(?:[:.h]|[时時시点]\s?)(?P<minute>00|0(?=[分분]))"
    r"(?:(?:[:.]|[分분]\s?)(?P<second>00|0(?=[秒초]))(?:[.,](?P<part>0)0*)?)?)?"
    r"(?P<again>[*x])?\s*(?:(?P<half>[ap])\.?\s?m\.?(?![a-z])|uhr|[h时時시点分분秒초])?"
)
_ZONE = (
    rf"\s*\(?(?P<zone>{'|'.join(ABBREVIATIONS)}|dst)?(?!/[a-z])\s*(?:(?P<sign>[-+−])(?P<zone_hour>00?):?(?P<zone_minute>00)?)?\)?"
    r"(?:\s*[(\[]?(?P<place>[a-z]{3,}(?:/[a-z_]{3,}){1,2})[)\]]?|\s*\[\w+\])?"
)
_UNTIL = r"(?P<until>(?:\s+(?:-|–|—|to|bis)\s+|\s*[–/]\s*|-(?=0000-|00\.00\.))\w(?:[^,;|\t]|, )*)?"
_WEEKDAY = r"(?:[^\W\d]{2,10}\.?,?\s+)??"
_SEPARATOR = r"[-/.\s]"
_DATES = (
    rf"(?P<year>0000)(?:{_SEPARATOR}|[年년])\s?(?P<month>00?|[^\W\d]{{3,9}})(?:{_SEPARATOR}|[月월])\s?(?P<day>00?)[.日일]?",
    r"(?P<first>00?)(?P<mark>[-/. ])\s?(?P<middle>00?)(?P=mark)\s?(?P<last>0000|00)\.?",
    rf"(?P<day>00?)(?:st|nd|rd|th|\.)?{_SEPARATOR}?(?P<month>[^\W\d]{{3,9}})\.?,?{_SEPARATOR}?(?P<year>0000|00)",
    rf"(?P<month>[^\W\d]{{3,9}})\.?{_SEPARATOR}(?P<day>00?)(?:st|nd|rd|th)?,?{_SEPARATOR}(?P<year>0000|00)",
)
_PATTERNS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        *(
            rf"'?{_WEEKDAY}{date}(?:(?:[T_:]|(?<=[日일])|,?\s+(?:(?:-|at)\s+)?|,){_TIME}{_ZONE})?{_UNTIL}"
            for date in _DATES
        ),
        rf"(?P<year>0000)(?P<month>00)(?P<day>00)(?:[T:_\s]?(?P<hour>00)(?::?(?P<minute>00)(?::?(?P<second>00))?)?{_ZONE})?",
    )
]
_TIME_OF_DAY = re.compile(
    rf"{_TIME}(?P<until>\s*(?:-|–|to|bis)\s*00?[ab]?(?:[:.]00)*\s*(?:[ap]m)?)?{_ZONE}", re.IGNORECASE
)
# The number of an hour or a shorter interval in its day. "3B" and "02*" are the hour that autumn repeats.
INTERVAL_NUMBER = r"(?i:(?:he?|hh|hr|hour|hora|stunde|s?p|period) ?)?(\d{1,4}(?:[.,]\d+)?(?:[eE][-+]0\d)?) ?[abABxX*]?"
_SERIAL, _UNIX = re.compile(r"0{5}([.,]0+)?"), re.compile(r"(0{9,10}|0{12,13}|0{15,16}|0{18,19})(\.0+)?")
_WHOLE_MONTHS = [
    re.compile(pattern)
    for pattern in (
        r"(?P<year>(19|20)\d\d)[-/ M](?P<month>\d\d?|[^\W\d]{3,9})",
        r"(?P<month>\d\d?|[^\W\d]{3,9})[-/. ]+(?P<year>(19|20)\d\d)",
        r"(?P<month>[^\W\d]{3,9})[- ](?P<year>\d\d)",
    )
]
_SERIAL_OF_1970 = 25569  # Spreadsheets count days from 30 December 1899.
_ZEROS = str.maketrans("123456789", "0" * 9)


@dataclass(frozen=True)
class Written:
    """The parts of each cell of a column of stamps. Where the order is open, `date` has them as written."""

    known: np.ndarray
    date: np.ndarray  # Three rows: year, month and day.
    order_open: np.ndarray
    seconds: np.ndarray  # After midnight.
    offset: np.ndarray  # From UTC, in seconds; NaN where the cell gives none.
    repeated: np.ndarray  # Marked as the second pass of the hour that autumn repeats.
    zone_names: set[str] = field(default_factory=set)  # Zones that cells name, other than by an offset.

    @classmethod
    def blank(cls, count: int) -> "Written":
        flags = np.zeros((3, count), dtype=bool)
        date, seconds = np.zeros((3, count), dtype=np.int16), np.zeros(count, dtype=np.int32)
        return cls(flags[0], date, flags[1], seconds, np.full(count, np.nan, dtype=np.float32), flags[2])


def is_date(cell: str) -> bool:
    """Whether a cell is a date, with or without a time.

    >>> [is_date(cell) for cell in ("Jan 1, 2018", "20230101:0011", "01.01.22 00:00 - 01.01.22 01:00", "45120933")]
    [True, True, True, False]
    """
    cell = cell.strip()
    if not 6 <= len(cell) < 90 or not _match(cell.translate(_ZEROS)):
        return False
    return not cell[:8].isdecimal() or bool(re.match(r"(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d", cell))


def is_time_of_day(cell: str) -> bool:
    """Whether a cell is a time or a span of the day, and could not be a number.

    >>> [is_time_of_day(cell) for cell in ("1:00 AM", "00 - 01", "24:00", "12.30")]
    [True, True, True, False]
    """
    match = len(cell) < 40 and re.search(r"[:hmHM]|\d\s*[-–]", cell) and _TIME_OF_DAY.fullmatch(cell.translate(_ZEROS))
    return bool(match) and not is_date(cell)


def counts_time(cell: str) -> bool:
    """Whether a number could be a spreadsheet's date from 1968 to 2064, or a Unix time."""
    shape = cell.translate(_ZEROS)
    return bool(_UNIX.fullmatch(shape) or (_SERIAL.fullmatch(shape) and 25000 < int(cell[:5]) < 60000))


def month_of(text: str) -> tuple[int, int] | None:
    """The year and the month that a text without a day names.

    >>> [month_of(text) for text in ("2023-01", "2023 Feb", "03/2023", "Apr-23", "2023-24", "12.2023")]
    [(2023, 1), (2023, 2), (2023, 3), (23, 4), None, (2023, 12)]
    """
    match = next(filter(None, (pattern.fullmatch(text) for pattern in _WHOLE_MONTHS)), None)
    month = match and (int(match["month"]) if match["month"].isdecimal() else _month(match["month"]))
    return (int(match["year"]), month) if match and month and month <= 12 else None


@lru_cache(4096)
def _match(shape: str) -> re.Match[str] | None:
    matches = (pattern.fullmatch(shape) for pattern in _PATTERNS)
    return next((match for match in matches if match and _month(match.groupdict().get("month")) != 0), None)


def _month(name: str | None) -> int | None:
    """The number of a month's name: 0 if it is no month, and None if it is not a name."""
    if not name or name.isdecimal():
        return None
    return next((number for number, names in enumerate(_MONTHS, 1) if name.lower().startswith(tuple(names.split()))), 0)


def parse_stamps(cells: np.ndarray) -> Written:
    """The parts of each date, and of its time if it has one."""
    written = Written.blank(len(cells))
    for shape, rows in by_shape(cells):
        group = cells[rows]
        if _SERIAL.fullmatch(shape) or (_UNIX.fullmatch(shape) and not is_date(group[0]) and not is_date(group[-1])):
            _store_counted(written, rows, group, is_serial=bool(_SERIAL.fullmatch(shape)))
        elif len(shape) < 90 and (match := _match(shape)):
            digits = _Digits(group, match)
            written.known[rows] = _store_time(written, rows, digits)
            _store_date(written, rows, digits)
    return written


def parse_times(cells: np.ndarray) -> Written:
    """The parts of each time of day. A span gives its start."""
    written = Written.blank(len(cells))
    for shape, rows in by_shape(cells):
        if len(shape) < 40 and (match := _TIME_OF_DAY.fullmatch(shape)):
            written.known[rows] = _store_time(written, rows, _Digits(cells[rows], match))
    return written


class _Digits:
    """Cells of one shape as a matrix of characters, from which a field of all of them is read at once."""

    def __init__(self, cells: np.ndarray, match: re.Match[str]) -> None:
        self.text = {name: (text or "").lower() for name, text in match.groupdict().items()}
        self._match = match
        blocks = ("".join(cells[start : start + 100_000]) for start in range(0, len(cells), 100_000))
        characters = b"".join(block.encode("ascii", "replace") for block in blocks)
        self._matrix = np.frombuffer(characters, dtype=np.uint8).reshape(len(cells), -1)

    def first_cell(self, name: str) -> str:
        """A field of the first cell, with its digits."""
        return self._matrix[0, slice(*self._match.span(name))].tobytes().decode() if self.text.get(name) else ""

    def __getitem__(self, name: str) -> np.ndarray:
        number = np.zeros(len(self._matrix), dtype=np.int32)
        for position in range(*self._match.span(name)) if self.text.get(name) else ():
            number = number * 10 + (self._matrix[:, position] - ord("0"))
        return number


def _store_date(written: Written, rows: np.ndarray, digits: _Digits) -> None:
    if digits.text.get("first"):
        written.order_open[rows] = True
        written.date[:, rows] = digits["first"], digits["middle"], digits["last"]
    else:
        written.date[0, rows], written.date[2, rows] = digits["year"], digits["day"]
        written.date[1, rows] = _month(digits.text["month"]) or digits["month"]


def _store_time(written: Written, rows: np.ndarray, digits: _Digits) -> np.ndarray:
    """Keep the time and its offset, and return which rows have a possible one."""
    hour, minute, second, text = digits["hour"], digits["minute"], digits["second"], digits.text
    possible = (minute < 60) & (second <= 60) & (hour <= (12 if text.get("half") else 24))
    if text.get("half"):
        hour = hour % 12 + 12 * (text["half"] == "p")
    written.seconds[rows] = hour * HOUR + minute * MINUTE + second + (digits["part"] >= 5)
    if text["sign"]:
        offset = digits["zone_hour"] * HOUR + digits["zone_minute"] * MINUTE
        # In "15.01.2024 03:00-04:00" it is the interval's end that follows, and no offset.
        spans = (offset - written.seconds[rows]) % DAY
        if text["sign"] == "+" or np.ptp(offset) == 0 or np.mean(spans <= HOUR) < 0.9:
            written.offset[rows] = offset if text["sign"] == "+" else -offset
            possible &= offset <= 14 * HOUR
    elif text["zone"] in ABBREVIATIONS:
        written.offset[rows] = ABBREVIATIONS[text["zone"]] * HOUR
    elif not text["zone"]:  # A place, or a zone after the end of a span, which at a clock change is not its start's.
        written.zone_names.update(_zones_named(text["place"] or digits.first_cell("until")))
    written.repeated[rows] = text["zone"] == "dst" or text.get("fold") == "b" or bool(text.get("again"))
    return possible


def _zones_named(text: str) -> list[str]:
    """As `parse_zone` reads them when joined: winter's and summer's abbreviations together mean the local clock."""
    names = [word for word in re.findall("[a-z]+", text.lower()) if word in ABBREVIATIONS]
    if names and not re.search(r"[a-z]\s*[-+]\s*\d\d?(:\d\d)?\W*$", text.lower()):
        return names
    return [str(zone)] if (zone := zone_in(text)) else []


def _store_counted(written: Written, rows: np.ndarray, cells: np.ndarray, is_serial: bool) -> None:
    counts = np.array([float(cell.replace(",", ".")) for cell in cells])
    if is_serial:  # A serial is often saved with too few decimals to give the second.
        seconds = np.round((counts - _SERIAL_OF_1970) * DAY / MINUTE).astype(np.int64) * MINUTE
    else:
        per_second = 1000.0 ** np.searchsorted([1e11, 1e14, 1e17], counts)  # Down to nanoseconds.
        seconds = np.round(counts / per_second).astype(np.int64)
        written.offset[rows] = 0
    day = (seconds // DAY).astype("datetime64[D]")
    month = day.astype("datetime64[M]")
    months = month.astype(np.int64)
    written.date[:, rows] = 1970 + months // 12, months % 12 + 1, (day - month).astype(np.int64) + 1
    written.seconds[rows], written.known[rows] = seconds % DAY, True


def midnights(year: np.ndarray, month: np.ndarray, day: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The start of each date, and whether there is such a date."""
    year = year.astype(np.int64)
    year = np.where(year < 100, year + np.where(year < 70, 2000, 1900), year)
    first = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    date = first.astype("datetime64[D]") + (day.astype(np.int64) - 1)
    exists = (year >= 1900) & (year <= 2250) & (month >= 1) & (month <= 12) & (date.astype("datetime64[M]") == first)
    return date.astype(np.int64) * DAY, exists
