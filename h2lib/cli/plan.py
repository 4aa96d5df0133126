"""`h2 plan`."""

import argparse
import json
import re
from pathlib import Path
from typing import Any

from h2lib.base.errors import InputError
from h2lib.base.wording import energy, money, quantity
from h2lib.cli.options import add_json, add_scenario, assignments, given_scenario, protect_inputs
from h2lib.cli.run import print_figures

_FORECASTS = {"price": "Price", "wind": "Wind", "pv": "PV"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    add = parser.add_argument
    add("--start", required=True, metavar="TIME", help="as 2024-01-31T14:00 on the station's clock, or now")
    add("--storage-kg", required=True, type=float, metavar="KG", help="the hydrogen in all vessels at the start")
    add("--hours", type=float, default=24, help="how far to plan, from 24 (the default) to 168")
    for name in _FORECASTS:
        add(
            f"--{name}",
            type=Path,
            metavar="FILE",
            help=f"a {name} forecast; its options go in --set {name}.forecast.KEY=…",
        )
    add(
        "--contract",
        action="append",
        default=[],
        metavar="NAME=FILE",
        help="a contract's forecast, by name or position from 0; its options go in --set contracts.0.forecast.KEY=…",
    )
    add(
        "--peak-kw",
        type=float,
        action="append",
        metavar="KW",
        help="the month's highest import so far; repeat it for each demand charge",
    )
    add(
        "--units-out",
        action="append",
        default=[],
        metavar="PART=N[:H]",
        help="N units of the electrolyser, compressor or booster are out, for H hours or the whole plan",
    )
    add("--max-age-hours", type=float, default=24, metavar="H", help="refuse an issue older than this (default 24)")
    add(
        "--out",
        type=Path,
        default=Path("plan"),
        metavar="DIR",
        help="write plan.csv, .svg and .json here (default plan)",
    )
    add_json(parser)


def _units_out(text: str) -> tuple[str, tuple[int, float]]:
    if not (found := re.fullmatch(r"\s*(\w+)\s*=\s*(\d{1,9})(?::(\d+\.?\d*))?\s*", text)):
        raise InputError(
            f"--units-out {text} is not understood. Write electrolyser=1, or electrolyser=1:6 for six hours."
        )
    return found[1], (int(found[2]), float(found[3] or "inf"))


def _contract_file(text: str) -> tuple[str, Path]:
    name, _, file = text.partition("=")
    if not (name.strip() and file.strip()):
        raise InputError(f"--contract {text} is not understood. Write the contract's name or position, as 0=farm.csv.")
    return name.strip(), Path(file.strip())


def run(arguments: argparse.Namespace) -> None:
    overrides, files = assignments(arguments.set), dict[str, Any]()
    for name in _FORECASTS:
        if file := getattr(arguments, name):
            keys = [key for key in overrides if key.startswith(f"{name}.forecast.")]
            files[name] = {key.split(".", 2)[2]: overrides.pop(key) for key in keys} | {"file": file}
    files["contracts"] = dict(map(_contract_file, arguments.contract))
    scenario = given_scenario(arguments, overrides)
    protect_inputs(arguments, scenario, ("plan.csv", "plan.svg", "plan.json"))
    state = {"peak_kw": arguments.peak_kw, "units_out": dict(map(_units_out, arguments.units_out))}
    from h2lib.operate.schedule import plan  # Slow to import, so a mistake in the scenario is reported first.

    schedule = plan(
        scenario,
        arguments.start,
        arguments.storage_kg,
        arguments.hours,
        max_age_hours=arguments.max_age_hours,
        **state,
        **files,
    )
    schedule.save(arguments.out)
    summary = schedule.summary
    if arguments.json:
        print(json.dumps(summary, indent=2, allow_nan=False))
        return
    figures = {
        "Electricity, net of sales": money(summary["electricity_cost"], scenario.currency),
        "Bought": energy(summary["grid_import_kwh"]),
        "Highest import": quantity(summary["peak_import_kw"], "kW"),
        "Sold": energy(summary["grid_export_kwh"]),
        "Hydrogen made": quantity(summary["h2_produced_kg"], "kg"),
        "Expected to be dispensed": quantity(summary["h2_dispensed_kg"], "kg"),
        "In store at the end": quantity(summary["final_storage_kg"], "kg"),
    }
    if scenario.agreements:
        figures["Contracted"] = energy(summary["contracted_kwh"])
        figures["Of that, left to the market"] = energy(summary["contract_surplus_kwh"])
    labels = _FORECASTS | {"demand": "Demand"} | {key: scenario.name_of_source(key) for key in scenario.agreements}
    origins = {labels[name]: origin for name, origin in summary["forecasts"].items()}
    groups = {f"{summary['hours']:g} hours from {summary['start']}": figures, "Forecasts": origins}
    print_figures(scenario.name, groups, summary["warnings"])
    print(f"\nSaved in {arguments.out}")
