"""Who has a kernel: visitors take turns for one, up to a cap, and it ends with their page."""

import asyncio
import os
import secrets
import shutil
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass, field
from subprocess import Popen
from typing import Any

import psutil
from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager

PATIENCE_SECONDS = 15  # Someone in the queue who has not asked again for this long has left.
LOADING_SECONDS = 120  # A page that has not connected by then never will.
MOST_FAILURES = 3
_FOLDER_VARIABLES = ("TMPDIR", "TEMP", "TMP")


class Kernels(AsyncMappingKernelManager):
    """Each kernel has a temporary folder that goes with it, even if it is killed. None starts during the compile."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        server: Any = self.parent
        self.compiler: Popen[bytes] | None = server.compiler
        self._home: str = server.folder
        self._folders: dict[str, str] = {}

    @property
    def is_compiling(self) -> bool:
        return self.compiler is not None and self.compiler.poll() is None

    async def start_kernel(self, **options: Any) -> str:  # type: ignore[override]
        while self.is_compiling:
            await asyncio.sleep(0.2)
        folder = tempfile.mkdtemp(dir=self._home)
        options["env"] = options.get("env", os.environ) | dict.fromkeys(_FOLDER_VARIABLES, folder)
        options["extra_arguments"] = ["--IPKernelApp.log_level=ERROR"]
        kernel_id = await super().start_kernel(**options)
        self._folders[kernel_id] = folder
        return kernel_id

    async def shutdown_kernel(self, kernel_id: str, *arguments: Any, **options: Any) -> None:  # type: ignore[override]
        try:
            await super().shutdown_kernel(kernel_id, *arguments, **options)
        finally:
            if folder := self._folders.pop(kernel_id, None):
                shutil.rmtree(folder, ignore_errors=True)

    def kill_all(self) -> None:
        """End the compile, and every kernel with its workers."""
        provisioners = [self.get_kernel(kernel_id).provisioner for kernel_id in self.list_kernel_ids()]
        for child in filter(None, [self.compiler, *(getattr(each, "process", None) for each in provisioners)]):
            with suppress(psutil.NoSuchProcess):
                family = psutil.Process(child.pid).children(recursive=True) if child.poll() is None else []
                child.kill()
                for process in family:
                    process.kill()


@dataclass
class Turn:
    name: str
    arrived: float
    seen: float


@dataclass
class Queue:
    """Those who wait, in the order of their arrival. Their pages ask again every second or two."""

    turns: list[Turn] = field(default_factory=list)

    def ask(self, name: str | None, now: float) -> Turn:
        """The turn of this name or, for a newcomer, one at the back."""
        self.turns = [turn for turn in self.turns if turn.name == name or now - turn.seen < PATIENCE_SECONDS]
        turn = next((turn for turn in self.turns if turn.name == name), None)
        if turn is None:
            self.turns.append(turn := Turn(secrets.token_urlsafe(8), now, now))
        turn.seen = now
        return turn


class Door:
    """Hands out only kernels that have run the notebook.

    Voila alone would start one for everybody at once. They then share the processors, each compiles the model for
    itself, and all the pages stay blank until the last is done.
    """

    def __init__(self, kernels: Any, notebook: str, most: int) -> None:
        self.kernels, self._notebook, self.most = kernels, notebook, most
        self.queue = Queue()
        self.pages: dict[str, Any] = {}  # By kernel: the page's connection, once it has one.
        self._admitted: dict[str, float] = {}
        self._failures = 0

    @property
    def _pool(self) -> list[asyncio.Task[dict[str, Any]]]:
        return self.kernels._pools[self._notebook]

    def refusal(self, turn: Turn) -> tuple[int, str] | None:
        """An HTTP status and why a visitor must wait, or None where the next kernel is now theirs."""
        ahead = self.queue.turns.index(turn)
        others = f" {ahead} {'visitor is' if ahead == 1 else 'visitors are'} ahead of you." * (ahead > 0)
        if self._failures >= MOST_FAILURES:
            return 500, "The app could not start. The window in which it was started says why."
        if len(self.pages) + ahead >= self.most:
            return 503, f"The app is full: it takes {self.most} at a time. It opens here when someone leaves.{others}"
        if self.kernels.is_compiling:
            return 200, "Compiling the model. This takes a minute or two, and only the first time."
        if ahead or not (self._pool and _is_heated(self._pool[0])):
            return 200, f"Starting the app.{others}"
        kernel_id = self._pool[0].result()["kernel_id"]
        self.queue.turns.remove(turn)
        self.pages[kernel_id], self._admitted[kernel_id], self._failures = None, time.monotonic(), 0
        return None

    async def end(self, kernel_id: str) -> None:
        """Free a visitor's place, and tell their page if it is still there."""
        self._admitted.pop(kernel_id, None)
        if kernel_id in self.pages:
            if page := self.pages.pop(kernel_id):
                page.close()
            if kernel_id in self.kernels:
                await self.kernels.shutdown_kernel(kernel_id)

    async def look_round(self) -> None:
        """End what has died or was never claimed, and replace a spare kernel that has died."""
        for kernel_id, page in list(self.pages.items()):
            is_unclaimed = not page and time.monotonic() - self._admitted.get(kernel_id, 0) > LOADING_SECONDS
            if is_unclaimed or not await self._is_alive(kernel_id):
                await self.end(kernel_id)
        for spare in [task for task in self._pool if task.done()]:
            if spare.exception():
                self.kernels.log.error("A kernel could not start: %s", spare.exception())
            elif await self._is_alive(spare.result()["kernel_id"]) and not _has_failed(spare):
                continue
            if spare in self._pool:
                self._pool.remove(spare)
                self._failures += 1
                if not spare.exception() and spare.result()["kernel_id"] in self.kernels:
                    await self.kernels.shutdown_kernel(spare.result()["kernel_id"])
        # A queue gets several kernels at a time, where there are processors to spare.
        wanted = min(len(self.queue.turns), self.most - len(self.pages), (os.cpu_count() or 1) // 2)
        self.kernels.kernel_pools_config["default"]["pool_size"] = max(wanted, 1)
        if self._failures < MOST_FAILURES:
            self.kernels.fill_if_needed(delay=0, notebook_name=self._notebook)

    async def _is_alive(self, kernel_id: str) -> bool:
        return kernel_id in self.kernels and await self.kernels.get_kernel(kernel_id).is_alive()


def _has_failed(spare: asyncio.Task[dict[str, Any]]) -> bool:
    rendering = spare.result()["task"]
    return rendering.done() and rendering.exception() is not None


def _is_heated(spare: asyncio.Task[dict[str, Any]]) -> bool:
    return spare.done() and not spare.exception() and spare.result()["task"].done() and not _has_failed(spare)
