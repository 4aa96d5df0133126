"""Keeps a copy of the work in the visitor's own browser tab, so that a reload brings it back."""

import hashlib
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from h2lib.app.work import Work
from h2lib.base.errors import InputError
from h2lib.base.wording import listed
from h2lib.scenario.archive import SUFFIX
from h2lib.scenario.saving import to_yaml
from h2lib.scenario.store import data_files

MOST_BYTES = 3_500_000  # Browsers keep about five million characters for a tab, and base 64 adds a third.
_LARGEST_SHRINKING = 10  # Data that is over this many times too large is not packed just to find that out.


class Keeper(anywidget.AnyWidget):
    """The page asks for a copy once `revision` has stood still for a moment, and warns on leaving while `unsaved`."""

    _esm = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
    revision = traitlets.Int().tag(sync=True)
    unsaved = traitlets.Bool().tag(sync=True)
    slot = traitlets.Unicode().tag(sync=True)  # An app that was started on another scenario has another.

    def __init__(self, work: Work, say: Callable[[str], None]) -> None:
        super().__init__(slot="h2-" + hashlib.sha256(to_yaml(work.session.scenario).encode()).hexdigest()[:16])
        self._work, self._say = work, say
        self._seen = self._state()
        work.listeners.append(self._follow)
        self.on_msg(self._answer)

    def _state(self) -> object:
        return self._work.state, list(self._work.studies())

    def _follow(self) -> None:
        self.unsaved = not self._work.is_saved
        if self._state() != self._seen:
            self._seen, self.revision = self._state(), self.revision + 1

    def _answer(self, _: object, message: dict[str, Any], buffers: Sequence[memoryview]) -> None:
        work = self._work
        if "studies" not in message:
            self.send({"studies": list(work.studies())}, [self._copy()])
        elif not buffers:
            self._say("Your work was too large for the browser to keep. Open the project file that you saved.")
        else:
            try:
                work.restore(f"work{SUFFIX}", b"".join(buffers))
            except InputError as error:
                self._say(f"Your work could not be brought back. {error}")
            else:
                lost = listed([f"the {name}" for name in ("sizing", "risk") if name in message["studies"]])
                again = f" Under Invest, run {lost} again for the report: your ranges are kept." * bool(lost)
                self._say(f"Your work is back. Undo starts afresh.{again}")

    def _copy(self) -> bytes:
        """Empty where it would not fit."""
        files = set().union(*map(data_files, [self._work.session.scenario, *self._work.pins.values()]))
        try:
            fits = sum(file.stat().st_size for file in files) <= _LARGEST_SHRINKING * MOST_BYTES
            content = self._work.project() if fits else b""
        except (InputError, OSError):
            return b""
        return content if len(content) <= MOST_BYTES else b""
