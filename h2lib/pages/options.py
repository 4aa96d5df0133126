"""The pages that compare the ways of supply."""

from h2lib.conditions import load_conditions
from h2lib.invest.supply_options import Options
from h2lib.pages.blocks import Block, bullets, note, paragraph, table, verdict
from h2lib.pages.station import provenance
from h2lib.pages.verdicts import options as verdicts


def answer(found: Options) -> list[Block]:
    """Which way is best, beside the others."""
    return [
        verdict(verdicts.options_verdict(found)),
        paragraph(verdicts.against_fuel(found)),
        table(*verdicts.options_table(found)),
        note(verdicts.options_method(found)),
        bullets(found.notices, "warnings"),
    ]


def turning_points(found: Options) -> list[Block]:
    return [bullets(verdicts.turning_points(found))]


def designs(found: Options) -> list[Block]:
    """The recommended way, from lean to robust."""
    if len(found.designs) < 2:
        return [note("No other design was found that trades cost against service.")]
    return [paragraph(verdicts.designs_verdict(found)), table(*verdicts.designs_table(found))]


def sources(found: Options) -> list[Block]:
    return provenance(found.scenario, load_conditions(found.scenario))
