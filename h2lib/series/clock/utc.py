"""From a local clock to UTC, through its changes."""

from datetime import tzinfo
from itertools import pairwise

import numpy as np
import pandas as pd

from h2lib.series.clock.changes import Marks
from h2lib.series.clock.stamps import Stamps
from h2lib.series.clock.zone_choice import Zone
from h2lib.series.clock.zones import fixed_zone, repeated, skipped, standard_offset
from h2lib.series.reading import DAY, HOUR, distinct, index_of, seconds_of, spoken
from h2lib.series.request import Request, counted

_LONGEST_WRONG_RUN = 12  # Rows. An offset that holds for no longer than this is not a season.


def to_utc(
    stamps: Stamps, values: np.ndarray, marks: Marks, zone: Zone, request: Request
) -> tuple[np.ndarray, np.ndarray]:
    """Each stamp of a regular series in UTC, and whether to keep its row. Rows are oldest first."""
    offsets = _mended(stamps, request)
    given = ~np.isnan(offsets)
    utc = stamps.clock - np.nan_to_num(offsets).astype(np.int64)
    keep = np.ones(len(utc), dtype=bool)
    if given.all():
        return utc, keep
    valued = ~np.isnan(values)
    shift = _ending_shift(stamps.clock, valued, zone.info) if stamps.ends else np.zeros(len(utc), dtype=np.int64)
    clock = stamps.clock - shift
    second = stamps.repeated if stamps.repeated.any() else _second_pass(clock, values, zone.info)
    utc = np.where(given, utc, localised(clock, zone.info, second) + shift)
    settled = given
    if stamps.midnight is not None:
        elapsed = _counts_elapsed_time(stamps.clock, stamps.midnight, valued, zone.info)
        utc = np.where(elapsed, localised(stamps.midnight, zone.info) + stamps.clock - stamps.midnight, utc)
        settled = given | elapsed
    keep = settled | ~skipped(clock, zone.info)
    starts = stamps.clock - marks.step * stamps.ends
    for day in distinct(starts[valued & ~settled & (~keep | repeated(clock, zone.info))] // DAY) * DAY:
        today = (starts >= day) & (starts < day + DAY)
        rows, (first, end) = np.flatnonzero(today & valued), localised(day + np.array([0, DAY]), zone.info)
        filler = next((marks.filler_for(hour) for hour in marks.filled_hours(zone.info) if 0 <= hour - day < DAY), None)
        real = rows if filler is None else rows[(starts[rows] < filler) | (starts[rows] >= filler + HOUR)]
        # A day with just as many values as intervals runs straight through, whichever of them it calls the odd hour.
        is_muddled = not keep[rows].all() or len(distinct(utc[rows])) < len(rows)
        if len(real) * marks.step == end - first and is_muddled and (marks.is_loose or filler is not None):
            utc[real] = first + marks.step * (np.arange(len(real)) + stamps.ends)
            keep[today], settled = False, settled | today
            keep[real] = True
            if (dropped := np.setdiff1d(rows, real)).size:
                cause = f"left out {counted(len(dropped), 'value')}, a filler for the hour that {zone.label} skips."
                request.note(cause, stamps.lines[dropped[0]])
    _report_single_hours(stamps.rows(valued & ~settled), shift[valued & ~settled], zone, request)
    if (left_out := ~keep & valued & ~settled).any():
        _report_skipped(stamps.rows(left_out), marks, zone, request)
    return utc, keep


def events_in_utc(stamps: Stamps, zone: Zone) -> np.ndarray:
    """Each event in UTC. None is dropped: one in the skipped hour moves an hour on."""
    second = np.zeros(len(stamps.clock), dtype=bool)
    for rows in _repeated_hours(stamps.clock, zone.info):
        second[rows] = _after_stepping_back(stamps.clock[rows])
    offsets = np.nan_to_num(stamps.offset).astype(np.int64)
    return np.where(np.isnan(stamps.offset), localised(stamps.clock, zone.info, second), stamps.clock - offsets)


def localised(clock: np.ndarray, zone: tzinfo, second: np.ndarray | None = None) -> np.ndarray:
    """Clock times in UTC. `second` marks the second pass of a repeated hour."""
    first = np.ones(len(clock), dtype=bool) if second is None else ~second
    return seconds_of(index_of(clock).tz_localize(zone, ambiguous=first, nonexistent=pd.Timedelta(seconds=HOUR)))


def _mended(stamps: Stamps, request: Request) -> np.ndarray:
    """The offsets, with any that break an otherwise even run of clock times set to their neighbours'."""
    offsets = stamps.offset.copy()
    wrong: list[int] = []
    if np.isnan(offsets).any():
        return offsets
    changes = np.flatnonzero(np.diff(offsets)) + 1
    for first, end in pairwise(changes):
        if end - first <= _LONGEST_WRONG_RUN and offsets[first - 1] == offsets[end] != offsets[first]:
            steps = np.diff(stamps.clock[first - 1 : end + 1])
            if (steps == steps[0]).all() and 0 < steps[0] <= HOUR:
                wrong += range(first, end)
                offsets[first:end] = offsets[end]
    if wrong:
        written, usual = (fixed_zone(float(some[wrong[0]])) for some in (stamps.offset, offsets))
        request.warn(
            f"{spoken(stamps.clock[wrong[0]])} has the offset {written} among stamps with {usual}, which would make a "
            f"duplicate and a gap. {counted(len(wrong), 'such stamp')} took the offset of the neighbouring rows.",
            stamps.lines[wrong[0]],
        )
    return offsets


def _ending_shift(clock: np.ndarray, valued: np.ndarray, zone: tzinfo) -> np.ndarray:
    """How far to move end stamps back before the zone applies.

    At a clock change, some publishers write what the clock showed at the interval's end. Others write its start plus
    a step, as in "hour ending 02:00" on a day that has no 02:00. Some do one in spring and the other in autumn.
    """
    times, counts = np.unique(clock[valued], return_counts=True)
    step = int(np.median(np.diff(times))) if len(times) > 1 else 0
    if step > HOUR:
        return np.zeros(len(clock), dtype=np.int64)
    spring = {shift: skipped(times - shift, zone).sum() for shift in (step, 0)}
    autumn = {shift: (~repeated(times[counts > 1] - shift, zone)).sum() for shift in (step, 0)}
    return np.where(
        repeated(clock, zone) | repeated(clock - step, zone),
        min(autumn, key=lambda shift: (autumn[shift], spring[shift])),
        min(spring, key=lambda shift: (spring[shift], autumn[shift])),
    )


def _repeated_hours(clock: np.ndarray, zone: tzinfo) -> list[np.ndarray]:
    """The rows in each autumn's repeated hour."""
    rows = np.flatnonzero(repeated(clock, zone))
    days = clock[rows] // DAY
    return [rows[days == day] for day in np.unique(days)]


def _after_stepping_back(clock: np.ndarray) -> np.ndarray:
    return np.logical_or.accumulate(np.diff(clock, prepend=clock[0]) < 0)


def _second_pass(clock: np.ndarray, values: np.ndarray, zone: tzinfo) -> np.ndarray:
    """Which rows are the second pass of a repeated hour, judged by their order."""
    second = np.zeros(len(clock), dtype=bool)
    for rows in _repeated_hours(clock, zone):
        second[rows] = _after_stepping_back(clock[rows])
        times, counts = np.unique(clock[rows], return_counts=True)
        for time in times[counts > 1]:
            same = rows[clock[rows] == time]
            codes, distinct = pd.factorize(values[same], use_na_sentinel=False)
            second[same] = codes > 0 if len(distinct) > 1 else np.arange(len(same)) >= len(same) / 2
    return second


def _counts_elapsed_time(clock: np.ndarray, midnight: np.ndarray, valued: np.ndarray, zone: tzinfo) -> np.ndarray:
    """Which numbered intervals are in a day that counts straight through its 23 or 25 hours.

    The other way is to keep each number at its usual clock time, and skip or repeat some.
    """
    days = np.unique(midnight)
    lengths = localised(days + DAY, zone) - localised(days, zone)
    elapsed = np.zeros(len(clock), dtype=bool)
    for day, length in zip(days[lengths != DAY], lengths[lengths != DAY], strict=True):
        times = clock[(midnight == day) & valued]
        last = times.max(initial=day) - day
        if length < DAY:
            elapsed[midnight == day] = last < length and skipped(times, zone).any()
        else:
            elapsed[midnight == day] = len(np.unique(times)) == len(times) and (last >= DAY or last < DAY - HOUR)
    return elapsed


def _report_single_hours(stamps: Stamps, shift: np.ndarray, zone: Zone, request: Request) -> None:
    for rows in _repeated_hours(clock := stamps.clock - shift, zone.info):
        if len(np.unique(clock[rows])) == len(rows) and clock[rows].max() < clock.max():
            request.warn(
                f"the clocks go back, so the hour of {spoken(clock[rows[0]])} comes twice in {zone.label}, but the "
                "file has it once. It is read as the first, which leaves a gap.",
                stamps.lines[rows[0]],
            )
            return


def _report_skipped(stamps: Stamps, marks: Marks, zone: Zone, request: Request) -> None:
    """Warn of values in the hour that spring skips. If they are not mere fillers, the zone is probably wrong."""
    cause = f"{spoken(stamps.clock[0])} does not exist in {zone.label}, as the clocks go forward."
    is_local = bool(marks.explained(zone.info))
    is_refused = zone.strict and not is_local and not any(map(marks.may_be_filled, marks.filled_hours(zone.info)))
    remedy = request.remedy if is_refused else request.advice
    remedies = f"If the file is in UTC, {remedy('timezone', 'UTC')}."
    if standard := standard_offset(int(stamps.clock[0]), zone.info):
        remedies += f" If it is in standard time all year, {remedy('timezone', str(fixed_zone(standard)))}."
    if is_refused:
        raise request.error(
            f"{cause} {remedies} If it is on the local clock, empty that hour's cells.", stamps.lines[0]
        )
    left_out = f"{cause} Left out {counted(len(stamps.clock), 'value')} stamped in a skipped hour."
    request.warn(left_out, stamps.lines[0], advice=remedies * (not is_local))
