import json

import pandas as pd
import pytest

from h2lib import load_scenario
from h2lib.cli import main

QUICK = ["starter", "--set", "time.days=3", "--set", "control={strategy: myopic}", "--set", "electrolyser.outages=null"]


@pytest.fixture
def h2(capsys, tmp_path):
    def call(command, *words):
        local = [] if command == "invest" else ["--workers", "1"]
        code = main([command, *QUICK, *local, "--out", str(tmp_path), *words])
        return code, *capsys.readouterr()

    return call


def test_invest_solves_for_a_subsidy_that_then_breaks_even(h2, tmp_path):
    subsidy = json.loads(h2("invest", "--solve", "premium", "--target", "6", "--json")[1])["subsidies"][0]
    code, out, _ = h2("invest", "--set", f"{subsidy['key']}={subsidy['value']}", "--set", "economics.price_per_kg=6")
    assert code == 0
    assert "Real terms" in out
    assert pd.read_csv(tmp_path / "cash_flow.csv")["discounted"].sum() == pytest.approx(0, abs=0.01)
    assert pd.ExcelFile(tmp_path / "investment.xlsx", engine="calamine").sheet_names[:2] == ["Results", "Inputs"]


def test_invest_shows_the_cost_of_hourly_matching(h2):
    assert "hourly matching adds" in h2("invest", "--matching-cost")[1]


def test_sweep_takes_lists_and_steps_and_keeps_text_as_text(h2, tmp_path):
    words = [
        "--vary",
        "name==1+1,plain",
        "--vary",
        "wind.rated_kw=-500:500:500",
        "--vary",
        "economics.lifetime.ramp_up=[],[0.5, 1]",
        "--quick",
    ]
    found = json.loads(h2("sweep", *words, "--json")[1])
    assert (len(found["cases"]), found["simulated"], found["failed"]) == (12, 2, 4)
    assert pd.read_csv(tmp_path / "sweep.csv")["name"].unique().tolist() == ["'=1+1", "plain"]
    assert "0 new simulations" in h2("sweep", *words)[1]


def test_dates_and_nulls_can_be_swept(h2):
    words = ["--vary", "time.start=2021-01-01,2021-07-01", "--vary", "grid.import_limit_kw=null,100,.inf", "--json"]
    cases = json.loads(h2("sweep", *words)[1])["cases"]
    assert [case["time.start"] for case in cases] == ["2021-01-01"] * 3 + ["2021-07-01"] * 3
    assert [bool(case["error"]) for case in cases] == [False, False, True] * 2


def test_size_writes_a_scenario_of_the_best_design(h2, tmp_path, capsys):
    code, out, _ = h2(
        "size",
        "--service",
        "0.9",
        "--vary",
        "electrolyser=300:1200",
        "--vary",
        "battery",
        "--runs",
        "16",
        "--period-only",
        "--set",
        "economics.lifetime.years=4",
    )
    assert code == 0
    assert "meets 90 % of demand" in out
    best = json.loads((tmp_path / "sizing.json").read_text())["best"]
    assert load_scenario(tmp_path / "best.yaml").electrolyser.rated_kw == best["electrolyser"]
    assert main(["invest", str(tmp_path / "best.yaml"), "--json"]) == 0
    again = json.loads(capsys.readouterr().out)
    for name in ("lcoh_dispensed_per_kg", "npv", "service_level", "service_nine_in_ten"):
        assert again[name] == best[name]


def test_uncertainty_takes_shares_and_ranges(h2, tmp_path):
    words = ["--vary", "economics.wind_per_kw=20%", "--vary", "economics.lifetime.years=10:25", "--draws", "32"]
    code, out, _ = h2("uncertainty", *words, "--no-resample", "--figure", "npv")
    assert code == 0
    assert "Sobol, total" in out
    found = json.loads((tmp_path / "uncertainty.json").read_text())
    assert found["simulated"] == 4  # Three lengths of life, and one run for all the draws.
    assert found["percentiles"]["npv"]["p10"] < found["percentiles"]["npv"]["p90"]
    assert pd.read_csv(tmp_path / "draws.csv")["economics.wind_per_kw"].between(0.8, 1.2).all()


@pytest.mark.parametrize(
    ("words", "remedy"),
    [
        (["invest", "--target", "5"], "Add --solve"),
        (["sweep"], "Add a key"),
        (["sweep", "--vary", "wind.rated_kw"], "write it as in"),
        (["sweep", "--vary", "wind.rated_kw=0:100"], "FIRST:LAST:STEP"),
        (["sweep", "--vary", "wind.rated_kw=0:100:0"], "FIRST:LAST:STEP"),
        (["sweep", "--vary", "wind.rated_kw=0:1e9:1"], "larger step"),
        (["sweep", "--vary", "pv.rated_kw=1", "--vary", "pv.rated_kw=2"], "twice"),
        (["size", "--vary", "pv=big"], "LOW:HIGH"),
        (["size", "--runs", "1000000000"], "too many"),
        (["size", "--lock", "stor"], "Did you mean 'store'"),
        (["uncertainty", "--draws", "1000000000"], "to 100,000"),
        (["sweep", "--vary", "wind.rated_kw=0:5000:1", "--vary", "pv.rated_kw=0:5000:1"], "larger steps"),
        (["uncertainty", "--vary", "demand=0.2"], "such as 20%"),
    ],
)
def test_bad_input_exits_with_two_and_a_remedy(h2, words, remedy):
    code, _, error = h2(*words)
    assert code == 2
    assert remedy in error


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["sweep", "--vary", "wind.rated_kw=500,1,000"], "without thousands marks"),
        (["size", "--vary", "wind.rated_kw=0:100"], "Did you mean 'turbine'?"),
        (["uncertainty", "--vary", "wind=20%"], "Name one of its keys"),
    ],
)
def test_a_slip_in_what_to_vary_gets_its_remedy(h2, words, message):
    code, _, error = h2(*words)
    assert code == 2
    assert message in error


def test_a_swept_key_that_changes_nothing_is_named(h2):
    keys = ["--vary", "economics.battery_per_kwh=100,200", "--vary", "economics.capital_subsidy=0,0.1,0.2"]
    warnings = json.loads(h2("sweep", *keys, "--json")[1])["warnings"]
    assert [text.split()[0] for text in warnings if "changes no figure" in text] == ["economics.battery_per_kwh"]


def test_an_uncertain_input_that_is_idle_or_far_from_the_scenario_is_named(h2):
    ranges = ["demand=0.8:1.2", "economics.battery_per_kwh=20%", "economics.wind_per_kw=1000:2000"]
    out = h2("uncertainty", "--draws", "2", "--no-resample", "--json", *(f"--vary={text}" for text in ranges))[1]
    warnings = " ".join(json.loads(out)["warnings"])
    assert "demand.kg_per_day is 300 in the scenario, outside its range of 0.8 to 1.2" in warnings
    assert "economics.battery_per_kwh gives the same" in warnings
    assert "wind_per_kw" not in warnings
