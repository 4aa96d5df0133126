"""Sharing a few calls between this process and spare cores, without ever waiting for a process to start."""

import os
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, wait
from functools import cache
from typing import Any, TypeVar

import loky

from h2lib.base.processes import IDLE_SECONDS, ONE_THREAD, serve

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")
MOST_AT_ONCE = 4  # Each process takes about 250 MB.
MOST_PROCESSES = 3

_sent: list[Future[Any]] = []  # The last call that each spare process was given.


@cache
def _spare_processes() -> Any:
    count = min(loky.cpu_count(), MOST_PROCESSES) - 1
    options = {"timeout": IDLE_SECONDS, "initializer": serve, "initargs": (os.getpid(),), "env": ONE_THREAD}
    return (loky.ProcessPoolExecutor(count, **options), count) if count else (None, 0)


def side_by_side(function: Callable[[Item], Outcome], items: Sequence[Item]) -> Iterator[Outcome]:
    """As `map`. A call that another process has not finished when it is due, or that failed there, is made here."""
    executor, count = _spare_processes()
    own = -(-len(items) // (count + 1))
    theirs: dict[int, Future[Outcome]] = {}
    if executor and all(call.done() for call in _sent):
        try:
            theirs = {at: executor.submit(function, items[at]) for at in range(own, len(items))}
        except (loky.BrokenProcessPool, RuntimeError):
            _spare_processes.cache_clear()
        _sent[:] = theirs.values()
    patience = 0.0
    for at, item in enumerate(items):
        if at in theirs and wait([theirs[at]], patience).done and not theirs[at].exception():
            yield theirs[at].result()
            continue
        started = time.monotonic()
        outcome = function(item)
        patience = time.monotonic() - started
        yield outcome


def release_spare_processes() -> None:
    """End them now. A kernel that is shut down would kill them before they could tidy up."""
    if _spare_processes.cache_info().currsize and (executor := _spare_processes()[0]):
        executor.shutdown()
    _spare_processes.cache_clear()
