"""`h2 sweep`."""

import argparse
import re
from decimal import Decimal
from typing import Any

from h2lib.base.errors import InputError
from h2lib.base.notices import texts
from h2lib.cli.batch_options import add_batch, as_json, batch_options, named_texts, print_ending, print_table, save
from h2lib.cli.options import assignments, chosen_scenario
from h2lib.scenario.yaml_file import parse_yaml

EXAMPLE = "wind.rated_kw=0:1000:250"
MOST_VALUES, MOST_ROWS_SHOWN = 1_000_000, 60
_NUMBER = r"\s*[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,2})?\s*"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--vary",
        action="append",
        default=[],
        metavar="KEY=VALUES",
        help="a list, as electrolyser.type=pem,alkaline, or FIRST:LAST:STEP; repeat it for every combination",
    )
    parser.add_argument("--quick", action="store_true", help="estimate from one run, in place of simulating every year")
    add_batch(parser, "sweep.csv and scenario.yaml")


def run(arguments: argparse.Namespace) -> None:
    scenario = chosen_scenario(arguments, writes=("sweep.csv", "scenario.yaml"))
    values = {key: _values(key, text) for key, text in named_texts(arguments.vary, "--vary", EXAMPLE).items()}
    if not values:
        raise InputError(f"There is nothing to sweep. Add a key and its values, as in --vary {EXAMPLE}.")
    from h2lib.invest import sweep, tables  # Slow to import, so a mistake above is reported first.
    from h2lib.pages.verdicts import batches as verdicts

    table = sweep(scenario, values, quick=arguments.quick, **batch_options(arguments))
    if arguments.out:
        save(arguments.out, scenario, {"sweep.csv": table}, {})
    counts = {"simulated": table.attrs["simulated"], "failed": int((table["error"] != "").sum())}
    warnings = texts(table.attrs["notices"])
    if arguments.json:
        print(
            as_json({"currency": scenario.currency, **counts, "warnings": warnings, "cases": tables.plain_rows(table)})
        )
        return
    print(f"{len(table):,} cases, for which {counts['simulated']:,} new simulations were run.")
    shown = [name for name in verdicts.FIGURE_NAMES if table[name].notna().any()]
    rows = [
        [
            *(str(row[key]) for key in values),
            *(verdicts.figure_text(name, row[name], scenario.currency) for name in shown),
        ]
        for row in table.head(MOST_ROWS_SHOWN).to_dict("records")
    ]
    print_table([*values, *(verdicts.FIGURE_NAMES[name] for name in shown)], rows)
    if len(table) > len(rows):
        print(f"  and {len(table) - len(rows):,} more, which --out and --json give in full.")
    print_ending(warnings, arguments.out)


def _values(key: str, text: str) -> list[Any]:
    if re.fullmatch(f"{_NUMBER}(:{_NUMBER})+", text):
        return _steps(key, text)
    if "[" in text or "{" in text:  # Values with commas of their own.
        return list(parse_yaml(f"[{text}]", f"--vary {key}"))
    if re.search(r"\d,0\d\d\b", text):
        raise InputError(f"--vary {key}={text}: a comma separates values. Write numbers without thousands marks.")
    return [assignments([f"{key}={part}"], "--vary")[key] for part in text.split(",")]


def _steps(key: str, text: str) -> list[float]:
    """In decimal, so that 0:0.3:0.1 ends at 0.3.

    >>> _steps("", "0:0.3:0.1"), _steps("", "100:350:100")
    ([0, 0.1, 0.2, 0.3], [100, 200, 300])
    """
    first, last, step, *more = [*map(Decimal, text.split(":")), Decimal(0)]
    if len(more) != 1 or step <= 0 or last < first:
        raise InputError(f"--vary {key}={text}: write FIRST:LAST:STEP, rising, as in {EXAMPLE}.")
    if (last - first) / step >= MOST_VALUES:
        raise InputError(f"--vary {key}={text} has over {MOST_VALUES:,} values. Take a larger step.")
    values = (first + count * step for count in range(int((last - first) / step) + 1))
    return [int(value) if value == int(value) else float(value) for value in values]
