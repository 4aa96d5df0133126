"""What a reader must know about a batch's table."""

import math
from collections import Counter
from collections.abc import Mapping

import pandas as pd

from h2lib.base.errors import InputError
from h2lib.base.notices import Notice, verbatim

MOST_WARNINGS = 6


def require_a_result(table: pd.DataFrame) -> None:
    if (table["error"] != "").all():
        raise InputError(table["error"].iloc[0] if len(table) == 1 else f"Every case failed. {table['error'].iloc[0]}")


def batch_warnings(table: pd.DataFrame, notices: Mapping[str, list[Notice]]) -> list[Notice]:
    """The failures, and one example of each kind of warning with the number of cases that have it.

    `notices` are those of the batch that made the table.
    """
    kinds: dict[tuple[str, ...], list[Notice]] = {}
    for cell, count in Counter(table["warnings"]).items():
        for notice in dict.fromkeys(notices[cell]):
            kinds.setdefault((notice.kind or notice.what, *notice.inputs), []).extend([notice] * count)
    commonest, failed = sorted(kinds.values(), key=len, reverse=True)[:MOST_WARNINGS], (table["error"] != "").sum()
    return failures(table, "cases") + [_example(alike, len(table), failed) for alike in commonest]


def failures(table: pd.DataFrame, rows: str) -> list[Notice]:
    if not len(errors := table["error"][table["error"] != ""]):
        return []
    return [Notice(f"{len(errors):,} of {len(table):,} {rows} failed.", f"The first: {verbatim(errors.iloc[0])}")]


def _example(alike: list[Notice], cases: int, failed: int) -> Notice:
    """One case's figures must not pass for those of all.

    >>> print(_example([Notice("It lacks 5 kg."), Notice("It lacks 9 kg.")], 2, 0))
    In 2 of 2 cases, such as this one: It lacks 5 kg.
    """
    first, is_same = alike[0], len(set(alike)) == 1
    if is_same and len(alike) == cases - failed:
        return first
    opening = f"In {len(alike):,} of {cases:,} cases{', such as this one' * (not is_same)}"
    return first._replace(what=f"{opening}: {first.what}", audience="analyst")


def plain_rows(table: pd.DataFrame) -> list[dict[str, object]]:
    """Rows that JSON can hold."""
    return list(table.astype(object).where(table.notna() & ~table.isin([math.inf, -math.inf]), None).to_dict("records"))
