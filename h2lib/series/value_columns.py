"""The columns that hold values: their names and units, and which one is meant."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from h2lib.base.errors import InputError
from h2lib.base.notices import verbatim
from h2lib.series.clock.time_columns import TimeColumns, only_numbers_time
from h2lib.series.meanings import CLEAR, fitness, height_in, topic_of
from h2lib.series.request import Request, listed, quoted
from h2lib.series.table.cells import is_number, plain, words
from h2lib.series.table.columns import Table
from h2lib.series.table.layout import Layout
from h2lib.series.units import EXAMPLES, Unit, parse_unit, unit_in

UNIT_OVERRIDDEN = "unit overridden"  # A kind of notice.
_NOT_A_SERIES = re.compile(
    r"unnamed \d+|index( level \d)?|(\w+ )*(pt)?id|no|nr|row|record|stn|number|lat(itude)?|lon(gitude)?"
    r"|utc offset seconds|mp[ar]n|ean|nmi"
)
_EASTWARD = re.compile(r"(?i)(?<![a-z])u(?![a-z])|eastward")


def _first_known(first: np.ndarray, other: np.ndarray) -> np.ndarray:
    return np.where(np.isnan(first), other, first)


@dataclass(frozen=True)
class Column:
    """A series in a table. It has several positions where a row is a day, or where the series changes column."""

    name: str
    positions: tuple[int, ...]
    unit: Unit | None = None
    combine: Callable[[np.ndarray, np.ndarray], np.ndarray] = _first_known  # The values at two positions.


def named_columns(layout: Layout) -> list[Column]:
    """Every column, each with a name of its own."""
    names = [name or f"column {position + 1}" for position, name in enumerate(layout.header)]
    repeats = Counter(map(plain, names))
    for position, name in enumerate(names):
        if repeats[plain(name)] > 1:
            names[position] = " ".join([name, *(note for note in layout.notes_on(position) if not parse_unit(note))])
    repeats = Counter(map(plain, names))
    return [
        Column(name if repeats[plain(name)] == 1 else f"{name} (column {at + 1})", (at,), _unit(layout, at))
        for at, name in enumerate(names)
    ]


def value_columns(table: Table, time: TimeColumns) -> list[Column]:
    """The columns that hold numbers other than times and labels."""
    layout = table.layout
    if time.intervals:
        said = [layout.title_text, *layout.notes_on(min(time.intervals)), layout.format.units.get("", "")]
        unit = next(filter(None, map(unit_in, said)), None)
        return [
            Column(name if len(time.runs) > 1 else "value", positions, unit_in(name) or unit)
            for name, positions in time.runs.items()
        ]
    columns = [column for column in named_columns(layout) if column.positions[0] not in time.positions]
    empty = [column.positions[0] for column in columns if not layout.cells(column.positions[0])]
    later = table.with_numbers([position for position in empty if layout.header[position]])
    found = [column for column in columns if column.positions[0] in later or _holds_values(layout, column)]
    found = found or [column for column in columns if any(map(is_number, layout.cells(column.positions[0])))]
    components = {position for speed in _speeds(found) for position in speed.positions}
    return [*_joined(layout, found), *(column for column in found if column.positions[0] not in components)]


def choose_column(table: Table, time: TimeColumns) -> Column:
    """The column that the options name, or else the only one that can be meant, in the unit that they give."""
    request, name = table.request, table.request.options.column
    if len(time.runs) == 1 and name not in (None, "value", *time.runs):
        request.unused("column", "the table has one series, with a row for each day")
    doubtful = [positions[0] for run, positions in time.runs.items() if not only_numbers_time(run)]
    if name is None and doubtful and time.intervals[doubtful[0]].isdecimal():
        first = table.layout.header[doubtful[0]]
        advice = f"If each is a series of its own, name one: for example, {request.advice('column', first)}."
        request.note(f"the numbered columns from '{first}' on are read as the intervals of a day.", advice=advice)
    if name is None or len(time.runs) == 1:
        column = _unasked(value_columns(table, time), table.layout, request)
    else:
        every = value_columns(table, time) if time.runs else named_columns(table.layout)
        found = find_column(name, [*every, *_joined(table.layout, every)], request)
        if found is None or found.positions[0] in time.roles.values():
            cause = f"there is no column of values called {quoted(name)}."
            raise _question(cause, value_columns(table, time), request)
        column = found
        for speed in _speeds(every) if topic_of(request.caller.section) == "wind" else ():
            if column != speed and column.positions[0] in speed.positions:
                raise _question(f"'{column.name}' is only one component of the wind.", _speeds(every), request)
    return column if request.options.unit is None else _in_unit(column, request.options.unit, request)


def _in_unit(column: Column, text: str, request: Request) -> Column:
    unit = parse_unit(text) or unit_in(text)
    if unit is None:
        remedy = request.remedy("unit", "kW")
        raise request.error(f"the unit {quoted(text)} is not known. Use {EXAMPLES}: for example, {remedy}.")
    header = column.unit
    if header and header.dimension != "money" and (header.dimension, header.factor) != (unit.dimension, unit.factor):
        request.warn(
            f"'{column.name}' is marked as {header.label}, but it is read as {unit.label}, as asked.",
            kind=UNIT_OVERRIDDEN,
        )
    return replace(column, unit=unit)


def find_column(name: str, columns: list[Column], request: Request, option: str = "column") -> Column | None:
    """The column with a name, whatever its case and spacing; else with that number; else whose name holds it."""
    tests = (
        lambda column: column.name == name,
        lambda column: _squeezed(column.name) == _squeezed(name),
        lambda column: _squeezed(re.split(r"[(\[]", column.name)[0]) == _squeezed(name),
        lambda column: name.strip() == str(column.positions[0] + 1) and len(column.positions) == 1,
        lambda column: f" {words(name)} " in f" {words(column.name)} ",
        lambda column: not name.isascii() and _squeezed(name) in _squeezed(column.name),  # Some scripts have no spaces.
    )
    for test in tests if name.strip() else ():
        matches = list(filter(test, columns))
        if len(matches) > 1 and option == "column":
            matches = [match for match in matches if _fitness(match, request) >= 0] or matches
        if len(matches) > 1 and option == "column":
            raise _question(f"{quoted(name)} fits several columns.", matches, request)
        if matches:
            return matches[0] if len(matches) == 1 else None
    return None


def _squeezed(name: str) -> str:
    return re.sub(r"[\s_]", "", plain(name))


def _holds_values(layout: Layout, column: Column) -> bool:
    position = column.positions[0]
    cells = layout.cells(position)
    if not layout.header[position] and any(layout.header):  # Row numbers, or notes beside the table.
        counting = all(cell.isdecimal() for cell in cells) and position == 0
        if counting or layout.format.header or 2 * len(cells) < len(layout.sample):
            return False
    return 2 * sum(map(is_number, cells)) > len(cells) and not _NOT_A_SERIES.fullmatch(words(column.name))


def _speeds(columns: list[Column]) -> list[Column]:
    """A wind speed for each pair of eastward and northward components, such as u100 and v100."""
    named, speeds = {plain(column.name): column for column in columns}, []
    for name, east in named.items():
        north = named.get(_EASTWARD.sub(lambda word: "v" if word[0] == "u" else "northward", name), east)
        height_m = height_in(north.name)
        if north is not east and (east.unit.dimension == "speed" if east.unit else height_m or "wind" in name):
            title = f"wind speed {height_m:g} m" if height_m else f"wind speed from {east.name}"
            speeds.append(Column(title, (*east.positions, *north.positions), east.unit, np.hypot))
    return speeds


def _joined(layout: Layout, columns: list[Column]) -> list[Column]:
    joined = _speeds(columns)
    for name, patterns in layout.format.joined.items():
        parts = [column for pattern in patterns for column in columns if re.search(pattern, plain(column.name))]
        if parts:
            joined.append(Column(name, tuple(part.positions[0] for part in parts), parts[0].unit))
    for name, patterns in layout.format.summed.items():
        parts = [column for pattern in patterns for column in columns if re.search(pattern, plain(column.name))]
        if len(parts) == len(patterns):
            joined.append(Column(name, tuple(part.positions[0] for part in parts), parts[0].unit, np.add))
    return joined


def _unit(layout: Layout, position: int) -> Unit | None:
    """A column's unit from its header, the rows under it, the titles or the publisher's custom, in that order."""
    name = layout.header[position]
    texts = [*layout.notes_on(position), layout.fact(f"{re.escape(plain(name))} units") or ""]
    if name:
        texts += re.findall(rf"(?im)(?<!\w){re.escape(name)}(?: in | *[:=] *)([^,;\n]+)", layout.title_text)
        # A legend: the name, a description, and the unit in brackets.
        texts += re.findall(
            rf"(?im)^\W*(?:\d+\. )?{re.escape(name)}(?::|\s|,|\. ).*(\([^()]+\))\W*$", layout.title_text
        )
    texts += [unit for pattern, unit in layout.format.units.items() if re.search(pattern, plain(name))]
    units = [unit_in(name), *(parse_unit(text) or unit_in(text) for text in texts if text)]
    found = [unit for unit in units if unit]
    if found:
        return next((unit for unit in found if unit.currency and unit.dimension == "price"), found[0])
    # A title speaks for every column only where it says so, or gives a price: "Turbine 3 MW" does not.
    said = re.findall(r"(?im)(?:\bin|\bunits?\W|\beinheit\W)\W*?([^\s,;:]+)\s*$", layout.title_text)
    titled = {*filter(None, map(parse_unit, said))}
    titled |= {unit for unit in map(unit_in, layout.title_text.splitlines()) if unit and unit.dimension == "price"}
    return titled.pop() if len(titled) == 1 else None


def ranked(columns: list[Column], request: Request) -> list[Column]:
    """The columns that best suit the caller first. Of wind speeds, the highest comes first."""
    return sorted(columns, key=lambda column: (-_fitness(column, request), -(height_in(column.name) or 0)))


def likeliest(columns: list[Column], request: Request) -> list[Column]:
    """The columns that suit the caller equally well, and better than the rest."""
    best = max((_fitness(column, request) for column in columns), default=0)
    return [column for column in columns if _fitness(column, request) == best]


def _fitness(column: Column, request: Request) -> float:
    dimensions = request.caller.dimensions
    if dimensions and column.unit and column.unit.dimension not in dimensions:
        return -2
    return fitness(column.name, column.unit, request.caller.section)


def _question(cause: str, columns: list[Column], request: Request) -> InputError:
    """Which column is meant? One that is clearly something else, or a mere guess, is never the example."""
    if not columns:
        return request.error("no column of numbers was found. Give a table with a column of times and one of values.")
    columns = ranked(columns, request)
    names = [column.name for column in columns]
    best, is_one_of_many = _fitness(columns[0], request), len(likeliest(columns, request)) > 1
    is_a_guess = best == 1 and is_one_of_many and bool(request.caller.section)
    return request.ambiguity(cause, "column", names, example=best > 0 and not is_a_guess)


def _unasked(columns: list[Column], layout: Layout, request: Request) -> Column:
    """The only column; else the one that its publisher leads with, or that clearly suits the caller best."""
    if len(columns) == 1:
        return columns[0]
    possible = [column for column in ranked(columns, request) if _fitness(column, request) > 0]
    choice = [column for column in possible if re.search(layout.format.usual or "$^", plain(column.name))]
    if not choice and possible and _fitness(possible[0], request) >= CLEAR:
        choice = likeliest(possible, request) if request.caller.dimensions else possible
    if len(choice) != 1:
        raise _question("there are several columns of values. Which column is meant?", columns, request)
    chosen = choice[0]
    others = [column for column in possible if not set(column.positions) <= set(chosen.positions)]
    rivals = [
        other for other in others if other.unit == chosen.unit and _fitness(other, request) >= _fitness(chosen, request)
    ]
    names = [column.name for column in rivals or others if _fitness(column, request) >= CLEAR]
    remedy = f"For another ({verbatim(listed(names, 3))}), {request.advice('column', names[0])}." if names else ""
    (request.warn if rivals else request.note)(f"read the column '{chosen.name}'.", advice=remedy)
    return chosen
