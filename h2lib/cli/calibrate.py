"""`h2 calibrate`."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from h2lib.base.wording import NO_FIGURE, percent, quantity
from h2lib.cli import batch_options as shared
from h2lib.cli.options import add_json, add_set, chosen_scenario, scenario_help
from h2lib.scenario.fields import choices
from h2lib.scenario.source import ReadOptions

if TYPE_CHECKING:
    from h2lib.operate.calibration import Calibration

COLUMNS = {
    "power": "the electrolyser's power or energy at its meter",
    "made": "hydrogen made, as an amount, a flow or a running total; repeatable",
    "level": "the store's level as a mass or a pressure; repeat it for each vessel",
    "dispensed": "hydrogen dispensed, which makes the loss surer; repeatable",
    "volts": "the stack's voltage, where the log has no power; repeat it for each stack",
    "amps": "the stack's current, to go with --volts",
}
READING = ("timezone", "sheet", "date_order", "decimal", "stamps", "first_stamp", "interval_minutes", "where")
MOST_DAYS_SHOWN = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("scenario", metavar="SCENARIO", help=scenario_help())
    parser.add_argument("log", metavar="LOG", type=Path, help="a table of times, power, hydrogen made and level")
    add_set(parser)
    add_json(parser)
    parser.add_argument(
        "--out",
        type=Path,
        default=Path("calibrated"),
        metavar="DIR",
        help="write scenario.yaml, calibration.json, curve.csv and days.csv here (default: calibrated)",
    )
    for role, purpose in COLUMNS.items():
        action = "store" if role == "power" else "append"
        parser.add_argument(f"--{role}", action=action, metavar="COLUMN", help=f"the column of {purpose}")
        parser.add_argument(f"--{role}-unit", metavar="UNIT", help="its unit, where the header does not give it")
    for name in READING:
        field = ReadOptions.model_fields[name]
        metavar = "|".join(choices(field.annotation)) or None
        action = "append" if name == "where" else "store"
        parser.add_argument(f"--{name.replace('_', '-')}", action=action, metavar=metavar, help=field.description)


def run(arguments: argparse.Namespace) -> None:
    scenario = chosen_scenario(arguments, writes=("scenario.yaml", "calibration.json", "curve.csv", "days.csv"))
    from h2lib.operate.calibration import calibrate  # Slow to import, so a mistake above is reported first.
    from h2lib.series.request import Caller

    names = [*COLUMNS, *(f"{role}_unit" for role in COLUMNS), *READING]
    reading = {name: getattr(arguments, name) for name in names}
    found = calibrate(scenario, arguments.log, caller=Caller("command"), **reading)
    summary = shared.as_json(found.summary)
    tables = {"curve.csv": found.curve, "days.csv": found.days}
    shared.save(arguments.out, found.scenario, tables, {"calibration.json": summary + "\n"})
    if arguments.json:
        print(summary)
        return
    _print_fit(found)
    _print_test(found)
    shared.print_ending(found.warnings, arguments.out)


def _print_fit(found: "Calibration") -> None:
    import numpy as np

    from h2lib.operate.calibration.curve import kwh_per_kg_at

    read = "; ".join(f"{role} from {' + '.join(map(repr, names))}" for role, names in found.columns.items())
    days = f"{quantity((~found.days['held_back']).sum())} of the log's {len(found.days):,} days"
    print(f"Read {read}.\nFitted to {days}, in steps of {found.step_minutes:g} min.")
    scenarios, loads = (
        (found.before, found.scenario),
        np.array([load for load, _ in found.overrides["electrolyser.curve"]]),
    )
    machines = [scenario.electrolyser for scenario in scenarios if scenario.electrolyser]
    rows = [
        [f"kWh/kg at {percent(load)} load", *(quantity(figure, "", 1) for figure in figures)]
        for load, *figures in zip(loads, *(kwh_per_kg_at(machine, loads) for machine in machines), strict=True)
    ]
    rows.append(["Stand-by, kW", *(quantity(machine.standby_kw, "", 1) for machine in machines)])
    if "electrolyser.standby_kw" not in found.overrides:
        rows[-1][-1] = NO_FIGURE
    loss = f"{100 * found.scenario.site.loss_share:.2f} ± {100 * (found.loss_error or 0):.2f} %"
    rows.append(
        ["Hydrogen lost", percent(found.before.site.loss_share, 2), NO_FIGURE if found.loss_error is None else loss]
    )
    shared.print_table(["", "Before", "Fitted"], rows)


def _print_test(found: "Calibration") -> None:
    held, models = found.days[found.days["held_back"]], ("before_kg", "fitted_kg")
    balance = ["unexplained_kg"] * ("unexplained_kg" in held)
    rows = [
        [
            f"{day['day']:%Y-%m-%d}",
            quantity(day["logged_kg"], "", 1),
            *(percent(day[model] / day["logged_kg"] - 1, 1) if day["logged_kg"] else NO_FIGURE for model in models),
            *(quantity(day[name], "", 1).replace("nan", NO_FIGURE) for name in balance),
        ]
        for day in held.head(MOST_DAYS_SHOWN).to_dict("records")
    ]
    totals = {f"All {len(held):,} together": "bias", "A typical day (RMS)": "daily_error"} if len(held) > 1 else {}
    for label, name in totals.items():
        rows.append([label, "", *(percent(error, 1) for error in found.residuals[name]), *[""] * len(balance)])
    print("\nOn the days held back: hydrogen modelled from the logged power, against that logged")
    header = ["Day", "Logged, kg", "Before", "Fitted", *["Store unexplained, kg"] * len(balance)]
    shared.print_table(header, rows)
