"""The arguments that several commands share."""

import argparse
import sys
from collections.abc import Collection, Container, Iterable
from pathlib import Path
from typing import Any

from h2lib.base.errors import InputError
from h2lib.base.outputs import require_replaceable
from h2lib.scenario import DEFAULT_PRESET, Scenario, load_scenario, preset_names
from h2lib.scenario.result_folder import SCENARIO, require_same_scenario
from h2lib.scenario.saved_data import earlier_release
from h2lib.scenario.store import data_files, scenario_path
from h2lib.scenario.text import value_from_text

_SAVE_IT_AS_GIVEN = ("run", "invest", "sweep", "size", "uncertainty")  # `calibrate` saves a changed scenario.


def scenario_help() -> str:
    return f"a YAML or .h2project file, or a preset: {', '.join(preset_names())}"


def add_scenario(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("scenario", nargs="?", default=DEFAULT_PRESET, metavar="SCENARIO", help=scenario_help())
    add_set(parser)
    add_currency(parser, "convert every price and cost, before --set, at the bundled reference rate or at your own")


def add_currency(parser: argparse.ArgumentParser, purpose: str) -> None:
    parser.add_argument("--currency", type=_currency, metavar="CODE[=RATE]", help=purpose)


def _currency(text: str) -> tuple[str, float | None]:
    code, equals, rate = text.partition("=")
    try:
        return code, float(rate) if equals else None
    except ValueError:
        raise argparse.ArgumentTypeError("write GBP, or GBP=0.85 with the worth of the present currency") from None


def add_set(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--set", action="append", default=[], metavar="KEY=VALUE", help="change a key, as wind.rated_kw=500; repeatable"
    )


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object and nothing else")


def assignments(pairs: Iterable[str], flag: str = "--set", texts: Container[str] = ()) -> dict[str, Any]:
    """KEY=VALUE pairs, with each value read as YAML unless the key takes text or is among `texts`."""
    values = {}
    for pair in pairs:
        key, equals, text = (part.strip() for part in pair.partition("="))
        if not (key and equals and text):
            raise InputError(f"{flag} {pair}: write KEY=VALUE, as in wind.rated_kw=500. The value null removes a key.")
        values[key] = text if key in texts else value_from_text(key, text)
    return values


def given_scenario(arguments: argparse.Namespace, overrides: dict[str, Any]) -> Scenario:
    """SCENARIO, converted as --currency asks, and then with these keys changed."""
    if not (currency := getattr(arguments, "currency", None)):
        return load_scenario(arguments.scenario, overrides)
    from h2lib.economics.currency import conversion_of, in_currency

    scenario = in_currency(load_scenario(arguments.scenario), *currency).changed(overrides)
    if conversion := conversion_of(scenario):
        print(f"Note: {conversion}", file=sys.stderr)
    return scenario


def chosen_scenario(arguments: argparse.Namespace, writes: Collection[str] = ()) -> Scenario:
    """The scenario to work on, once it is certain that the files in `writes` can go into --out."""
    overrides = assignments(arguments.set)
    scenario = given_scenario(arguments, overrides)
    protect_inputs(arguments, scenario, writes)
    for notice in earlier_release(scenario):
        print(f"Note: {notice}", file=sys.stderr)
    if "electrolyser.type" in overrides:
        from h2lib.run.electrolyser import held_when_type_changes

        if held := held_when_type_changes(scenario):
            print(f"Note: {held}", file=sys.stderr)
    return scenario


def protect_inputs(arguments: argparse.Namespace, scenario: Scenario, writes: Collection[str]) -> None:
    if (out := getattr(arguments, "out", None)) is None:
        return
    source = scenario_path(arguments.scenario)
    named = [value for name, value in vars(arguments).items() if isinstance(value, Path) and name != "out"]
    # A saved scenario that is run again as it stands is saved as the same scenario.
    is_saved = arguments.command in _SAVE_IT_AS_GIVEN and source == (out / SCENARIO).resolve()
    is_kept = is_saved and (not (arguments.set or arguments.currency) or load_scenario(source) == scenario)
    require_replaceable(out, writes, [*named, *data_files(scenario), *[source] * (not is_kept)])
    if SCENARIO in writes:
        require_same_scenario(out, scenario, writes)
