"""Progress bars for long work: in the terminal or, once a page asks for them, in that page."""

import math
import sys
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from typing import TypeVar

from tqdm import tqdm

from h2lib.base.errors import InputError

Item = TypeVar("Item")
Display = Callable[[str, float | None], None]  # Takes a description and the share done, or None at the end.

PATIENCE_SECONDS = 0.5  # Work that ends sooner shows no bar.
REFRESH_SECONDS = 0.1
COMPILING = "Compiling the model. This takes up to a minute, and only the first time."

_displays: list[Display] = []
_busy: ContextVar[bool] = ContextVar("busy", default=False)  # Work within other work leaves the bar to the outer.
_deadline: ContextVar[tuple[float, str]] = ContextVar("deadline", default=(math.inf, ""))


@contextmanager
def time_limit(seconds: float, remedy: str) -> Iterator[None]:
    """Stop work that reports its progress to a page once it has gone on too long."""
    token = _deadline.set((time.monotonic() + seconds, f"This was stopped after {seconds:g} seconds. {remedy}"))
    try:
        yield
    finally:
        _deadline.reset(token)


def report_progress_to(display: Display) -> None:
    _displays[:] = [display]


@contextmanager
def progress_bar(description: str, total: int, *, show: bool = True) -> Iterator[Callable[[int], object]]:
    """Gives a function to call with each amount of work done."""
    if not show or _busy.get():
        yield lambda _: None
        return
    token = _busy.set(True)
    try:
        with _explaining_compilation():
            if _displays:
                yield _advancing(_displays[0], description, total)
            elif not (sys.stderr.isatty() or "ipykernel" in sys.modules):  # A log would keep every redrawing.
                yield lambda _: None
            else:
                with tqdm(desc=description, total=total, file=sys.stderr, delay=PATIENCE_SECONDS, leave=False) as bar:
                    yield bar.update
    finally:
        _busy.reset(token)
        for display in _displays:
            display("", None)


def _explaining_compilation() -> AbstractContextManager[object]:
    """Say why nothing seems to happen during the first run on a machine."""
    if "numba" not in sys.modules:
        return nullcontext()
    from numba.core import event

    class Notice(event.Listener):
        is_given = False

        def on_start(self, _: object) -> None:
            if not self.is_given:
                self.is_given = True
                _displays[0](COMPILING, 0) if _displays else print(COMPILING, file=sys.stderr)

        def on_end(self, _: object) -> None:
            pass

    return event.install_listener("numba:compile", Notice())


def _advancing(display: Display, description: str, total: int) -> Callable[[int], None]:
    done, due = 0, time.monotonic() + PATIENCE_SECONDS

    def advance(amount: int) -> None:
        nonlocal done, due
        done += amount
        deadline, reason = _deadline.get()
        if done < total and time.monotonic() > deadline:
            raise InputError(reason)
        if time.monotonic() >= due:
            display(description, done / total)
            due = time.monotonic() + REFRESH_SECONDS

    return advance


def tracked(items: Collection[Item], description: str) -> Iterator[Item]:
    """The items, with a bar that follows a loop over them."""
    with progress_bar(description, len(items)) as advance:
        for item in items:
            yield item
            advance(1)
