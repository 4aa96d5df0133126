"""What the answer rests on, as a client needs to see it."""

from collections.abc import Iterator

import pandas as pd

from h2lib.base.wording import money, percent
from h2lib.economics.result import Result
from h2lib.invest.lifetime import cash_flow
from h2lib.invest.sensitivity import RISE
from h2lib.pages.blocks import Block, paragraph
from h2lib.pages.frames import frame_table
from h2lib.pages.verdicts.investment import rounded_money
from h2lib.report.document.printing import Section, section
from h2lib.scenario import Scenario
from h2lib.scenario.keys import value_at
from h2lib.scenario.labels import setting_text
from h2lib.tables.assumptions import BESIDE_THE_COST, assumptions, changes_in_words

LEAST_SHARE = 0.001  # Of the cost of a kilogram.


def used_inputs(result: Result) -> pd.DataFrame:
    """`assumptions`, in a client's words: every input that was given, and each other one that matters."""
    scenario, inputs = result.scenario, assumptions(result)
    keys, kinds = inputs["key"], inputs["kind"]
    lifetime = cash_flow(result).summary
    least = LEAST_SHARE * abs(lifetime["lcoh_dispensed_per_kg"] or 0)
    moves = (inputs["lcoh_change_per_kg"].abs() > least) | (keys == "economics.price_per_kg")
    is_untested = inputs["lcoh_change_per_kg"].isna() & (
        (kinds == "sourced") & ~keys.str.startswith("economics.") | keys.str.contains(".outages.", regex=False)
    )
    inputs = inputs[moves | is_untested | keys.str.match(BESIDE_THE_COST) | (kinds == "own")]
    return inputs.assign(value=[_value(scenario, key) for key in inputs["key"]])


def _value(scenario: Scenario, key: str) -> str:
    return "Sample data" if key.endswith(".sample") else setting_text(key, value_at(scenario, key), scenario.currency)


def references(inputs: pd.DataFrame) -> dict[str, int]:
    """The sources of the inputs, numbered in the order in which they are first used."""
    return {source: number for number, source in enumerate(_cited(inputs).dropna().unique(), start=1)}


def _cited(inputs: pd.DataFrame) -> pd.Series:
    years = inputs["year"].map(lambda year: "" if pd.isna(year) else f", {int(year)}")
    return (inputs["source"] + years.astype(str)).where((inputs["kind"] == "sourced") & (inputs["source"] != ""))


def assumptions_section(result: Result, inputs: pd.DataFrame) -> Section:
    return section("Assumptions", _parts(inputs, result.scenario.currency))


def _parts(inputs: pd.DataFrame, currency: str) -> Iterator[Block | None]:
    yield paragraph(
        "Each input is a placeholder, given for this station, or taken from a published source. A placeholder is a "
        "plausible value that has not been confirmed for this site. The inputs that move the answer most come first, "
        f"with what a rise of {percent(RISE)} in each would do. Of those that were not given, any that would move the "
        f"cost by less than {percent(LEAST_SHARE, 1)} are left out. A change “within chance” is smaller than "
        "what the luck of breakdowns and vehicles could account for."
    )
    shown = pd.DataFrame(
        {
            "Input": inputs["input"],
            "Value": inputs["value"],
            "Source": _cited(inputs).map(references(inputs)).map(lambda n: "" if pd.isna(n) else f"[{n:.0f}]"),
            "Change in cost per kg": changes_in_words(
                inputs["lcoh_change_per_kg"], inputs["lcoh_noise_per_kg"], money, currency
            ),
            "Change in net present value": changes_in_words(
                inputs["npv_change"], inputs["npv_noise"], rounded_money, currency
            ),
        }
    )
    captions = {"placeholder": "Placeholders", "own": "Given for this station", "sourced": "From published sources"}
    for kind, caption in captions.items():
        rows = shown[inputs["kind"] == kind]
        yield (
            frame_table(rows.loc[:, (rows != "").any()].set_index("Input"), caption, whole=True) if len(rows) else None
        )
