"""`h2 size`."""

import argparse

from h2lib.cli import batch_options as shared
from h2lib.cli.options import chosen_scenario


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--service", type=float, default=0.99, metavar="SHARE", help="the share of demand to meet (default: 0.99)"
    )
    parser.add_argument(
        "--vary",
        action="append",
        default=[],
        metavar="PART[=LOW:HIGH]",
        help="turbine, pv, contract, electrolyser, units, store, banks, compressor, compressors, booster, boosters, "
        "hoses, grid or battery; repeatable (default: all that it pays for and can test)",
    )
    parser.add_argument("--lock", action="append", default=[], metavar="PART", help="keep this part's size; repeatable")
    parser.add_argument(
        "--period-only", action="store_true", help="size on a short period as it is, with no check on a whole year"
    )
    parser.add_argument("--runs", type=int, metavar="N", help="the most designs to try (default: 45 for each part)")
    parser.add_argument(
        "--max-on-site-kg", type=float, metavar="KG", help="keep vessels and trailers together under this, for a permit"
    )
    shared.add_batch(parser, "best.yaml, sizing.json, designs.csv, frontier.csv and scenario.yaml")


def run(arguments: argparse.Namespace) -> None:
    scenario = chosen_scenario(
        arguments, writes=("best.yaml", "sizing.json", "designs.csv", "frontier.csv", "scenario.yaml")
    )
    texts = shared.named_texts(arguments.vary, "--vary", "turbine=0:2000", bare=True)
    ranges = {name: shared.low_and_high(text, f"--vary {name}") if text else None for name, text in texts.items()}
    from h2lib.invest import size  # Slow to import, so a mistake above is reported first.
    from h2lib.pages.verdicts import batches as verdicts

    sizing = size(
        scenario,
        arguments.service,
        ranges or None,
        lock=arguments.lock,
        runs=arguments.runs,
        whole_year=not arguments.period_only,
        max_on_site_kg=arguments.max_on_site_kg,
        **shared.batch_options(arguments),
    )
    summary = shared.as_json(sizing.summary)
    if arguments.out:
        files = {"best.yaml": sizing.scenario, "sizing.json": summary + "\n"}
        shared.save(arguments.out, scenario, {"designs.csv": sizing.runs, "frontier.csv": sizing.frontier}, files)
    if arguments.json:
        print(summary)
        return
    print(verdicts.sizing_verdict(sizing))
    shared.print_table(*verdicts.design_table(sizing))
    print(f"\nCost against service. {verdicts.sizing_method(sizing)}")
    shared.print_table(*verdicts.frontier_table(sizing))
    shared.print_ending(sizing.warnings, arguments.out)
