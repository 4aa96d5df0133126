"""Every study's findings beside ours, each run afresh on its own preset."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import ModuleType
from typing import Any, NamedTuple

import pandas as pd

from h2lib.base.progress import tracked
from h2lib.base.wording import percent
from h2lib.pages.blocks import Block, Tile, heading, paragraph, tiles
from h2lib.scenario import Scenario, load_scenario
from h2lib.studies import carr, grueger, nistor, xiao, zhao
from h2lib.studies.findings import TOLERANCE, Finding, counts, findings_table, side_by_side, tally


class Paper(NamedTuple):
    authors: str
    title: str
    module: ModuleType
    start: Scenario


def _papers() -> list[Paper]:
    return [
        Paper("Nistor et al. (2016)", "Technical and economic analysis of hydrogen refuelling", nistor,
              load_scenario("island-hydrogen", {"economics.capital_subsidy": 1})),
        Paper("Carr et al. (2016)",
              "Optimal operation of a hydrogen refuelling station combined with wind power in the electricity market",
              carr, load_scenario("market-dispatch")),
        Paper("Xiao (2009)", "Optimization of hydrogen filling station", xiao, load_scenario("virtual-wind-farm")),
        Paper("Grüger et al. (2018)",
              "Optimized electrolyzer operation: employing forecasts of wind energy availability, hydrogen demand, "
              "and electricity prices", grueger, load_scenario("berlin-wind")),
        Paper("Zhao and Brouwer (2015)",
              "Dynamic operation and feasibility study of a self-sustainable hydrogen fueling station using renewable "
              "energy sources", zhao, zhao.with_wind_and_sun("off-grid-wind")),
    ]  # fmt: skip


@dataclass(frozen=True)
class Checked:
    paper: Paper
    rows: list[Finding]
    sources: list[Block]


def check_all(overrides: Mapping[str, Any] | None = None) -> list[Checked]:
    """Run every study. `overrides` apply to each one's preset."""
    checked = []
    for paper in tracked(_papers(), "Studies"):
        study = paper.module.study(load_scenario(paper.start, overrides))
        checked.append(Checked(paper, paper.module.compare(study), paper.module.sources(study)))
    return checked


def table(checked: list[Checked], tolerance: float = TOLERANCE) -> pd.DataFrame:
    """A row for each finding: its `study`, and the columns of `findings_table`."""
    tables = {each.paper.authors: findings_table(each.rows, tolerance) for each in checked}
    return pd.concat(tables, names=["study"]).reset_index("study").reset_index(drop=True)


def answer(checked: list[Checked]) -> list[Block]:
    rows = [row for each in checked for row in each.rows]
    meanings = (
        f"Every figure is within {percent(TOLERANCE)} of the published one.",
        "The claim holds, but our figure is further off or the study gives none.",
        "The claim fails, or a bare figure is further off.",
    )
    counted = zip(counts(rows).items(), meanings, strict=True)
    figures = (Tile(verdict.capitalize(), str(count), meaning) for (verdict, count), meaning in counted)
    return [paragraph(tally(rows), "verdict"), tiles(figures)]


def findings(checked: list[Checked]) -> list[Block]:
    blocks = []
    for each in checked:
        note = paragraph(f"“{each.paper.title}”. {tally(each.rows)}", "note")
        blocks += [heading(each.paper.authors), note, side_by_side(each.rows)]
    return blocks


def sources(checked: list[Checked]) -> list[Block]:
    return [block for each in checked for block in (heading(each.paper.authors), *each.sources)]
