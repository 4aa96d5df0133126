"""Finding, describing, filling and refusing gaps."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from h2lib.series.reading import DAY, HOUR, Grid, Reading, duration, index_of, spoken
from h2lib.series.request import counted

SHORT_GAP_HOURS = 3
HAS_GAPS = "has gaps"  # The kind of the warning that gaps are left in a series.
_NOTABLE_SHARE = 0.01  # Of the steps. Fewer in short gaps cannot move a result.


@dataclass(frozen=True)
class Gaps:
    """Runs of steps without a value."""

    first: np.ndarray
    steps: np.ndarray

    def __len__(self) -> int:
        return len(self.first)

    def __getitem__(self, keep: np.ndarray) -> "Gaps":
        return Gaps(self.first[keep], self.steps[keep])


def find_gaps(values: np.ndarray) -> Gaps:
    edges = np.flatnonzero(np.diff(np.isnan(values), prepend=False, append=False))
    return Gaps(edges[::2], edges[1::2] - edges[::2])


def report_gaps(reading: Reading) -> None:
    """Warn of the gaps that are left in a series, if it has any."""
    grid, gaps, request = reading.grid, find_gaps(reading.grid.values), reading.request
    leap = _leap_days(grid, gaps)
    if leap.any():
        request.note("29 February is left out. A scenario repeats 28 February.")
    if gaps := gaps[~leap]:
        longest = gaps.steps.argmax()
        first = gaps.first[longest]
        request.warn(
            f"{counted(gaps.steps.sum(), 'interval')} without a value, in {counted(len(gaps), 'gap')}. The "
            f"longest is {duration(gaps.steps[longest] * grid.step)} from "
            f"{spoken(grid.start + first * grid.step)} UTC ({request.line(grid.lines[first])}).",
            advice=f"A scenario fills gaps of up to {SHORT_GAP_HOURS} h, and refuses a longer one inside its period.",
            audience="client",
            kind=HAS_GAPS,
        )


def fill_gaps(reading: Reading, values: np.ndarray, used: np.ndarray, limit_hours: float) -> np.ndarray:
    """The values at positions `used`, with their gaps filled. The request is told how. Other gaps do not matter."""
    grid, taken, request = reading.grid, values[used], reading.request
    missing = used[np.isnan(taken)]
    if not missing.size:
        return taken
    gaps = find_gaps(values)
    gaps = gaps[np.unique(np.searchsorted(gaps.first, missing, side="right") - 1)]
    leap = _leap_days(grid, gaps)
    _refuse_long(reading, gaps[~leap], limit_hours)
    short = gaps.steps * grid.step <= SHORT_GAP_HOURS * HOUR
    known = np.flatnonzero(~np.isnan(values))
    filled = np.interp(np.arange(len(values)), known, values[known])
    day = max(DAY // grid.step, 1)
    for first, steps in zip(gaps.first[~short], gaps.steps[~short], strict=True):
        gap = np.arange(first, first + steps)
        same_time = first - day + (gap - first) % day
        if first < day:  # There is no day before, so take the day after.
            same_time += (steps // day + 2) * day
        filled[gap] = filled[np.where(same_time < len(values), same_time, gap)]
    warn = partial(request.warn, audience="client")
    few = request.note if gaps.steps[short].sum() <= _NOTABLE_SHARE * len(used) else warn
    for say, some, rule in (
        (few, gaps[short], "by a straight line between the values on either side"),
        (warn, gaps[~short & ~leap], "from the same times of the day before"),
        (request.note, gaps[leap], "from 28 February, as the file leaves out the leap day"),
    ):
        if some:
            say(
                f"filled {counted(some.steps.sum(), 'interval')} of '{reading.column}' in {counted(len(some), 'gap')} "
                f"{rule} (first at {request.line(grid.lines[some.first[0]])})."
            )
    return filled[used]


def _leap_days(grid: Grid, gaps: Gaps) -> np.ndarray:
    """Which gaps are exactly a 29 February. Weather years often leave it out."""
    middle = index_of(grid.start + gaps.first * grid.step + DAY // 2)
    return (gaps.steps * grid.step == DAY) & (middle.month == 2) & (middle.day == 29)


def _refuse_long(reading: Reading, gaps: Gaps, limit_hours: float) -> None:
    grid, request = reading.grid, reading.request
    long = gaps[gaps.steps * grid.step > limit_hours * HOUR]
    if not long:
        return
    needed = math.ceil(long.steps.max() * grid.step / HOUR)
    others = f" It is the first of {len(long):,} such gaps." if len(long) > 1 else ""
    idle = f" If nothing was dispensed then, {request.remedy('stamps', 'events')}."
    raise request.error(
        f"'{reading.column}' has a gap of {duration(long.steps[0] * grid.step)} from "
        f"{spoken(grid.start + long.first[0] * grid.step)} UTC, and only gaps of up to {limit_hours:g} h are filled."
        f"{others} Supply the values, choose a period without the gap, or {request.remedy('max_gap_hours', needed)} "
        f"to repeat the day before.{idle if 'mass' in request.caller.dimensions else ''}",
        grid.lines[long.first[0]],
    )
