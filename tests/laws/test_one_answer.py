"""One question has one answer, however it is reached; and a sensitivity is what a new run shows."""

import io
import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from h2lib import load_scenario, simulate, tables
from h2lib.base.wording import money, percent
from h2lib.cli import main
from h2lib.conditions import load_conditions
from h2lib.invest import cash_flow, sweep
from h2lib.pages.verdicts.investment import rounded_money
from h2lib.report.document import client_document
from h2lib.report.export import to_xlsx
from h2lib.scenario import save_scenario
from h2lib.scenario.keys import value_at
from tests.app.driving import Visit

pytestmark = pytest.mark.slow
PRESETS = ("starter", "bus-depot", "truck-stop")


def brief(preset, years=3):
    """A few days stand for each of a few years. Realistic forecasts would need a longer history."""
    changes = {"time.days": 4, "economics.lifetime.years": years, "economics.replacements": None}
    return load_scenario(preset, changes | {"control.forecast": "perfect"})


@pytest.mark.parametrize("seed", [1, 2])
def test_every_way_to_a_figure_gives_the_same(seed, tmp_path, capsys):
    rng = np.random.default_rng(seed)
    changes = {
        "site.outage_seed": int(rng.integers(1000)),
        "economics.capital_subsidy": round(rng.uniform(0, 0.5), 2),
        "electrolyser.outages.forced_share": 0.3,
        "control": {"strategy": "myopic"},
    }
    scenario = brief(PRESETS[seed - 1], years=2).changed(changes)
    save_scenario(scenario, file := tmp_path / "site.yaml")
    result = simulate(scenario)
    ours = cash_flow(result).summary
    keys = ["lcoh_dispensed_per_kg", "npv", "service_level"]
    figures = [ours[key] for key in keys]
    cost, value, served = money(figures[0], "EUR"), rounded_money(figures[1], "EUR"), percent(figures[2], 1)
    assert cost != money(cash_flow(result, quick=True).lcoh_per_kg, "EUR")

    assert main(["invest", str(file), "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    sheet = pd.read_excel(io.BytesIO(to_xlsx(result)), "Summary", engine="calamine").query("Part == 'Lifetime'")
    found = {
        "command": [printed[key] for key in keys],
        "sweep": sweep(scenario, {"name": ["Swept"]}, workers=1).loc[0, keys].tolist(),
        "comparison": tables.compare(result).iloc[0][["lifetime_per_kg", "npv", "service_level"]].tolist(),
        "spreadsheet": sheet.set_index("Key")["Value"][keys].tolist(),
    }
    for way, theirs in found.items():
        assert theirs == pytest.approx(figures, rel=1e-9), way

    assert main(["run", str(file)]) == 0
    terminal = capsys.readouterr().out
    assert cost in terminal
    assert served in terminal
    for page in (Visit(file).text, client_document(result, "html").decode()):
        plain = page.replace("\xa0", " ").replace("&nbsp;", " ")
        assert all(text in plain for text in (f"costs {cost}", value, f"meets {served}" if figures[2] < 1 else "all"))


def with_more(scenario, key):
    """The scenario as a user would change it, and the sign of that change."""
    section, _, name = key.partition(".")
    if key == "price.sample":
        return scenario.changed({"price.mean_per_mwh": 1.1 * load_conditions(scenario).price_per_mwh.mean()}), 1
    if name == "sample":  # A larger generator at the same cost.
        size, cost = f"{section}.rated_kw", f"economics.{section}_per_kw"
        return scenario.changed({size: value_at(scenario, size) * 1.1, cost: value_at(scenario, cost) / 1.1}), 1
    value = value_at(scenario, key)
    for sign in (1, -1):
        moved = np.multiply(value, 1 + sign * 0.1)
        try:
            return scenario.changed({key: round(moved) if isinstance(value, int) else moved.tolist()}), sign
        except ValueError:
            continue
    raise AssertionError(key)


@pytest.mark.parametrize("preset", PRESETS)
def test_each_row_of_the_assumptions_is_the_difference_that_a_new_run_shows(preset):
    matched = {"control.hourly_matching": True} if preset == "starter" else {}
    scenario = brief(preset, years=2).changed(matched)
    result = simulate(scenario)
    rows = tables.assumptions(result, workers=1).dropna(subset="npv_change")
    before = cash_flow(result).summary
    assert len(rows) > 30
    for row in rows.itertuples():
        changed, sign = with_more(scenario, row.key)
        is_same_run = row.key.startswith("economics.")
        after = cash_flow(replace(result, scenario=changed) if is_same_run else simulate(changed)).summary
        shown = [sign * (after[name] - before[name]) for name in ("npv", "lcoh_dispensed_per_kg")]
        assert [row.npv_change, row.lcoh_change_per_kg] == pytest.approx(shown, rel=1e-3, abs=1e-6), row.key
