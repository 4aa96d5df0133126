"""`h2 report`."""

import argparse
import os
import re
import sys
from pathlib import Path
from typing import Any

from h2lib.base.bundled import PRESETS
from h2lib.base.errors import InputError
from h2lib.base.outputs import require_replaceable, write_outputs
from h2lib.base.writing import slug
from h2lib.cli.options import add_set, assignments, scenario_help
from h2lib.report.notebooks.execute import DEFAULT_NOTEBOOK, find_notebook, notebook_names, parameters_of
from h2lib.report.notebooks.pack import Order, write_pack
from h2lib.report.notebooks.write import Report, report_files, write_report
from h2lib.scenario import DEFAULT_PRESET, Scenario, load_scenario
from h2lib.scenario.saving import scenario_files
from h2lib.scenario.store import absolute_paths, data_files, scenario_path
from h2lib.scenario.text import as_overrides

_Work = tuple[dict[str, Scenario], list[Order]]  # The scenarios that are named, by the names of their files.


def add_arguments(parser: argparse.ArgumentParser) -> None:
    names = f"a file, or one of: {', '.join(notebook_names())} (default: {DEFAULT_NOTEBOOK})"
    parser.add_argument("notebooks", nargs="*", metavar="NOTEBOOK", help=names)
    parser.add_argument("--all", action="store_true", help="every notebook, with an index page")
    parser.add_argument("--scenario", metavar="S", help=f"{scenario_help()} (default: the notebook's own)")
    add_set(parser)
    parser.add_argument(
        "--parameter", "-p", action="append", default=[], metavar="NAME=VALUE", help="a notebook's own; repeatable"
    )
    parser.add_argument("--table", type=Path, metavar="FILE", help="a report for each row; columns are scenario keys")
    parser.add_argument("--out", type=Path, default=Path("reports"), metavar="DIR", help="default: reports")


def run(arguments: argparse.Namespace) -> None:
    if arguments.all and arguments.notebooks:
        raise InputError("--all runs every notebook. Leave it out to run only those that you name.")
    names = notebook_names() if arguments.all else arguments.notebooks or [DEFAULT_NOTEBOOK]
    notebooks = list(dict.fromkeys(map(find_notebook, names)))
    if len({notebook.stem for notebook in notebooks}) < len(notebooks):
        raise InputError("Two of the notebooks have the same name, and so would their reports. Run them apart.")
    scenarios, orders = (
        _for_each_row(notebooks, arguments) if arguments.table else _for_each_notebook(notebooks, arguments)
    )
    is_pack = len(orders) > 1 or bool(arguments.table)
    saved = scenario_files(scenarios, arguments.out, of_result=True) if arguments.table else {}
    written = [
        *(scenarios if saved else ()),
        *(name for order in orders for name in report_files(order.notebook, order.page)),
        *["index.html"] * is_pack,
    ]
    inputs = [*notebooks, *(file for scenario in scenarios.values() for file in data_files(scenario))]
    inputs += [scenario_path(arguments.scenario)] if arguments.scenario else []
    inputs += [arguments.table, *_scenario_files_in(arguments.table)] if arguments.table else []
    require_replaceable(arguments.out, written, inputs)
    if saved:
        write_outputs(arguments.out, saved)
    if not is_pack:
        report = write_report(*orders[0])
        print(report.page, *report.others, sep="\n")
        _warn([report])
        return
    index = arguments.out / "index.html"
    reports = write_pack(orders, index)
    print(*(path for report in reports if not report.error for path in (report.page, *report.others)), index, sep="\n")
    _warn(reports)
    if failures := [f"{report.page.stem}: {report.error}" for report in reports if report.error]:
        raise InputError(f"{len(failures)} of {len(reports)} reports failed.\n" + "\n".join(failures))


def _warn(reports: list[Report]) -> None:
    for warning in dict.fromkeys(warning for report in reports for warning in report.warnings):
        print(f"Warning: {warning}", file=sys.stderr)


def _parameters(notebooks: list[Path], arguments: argparse.Namespace) -> dict[str, Any]:
    texts = {name for notebook in notebooks for name, is_text in parameters_of(notebook).items() if is_text}
    return assignments(arguments.parameter, "--parameter", texts)


def _for_each_notebook(notebooks: list[Path], arguments: argparse.Namespace) -> _Work:
    parameters: dict[str, Any] = _parameters(notebooks, arguments)
    if overrides := assignments(arguments.set):  # A notebook runs in its own folder, so it needs whole paths.
        parameters["overrides"] = as_overrides(parameters.get("overrides")) | absolute_paths(overrides)
    scenarios = {}
    if arguments.scenario:
        scenarios[arguments.scenario] = load_scenario(arguments.scenario, overrides)  # Without waiting for a kernel.
        path = scenario_path(arguments.scenario)
        parameters["scenario"] = path.stem if path.parent == PRESETS else str(path)
    taken = {notebook: parameters_of(notebook) for notebook in notebooks}
    # Among several notebooks, each gets the parameters that it has. One that none has is still an error.
    unknown = parameters.keys() - {name for names in taken.values() for name in names}
    return scenarios, [
        Order(
            notebook,
            {name: value for name, value in parameters.items() if name in {*taken[notebook], *unknown}},
            arguments.out / f"{notebook.stem}.html",
        )
        for notebook in notebooks
    ]


def _for_each_row(notebooks: list[Path], arguments: argparse.Namespace) -> _Work:
    from h2lib.report.scenario_table import read_scenarios  # Brings in pandas, which other reports leave to the kernel.

    scenarios = read_scenarios(arguments.table, arguments.scenario or DEFAULT_PRESET, assignments(arguments.set))
    parameters, orders = _parameters(notebooks, arguments), []
    named = {}
    for number, scenario in enumerate(scenarios, start=1):
        stem = f"{number:02}-{slug(scenario.name)}"
        saved = arguments.out / f"{stem}.yaml"
        named[saved.name] = scenario
        for notebook in notebooks:
            page = arguments.out / (f"{stem}-{notebook.stem}.html" if notebooks[1:] else f"{stem}.html")
            orders.append(Order(notebook, {**parameters, "scenario": os.fspath(saved.resolve())}, page))
    return named, orders


def _scenario_files_in(table: Path) -> list[Path]:
    """The YAML files that its cells name. An earlier table's reports leave such files, for rows to start from."""
    from h2lib.scenario.source import ReadOptions
    from h2lib.series.request import Caller, Request
    from h2lib.series.table.sheets import open_sheets

    sheets = open_sheets(Request(table, ReadOptions(), Caller("command")))
    cells = (cell for sheet in sheets for _, row in sheet.rows() for cell in row if ".yaml" in cell.lower())
    names = {part.strip(' "') for cell in cells for part in (cell, *re.split(r"[,;\t|]", cell))}
    return [(table.parent / name.replace("\\", "/")) for name in names if name.lower().endswith(".yaml")]
