import json

import numpy as np
import pandas as pd
import pytest

import h2lib
from h2lib.cli import main
from tests.cli.test_plan import START, write

STATION = """
time: {start: 2021-01-01, step_minutes: 60, timezone: Europe/Berlin}
price: {flat_per_mwh: 80}
contracts:
  - {name: Hill farm, kind: wind, rated_kw: 1000, price_per_mwh: 70, sample: denmark-2021}
  - {kind: baseload, rated_kw: 10, price_per_mwh: 90, renewable: false}
grid: {surcharge_per_mwh: 25}
demand: {kg_per_day: 48}
electrolyser: {type: constant, rated_kw: 500, kwh_per_kg: 50}
storage: [{capacity_kg: 100}]
control: {terminal: cyclic, hourly_matching: true}
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """The farm gives 480 kW in five hours, which is just what the day's 48 kg take."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "station.yaml").write_text(STATION)
    write("farm.csv", "wind_kw", np.where(np.arange(30) // 5 == 2, 480, 0))


@pytest.mark.parametrize("name", ["Hill farm", "0"])
def test_a_plan_follows_a_contracts_forecast_and_pays_for_it(name, capsys):
    command = ["plan", "station.yaml", "--start", START, "--storage-kg", "50", "--contract", f"{name}=farm.csv"]
    assert main([*command, "--set", "contracts.0.forecast.column=wind_kw", "--json"]) == 0
    table, summary = pd.read_csv("plan/plan.csv"), json.loads(capsys.readouterr().out)
    assert table["electrolyser_kw"].tolist() == pytest.approx([0] * 10 + [480] * 5 + [0] * 9)
    assert table["contracted_kw"].tolist() == pytest.approx([10] * 10 + [490] * 5 + [10] * 9)
    assert summary["electricity_cost"] == pytest.approx(2.4 * (70 + 25) + 0.24 * (90 - 80))
    assert main(command) == 0
    assert "Hill farm" in capsys.readouterr().out


def test_without_a_file_a_contract_is_forecast_from_its_own_past():
    schedule = h2lib.plan("station.yaml", "2021-03-02T06:00", 50)
    assert schedule.summary["forecasts"]["contracts.0"] == "regression"
    assert any("Hill farm forecast file (--contract 0=FILE)" in each for each in schedule.summary["warnings"])


def test_a_forecast_that_is_missing_or_for_no_contract_is_refused():
    with pytest.raises(h2lib.InputError, match=r"^contracts\.0: .*--contract 0=FILE"):
        h2lib.plan("station.yaml", START, 50)
    with pytest.raises(h2lib.InputError, match=r"no contract for wind or PV has that name.*Hill farm"):
        h2lib.plan("station.yaml", START, 50, contracts={"Hil farm": "farm.csv"})
