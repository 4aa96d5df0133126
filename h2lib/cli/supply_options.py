"""`h2 options`."""

import argparse

from h2lib.cli import batch_options as shared
from h2lib.cli.options import chosen_scenario

SCENARIOS = tuple(f"{name}.yaml" for name in ("make", "mix", "buy", "lean", "robust"))
FILES = ("options.json", "options.csv", "scenario.yaml")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--service", type=float, default=0.99, metavar="SHARE", help="the share of demand to meet (default: 0.99)"
    )
    parser.add_argument("--lock", action="append", default=[], metavar="PART", help="keep this part's size; repeatable")
    parser.add_argument(
        "--unlock", action="append", default=[], metavar="PART", help="size this part though it is quoted; repeatable"
    )
    parser.add_argument("--period-only", action="store_true", help="size on a short period as it is, not on a year")
    parser.add_argument("--max-on-site-kg", type=float, metavar="KG", help="keep each way under this, for a permit")
    parser.add_argument("--runs", type=int, metavar="N", help="the most designs to try in each search")
    shared.add_batch(parser, f"{', '.join(FILES)} and a scenario for each option")


def run(arguments: argparse.Namespace) -> None:
    scenario = chosen_scenario(arguments, writes=(*SCENARIOS, *FILES))
    from h2lib import tables  # Slow to import, so a mistake above is reported first.
    from h2lib.invest import options
    from h2lib.pages.verdicts import options as verdicts

    found = options(
        scenario,
        arguments.service,
        lock=arguments.lock,
        unlock=arguments.unlock,
        runs=arguments.runs,
        max_on_site_kg=arguments.max_on_site_kg,
        whole_year=not arguments.period_only,
        **shared.batch_options(arguments),
    )
    summary = shared.as_json(found.summary)
    if arguments.out:
        each = {f"{name}.yaml": option.scenario for name, option in (found.options | found.designs).items()}
        files = {name: each[name] for name in SCENARIOS if name in each} | {"options.json": summary + "\n"}
        shared.save(arguments.out, scenario, {"options.csv": tables.options(found).reset_index()}, files)
    if arguments.json:
        print(summary)
        return
    print(verdicts.options_verdict(found), verdicts.against_fuel(found))
    shared.print_table(*verdicts.options_table(found))
    print("", *verdicts.turning_points(found), sep="\n")
    if len(found.designs) > 1:
        print(f"\n{verdicts.designs_verdict(found)}")
        shared.print_table(*verdicts.designs_table(found))
    print(f"\n{verdicts.options_method(found)}")
    shared.print_ending(found.warnings, arguments.out)
