"""A warning or a note, as a record that each front end words for its own reader."""

import re
from collections.abc import Callable, Iterable
from typing import Literal, NamedTuple

Audience = Literal["client", "analyst"]  # The analyst sees whatever the client does.

_MARK = re.compile(r"<<|<([a-z][\w.]*)(?:=([\w-]+))?>")


class Notice(NamedTuple):
    """Its texts mark an input as `<dotted.key>`, and one of an input's choices as `<dotted.key=choice>`.

    Whatever a user wrote, such as the name of a fleet or a file, goes in through `verbatim`.

    >>> notice = Notice(f"{verbatim('<Buses>')} must queue.", "Set <control.strategy> to <control.strategy=optimal>.")
    >>> str(notice), notice.inputs
    ('<Buses> must queue. Set control.strategy to optimal.', ('control.strategy',))
    """

    what: str  # What happened, in whole sentences that stand without the advice.
    advice: str = ""  # What to do. If it opens with a comma, colon or semicolon, it goes on from the last sentence.
    audience: Audience = "client"
    kind: str = ""  # Shared by notices that differ only in their figures, so that a batch can count them as one.
    about: tuple[str, ...] = ()  # Inputs that it concerns but does not name.

    @property
    def inputs(self) -> tuple[str, ...]:
        """The dotted keys concerned."""
        named = [key for text in (self.what, self.advice) for key, _ in _MARK.findall(text) if key]
        return tuple(dict.fromkeys([*named, *self.about]))

    def worded(self, word: Callable[[str, str | None], str]) -> str:
        """The whole text, with what `word` makes of each key and its choice, if it has one."""
        goes_on = self.advice.startswith((",", ":", ";"))
        text = self.what.removesuffix(".") + self.advice if goes_on else f"{self.what} {self.advice}".removesuffix(" ")
        return _MARK.sub(lambda mark: word(mark[1], mark[2]) if mark[1] else "<", text)

    def __str__(self) -> str:
        """As the terminal and every released list of strings have it, with keys as they are typed."""
        return self.worded(lambda key, choice: choice or key)


def verbatim(text: object) -> str:
    """Text for a notice that every reader must see as it is."""
    return str(text).replace("<", "<<")


def texts(notices: Iterable[Notice]) -> list[str]:
    return [str(notice) for notice in notices]
