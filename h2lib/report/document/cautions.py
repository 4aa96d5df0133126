"""Warnings as a client should read them: what is wrong, without the advice on what to type."""

import re
from collections.abc import Iterable

from h2lib.scenario.keys import field_at
from h2lib.scenario.labels import in_words

_VERBS = (
    "add|allow|check|choose|correct|give|install|judge|leave|lower|move|name|pass|put|raise|remove|run|see|set|size|"
    "start|state|take|try|turn|use|widen|write"
)
_SENTENCE = re.compile(r"(?<=[.?!])\s+(?=[A-Z“]|[a-z_]+\.[a-z])")
_INSTRUCTION = re.compile(rf"(?:(?:to|if|for|where|otherwise)\b.*?[,:] )?(?:{_VERBS}) (?!of\b)|.*(?:`| --\w)", re.I)
_TRAILING_ADVICE = re.compile(rf"(?:, so|[;:]) (?:{_VERBS}) .*")
# A note on reading a file starts with its name. Only missing values and a doubtful unit bear on the answer.
_ON_READING = re.compile(
    r"(?!.*(?:without a value|[Cc]heck the unit))(?P<file>[^:]*\.[A-Za-z]\w{1,7})(?:, line [\d,]+)?: [a-z'\d]"
)


def for_client(warnings: Iterable[str]) -> list[str]:
    """
    >>> for_client(["economics.price_per_kg is not set. To sell at a profit, set it. See --help."])
    ['“Selling price” is not set.']
    """
    facts = (_without_advice(warning) for warning in warnings if not _is_on_reading(warning))
    return [caution for caution in dict.fromkeys(facts) if caution]


def _is_on_reading(warning: str) -> bool:
    found = _ON_READING.match(warning)
    return bool(found and not field_at(found["file"]))


def _without_advice(warning: str) -> str:
    sentences = (_TRAILING_ADVICE.sub(".", each) for each in _SENTENCE.split(warning.strip()))
    return in_words(" ".join(each for each in sentences if not _INSTRUCTION.match(each)))
