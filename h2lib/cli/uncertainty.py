"""`h2 uncertainty`."""

import argparse

from h2lib.base.errors import InputError
from h2lib.cli import batch_options as shared
from h2lib.cli.options import chosen_scenario


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--vary",
        action="append",
        default=[],
        metavar="KEY=RANGE",
        help="LOW:HIGH, or a share either side, as demand=20%%; repeatable (default: demand, price and the main costs)",
    )
    parser.add_argument("--draws", type=int, default=256, metavar="N", help="Monte Carlo draws (default: 256)")
    parser.add_argument("--seed", type=int, default=1, metavar="N", help="the same seed gives the same draws")
    parser.add_argument(
        "--figure", default="lcoh_dispensed_per_kg", metavar="NAME", help="what the tornado and indices explain, as npv"
    )
    parser.add_argument("--no-resample", action="store_true", help="keep the period's own weather and prices")
    parser.add_argument("--no-sobol", action="store_true", help="leave out the Sobol indices and the runs they need")
    shared.add_batch(parser, "uncertainty.json, draws.csv and scenario.yaml")


def run(arguments: argparse.Namespace) -> None:
    scenario = chosen_scenario(arguments, writes=("uncertainty.json", "draws.csv", "scenario.yaml"))
    texts = shared.named_texts(arguments.vary, "--vary", "economics.electrolyser_per_kw=30%")
    spreads = {key: _spread(text, f"--vary {key}") for key, text in texts.items()}
    from h2lib.invest import uncertainty  # Slow to import, so a mistake above is reported first.
    from h2lib.pages.verdicts import batches as verdicts

    risk = uncertainty(
        scenario,
        spreads or None,
        draws=arguments.draws,
        seed=arguments.seed,
        figure=arguments.figure,
        resample=not arguments.no_resample,
        sobol=not arguments.no_sobol,
        **shared.batch_options(arguments),
    )
    summary = shared.as_json(risk.summary)
    if arguments.out:
        shared.save(arguments.out, scenario, {"draws.csv": risk.draws}, {"uncertainty.json": summary + "\n"})
    if arguments.json:
        print(summary)
        return
    print(verdicts.risk_verdict(risk))
    shared.print_table(*verdicts.percentile_table(risk))
    print(f"\n{verdicts.risk_method(risk)}")
    print(f"\nWhat moves {risk.figure}" + " (the ranges are assumed; set your own with --vary)" * (not spreads))
    shared.print_table(*verdicts.driver_table(risk))
    shared.print_ending(risk.warnings, arguments.out)


def _spread(text: str, where: str) -> float | tuple[float, float]:
    if ":" in text:
        return shared.low_and_high(text, where)
    try:
        if text.endswith("%"):
            return float(text[:-1].lstrip("±")) / 100
    except ValueError:
        pass
    raise InputError(f"{where}={text}: write LOW:HIGH, or a share either side with its sign, such as 20%.")
