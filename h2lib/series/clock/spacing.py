"""From stamped rows to equal steps: duplicates, changes of step, gaps and events."""

from datetime import tzinfo

import numpy as np
import pandas as pd

from h2lib.series.clock.utc import localised
from h2lib.series.limits import CUT_IT, MAX_STEPS, MAX_YEARS
from h2lib.series.reading import DAY, HOUR, MINUTE, Grid, Rows, distinct, duration, offsets_at, spoken
from h2lib.series.request import Request, counted

EVENT_STEP = 5 * MINUTE  # The finest step of a simulation.
# Rows in a run that establish a step. A coarser one needs more, since missing rows look the same.
_FINER_RUN, _COARSER_RUN = 3, 12


def is_uneven(clock: np.ndarray) -> bool:
    """Whether times fall as events do, and not at one or two steps with gaps."""
    steps = np.diff(distinct(to_the_minute(clock)))
    if not steps.size or not (clock % DAY).any():  # Dates without times are totals of days or months.
        return not steps.size
    usual = _commonest(steps)
    in_runs = np.diff(steps, prepend=0) == 0
    return bool((DAY % usual and usual < 7 * DAY) or ((steps == usual) | in_runs).mean() < 0.6)


def regular_grid(rows: Rows, ends: bool, request: Request) -> Grid:
    """The rows on the finest step that they use. Rows at a coarser step fill several steps each."""
    rounded = to_the_minute(rows.utc)
    if (moved := np.abs(rounded - rows.utc) > 1).any():
        request.note(f"rounded {counted(moved.sum(), 'stamp')} to the minute.", rows.lines[moved.argmax()])
    rows = without_duplicates(Rows(rounded, rows.values, rows.lines), request)
    if len(rows.utc) < 2:
        raise request.error("there is only one stamp, so the step is not known. Give at least two rows.")
    spans = _spans(-rows.utc[::-1])[::-1] if ends else _spans(rows.utc)
    starts, step = rows.utc - spans * ends, int(np.gcd.reduce(spans))
    misfits = np.append(False, starts[1:] < starts[:-1] + spans[:-1]) | ((starts - starts[0]) % step != 0)
    if misfits.any():
        raise request.error(
            f"{spoken(rows.utc[misfits.argmax()])} UTC does not fit the step of {duration(spans[misfits.argmax()])}. "
            f"Correct the stamp. To average uneven readings, {request.remedy('interval_minutes', 60)}."
            + request.unless_set("stamps", f"For a log of fills, {request.remedy('stamps', 'events')}."),
            rows.lines[misfits.argmax()],
        )
    valued = ~np.isnan(rows.values)
    _note_steps(rows[valued], spans[valued], step, request)
    return _spread(Rows(starts, rows.values, rows.lines), spans // step, step, request)


def gathered_grid(rows: Rows, step: int, ends: bool, is_amount: bool, request: Request) -> Grid:
    """Uneven readings gathered into intervals: amounts are added, and anything else is averaged."""
    rows = rows[~np.isnan(rows.values)]
    rows = rows[np.argsort(rows.utc, kind="stable")] if outruns_its_stamps(rows) else without_duplicates(rows, request)
    # Rows that are a step long themselves, and whose stamps drift, belong where their middles are.
    into = step // 2 if len(rows.utc) > 2 and commonest_step(rows.utc) == step and ends else ends
    slots, firsts, codes = np.unique((rows.utc - into) // step, return_index=True, return_inverse=True)
    values = np.bincount(codes, rows.values) / (1 if is_amount else np.bincount(codes))
    return _spread(Rows(slots * step, values, rows.lines[firsts]), np.ones(len(slots), dtype=int), step, request)


def event_grid(rows: Rows, step: int, zone: tzinfo, request: Request) -> tuple[Grid, Rows]:
    """The total of the events in each step, over the whole days from the first to the last; and the events in order."""
    if (empty := np.isnan(rows.values)).any():
        request.warn(f"left out {counted(empty.sum(), 'event')} without an amount.", rows.lines[empty.argmax()])
    if (negative := rows.values < 0).any():
        cause = f"an event's amount is {rows.values[negative][0]:g}, but it cannot be negative. Correct or remove it."
        raise request.error(cause, rows.lines[negative.argmax()])
    rows = rows[~empty]
    rows = rows[np.argsort(rows.utc, kind="stable")]
    edges = rows.utc[[0, -1]]
    start, end = localised(((edges + offsets_at(edges, zone)) // DAY + [0, 1]) * DAY, zone)
    count = checked_count(rows, -(-(end - start) // step), request)
    slots = (rows.utc - start) // step
    lines = rows.lines[np.minimum(np.searchsorted(slots, np.arange(count)), len(slots) - 1)]
    request.note(
        f"read as a log of {counted(len(slots), 'event')} that total {rows.values.sum():,.6g}, added up in steps of "
        f"{duration(step)}. A step with no event is zero."
    )
    return Grid(int(start), step, np.bincount(slots, rows.values, count), lines), rows


def outruns_its_stamps(rows: Rows) -> bool:
    """Whether most stamps head several readings, as where a spreadsheet has saved a fast log without its seconds."""
    times = distinct(rows.utc)
    if not 2 < len(times) < 0.9 * len(rows.utc) or commonest_step(times) > MINUTE:
        return False
    differ = (np.diff(rows.utc) == 0) & (np.abs(np.diff(rows.values)) > 0)
    return bool(differ.any()) or len(rows.utc) > 2.5 * len(
        times
    )  # Each row just twice is a download that was repeated.


def is_fast_and_uneven(rows: Rows) -> bool:
    """Whether readings are seconds apart, and keep to no step."""
    steps = np.diff(distinct(rows.utc))
    drifts = len(steps) > 2 and np.median(steps) < 55 and (steps % _commonest(steps)).any()
    return bool(drifts) or outruns_its_stamps(rows)


def commonest_step(times: np.ndarray) -> int:
    return _commonest(np.diff(times))


def step_among_extras(times: np.ndarray) -> int | None:
    """The step of times that fill it nearly throughout, where several further readings fall between them."""
    if len(times) < 3 or not np.diff(times, 2).any():
        return None
    times = distinct(times)
    if len(times) < 2 or (step := commonest_step(times)) % MINUTE or HOUR % step:
        return None
    if (on_step := times % step == 0).all():
        return None
    extras = np.minimum(times % step, -times % step) > 30
    slots = distinct(times[extras] // step)
    is_between = np.isin(slots * step, times[on_step]) & np.isin((slots + 1) * step, times[on_step])
    # A stretch at a finer step is not stray readings.
    is_stray = len(slots) >= 3 and is_between.mean() > 0.8 and len(distinct(times[extras] % step)) > 2
    is_finer = len(slots) and extras.sum() / len(slots) >= len(distinct(times[extras] % step)) - 0.5
    return step if is_stray and not is_finer and on_step.mean() > 0.7 else None


def _commonest(numbers: np.ndarray) -> int:
    values, counts = np.unique(numbers, return_counts=True)
    return int(values[counts.argmax()])


def to_the_minute(times: np.ndarray) -> np.ndarray:
    """Times without the odd seconds that loggers and spreadsheets add, unless they are less than minutes apart."""
    if not (times % MINUTE).any() or len(times) < 2 or np.median(np.diff(distinct(times)) if np.ptp(times) else 0) < 55:
        return times
    return (times + MINUTE // 2) // MINUTE * MINUTE


def without_duplicates(rows: Rows, request: Request) -> Rows:
    """The rows in order of time, one for each. A value outranks an empty cell, and two values must agree."""
    rows = rows[np.lexsort((np.isnan(rows.values), rows.utc))]
    again = np.append(False, np.diff(rows.utc) == 0)
    twice = again & ~np.isnan(rows.values)
    if (conflicts := np.flatnonzero(twice & (rows.values != np.roll(rows.values, 1)))).size:
        row = conflicts[0]
        if len(request.sheets) > 1 and request.sheet_of(rows.lines[row]) != request.sheet_of(rows.lines[row - 1]):
            sheets = list(dict.fromkeys(map(request.sheet_of, np.sort(rows.lines))))
            cause = f"duplicates the time of {request.line(rows.lines[row - 1])} with another value. Which is meant?"
            raise request.ambiguity(cause, "sheet", sheets, rows.lines[row])
        advice = request.unless_set(
            "timezone", f"If the clocks went back, {request.caller.ask('timezone', 'the zone')}."
        )
        if not request.caller.dimensions or "mass" in request.caller.dimensions:
            advice += request.unless_set("stamps", f"If each row is one fill, {request.remedy('stamps', 'events')}.")
        raise request.error(
            f"a conflicting duplicate: {spoken(rows.utc[row])} UTC has the value {rows.values[row]:g} here and "
            f"{rows.values[row - 1]:g} at {request.line(rows.lines[row - 1])}. Remove one.{advice}",
            rows.lines[row],
        )
    if twice.any():
        request.note(f"left out {counted(twice.sum(), 'duplicate row')} with the same value.", rows.lines[twice][0])
    return rows[~again]


def _spans(times: np.ndarray) -> np.ndarray:
    """How long each row's value holds: the step of the run that it is in or follows."""
    steps = np.diff(times)
    usual = _commonest(steps)
    if usual > 2 * HOUR:  # Days differ in length at a clock change, and months always.
        slack = 3 * DAY + HOUR if 28 * DAY <= usual <= 31 * DAY else HOUR
        last = pd.Timestamp(abs(times[-1]) + DAY, unit="s").days_in_month * DAY if slack > HOUR else usual
        return np.append(np.where(np.abs(steps - usual) <= slack, steps, usual), last)
    firsts = np.flatnonzero(np.diff(steps, prepend=0))
    lengths, run_steps = np.diff(firsts, append=len(steps)), steps[firsts]
    needed = np.where(run_steps <= usual, _FINER_RUN, _COARSER_RUN)
    needed[0] = min(needed[0], _FINER_RUN - (run_steps[0] == HOUR))
    established = (lengths >= needed) & ((HOUR % run_steps == 0) | (run_steps == usual))
    runs = pd.Series(np.where(established, run_steps, np.nan))
    before, after = runs.ffill().bfill().fillna(usual).to_numpy(), runs.bfill().ffill().fillna(usual).to_numpy()
    spans = np.repeat(np.where(run_steps < before, np.minimum(before, after), before), lengths).astype(np.int64)
    return np.append(spans, spans[-1])


def _note_steps(rows: Rows, spans: np.ndarray, step: int, request: Request) -> None:
    if (changes := np.flatnonzero(np.diff(spans)) + 1).size and spans.min() <= 2 * HOUR:
        first = changes[0]
        request.note(
            f"the step changes from {duration(spans[first - 1])} to {duration(spans[first])} at "
            f"{spoken(rows.utc[first])} UTC. All of it is read at {duration(step)}: a longer row's value is repeated, "
            "or shared out if it is an amount.",
            rows.lines[first],
        )


def checked_count(rows: Rows, count: int, request: Request) -> int:
    span = f"from {spoken(rows.utc[0])} ({request.line(rows.lines[0])}) to {spoken(rows.utc[-1])} "
    span += f"({request.line(rows.lines[-1])})"
    if rows.utc[-1] - rows.utc[0] > MAX_YEARS * 365.25 * DAY + DAY:
        raise request.error(f"the stamps run {span}, past the limit of {MAX_YEARS} years. Check those two. {CUT_IT}")
    if count > MAX_STEPS:
        remedy = request.remedy("interval_minutes", 15)
        raise request.error(f"there are {count:,} steps {span}, past the limit of {MAX_STEPS:,}. To average, {remedy}.")
    return int(count)


def _spread(rows: Rows, parts: np.ndarray, step: int, request: Request) -> Grid:
    """The grid from the first value to the last, where each row covers its number of `parts`."""
    valued = np.flatnonzero(~np.isnan(rows.values))
    if outside := valued[0] + len(parts) - 1 - valued[-1]:
        request.note(f"left out {counted(outside, 'row')} without a value before the first value or after the last.")
    rows, parts = rows[valued[0] : valued[-1] + 1], parts[valued[0] : valued[-1] + 1]
    slots = (rows.utc - rows.utc[0]) // step
    count = checked_count(rows, slots[-1] + parts[-1], request)
    row = np.repeat(np.arange(len(slots)), np.diff(slots, append=count))
    absent = np.arange(count) >= (slots + parts)[row]
    values, lines = np.where(absent, np.nan, rows.values[row]), rows.lines[row + absent]
    return Grid(int(rows.utc[0]), step, values, lines, parts[row] if parts.max() > 1 else 1)
