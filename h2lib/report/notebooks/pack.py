"""Many reports at once, with an index page."""

import os
from collections import deque
from collections.abc import Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from pathlib import Path
from typing import Any, NamedTuple

import loky

from h2lib.base.errors import InputError
from h2lib.base.outputs import write_outputs
from h2lib.base.processes import serve
from h2lib.base.progress import progress_bar
from h2lib.report.notebooks.html import render
from h2lib.report.notebooks.write import Report, write_report

MOST_AT_ONCE = 4  # Each holds a kernel of some 500 MB.
# Started first, as each would otherwise run on alone at the end.
LONGEST = ("options", "sizing", "power", "validation", "zhao", "grueger", "forecasters")
POLL_SECONDS = 0.2  # On Windows, Ctrl+C does not end an endless wait.
_DIED = "The process that wrote this report died twice, perhaps for lack of memory."


class Order(NamedTuple):
    notebook: Path
    parameters: Mapping[str, Any]
    page: Path


def write_pack(orders: Sequence[Order], index: Path) -> list[Report]:
    """Write each report and an index of them. One that fails is listed with its reason, and the rest go on."""
    places = {stem: place for place, stem in enumerate(LONGEST)}
    waiting = deque(sorted(orders, key=lambda order: places.get(order.notebook.stem, len(places))))
    # Each worker is a pool of its own, as the death of one process ends every job of its pool.
    pools = [_new_pool() for _ in range(min(loky.cpu_count(), len(orders), MOST_AT_ONCE))]
    running: dict[Future[Report], tuple[int, Order]] = {}
    done: dict[Path, Report] = {}
    retried: set[Path] = set()
    try:
        with progress_bar("Reports", len(orders)) as advance:
            while waiting or running:
                for free in sorted(set(range(len(pools))) - {place for place, _ in running.values()})[: len(waiting)]:
                    order = waiting.popleft()
                    running[_submitted(pools, free, order)] = free, order
                for job in wait(running, POLL_SECONDS, FIRST_COMPLETED).done:
                    _, order = running.pop(job)
                    if job.exception() and order.page not in retried:
                        retried.add(order.page)
                        waiting.appendleft(order)
                        continue
                    done[order.page] = _failed(order, _DIED) if job.exception() else job.result()
                    advance(1)
    finally:
        for pool in pools:
            pool.shutdown(kill_workers=bool(running))
    reports = [done[order.page] for order in orders]
    write_outputs(
        index.parent, {index.name: render("index.html.j2", title="Hydrogen station reports", reports=reports)}
    )
    return reports


def _new_pool() -> Any:
    return loky.ProcessPoolExecutor(1, initializer=serve, initargs=(os.getpid(),))


def _submitted(pools: list[Any], place: int, order: Order) -> Future[Report]:
    try:
        return pools[place].submit(_attempt, order)
    except loky.BrokenProcessPool:
        pools[place] = _new_pool()
        return pools[place].submit(_attempt, order)


def _failed(order: Order, reason: str) -> Report:
    return Report(order.page, order.page.stem, "", reason)


def _attempt(order: Order) -> Report:
    try:
        return write_report(*order, progress=False)
    except InputError as error:
        return _failed(order, str(error))
    except Exception as error:  # Whatever goes wrong in one report, the others go on.
        return _failed(order, f"{type(error).__name__}: {error}")
