"""Deciding whether 01/02/2024 is in January or February."""

import re

import numpy as np

from h2lib.series.clock.dates import Written, midnights
from h2lib.series.reading import DAY
from h2lib.series.request import Request, quoted

# Which of the three parts are the year, the month and the day.
_ORDERS = {"day-first": [2, 1, 0], "month-first": [2, 0, 1], "year-first": [0, 1, 2]}


def resolve_dates(
    written: Written, cells: np.ndarray, lines: np.ndarray, usual: str | None, request: Request
) -> tuple[np.ndarray, np.ndarray]:
    """The start of each cell's date, and whether it has one. `usual` is the publisher's order."""
    date = written.date.copy()
    if (rows := np.flatnonzero(written.order_open & written.known)).size:
        order = request.options.date_order or _order(date[:, rows], cells[rows[0]], lines[rows[0]], usual, request)
        date[:, rows] = date[:, rows][_ORDERS[order]]
    elif request.options.date_order:
        request.unused("date_order", "the dates can be read in only one way")
    midnight, exists = midnights(*date)
    return midnight, exists & written.known


def _order(parts: np.ndarray, example: str, line: int, usual: str | None, request: Request) -> str:
    _, firsts = np.unique((parts[0].astype(np.int64) * 100 + parts[1]) * 10_000 + parts[2], return_index=True)
    readings = {name: midnights(*parts[:, firsts][order]) for name, order in _ORDERS.items()}
    failures = {name: int((~exists).sum()) for name, (_, exists) in readings.items()}
    days = {name: readings[name][0] // DAY for name in readings if failures[name] == min(failures.values())}
    best = next(iter(days))
    if failures[best] or all(np.array_equal(days[best], other) for other in days.values()):
        return best
    dotted = "day-first" in days and re.search(r"\d\.\s?\d+\.", example)  # Nobody writes month.day.year.
    if dotted and parts[2].max() > 99:
        return "day-first"
    unbroken = {name: np.mean(np.diff(np.sort(dates)) == 1) if len(dates) > 1 else 0 for name, dates in days.items()}
    likely = [name for name in days if unbroken[name] >= 0.5]
    # With one row a date, twelve days of one month could as well be the first days of twelve months.
    if len(likely) == 1 and (len(firsts) < parts.shape[1] or len(firsts) > 12):
        if len(firsts) <= 12 and likely[0] != usual and not dotted:
            other = request.advice("date_order", next(name for name in days if name != likely[0]))
            request.warn(
                f"read {quoted(example)} {likely[0]}, as that makes the days consecutive.", advice=f"If not, {other}."
            )
        return likely[0]
    if dotted or usual in days:
        return "day-first" if dotted else str(usual)
    cause = f"the order of day and month in {quoted(example)} is ambiguous, and no other date settles it."
    raise request.ambiguity(cause, "date_order", list(days), line, example=False)
