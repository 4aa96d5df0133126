"""`h2 run`."""

import argparse
import json
from collections.abc import Collection, Iterable, Mapping
from itertools import zip_longest
from pathlib import Path
from textwrap import wrap
from typing import TYPE_CHECKING

from h2lib.base.notices import Notice
from h2lib.cli.options import add_json, add_scenario, assignments, chosen_scenario
from h2lib.scenario import Scenario

if TYPE_CHECKING:
    from h2lib.pages.blocks import Table

WIDEST_COLUMN = 42
ONE_RUN = "The figures that do not speak of the life are those of one run, with new equipment."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    add_json(parser)
    parser.add_argument("--out", type=Path, metavar="DIR", help="write summary.json, steps.csv and scenario.yaml here")


def run(arguments: argparse.Namespace) -> None:
    scenario = chosen_scenario(arguments, writes=("summary.json", "steps.csv", "scenario.yaml"))
    from h2lib.economics.result import simulate  # Slow to import, so a mistake in the scenario is reported first.

    result = simulate(scenario, progress=True)
    if arguments.out:
        result.save(arguments.out)
    if arguments.json:
        print(json.dumps(result.summary, indent=2, allow_nan=False))
        return
    from h2lib.invest.bridge import cost_bridge
    from h2lib.tables.bills import has_tariff
    from h2lib.tables.headline import headline
    from h2lib.tables.summary_rows import bridge_rows, summary_rows

    lead = headline(result)
    groups = summary_rows(result.summary, lead)
    if lead.is_lifetime:
        bridge = bridge_rows(cost_bridge(result), scenario.currency)
        groups = {"Cost": groups.pop("Cost"), "From the annuity to the lifetime cost": bridge, **groups}
    print_figures(scenario.name, groups, ())
    if has_tariff(result):
        from h2lib.pages.bill import by_line, by_month  # It brings in the charts, which take a while.

        _print_table(by_line(result))
        _print_table(by_month(result))
    if lead.per_kg is not None:
        print(f"\n{lead.basis}" + f" {ONE_RUN}" * lead.is_lifetime)
    for warning in (*lead.warnings, *set_in_vain(arguments, scenario, lead.warnings)):
        print(f"\nWarning: {warning}")
    if arguments.out:
        print(f"\nSaved in {arguments.out}")


def set_in_vain(arguments: argparse.Namespace, scenario: Scenario, said: Collection[Notice] = ()) -> list[Notice]:
    """A warning for each price or figure that --set gives and nothing reads, unless one has been `said` already."""
    from h2lib.conditions.idle_keys import idle_notices
    from h2lib.economics.unused import unused_keys

    named = {key for notice in said for key in notice.inputs}
    unsaid = {key: why for key, why in unused_keys(scenario).items() if key not in named}
    given = assignments(arguments.set)
    return idle_notices({own: why for own in given for key, why in unsaid.items() if f"{own}.".startswith(f"{key}.")})


def print_figures(title: str, groups: Mapping[str, Mapping[str, str]], warnings: Iterable[str]) -> None:
    print(_printable(title))
    for name, rows in groups.items():
        print(f"\n{name}")
        for label, figure in rows.items():
            print(f"  {_printable(label)} {figure:>{max(58 - len(label), 0)}}")
    for warning in warnings:
        print(f"\nWarning: {warning}")


def _print_table(table: "Table") -> None:
    """Long words are wrapped within their column."""
    rows = [[wrap(_printable(cell), WIDEST_COLUMN) or [""] for cell in row] for row in (table.header, *table.rows)]
    widths = [max(len(line) for cell in column for line in cell) for column in zip(*rows, strict=True)]
    print(f"\n{_printable(table.caption)}")
    for line in (line for row in rows for line in zip_longest(*row, fillvalue="")):
        cells = zip(line, widths, table.figures, strict=True)
        print(
            "  " + "  ".join(f"{cell:{'>' if is_figure else '<'}{width}}" for cell, width, is_figure in cells).rstrip()
        )


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)
