"""The user's forecast for the hours of a plan, refused if it is stale, too short or has gaps."""

from pathlib import Path

import numpy as np

from h2lib.base.errors import InputError
from h2lib.base.notices import Notice, verbatim
from h2lib.conditions.reader import Reader
from h2lib.conditions.supplied_forecast_tables import Issues, by_step, read_issues
from h2lib.conditions.supplied_forecasts import caller_for, in_our_unit, read_options
from h2lib.control.forecast.published import Published
from h2lib.operate.schedule.window import SHORTEST_HOURS, Window
from h2lib.physics.constants import Array
from h2lib.scenario.generators import Generator
from h2lib.scenario.inputs import Price
from h2lib.scenario.source import Source
from h2lib.series.gaps import find_gaps
from h2lib.series.reader import read_column
from h2lib.series.reading import HOUR, duration
from h2lib.series.request import counted


def forecast_over(
    window: Window, name: str, section: Price | Generator, source: Source, reader: Reader, max_age_hours: float
) -> Array:
    """A figure for each step of the window: the latest that had been issued by its start."""
    path, steps = Path(source.file or ""), window.steps
    options, caller = read_options(source), caller_for(name, f"{name}.forecast", reader)
    about, first = f"The {name} forecast {path.name}", int(window.timeline.index[steps.start].timestamp())
    if issues := read_issues(path, options, caller):
        _refuse_old_issue(about, window, issues, first, max_age_hours)
    else:
        reading = read_column(path, options, caller)
        grid = reading.grid
        valid = grid.start - reading.sampled * (grid.start % grid.step) + grid.step * np.arange(len(grid.values))
        issues = Issues(reading, np.full(len(valid), first), valid)
    values = in_our_unit(section, source, issues, reader)
    published = Published(window.timeline, *by_step(issues, values, window.timeline))
    figures = published.known(np.array([steps.start]), np.arange(steps.start, steps.stop))
    given = issues.valid[~np.isnan(values) & (issues.issued <= first)]
    if not len(given):
        raise InputError(f"{about} has no values in any issue up to the start. Download it again.")
    if np.isnan(figures[[0, -1]]).any():
        _refuse_short(about, window, given.min(), given.max() + issues.reading.grid.step)
    return _without_gaps(about, window, figures, source, f"{name}.forecast", reader)


def _refuse_old_issue(about: str, window: Window, issues: Issues, first: int, max_age_hours: float) -> None:
    issued, start = issues.issued[issues.issued <= first], window.spoken_time(first)
    if not len(issued):
        raise InputError(
            f"{about} was first issued at {window.spoken_time(issues.issued[0])}, after the plan starts at {start}. "
            "Start later, or give an earlier issue."
        )
    if first - issued[-1] > max_age_hours * HOUR:
        raise InputError(
            f"{about} is stale: its latest issue, of {window.spoken_time(issued[-1])}, is "
            f"{duration(first - issued[-1])} old when the plan starts at {start}. Give a newer one, or raise the "
            f"highest age from {max_age_hours:g} hours (--max-age-hours)."
        )


def _refuse_short(about: str, window: Window, begins: int, ends: int) -> None:
    first, stop = (window.timeline.index[step].timestamp() for step in (window.steps.start, window.steps.stop))
    start, end = window.spoken_time(first), window.spoken_time(ends)
    if ends <= first:
        raise InputError(f"{about} is stale: it ends at {end}, and the plan starts at {start}. Give a newer one.")
    if begins > first:
        raise InputError(
            f"{about} begins too late: at {window.spoken_time(begins)}, and the plan starts at {start}. "
            "Start then, or give a forecast that begins earlier."
        )
    if ends < stop:
        hours = int((ends - first) // HOUR)
        shorter = f"Plan {hours} hours, or give" if hours >= SHORTEST_HOURS else "Give"
        raise InputError(
            f"{about} is too short: it ends at {end}, {duration(stop - ends)} before the plan does at "
            f"{window.spoken_time(stop)}. {shorter} a longer forecast."
        )


def _without_gaps(about: str, window: Window, figures: Array, source: Source, key: str, reader: Reader) -> Array:
    gaps, is_given = find_gaps(figures), ~np.isnan(figures)
    if not len(gaps):
        return figures
    longest = gaps.steps.argmax()
    first, hours = window.steps.start + gaps.first[longest], gaps.steps[longest] * window.timeline.step_hours
    where = (
        f"{about} has {counted(len(gaps), 'gap')}{', the longest' * (len(gaps) > 1)} from {window.spoken(first)} to "
        f"{window.spoken(first + gaps.steps[longest])}"
    )
    if hours > (source.max_gap_hours or 0) or not is_given.any():
        raise InputError(f"{where}. Fill in the file, or set {key}.max_gap_hours to {np.ceil(hours):g} to interpolate.")
    reader.warn(Notice(f"{verbatim(where)}, filled with straight lines."))
    return np.interp(np.arange(len(figures)), np.flatnonzero(is_given), figures[is_given])
