"""What a reader must know about a batch's table."""

import math
import re

import pandas as pd

from h2lib.base.errors import InputError

MOST_WARNINGS = 6


def require_a_result(table: pd.DataFrame) -> None:
    if (table["error"] != "").all():
        raise InputError(table["error"].iloc[0] if len(table) == 1 else f"Every case failed. {table['error'].iloc[0]}")


def batch_warnings(table: pd.DataFrame) -> list[str]:
    """The failures, and one example of each kind of warning with the number of cases that have it."""
    errors = table["error"][table["error"] != ""]
    kinds: dict[str, list[str]] = {}
    for texts in table["warnings"]:
        for text in texts.splitlines():
            kinds.setdefault(re.sub(r"[\d,.]+", "", text), []).append(text)
    warnings = [_example(texts, len(table), len(errors)) for texts in sorted(kinds.values(), key=len, reverse=True)]
    del warnings[MOST_WARNINGS:]
    if len(errors):
        warnings.insert(0, f"{len(errors):,} of {len(table):,} cases failed. The first: {errors.iloc[0]}")
    return warnings


def _example(texts: list[str], cases: int, failed: int) -> str:
    """One case's figures must not pass for those of all.

    >>> _example(["It lacks 5 kg.", "It lacks 9 kg."], 2, 0)
    'In 2 of 2 cases, such as this one: It lacks 5 kg.'
    """
    is_same = len(set(texts)) == 1
    if is_same and len(texts) == cases - failed:
        return texts[0]
    return f"In {len(texts):,} of {cases:,} cases{', such as this one' * (not is_same)}: {texts[0]}"


def plain_rows(table: pd.DataFrame) -> list[dict[str, object]]:
    """Rows that JSON can hold."""
    return list(table.astype(object).where(table.notna() & ~table.isin([math.inf, -math.inf]), None).to_dict("records"))
