"""Where jobs run: in this process, in local processes, or on a Dask cluster."""

import os
import sys
import time
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from typing import Any

import loky

from h2lib.base.errors import InputError
from h2lib.base.processes import IDLE_SECONDS, ONE_THREAD, serve
from h2lib.economics.totals import Operation
from h2lib.invest.batch.jobs import Job, code_digest, run_job, run_sent_job
from h2lib.invest.batch.side_by_side import release_spare_processes
from h2lib.scenario.saved_data import file_digest

Outcome = Future[Operation | str]
JOBS_A_WORKER = 3  # Enough that none waits for its next job, and few enough that a batch stops promptly.
CONNECT_SECONDS = 10
SILENT_SECONDS = 30  # A scheduler that takes longer to answer counts as lost.
NO_WORKER_SECONDS = 60
ASK_EVERY_SECONDS = 1
_CARRY_ON = "Finished runs are kept: run the batch again to carry on."


class InProcess:
    """Runs each job as it is submitted."""

    capacity = 1  # How many jobs to have under way.

    def submit(self, job: Job) -> Outcome:
        outcome: Outcome = Future()
        outcome.set_result(run_job(job))
        return outcome

    def check(self) -> None:
        """Raise if the jobs under way can no longer finish."""

    def close(self, *, interrupted: bool) -> None:
        """Nothing is left running."""


class Processes(InProcess):
    """Fresh interpreters that do not import the caller's script, so a notebook or an unguarded script can use them."""

    def __init__(self, count: int) -> None:
        self._count, self.capacity = count, count * JOBS_A_WORKER
        self._executor: Any = None

    def submit(self, job: Job) -> Outcome:
        try:
            return self._started().submit(run_job, job)
        except (loky.BrokenProcessPool, RuntimeError):  # It broke, or another batch stopped it, just now.
            return self._started().submit(run_job, job)

    def _started(self) -> Any:
        self._executor = loky.get_reusable_executor(
            self._count, timeout=IDLE_SECONDS, initializer=serve, initargs=(os.getpid(),), env=ONE_THREAD
        )
        return self._executor

    def close(self, *, interrupted: bool) -> None:
        if interrupted and self._executor:
            self._executor.shutdown(kill_workers=True)


def release_workers() -> None:
    """End the idle local workers now. A kernel that is shut down would kill them before they could tidy up."""
    loky.get_reusable_executor(reuse=True).shutdown()
    release_spare_processes()


class Cluster(InProcess):
    """An existing Dask cluster. Each data file is sent to it once, so its workers need none of this disk."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError('A scheduler needs Dask. Install it: pip install "dask[distributed]"') from None
        try:
            self._client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(
                f"No Dask scheduler answers at {address} ({error}). Give the address that `dask scheduler` printed."
            ) from None
        self._executor = self._client.get_executor(pure=False)
        self._sent: dict[str, Any] = {}
        self._address, self._next_check = address, 0.0
        try:
            self.check()
        except BaseException:
            self.close(interrupted=True)
            raise

    def check(self) -> None:
        """Also waits, for a while, for a cluster that has no workers."""
        if time.monotonic() < self._next_check:
            return
        if not (threads := self._threads()):
            remedy = f"Start one with `dask worker {self._address}`."
            print(f"The cluster has no workers; waiting {NO_WORKER_SECONDS:g} s for one. {remedy}", file=sys.stderr)
            deadline = time.monotonic() + NO_WORKER_SECONDS
            while not (threads := self._threads()):
                if time.monotonic() > deadline:
                    raise InputError(f"The cluster has no workers. {remedy} {_CARRY_ON}")
                time.sleep(ASK_EVERY_SECONDS)
        self.capacity, self._next_check = threads * JOBS_A_WORKER, time.monotonic() + ASK_EVERY_SECONDS

    def _threads(self) -> int:
        with self._answering():
            scheduler: Any = self._client.scheduler
            return int(sum(self._client.sync(scheduler.ncores, callback_timeout=SILENT_SECONDS).values()))

    @contextmanager
    def _answering(self) -> Iterator[None]:
        try:
            if self._client.status != "running":
                raise ConnectionError
            yield
        except InputError:
            raise
        except Exception as error:  # Dask has no one error for a connection that has gone.
            raise InputError(f"The scheduler at {self._address} was lost. {_CARRY_ON}") from error

    def submit(self, job: Job) -> Outcome:
        with self._answering():
            return self._submit(job)

    def _submit(self, job: Job) -> Outcome:
        contents = {}
        for name, file in job.files.items():
            if (digest := file_digest(file)) not in self._sent:
                # As a task and not as scattered data, so that the scheduler can hand it out again if a worker dies.
                self._sent[digest] = self._client.submit(bytes, file.read_bytes(), key=f"file-{digest}")
            contents[name] = self._sent[digest]
        return self._executor.submit(run_sent_job, job, code_digest(), contents)

    def close(self, *, interrupted: bool) -> None:
        with suppress(Exception):  # A lost scheduler cannot take its leave.
            self._client.close(timeout=CONNECT_SECONDS)


def choose_workers(count: int | None, scheduler: str | None) -> InProcess:
    if scheduler is not None:
        if count is not None:
            raise InputError("A cluster has its own workers. Give either a scheduler or a number of workers.")
        return Cluster(scheduler)
    if count is not None and count < 1:
        raise InputError(f"There cannot be {count} workers. Give 1 or more, or leave it out to use every core.")
    count = count or loky.cpu_count()
    return Processes(count) if count > 1 else InProcess()
