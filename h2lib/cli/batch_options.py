"""What the commands that run batches share."""

import argparse
import json
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from h2lib.base.errors import InputError
from h2lib.base.notices import Notice
from h2lib.cli.options import add_json, add_scenario
from h2lib.scenario import Scenario
from h2lib.scenario.result_folder import save_result

if TYPE_CHECKING:
    import pandas as pd

    from h2lib.invest.batch import BatchOptions

OUTPUT_FORMAT = 1


def add_batch(parser: argparse.ArgumentParser, files: str) -> None:
    add_scenario(parser)
    add_json(parser)
    parser.add_argument("--out", type=Path, metavar="DIR", help=f"write {files} here, and keep finished runs here")
    parser.add_argument("--workers", type=int, metavar="N", help="local processes (default: one for each core)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster, as tcp://HOST:8786")


def batch_options(arguments: argparse.Namespace) -> "BatchOptions":
    return {"workers": arguments.workers, "scheduler": arguments.scheduler, "folder": arguments.out}


def named_texts(pairs: Iterable[str], flag: str, example: str, *, bare: bool = False) -> dict[str, str]:
    """NAME=TEXT pairs. `bare` allows a name alone."""
    texts = {}
    for pair in pairs:
        name, equals, text = (part.strip() for part in pair.partition("="))
        if not (name and (text or (bare and not equals))):
            raise InputError(f"{flag} {pair}: write it as in {flag} {example}.")
        if name in texts:
            raise InputError(f"{flag} names {name} twice. Give it once.")
        texts[name] = text
    return texts


def low_and_high(text: str, where: str) -> tuple[float, float]:
    try:
        low, high = map(float, text.split(":"))
    except ValueError:
        raise InputError(f"{where}={text}: write the lowest and highest values as LOW:HIGH, such as 0:2000.") from None
    return low, high


def as_json(summary: Mapping[str, Any]) -> str:
    return json.dumps(
        {"format": OUTPUT_FORMAT, **summary}, indent=2, allow_nan=False, default=str
    )  # A swept value may be a date.


def save(folder: Path, scenario: Scenario, tables: Mapping[str, "pd.DataFrame"], others: Mapping[str, Any]) -> None:
    """Write a scenario, tables as CSV and other files, replacing none until all are ready."""
    from h2lib.report.export import to_csv

    save_result(folder, scenario, {**others, **{name: to_csv(table) for name, table in tables.items()}})


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    lines = [["".join(filter(str.isprintable, cell)) for cell in row] for row in (header, *rows)]
    first, *widths = (max(map(len, column)) for column in zip(*lines, strict=True))
    print()
    for label, *cells in lines:
        print("  ".join(["", label.ljust(first), *map(str.rjust, cells, widths)]).rstrip())


def print_ending(warnings: Iterable[str | Notice], folder: Path | None) -> None:
    for warning in warnings:
        print(f"\nWarning: {warning}")
    if folder:
        print(f"\nSaved in {folder}")
