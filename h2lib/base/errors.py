"""The error that a user can put right."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input. The message names the cause and the remedy, and is shown without a traceback."""


def suggest(word: str, choices: Iterable[str]) -> str:
    """The remedy for a name that is not among the choices.

    >>> suggest("rated_kv", ["rated_kw", "min_load"])
    "Did you mean 'rated_kw'?"
    >>> suggest("colour", ["rated_kw", "min_load"])
    'Choose from: rated_kw, min_load.'
    """
    names = list(choices)
    nearest = get_close_matches(word.lower(), names, n=1)
    return f"Did you mean '{nearest[0]}'?" if nearest else f"Choose from: {', '.join(names)}."
