"""`h2 inspect`: show what is understood of a data file."""

import argparse
import json
import textwrap
from pathlib import Path
from typing import Any

import pandas as pd

from h2lib.base.writing import expanded
from h2lib.scenario.fields import choices
from h2lib.scenario.source import ReadOptions
from h2lib.series.description import describe
from h2lib.series.reader import checked_options, read_column, series_of
from h2lib.series.request import Caller

_METAVARS = {
    "where": "COLUMN=VALUE",
    "timezone": "TZ",
    "first_stamp": "TIME",
    "interval_minutes": "N",
    "max_gap_hours": "N",
    "running_total": "true|false",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", type=Path, help="a CSV, workbook, JSON, Parquet or weather file, or a zip"
    )
    for name, field in ReadOptions.model_fields.items():
        parser.add_argument(
            f"--{name.replace('_', '-')}",
            action="append" if name == "where" else "store",
            metavar="|".join(choices(field.annotation)) or _METAVARS.get(name),
            help=field.description,
        )
    parser.add_argument("--json", action="store_true", help="Print one JSON object.")


def run(arguments: argparse.Namespace) -> None:
    caller = Caller("command")
    options = checked_options({name: getattr(arguments, name) for name in ReadOptions.model_fields}, caller)
    reading = read_column(expanded(arguments.file), options, caller)
    series = series_of(reading)
    if arguments.json:
        print(json.dumps(_summary(series)))
        return
    print(arguments.file.name)
    for label, text in describe(series, is_amount=bool(reading.unit and reading.unit.is_amount)).items():
        print(f"  {label:<11}{text}")
    for line in [*map("Note: {}".format, series.attrs["notes"]), *map("Warning: {}".format, series.attrs["warnings"])]:
        print(textwrap.fill(line, 100, subsequent_indent="  ", break_on_hyphens=False))


def _summary(series: pd.Series) -> dict[str, Any]:
    return {
        "intervals": int(series.count()),
        "step_minutes": series.attrs["step_minutes"],
        "first_utc": f"{series.index[0]:%Y-%m-%dT%H:%M:%SZ}",
        "last_utc": f"{series.index[-1]:%Y-%m-%dT%H:%M:%SZ}",
        "mean": float(series.mean()),
        "min": float(series.min()),
        "max": float(series.max()),
        "unit": series.attrs["unit"],
        "warnings": series.attrs["warnings"],
        "notes": series.attrs["notes"],
    }
