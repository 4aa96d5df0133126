"""`h2 site`."""

import argparse
import json
import re
import textwrap
from pathlib import Path
from typing import Any

from h2lib.base.errors import InputError
from h2lib.cli.options import add_currency, add_json, add_set, assignments, scenario_help
from h2lib.conditions import load_conditions
from h2lib.scenario import load_scenario
from h2lib.scenario.result_folder import SCENARIO
from h2lib.series.places.location import Location, find_site
from h2lib.series.places.orders import Order, read_years
from h2lib.series.places.services import weather_services
from h2lib.siting.description import CREDIT, facts, remarks
from h2lib.siting.fetching import PRICES, orders_for, write_study
from h2lib.siting.moving import in_years, move_to

_WIDTH = 110


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser._negative_number_matcher = re.compile(r"-\d")  # So that -33.9,151.2 is a place, and not a flag.
    parser.add_argument("place", nargs="+", metavar="PLACE", help="Husum, 'Aberdeen, US' or 54.5,9.05")
    parser.add_argument("--year", metavar="Y", help="fetch the sun, wind and prices of 2023, or of 2021-2023")
    parser.add_argument("--offline", action="store_true", help="fetch nothing, even with --year")
    parser.add_argument("--out", type=Path, metavar="DIR", help="write scenario.yaml, and whatever is fetched, here")
    parser.add_argument(
        "--scenario",
        default="starter",
        metavar="S",
        help=f"the station to put there (default: starter): {scenario_help()}",
    )
    parser.add_argument(
        "--weather",
        choices=list(weather_services()),
        default="nasa-power",
        help="pvgis has a finer sun; open-meteo is not for commercial use without a paid key (default: %(default)s)",
    )
    parser.add_argument(
        "--prices",
        choices=PRICES,
        default="open",
        help="open takes only those that allow commercial use; any also takes those for private use (default: open)",
    )
    add_currency(parser, "the scenario's currency, if not the local one; with a rate, if not the bundled one")
    add_set(parser)
    add_json(parser)


def run(arguments: argparse.Namespace) -> None:
    site = find_site(" ".join(arguments.place))
    years = read_years(arguments.year) if arguments.year is not None else None
    if years and not (arguments.offline or arguments.out):
        raise InputError("What --year fetches needs a folder. Add --out DIR; or add --offline to fetch nothing.")
    if not arguments.out and (arguments.set or arguments.currency):
        raise InputError("--set and --currency change the scenario that is written. Add --out DIR.")
    if not arguments.json:
        _print_place(site)
    summary = site.summary | (_write(arguments, site, years) if arguments.out else {})
    if arguments.json:
        print(json.dumps(summary, indent=2))
    elif arguments.out:
        for label, texts in (("Note", summary["notes"][len(site.notes) :]), ("Warning", summary["warnings"])):
            for text in texts:
                print(f"\n{label}: {text}")
        print(f"\nSaved in {arguments.out}. To run it: h2 run {summary['scenario']}")
    else:
        print(
            "\nNothing was fetched. --out DIR writes a scenario, and --year Y with it fetches the weather and prices."
        )


def _write(arguments: argparse.Namespace, site: Location, years: range | None) -> dict[str, Any]:
    scenario = move_to(load_scenario(arguments.scenario), site, *(arguments.currency or ()))
    orders: list[Order] = []
    notes = ["Nothing was fetched. To fetch the site's own data, give --year Y without --offline."]
    if years:
        scenario = in_years(scenario, years)
        if not arguments.offline:
            orders, notes = orders_for(site, years, arguments.weather, arguments.prices, scenario.grid is not None)
    scenario = write_study(scenario, orders, arguments.out, assignments(arguments.set))
    return {
        "scenario": str(arguments.out / SCENARIO),
        "scenario_currency": scenario.currency,
        "fetched": [
            {"service": order.service.name, "file": order.file_name, "terms": order.service.terms} for order in orders
        ],
        "notes": [*site.notes, *notes, *remarks(scenario, site)],
        "warnings": load_conditions(scenario).warnings,
    }


def _print_place(site: Location) -> None:
    print(f"{site.place}\n")
    for label, text in facts(site).items():
        for at, line in enumerate(text.split("; ")):
            opening = f"  {'' if at else label:<18}"
            print(textwrap.fill(line, _WIDTH, initial_indent=opening, subsequent_indent=" " * 22))
    print(f"\n{CREDIT}")
    for note in site.notes:
        print(f"\nNote: {note}")
