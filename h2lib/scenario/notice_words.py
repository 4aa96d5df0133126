"""Warnings and notes for readers who have never seen a scenario file."""

from collections.abc import Iterable

from h2lib.base.notices import ONLY_TEXT, Notice
from h2lib.scenario.keys import field_at
from h2lib.scenario.labels import choice_in_words, in_words, key_in_words


def notice_in_words(notice: Notice, within: str = "") -> str:
    """With each input by its label, less that of the section which it is shown `within`.

    >>> notice_in_words(Notice("price.file: <time.days> is long.", "Try <control.strategy=myopic>."))
    'price.file: “Period: length” is long. Try “Fill when possible”.'
    """

    def word(key: str, choice: str | None) -> str:
        if choice:
            return f"“{choice_in_words(key, choice)}”"
        if "." not in key and not field_at(key):  # A figure, or the last part of a key.
            return in_words(key)
        return f"“{key_in_words(key, within if key.startswith(f'{within}.') else '')}”"

    return in_words(str(notice)) if notice.kind.startswith(ONLY_TEXT) else notice.worded(word)


def for_client(notices: Iterable[Notice]) -> list[str]:
    """What is wrong, said once, without the advice on what to type and without what only the analyst needs."""
    facts = (notice._replace(advice="") for notice in notices if notice.audience == "client")
    return list(dict.fromkeys(map(notice_in_words, facts)))
