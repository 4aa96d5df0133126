import json
import subprocess
import sys

import pandas as pd
import pytest

from h2lib import load_scenario
from h2lib.base.outputs import write_outputs
from h2lib.cli import main, report
from h2lib.report.notebooks.write import Report
from h2lib.scenario.saving import to_yaml

SHORT = ["--set", "time.days=10"]
LEDGER_COLUMNS = """time_utc price_per_mwh wind_kw pv_kw curtailed_kw grid_import_kw grid_export_kw electrolyser_kw
    auxiliary_kw fuel_cell_kw battery_kw h2_demand_kg h2_produced_kg h2_dispensed_kg h2_fuel_cell_kg h2_delivered_kg
    storage_kg"""
SUMMARY_KEYS = """lcoh_per_kg crf electricity_cost h2_produced_kg h2_dispensed_kg h2_unmet_kg final_storage_kg
    grid_import_kwh grid_export_kwh curtailed_kwh renewable_share solver simulation_seconds warnings"""


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_run_saves_a_scenario_that_gives_the_same_result(tmp_path, capsys):
    assert main(["run", "island-hydrogen", *SHORT, "--set", "name=2024: a #1 site", "--json", "--out", "out"]) == 0
    first = json.loads(capsys.readouterr().out)
    assert first.keys() >= set(SUMMARY_KEYS.split())
    assert first["name"] == "2024: a #1 site"
    assert json.loads((tmp_path / "out/summary.json").read_text()) == {"format": 1, **first}
    steps = pd.read_csv("out/steps.csv")
    assert list(steps)[:17] == LEDGER_COLUMNS.split()
    assert steps.time_utc[0] == "2016-05-31T23:00:00Z"
    assert steps.h2_dispensed_kg.sum() == pytest.approx(first["h2_dispensed_kg"])
    main(["run", "out/scenario.yaml", "--json"])
    assert json.loads(capsys.readouterr().out)["lcoh_per_kg"] == first["lcoh_per_kg"]


def test_run_prints_labelled_figures(capsys):
    main(["run", *SHORT])
    assert "£444,112" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["run", "--set", "economics.capital_subsidy=40"], "write 0.4"),
        (["run", "--set", "wind.rated_kw"], "write KEY=VALUE"),
        (["run", "--set", "wind.file=absent.csv"], "absent.csv"),
        (["run", *SHORT, "--out", "taken"], "a file has that name"),
        (["run", "--bogus"], "unrecognized arguments"),
        (["run", "~nobody-at-all/a.yaml"], "no scenario file"),
        (["run", "--set", "wind.file=~nobody-at-all/a.csv"], "a.csv"),
        (["report", "workbok"], "Did you mean 'workbook'"),
        (["report", "-p", "subsidi=1"], "Did you mean 'subsidy'"),
        (["report", "--scenario", "absent.yaml"], "no scenario file"),
        (["app", "--port", "70000"], "Choose another with --port"),
        (["lab", "--port", "70000"], "no port 70000"),
        (["init", "x" * 300], "Cannot"),
        (["report", "--out", "x" * 300], "Cannot"),
    ],
)
def test_bad_input_exits_with_2_and_a_message(tmp_path, capsys, words, message):
    (tmp_path / "taken").write_text("a file")
    assert main(words) == 2
    printed = capsys.readouterr()
    assert message in printed.err
    assert not printed.out


def test_a_save_that_cannot_finish_changes_nothing(tmp_path):
    (tmp_path / "out/scenario.yaml").mkdir(parents=True)
    (tmp_path / "out/summary.json").write_text("earlier")
    assert main(["run", *SHORT, "--out", "out"]) == 2
    assert (tmp_path / "out/summary.json").read_text() == "earlier"
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["scenario.yaml", "summary.json"]


def test_calibrating_never_replaces_the_scenario_that_it_starts_from(tmp_path, capsys):
    write_outputs("out", {"scenario.yaml": to_yaml(load_scenario("starter"))})
    assert main(["calibrate", "out/scenario.yaml", "log.csv", "--out", "out"]) == 2
    assert "scenario.yaml, and it is an input" in capsys.readouterr().err


@pytest.mark.parametrize("separator", ",;")
def test_a_table_never_replaces_a_scenario_that_a_row_starts_from(tmp_path, capsys, separator):
    write_outputs("out", {"01-hill.yaml": to_yaml(load_scenario("starter"))})
    (tmp_path / "t.csv").write_text("name,scenario,wind.rated_kw\nHill,out/01-hill.yaml,1\n".replace(",", separator))
    assert main(["report", "--table", "t.csv", "--out", "out"]) == 2
    assert "01-hill.yaml, and it is an input" in capsys.readouterr().err


def test_set_adds_to_a_notebooks_overrides(monkeypatch):
    given = []
    monkeypatch.setattr(report, "write_report", lambda *order: given.append(order[1]) or Report(order[2], "", ""))
    assert main(["report", "-p", "overrides={wind.rated_kw: 1, time.days: 2}", *SHORT]) == 0
    assert given == [{"overrides": {"wind.rated_kw": 1, "time.days": 10}}]


@pytest.mark.slow
def test_init_makes_a_folder_whose_workbook_uses_its_scenario_and_never_overwrites(tmp_path):
    assert main(["init", "site"]) == 0
    scenario = tmp_path / "site/scenario.yaml"
    scenario.write_text(scenario.read_text().replace("name: Island Hydrogen", "name: My own site"))
    assert main(["init", "site"]) == 2
    assert main(["report", "site/workbook.ipynb", *SHORT]) == 0
    assert "<h3>My own site</h3>" in (tmp_path / "reports/workbook.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_a_simulation_loads_none_of_the_heavy_libraries():
    heavy = "{'pyomo', 'altair', 'ipywidgets', 'dask', 'pvlib'}"
    code = f"import sys, h2lib; h2lib.simulate('island-hydrogen').summary; print(sorted({heavy} & sys.modules.keys()))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "[]\n"
