"""The outputs that have yet to follow the controls. Leaving them until a pause keeps a slider quick."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from h2lib.ui.output import Follower
from h2lib.ui.panel import LATE_START_JS, Page
from h2lib.ui.session import Session


class Backlog(anywidget.AnyWidget):
    """Redraws a session's quick outputs that are in view, and has the page dim the others and ask for them later.

    It is never shown. It speaks for all outputs in one message, as one each would take longer than the redraw.
    """

    _esm = LATE_START_JS + Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
    waiting: Any = traitlets.Dict().tag(sync=True)  # By each output's key, whether it is slow.
    changes = traitlets.Int().tag(sync=True)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._followers = session, list[Follower]()
        session.listeners.append(self._follow)
        self.on_msg(lambda _, message, __: self._receive(message))

    def add(self, page: Page, *, slow: bool) -> Follower:
        """A new output of the cell that is running."""
        follower = Follower(self._session, page, self._catch_up, is_slow=slow, backlog=self)
        self._followers.append(follower)
        self._catch_up()
        return follower

    def remove(self, follower: Follower) -> None:
        self._followers.remove(follower)
        follower.close()
        self._list()

    def _follow(self) -> None:
        with self.hold_sync():
            self._catch_up()
            self.changes += bool(self.waiting)

    def _catch_up(self, *others: Follower) -> None:
        for follower in self._followers:
            if follower.is_behind and (follower in others or (follower.is_in_view and not follower.is_slow)):
                follower.catch_up()
        self._list()

    def _list(self) -> None:
        self.waiting = {each.key: each.is_slow for each in self._followers if each.is_behind}

    def _receive(self, message: Mapping[str, Any]) -> None:
        """Slow outputs go one at a time, those in view first, so that the next move waits for one of them at most."""
        if message["changes"] == self.changes:
            behind = [each for each in self._followers if each.is_behind]
            slow = sorted(behind, key=lambda each: not each.is_in_view)[:1]
            self._catch_up(*([each for each in behind if not each.is_slow] or slow))
