"""Tables that stack several series, with a column of labels to tell them apart."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from h2lib.series.clock.stamps import Stamps
from h2lib.series.meanings import CLEAR, fitness, is_about
from h2lib.series.reading import HOUR, MINUTE, distinct
from h2lib.series.request import listed, quoted
from h2lib.series.table.cells import SITE_KEY, is_number, plain, words
from h2lib.series.table.columns import Cells, Table
from h2lib.series.table.layout import Layout
from h2lib.series.units import Unit, parse_unit, unit_in
from h2lib.series.value_columns import Column, find_column, named_columns

_LABEL_COLUMNS = 6
_MOST_LABELS = 2000
_HEIGHT = re.compile(r"(?i)(height|höhe)[ _(\[]*m?[)\]]?")


def conditions(table: Table) -> dict[int, str]:
    """The `where` option, by the position of each column that it names."""
    request, columns, found = table.request, named_columns(table.layout), {}
    for name, wanted in (request.options.where or {}).items():
        column = find_column(name, columns, request, "where")
        if column is None:
            names = listed([column.name for column in columns])
            raise request.error(f"`where` names {quoted(name)}, which is not one of the columns. Choose from: {names}.")
        found[column.positions[0]] = wanted
    return found


def matching_rows(cells: Cells, wanted: dict[int, str], table: Table) -> Cells:
    """The rows that meet every condition."""
    for position, label in wanted.items():
        codes, labels = pd.factorize(cells[position])
        matches = np.array([plain(other).removesuffix(".0") == plain(label).removesuffix(".0") for other in labels])
        if not matches.any():
            name = named_columns(table.layout)[position].name
            candidates = [f"{name}={other}" for other in labels[:_MOST_LABELS] if other] or [f"{name}="]
            raise table.request.ambiguity(f"no row has {quoted(label)} in '{name}'.", "where", candidates)
        cells = cells.rows(matches[codes])
    return cells


def with_row_facts(table: Table) -> Layout:
    """The layout, with titles for what the chosen rows say of their site, or what a list of sites above them says."""
    layout, wanted = table.layout, conditions(table)
    said = [("measurement height", label) for at, label in wanted.items() if _HEIGHT.fullmatch(layout.header[at])]
    if about_site := [position for position, name in enumerate(layout.header) if SITE_KEY.fullmatch(name)]:
        cells = matching_rows(table.take([*about_site, *wanted]), wanted, table)
        said += [(layout.header[at], cells[at][0]) for at in about_site if len(set(cells[at])) == 1]
    for position, label in wanted.items():
        keyed = {row[0]: row for row in layout.titles if len(row) > 2}
        if layout.header[position] in keyed and label in keyed:
            said += zip(keyed[layout.header[position]], keyed[label], strict=False)
    return replace(layout, titles=[*said, *layout.titles]) if said else layout


def named_by_rows(column: Column, table: Table) -> Column:
    """A column that is only called "value" takes the name of the chosen rows, which may give a height or a plane."""
    labels = [label for label in conditions(table).values() if fitness(label, None, "") > CLEAR]
    is_blank = words(column.name) in ("value", "values", "wert")
    return replace(column, name=labels[0]) if is_blank and labels else column


def unit_column(table: Table) -> list[int]:
    """The position of the column that gives each row's unit, if there is one."""
    names = [words(name) for name in table.layout.header]
    return [names.index(name) for name in ("unit", "units", "value units", "einheit", "currency") if name in names][:1]


def unit_of_rows(labels: np.ndarray, position: int, table: Table) -> Unit | None:
    """The one unit that a column of units gives."""
    units = {label: parse_unit(label) or unit_in(label) for label in pd.unique(labels)[:_MOST_LABELS] if label}
    if len(set(units.values())) > 1:
        candidates = [f"{table.layout.header[position]}={label}" for label in units]
        raise table.request.ambiguity("the rows are in several units.", "where", candidates)
    return next(iter(units.values()), None)


def refuse_stacked(stamps: Stamps, values: np.ndarray, used: set[int], table: Table) -> None:
    """Ask which series is meant if many times come more than once and a column of labels explains that."""
    times = stamps.clock - np.nan_to_num(stamps.offset).astype(np.int64)
    repeats = len(times) - len(distinct(times))
    if repeats < 2 or (repeats < 0.2 * len(times) and repeats < 300):
        return
    layout = table.layout
    others = [position for position in range(len(layout.header)) if position not in used]
    others.sort(
        key=lambda at: (len(set(layout.cells(at))) > len(layout.sample) / 2, any(map(is_number, layout.cells(at))))
    )
    if not others or len(pd.DataFrame({0: times, 1: values}).drop_duplicates()) == len(times) - repeats:
        return
    cells = table.take(others[:_LABEL_COLUMNS])
    cells = cells.rows(np.searchsorted(cells.lines, stamps.lines))
    splits, is_fast = [], np.diff(distinct(times)).min(initial=HOUR) <= MINUTE
    for position, column in cells.columns.items():
        codes, labels = pd.factorize(column)
        left = len(times) - len(distinct(times * len(labels) + codes))
        # A fast log without its seconds repeats its stamps too, and its other readings are not labels.
        if is_fast and is_number(labels[0]) and (left or len(labels) * (len(times) - repeats) > 1.1 * len(times)):
            continue
        if left < 0.9 * repeats and len(labels) <= min(_MOST_LABELS, len(times) / 2):
            # A series of zeros or gaps is seldom the one that is meant.
            is_idle = np.bincount(codes, np.nan_to_num(values) != 0) < np.bincount(codes) / 10
            splits.append(
                (is_number(labels[0]), left, len(labels), position, list(labels[np.argsort(is_idle, kind="stable")]))
            )
    if splits:
        *_, position, labels = min(splits)
        name = named_columns(layout)[position].name
        cause = f"the table holds a series for each '{name}'. Which is meant?"
        labels.sort(key=lambda label: not is_about(label, table.request.caller.section))
        raise table.request.ambiguity(cause, "where", [f"{name}={label}" for label in labels])
