"""A batch: cases go in, and a table comes out in the same order."""

import os
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent import futures
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Self, TypedDict, Unpack

import numpy as np
import pandas as pd

from h2lib.base.errors import InputError
from h2lib.base.notices import Notice, texts
from h2lib.base.progress import progress_bar
from h2lib.economics.cash_flow import CashFlow
from h2lib.economics.totals import Operation
from h2lib.invest.batch.cases import FIGURES, Case, row_of
from h2lib.invest.batch.finished import FinishedRuns
from h2lib.invest.batch.jobs import Job, failure, for_scenario, job_of
from h2lib.invest.batch.workers import Outcome, choose_workers
from h2lib.scenario import Scenario, load_scenario

MOST_WAITING = 256  # Cases that are held for a run still under way.
POLL_SECONDS = 0.1


class BatchOptions(TypedDict, total=False):
    """The keywords of everything that runs a batch."""

    workers: int | None  # Local processes. If left out, one for each core.
    scheduler: str | None  # A Dask scheduler's address, in place of local processes.
    folder: str | os.PathLike[str] | None  # Where finished runs are kept. If left out, the user's cache.
    progress: Callable[[str, float], object] | None  # Takes a description and the share done, in place of a bar.
    cancel: threading.Event | None  # Setting it raises CancelledError. Finished runs are kept.


class CancelledError(Exception):
    """A batch was stopped by its `cancel` event."""


@dataclass
class _Run:
    job: Job
    key: str
    waiting: list[tuple[int, Scenario]] = field(default_factory=list)  # Each case's row and economics.


class _Table:
    def __init__(
        self,
        count: int,
        advance: Callable[[int], object],
        notices: dict[str, list[Notice]],
        flows: dict[int, CashFlow] | None,
    ) -> None:
        self._flows = flows
        self._figures = np.full((count, len(FIGURES)), np.nan)
        self._warnings, self._errors = [""] * count, [""] * count
        self._advance, self._notices = advance, notices

    def fill(self, row: int, scenario: Scenario, outcome: Operation | str, *, service_only: bool = False) -> None:
        try:
            if isinstance(outcome, str):
                self._errors[row] = outcome
            elif service_only:
                self._figures[row, FIGURES.index("service_level")] = outcome.figures["lasting_service_level"]
            else:
                self._figures[row], notices = row_of(scenario, for_scenario(outcome, scenario))
                self._warnings[row] = cell = sys.intern("\n".join(texts(notices)))
                self._notices.setdefault(cell, notices)
                if self._flows is not None:
                    self._flows[row] = CashFlow(scenario, for_scenario(outcome, scenario))
        except Exception as error:  # Whatever goes wrong in one case, the others go on.
            self._errors[row] = failure(error)
        self._advance(1)

    def frame(self) -> pd.DataFrame:
        return pd.DataFrame(self._figures, columns=FIGURES).assign(warnings=self._warnings, error=self._errors)


class Batch:
    """Runs cases of one scenario. Use it in a `with` block.

    Cases that differ only in their economics share one simulation, as do those that an earlier batch has run.
    """

    def __init__(self, scenario: Scenario, **options: Unpack[BatchOptions]) -> None:
        for name in options.keys() - BatchOptions.__optional_keys__:
            raise TypeError(f"unexpected keyword argument {name!r}")
        self.scenario = scenario
        self.simulated = 0  # The runs that this batch has had to make.
        self.notices: dict[str, list[Notice]] = {"": []}  # The records behind each cell of a table's `warnings`.
        self._options = options
        self._running: dict[Outcome, _Run] = {}
        self._failed: dict[str, str] = {}  # Not saved, so that a later batch tries them again.
        self._advance: Callable[[int], object] = lambda _: None

    def __enter__(self) -> Self:
        self._finished = FinishedRuns(self._options.get("folder"))
        try:
            self._workers = choose_workers(self._options.get("workers"), self._options.get("scheduler"))
        except BaseException:
            self._finished.close()
            raise
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: Any) -> None:
        try:
            for outcome, run in self._running.items():
                if outcome.done() and not outcome.cancelled() and not outcome.exception():
                    self._keep(run, outcome.result())
        finally:
            self._workers.close(interrupted=kind is KeyboardInterrupt)
            self._finished.close()

    @contextmanager
    def showing(self, description: str, total: int) -> Iterator[None]:
        """Show the progress of the next `total` cases."""
        report, done = self._options.get("progress"), 0
        with progress_bar(description, total, show=report is None) as advance_bar:

            def advance(amount: int) -> None:
                nonlocal done
                done += amount
                advance_bar(amount)
                if report:
                    report(description, min(done / total, 1.0))

            self._advance = advance
            yield
            if done < total:
                advance(total - done)

    def run(self, cases: Iterable[Case], count: int, flows: dict[int, CashFlow] | None = None) -> pd.DataFrame:
        """A row of figures for each of `count` cases. One that fails has NaN for them, and the reason under `error`.

        `flows` is filled with the cash flow of each row that has one.
        """
        table = _Table(count, self._advance, self.notices, flows)
        for row, case in enumerate(cases):
            self._stop_if_need_be()
            self._start(row, case, table)
            self._collect(table, 0)
            while self._is_full():
                self._collect(table, POLL_SECONDS)
        while self._running:
            self._collect(table, POLL_SECONDS)
        return table.frame()

    def _stop_if_need_be(self) -> None:
        if (cancel := self._options.get("cancel")) and cancel.is_set():
            raise CancelledError("The batch was cancelled. Its finished runs are kept.")
        self._workers.check()

    def _is_full(self) -> bool:
        waiting = sum(len(run.waiting) for run in self._running.values())
        return len(self._running) >= self._workers.capacity or waiting >= MOST_WAITING + self._workers.capacity

    def _start(self, row: int, case: Case, table: _Table) -> None:
        try:
            scenario = load_scenario(self.scenario, case.overrides)
            job = job_of(scenario, case)
            key = job.key()
        except InputError as error:
            table.fill(row, self.scenario, failure(error))
            return
        if known := self._failed.get(key) or self._finished.get(key):
            table.fill(row, scenario, known, service_only=job.service_only)
            return
        run = next((run for run in self._running.values() if run.key == key), None)
        if run is None:
            run = self._running[self._workers.submit(job)] = _Run(job, key)
        run.waiting.append((row, scenario))

    def _collect(self, table: _Table, seconds: float) -> None:
        futures.wait(self._running, seconds, futures.FIRST_COMPLETED)
        for outcome in [outcome for outcome in self._running if outcome.done()]:
            if outcome.cancelled() or outcome.exception():
                self._run_alone(table)
                return
            self._finish(self._running.pop(outcome), outcome.result(), table)
        self._stop_if_need_be()

    def _run_alone(self, table: _Table) -> None:
        """A process that dies takes other jobs with it. Running those one at a time tells which was the cause."""
        for first, run in list(self._running.items()):
            result = self._waited_for(first)
            if result is None:
                result = self._waited_for(self._workers.submit(run.job))
            del self._running[first]
            self._finish(run, result or "The process that ran this case died, perhaps for lack of memory.", table)

    def _waited_for(self, outcome: Outcome) -> Operation | str | None:
        while not outcome.done():
            self._stop_if_need_be()
            futures.wait([outcome], POLL_SECONDS)
        return None if outcome.cancelled() or outcome.exception() else outcome.result()

    def _finish(self, run: _Run, result: Operation | str, table: _Table) -> None:
        self.simulated += 1
        result = self._keep(run, result)
        for row, scenario in run.waiting:
            table.fill(row, scenario, result, service_only=run.job.service_only)

    def _keep(self, run: _Run, result: Operation | str) -> Operation | str:
        try:
            if run.job.files and run.job.key() != run.key:
                result = "A data file changed while this case ran. Run the batch again."
        except InputError as error:
            result = failure(error)
        if isinstance(result, str):
            self._failed[run.key] = result
        else:
            self._finished.put(run.key, result)
        return result
