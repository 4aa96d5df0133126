import json

import numpy as np
import pandas as pd
import pytest

import h2lib
from h2lib.cli import main

START = "2026-03-02T06:00"
STATION = """
format: 1
time: {start: 2021-01-01, step_minutes: 60, timezone: Europe/Berlin}
price: {flat_per_mwh: 80}
wind: {rated_kw: 1000, sample: denmark-2021}
grid: {export_limit_kw: 1000, surcharge_per_mwh: 100}
demand: {kg_per_day: 48}
electrolyser: {type: constant, rated_kw: 500, kwh_per_kg: 50}
storage: [{capacity_kg: 100}]
control: {terminal: cyclic}
"""


def write(path, column, values, first=START, without=()):
    times = pd.date_range(first, periods=len(values), freq="h", tz="Europe/Berlin", name="time")
    pd.DataFrame({column: values}, times).drop(times[list(without)]).to_csv(path)
    return path


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Power is cheap in five hours, and in a sixth there is more wind than the electrolyser takes."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "station.yaml").write_text(STATION)
    prices, wind_kw = np.full(30, 90.0), np.zeros(30)
    prices[10:15], wind_kw[3] = [10, 11, 12, 13, 14], 800
    write("prices.csv", "price (EUR/MWh)", prices)
    write("wind.csv", "wind_kw", wind_kw)
    return tmp_path


def planned(start=START, storage_kg=50, hours=24, **more):
    return h2lib.plan("station.yaml", start, storage_kg, hours, **{"price": "prices.csv", "wind": "wind.csv"} | more)


def test_the_command_writes_the_plan_that_a_hand_calculation_gives(folder, capsys):
    files = ["--price", "prices.csv", "--wind", "wind.csv", "--set", "wind.forecast.column=wind_kw"]
    assert main(["plan", "station.yaml", "--start", START, "--storage-kg", "50", *files, "--json"]) == 0
    table = pd.read_csv(folder / "plan/plan.csv")
    # 48 kg take 2,400 kWh: 500 from the wind, whose other 300 are sold, and the rest in the four cheapest hours.
    expected_kw = np.zeros(24)
    expected_kw[[3, 10, 11, 12, 13]] = 500, 500, 500, 500, 400
    assert table["electrolyser_kw"].to_numpy() == pytest.approx(expected_kw)
    assert (table["grid_import_kw"].sum(), table["grid_export_kw"].sum()) == pytest.approx((1900, 300))
    assert (table["time_utc"][0], table["time_local"][0]) == ("2026-03-02T05:00:00Z", "2026-03-02T06:00:00+01:00")
    cost = 0.5 * (110 + 111 + 112) + 0.4 * 113 - 0.3 * 90
    assert json.loads(capsys.readouterr().out)["electricity_cost"] == pytest.approx(cost)
    assert "Electrolyser" in (folder / "plan/plan.svg").read_text(encoding="utf-8")


def test_a_plan_starts_from_the_level_given(folder):
    steps = planned(storage_kg=0).steps
    assert steps["h2_produced_kg"][:10].sum() == pytest.approx(20)  # Just enough to reach the cheap hours.
    assert steps["h2_dispensed_kg"].sum() == pytest.approx(48)


def test_a_week_runs_through_a_change_of_the_clocks(folder):
    first = "2026-03-25T06:00"
    write("prices.csv", "price (EUR/MWh)", np.arange(168.0), first)
    write("wind.csv", "wind_kw", np.zeros(168), first)
    steps = planned(first, hours=168).steps
    assert steps["price_per_mwh"].to_numpy() == pytest.approx(np.arange(168))
    assert steps["time_local"].iloc[-1].isoformat() == "2026-04-01T06:00:00+02:00"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"start": "2026-03-05T06:00"}, "price forecast prices.csv is stale: it ends at 2026-03-03 12:00 CET"),
        ({"hours": 48}, "prices.csv is too short: it ends at 2026-03-03 12:00 CET, 18 h before.*Plan 30 hours"),
        ({"start": "2026-03-02T04:00"}, "begins too late: at 2026-03-02 06:00 CET"),
        ({"wind": None}, "wind: the regression forecaster needs 1 day of history.*--wind"),
        ({"pv": "wind.csv"}, "has no pv"),
        ({"hours": 200}, "from 24 to 168"),
        ({"storage_kg": 101}, "capacity of 100 kg"),
        ({"storage_kg": float("nan")}, "capacity of 100 kg"),
        ({"start": "2/3/2026"}, "Write it as"),
        ({"start": "2026-03-29T02:30"}, r"skip or repeat.*02:30\+01:00 or 2026-03-29T02:30\+02:00"),
    ],
)
def test_what_cannot_be_planned_is_refused_with_the_reason(folder, arguments, message):
    with pytest.raises(h2lib.InputError, match=message):
        planned(**arguments)


def test_a_gap_is_located_and_filled_only_if_asked(folder):
    write("wind.csv", "wind_kw", 10.0 * np.arange(30), without=[5, 6])
    with pytest.raises(
        h2lib.InputError, match=r"wind\.csv has 1 gap from 2026-03-02 11:00 CET to 2026-03-02 13:00 CET"
    ):
        planned()
    schedule = planned(wind={"file": "wind.csv", "max_gap_hours": 2})
    assert schedule.steps["wind_kw"][5:7].tolist() == pytest.approx([50, 60])
    assert any("filled" in warning for warning in schedule.summary["warnings"])


def test_the_latest_issue_before_the_start_is_used_unless_it_is_old(folder):
    def issue(times):
        rows = [(time, lead, kw) for time, kw in times.items() for lead in range(80)]
        pd.DataFrame(rows, columns=["issued", "lead_hours", "wind_kw"]).to_csv("wind.csv", index=False)

    issue({"2026-03-01T00:00Z": 100, "2026-03-02T00:00Z": 200, "2026-03-02T12:00Z": 300})
    assert planned().steps["wind_kw"].to_numpy() == pytest.approx(200)
    issue({"2026-03-01T00:00Z": 100})
    with pytest.raises(h2lib.InputError, match="stale: its latest issue, of 2026-03-01 01:00 CET, is 29 h old"):
        planned()
    assert planned(max_age_hours=30).steps["wind_kw"].to_numpy() == pytest.approx(100)


def test_without_a_file_a_forecaster_is_fitted_to_the_history_or_says_how_much_it_needs(folder):
    def with_history(days):
        prices = np.tile(np.arange(24.0), days + 1)[: 24 * days + 6]
        file = write(
            f"history{days}.csv", "price (EUR/MWh)", prices, pd.Timestamp("2026-03-02") - pd.Timedelta(days=days)
        )
        keys = {"price.file": file, "control.price_forecaster": "arx"}
        return h2lib.plan(h2lib.load_scenario("station.yaml", keys), START, 50, wind="wind.csv")

    assert with_history(21).steps["price_per_mwh"][1:].to_numpy() == pytest.approx(np.arange(7, 30) % 24, abs=1)
    with pytest.raises(h2lib.InputError, match=r"arx forecaster needs 21 days of history.*runs from 2026-02-10"):
        with_history(20)


def test_a_plan_says_how_full_it_takes_the_battery_to_be(folder):
    (folder / "station.yaml").write_text(STATION + "battery: {power_kw: 10, energy_kwh: 20, initial_charge: 0.25}")
    assert any("25" in warning and "battery.initial_charge" in warning for warning in planned().summary["warnings"])


def test_imports_are_free_of_the_peak_charge_up_to_the_months_peak_so_far(folder):
    def planned(**state):
        scenario = h2lib.load_scenario("station.yaml", {"wind": None, "grid.peak_charge_per_kw": 200})
        return h2lib.plan(scenario, START, 50, price="prices.csv", **state).summary

    assert planned(peak_kw=300)["peak_import_kw"] == pytest.approx(300)
    unknown = planned()
    assert unknown["peak_import_kw"] == pytest.approx(100)  # 48 kg at 50 kWh, spread over the day.
    assert any("--peak-kw" in warning for warning in unknown["warnings"])


def test_each_demand_charge_has_its_own_peak_so_far(folder):
    def evening_kw(peak_kw):
        demand = [{"per_kw": 200}, {"name": "Evening", "per_kw": 5000, "hours": [16, 21]}]
        scenario = h2lib.load_scenario("station.yaml", {"wind": None, "grid.tariff.demand": demand})
        plan = h2lib.plan(scenario, START, 50, price="prices.csv", peak_kw=peak_kw)
        assert set(plan.steps["tariff_per_mwh"]) == {100}
        is_asked = any("“Evening” is taken to be nothing" in warning for warning in plan.summary["warnings"])
        return plan.steps["grid_import_kw"][plan.steps["time_local"].dt.hour.between(16, 20)].max(), is_asked

    assert evening_kw(90) == (pytest.approx(0, abs=0.01), True)
    assert evening_kw([90, 40]) == (pytest.approx(40, abs=0.01), False)
    with pytest.raises(h2lib.InputError, match="“Demand, all hours”; “Evening”"):
        evening_kw([1, 2, 3])


def test_a_plan_does_without_the_units_that_are_out(folder):
    words = f"plan station.yaml --start {START} --storage-kg 50 --price prices.csv --wind wind.csv"
    assert main([*words.split(), "--set", "electrolyser.count=2", "--units-out", "electrolyser=1:12"]) == 0
    kw = pd.read_csv("plan/plan.csv")["electrolyser_kw"]
    assert kw[[3, 10, 11, 12, 13]].tolist() == pytest.approx([250, 250, 250, 500, 500])


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--units-out electrolyser=2", "has 1 unit"),
        ("--units-out compressor=1", "has no compressor"),
        ("--units-out electrolyzer=1", "Did you mean"),
        ("--units-out electrolyser", "is not understood"),
        ("--peak-kw -5", "zero or more"),
    ],
)
def test_an_impossible_state_is_refused(folder, capsys, words, message):
    start = f"plan station.yaml --start {START} --storage-kg 50 --price prices.csv --wind wind.csv"
    assert main([*start.split(), *words.split()]) != 0
    assert message in capsys.readouterr().err
