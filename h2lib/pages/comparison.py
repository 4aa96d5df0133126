"""Several results side by side."""

from collections.abc import Mapping

from h2lib import charts, tables
from h2lib.base.errors import InputError
from h2lib.economics.result import Result
from h2lib.pages.blocks import Block, chart, note, table
from h2lib.pages.frames import frame_table

_LEADING = ["currency", "lifetime_per_kg", "npv", "irr", "service_level"]


def side_by_side(results: Mapping[str, Result]) -> list[Block]:
    """The settings that differ, the returns, the costs, and every figure, under each result's label."""
    has_names = len({result.scenario.name for result in results.values()}) > 1
    runs = {label + f": {result.scenario.name}" * has_names: result for label, result in results.items()}
    blocks = []
    if len(runs) > 1:
        differing = tables.differences(runs)
        blocks.append(frame_table(differing, fill=True) if len(differing) else note("The settings are the same."))
    leading = tables.compare(runs).filter(_LEADING).dropna(axis="columns", how="all")
    blocks.append(frame_table(leading.T, "Over the station's life", fill=True))
    try:
        blocks.append(chart(charts.compare(results), "full"))
    except InputError as error:
        blocks.append(note(str(error)))
    groups = tables.figures(runs).groupby(level="group", sort=False)
    return blocks + [table(("", *runs), rows.droplevel("group").itertuples(), caption=name) for name, rows in groups]
