"""The pages of the comparison."""

from h2lib.base.wording import money, percent, quantity, symbol
from h2lib.charts.basic import lines, ranked
from h2lib.charts.style import finish
from h2lib.control.forecast.realistic import forecaster_name
from h2lib.pages import station
from h2lib.pages.blocks import Block, Tile, bullets, chart, heading, ignores_money, paragraph, table, tiles
from h2lib.studies.forecasters.runs import SCORED_HOURS, Study

SECTIONS = {"price": "Price", "wind": "Wind", "pv": "PV", "demand": "Demand"}
NAMES = {
    "persistence": "Persistence",
    "supplied": "Supplied",
    "day_ahead": "Day-ahead rule",
    "arx": "ARX",
    "network": "Network",
    "regression": "Regression",
    "expected": "Expected profile",
    "worst_case": "Worst case",
}


def _unit(study: Study, section: str) -> str:
    return {"price": f"{symbol(study.scenario.currency)} per MWh", "demand": "kg a step"}.get(section, "kW")


def answer(study: Study) -> list[Block]:
    currency, chosen = study.scenario.currency, study.chosen.summary
    losses = {case: study.loss_per_kg(run) for case, run in study.alone.items()}
    section, name = max(losses, key=losses.__getitem__)
    verdict = (
        f"Together, the errors of the scenario's forecasters add {money(study.loss_per_kg(study.chosen), currency, 3)} "
        f"to a kilogram. The dearest single choice is “{NAMES[name]}” ({SECTIONS[section]}), at "
        f"{money(losses[section, name], currency, 3)}."
    )
    figures = [
        Tile(label, f"{money(run['lcoh_per_kg'], currency)} per kg", f"{quantity(run['h2_unmet_kg'], 'kg', 1)} unmet")
        for label, run in (("Realistic forecasts", chosen), ("Perfect forecasts, same horizon", study.perfect.summary))
    ]
    return [
        heading(study.scenario.name),
        paragraph(verdict, "verdict"),
        tiles(figures),
        bullets(study.chosen.notices, "warnings"),
    ]


@ignores_money
def errors(study: Study) -> list[Block]:
    blocks = []
    for section, rows in study.errors.groupby("section", sort=False):
        by_lead = rows.pivot_table("rmse", "lead_hours", "forecaster", sort=False).rename(columns=NAMES)
        drawing = lines(by_lead.rename_axis("Lead time, hours"), _unit(study, str(section)))
        blocks.append(chart(finish(drawing, f"{SECTIONS[str(section)]}: error by lead time", "Root mean square")))
    return blocks


@ignores_money
def costs(study: Study) -> list[Block]:
    runs = study.table
    series = runs["section"].map(SECTIONS)
    labels = series + ": " + runs["forecaster"].map(NAMES)
    losses, groups = (dict(zip(labels, column, strict=True)) for column in (runs["loss_per_kg"], series))
    drawing = ranked(losses, groups, f"{symbol(study.scenario.currency)} per kg dispensed", ",.3f")
    return [chart(finish(drawing, "What each forecaster's error costs", height=24 * len(runs)), "full"), *scores(study)]


@ignores_money
def scores(study: Study) -> list[Block]:
    rows = [
        (
            SECTIONS[run.section],
            NAMES[run.forecaster] + " (in use)" * (forecaster_name(study.scenario, run.section) == run.forecaster),
            quantity(run.rmse, _unit(study, run.section), 1),
            percent(run.skill),
            money(run.loss_per_kg, study.scenario.currency, 3),
            quantity(run.h2_unmet_kg, "kg", 1),
        )
        for run in study.table.itertuples()
    ]
    header = ("Series", "Forecaster", f"Error up to {SCORED_HOURS} h", "Skill", "Loss per kg", "Unmet")
    return [table(header, rows, words=2)]


@ignores_money
def sources(study: Study) -> list[Block]:
    return station.sources(study.chosen)
