"""The notebooks about your station hold for stations other than their defaults."""

import nbformat
import pytest

from h2lib.base.bundled import NOTEBOOKS
from h2lib.pages.items import as_blocks
from h2lib.ui import bench
from tests.shown import sent, written

SHORT = {"time.days": 5, "economics.lifetime.years": 3}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "scenario", "parameters"),
    [
        ("workbook", "off-grid-solar", {}),
        ("workbook", "bus-depot", {}),
        ("workbook", "starter", {"subsidy": 0.4}),
        ("investment", "island-hydrogen", {}),
        ("investment", "bus-depot", {}),
        ("depot", "truck-stop", {"years": 2}),
        ("power", "island-hydrogen", {}),
    ],
)
def test_a_notebook_runs_on_another_station(name, scenario, parameters, monkeypatch):
    blocks, names = [], {}
    monkeypatch.setattr(bench, "show", lambda content: blocks.extend(as_blocks(content)))
    monkeypatch.setattr(bench, "report_progress_to", lambda _: None)
    for cell in nbformat.read(NOTEBOOKS / f"{name}.ipynb", 4).cells:
        if cell.cell_type == "code":
            exec(cell.source, names)
        if "parameters" in cell.metadata.get("tags", ()):
            names |= {"scenario": scenario, "overrides": SHORT, **parameters}
    text = " ".join(written(block) for block in blocks)
    sent(blocks)
    assert "h2-verdict" in text
    assert not {"nan", "inf"} & set(text.replace(">", " ").replace("<", " ").split())
    if name == "workbook":
        cost = f"{names['bench'].result.summary['lcoh_per_kg']:,.4f}</strong>"
        assert text.count(cost) == 2  # As worked out in the cells, and as the summary has it.
