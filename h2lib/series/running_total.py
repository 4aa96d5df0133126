"""A meter's readings, turned into what it counted in each interval."""

import re

import numpy as np

from h2lib.series.clock.spacing import checked_count, commonest_step, to_the_minute
from h2lib.series.gaps import SHORT_GAP_HOURS
from h2lib.series.reading import DAY, HOUR, MINUTE, Grid, Rows
from h2lib.series.request import Request, counted
from h2lib.series.table.cells import words
from h2lib.series.units import Unit

_COUNTER = re.compile(r"cumul|running|\bcum\b|total|reading|register|counter|lifetime|today|z[äa]e?hler|stand\b|index")
_LEVEL = re.compile(r"stor(age|ed?)|level|tank|bank|buffer|batter|stock|inventory|\bsoc\b")
_LEAST_RISES = 10
_JUMP = 50  # Assumed: no real interval counts this many times as fast as all but a handful of the others.


def is_running_total(clock: np.ndarray, values: np.ndarray, name: str, unit: Unit | None, request: Request) -> bool:
    """Whether a column of amounts only rises, but for a rare reset. Where growth could look the same, ask."""
    if request.options.running_total is not None:
        return request.options.running_total
    is_named, dimensions = bool(_COUNTER.search(words(name))), request.caller.dimensions
    is_amount = unit.is_amount if unit else is_named or "mass" in dimensions
    if not is_amount or _LEVEL.search(words(name)) or request.options.stamps == "events":
        return False
    known = ~np.isnan(values)
    clock, values = clock[known], values[known]
    order = np.argsort(clock, kind="stable")
    order = order[~_dropouts(values[order])]
    changes = np.diff(values[order])[np.diff(clock[order]) > 0]
    rises, falls = changes[changes > 0], int((changes < 0).sum())
    if len(rises) < (3 if is_named else _LEAST_RISES):
        return False
    is_far_up, may_reset = values[order[0]] > 20 * np.median(rises), _starts_afresh_daily(clock[order], values[order])
    if falls > len(rises) * (0.2 if is_named or may_reset else 0.05 if is_far_up else 0.01):
        return False
    if np.median(np.diff(clock[order])) >= DAY - HOUR and not (is_named and not falls):
        if falls > len(rises) / _LEAST_RISES:
            return False
        cause = f"'{name}' {'nearly always' if falls else 'only'} rises. Is it a meter's running total?"
        raise request.ambiguity(cause, "running_total", ["true", "false"], example=False)
    if is_named or is_far_up or (np.ptp(rises) and (np.ptp(clock) >= DAY or len(rises) >= 10 * _LEAST_RISES)):
        return True
    if np.ptp(clock) >= DAY:  # An even ramp from nothing is as likely to be made up as to be metered.
        request.warn(
            f"'{name}' only rises.", advice=f"If it is a running total, {request.advice('running_total', 'true')}."
        )
    return False


def _starts_afresh_daily(clock: np.ndarray, values: np.ndarray) -> bool:
    """Whether the only falls are to next to nothing, at one time of day, and from totals that differ."""
    changes = np.diff(values)
    after = np.flatnonzero(changes < 0) + 1
    if len(after) < 2 or not np.ptp(values[after - 1]):  # The same ramp each day is a made-up profile.
        return False
    is_daily = ((np.diff(clock[after]) + HOUR) % DAY <= 2 * HOUR) & (np.diff(clock[after]) >= DAY - HOUR)
    return bool(is_daily.mean() > 0.9 and (values[after] <= changes.max()).mean() > 0.9)


def counted_grid(rows: Rows, name: str, request: Request) -> Grid:
    """The rise in each interval. A rise between readings that are further apart is shared evenly."""
    rows = rows[~np.isnan(rows.values)]
    rows = rows[np.argsort(rows.utc, kind="stable")]
    times = to_the_minute(rows.utc)
    rows = Rows(times, rows.values, rows.lines)[np.diff(times, prepend=times[0] - 1) > 0]  # The first of each.
    if len(rows.utc) < 2:
        raise request.error("a running total needs at least two readings. Give more rows.")
    rows = rows[~_dropouts(rows.values)]
    usual = max(commonest_step(rows.utc), MINUTE)
    rises, falls = _rises(rows, name, request), np.diff(rows.values) < 0
    step = round((request.options.interval_minutes or 0) * MINUTE) or (usual if HOUR % usual == 0 else HOUR)
    unknown = np.isnan(rises) | (np.diff(rows.utc) > max(SHORT_GAP_HOURS * HOUR, 1.5 * usual) + step)
    start = int(rows.utc[0]) if not (np.diff(rows.utc) % step).any() else int(rows.utc[0]) // step * step
    edges = start + step * np.arange(checked_count(rows, -((start - rows.utc[-1]) // step), request) + 1)
    amounts = np.diff(np.interp(edges, rows.utc, np.append(0, np.cumsum(np.nan_to_num(rises)))))
    amounts[np.diff(np.interp(edges, rows.utc, np.append(0, np.cumsum(unknown)))) > 1e-9] = np.nan
    if np.isnan(amounts).all():
        raise request.error(f"'{name}' does not rise as a running total does. Check the column.")
    resets = f", with {counted(falls.sum(), 'reset')}" * bool(falls.any())
    request.note(
        f"'{name}' is a running total{resets}, so each interval has its rise: {np.nansum(amounts):,.6g} in all.",
        advice=f"If the values are amounts already, {request.advice('running_total', 'false')}.",
    )
    lines = rows.lines[np.minimum(np.searchsorted(rows.utc, edges[:-1]), len(rows.utc) - 1)]
    parts = max(usual // step, 1)
    return Grid(start, step, amounts * parts, lines, parts)


def _rises(rows: Rows, name: str, request: Request) -> np.ndarray:
    """What was counted between each reading and the next; NaN where that is not known."""
    rises, seconds, after = np.diff(rows.values), np.diff(rows.utc), rows.values[1:]
    rates = rises / seconds
    rising = np.sort(rates[rates > 0])
    if len(rising) > 2 * _LEAST_RISES and (jumps := rates > _JUMP * rising[-3 - len(rising) // 500]).any():
        request.warn(
            f"'{name}' jumps by {rises[jumps][0]:,.6g}, as at a change of meter or a faulty reading. "
            f"{counted(jumps.sum(), 'such jump')} left a gap, and did not count.",
            rows.lines[1:][jumps][0],
        )
        rises[jumps] = rates[jumps] = np.nan
    # After a reset, the reading is what was counted since. A reading of zero is the reset itself, which wiped out what
    # led up to it, so that is taken to have gone on as before.
    wiped = np.nan_to_num(np.append(0, rates[:-1])).clip(0) * seconds
    since = np.where(after == 0, wiped, np.where(after <= 1.5 * np.nanmax(rises), after, np.nan))
    return np.where(rises < 0, since, rises)


def _dropouts(readings: np.ndarray) -> np.ndarray:
    """Zeros that a logger wrote when the meter did not answer: the count goes on from where it was."""
    before = np.maximum.accumulate(np.where(readings != 0, np.arange(len(readings)), 0))
    after = np.minimum.accumulate(np.where(readings != 0, np.arange(len(readings)), len(readings) - 1)[::-1])[::-1]
    return (readings == 0) & (readings[before] > 0) & (readings[after] >= readings[before])
