"""The logs are synthetic: a station of known figures, stepped here by hand, with noise on every meter."""

import json

import numpy as np
import pandas as pd
import pytest

from h2lib import InputError, load_scenario, simulate
from h2lib.cli import main
from h2lib.operate.calibration import calibrate

approx = pytest.approx
CURVE = ([0.125, 0.3, 0.6, 1.0], [68, 59, 57, 62])
STANDBY_KW, LOSS = 14, 0.03
# CoolProp at 15 °C.
BAR, KG_PER_M3 = [0, 100, 200, 350, 500], [0, 7.926, 14.94, 23.995, 31.637]
STORE_KG = 1500


def station(**overrides):
    storage = [{"capacity_kg": STORE_KG, "pressure_bar": 500}]
    electrolyser = {"rated_kw": 1000, "whole_system": True}
    changes = {"storage": storage, "economics": None, "electrolyser": electrolyser, "time.timezone": "UTC"}
    return load_scenario("starter", {**changes, "time.days": 3, **overrides})


def true_log(days=28, minutes=60, seed=0, steady_sales=False, loads=(0.125, 1.2)):
    rng, hours = np.random.default_rng(seed), minutes / 60
    index = pd.date_range("2025-02-03", periods=round(days * 24 / hours), freq=f"{minutes}min", name="Zeit", tz="UTC")
    load = rng.uniform(*loads, len(index)).clip(None, 1) * (rng.random(len(index)) > 0.3)
    made = 1000 * load * hours / np.interp(load, *CURVE)
    is_open = np.ones(len(index), bool) if steady_sales else index.hour >= 20
    kept = pd.Series((1 - LOSS) * made, index)
    sold = kept.groupby(index.date).transform("sum").to_numpy() * is_open / (is_open.sum() / days)

    def noisy(values, share):
        return values * rng.normal(1, share, len(index))

    level = 900 + np.cumsum(kept - sold) + rng.normal(0, 0.5, len(index))
    columns = {"kw": noisy(np.where(load > 0, 1000 * load, STANDBY_KW), 0.01), "made": noisy(made, 0.02)}
    return pd.DataFrame({**columns, "sold": noisy(sold, 0.005), "level": level}, index)


def written(tmp_path, table, **names):
    table[list(names)].rename(columns=names).to_csv(tmp_path / "log.csv")
    return tmp_path / "log.csv"


def assert_recovered(found, loss=LOSS):
    electrolyser = found.scenario.electrolyser
    loads = [0.2, 0.3, 0.45, 0.6, 0.8, 1]
    assert np.interp(loads, *zip(*electrolyser.curve, strict=True)) == approx(np.interp(loads, *CURVE), rel=0.02)
    assert electrolyser.standby_kw == approx(STANDBY_KW, rel=0.02)
    assert found.scenario.site.loss_share == approx(loss, abs=0.005)


NAMES = {"kw": "Ely power [kW]", "made": "H2 produced [kg]", "sold": "Dispensed [kg]", "level": "Store [kg]"}


@pytest.mark.parametrize("seed", range(3))
def test_known_values_come_back_from_a_noisy_log(tmp_path, seed):
    found = calibrate(station(), written(tmp_path, true_log(seed=seed, steady_sales=True), **NAMES))
    assert_recovered(found)
    assert found.warnings == []
    assert found.residuals.loc["fitted", "daily_error"] < 0.01 < found.residuals.loc["before", "bias"]


@pytest.mark.parametrize("seed", range(3))
def test_a_pressure_and_no_sales_column_are_enough_where_the_forecourt_closes(tmp_path, seed):
    log = true_log(minutes=15, seed=seed)
    bar = np.polyval(np.polyfit(KG_PER_M3, BAR, 4), log["level"] / STORE_KG * KG_PER_M3[-1])
    log = log.assign(kw=log["kw"] / 1000, made=log["made"] * 4 / 0.08988, level=bar - 1.013)
    assert_recovered(
        calibrate(station(), written(tmp_path, log, kw="JT1 (MW)", made="FT2 (Nm3/h)", level="PT3 (barg)"))
    )


def test_running_totals_and_nameless_columns_are_read_as_told(tmp_path):
    log = true_log()
    totals = log[["kw", "made", "sold"]].cumsum().shift(fill_value=0) + 5000
    path = written(tmp_path, totals.assign(level=log["level"].shift()), kw="a", made="b", sold="c", level="d")
    units = {"power_unit": "kWh", "made_unit": "kg", "dispensed_unit": "kg", "level_unit": "kg"}
    assert_recovered(calibrate(station(), path, power="a", made="b", dispensed="c", level="d", **units))


def test_steady_sales_that_are_not_logged_are_not_called_a_loss(tmp_path):
    names = {key: name for key, name in NAMES.items() if key != "sold"}
    found = calibrate(station(), written(tmp_path, true_log(steady_sales=True), **names))
    assert_recovered(found, loss=station().site.loss_share)
    assert "site.loss_share" not in found.overrides
    assert "no column of hydrogen dispensed" in found.warnings[0]


def test_the_days_held_back_do_not_touch_the_fit(tmp_path):
    log = true_log()
    first = calibrate(station(), written(tmp_path, log, **NAMES))
    is_held = log.index.normalize().tz_localize(None).isin(first.days["day"][first.days["held_back"]])
    log.loc[is_held, "made"] *= 0.8
    second = calibrate(station(), written(tmp_path, log, **NAMES))
    assert second.overrides == first.overrides
    assert second.residuals.loc["fitted", "bias"] == approx(0.25, abs=0.01)
    assert "misses the days held back" in second.warnings[-1]


def test_spikes_and_gaps_do_not_bend_the_curve(tmp_path):
    log = true_log()
    log.iloc[5::40, 1] *= 3
    log.iloc[100:130] = np.nan
    assert_recovered(
        calibrate(station(), written(tmp_path, log, kw="P (kW)", made="H2 (kg)")), station().site.loss_share
    )


def test_a_log_at_one_load_scales_the_curve_and_says_so(tmp_path):
    found = calibrate(station(), written(tmp_path, true_log(loads=(1, 2)), **NAMES))
    assert found.scenario.electrolyser.curve[-1] == approx((1, 62), rel=0.005)
    assert "100 % only" in found.warnings[0]


@pytest.mark.slow
def test_a_ledger_of_two_units_gives_its_own_curve_back(tmp_path):
    known = {"electrolyser.count": 2, "supply": "wind", "time.days": 30, "storage.0.capacity_kg": 30000}
    curve = {"electrolyser.curve": list(map(list, zip(*CURVE, strict=True))), "site.loss_share": LOSS}
    result = simulate(station(**known, **curve))
    result.save(tmp_path)
    found = calibrate(station(**known), tmp_path / "steps.csv")
    assert found.scenario.site.loss_share == approx(LOSS, abs=1e-3)
    assert simulate(found.scenario).summary["h2_produced_kg"] == approx(result.summary["h2_produced_kg"], rel=0.003)


def test_the_command_writes_a_scenario_that_runs_without_new_warnings(tmp_path, capsys):
    path, out = written(tmp_path, true_log(), **NAMES), tmp_path / "fitted"
    sized = [
        "--set",
        "electrolyser.rated_kw=1000",
        "--set",
        "time.days=2",
        "--set",
        "electrolyser.rectifier_efficiency=1",
    ]
    assert main(["calibrate", "island-hydrogen", str(path), "--out", str(out), *sized]) == 0
    assert "On the days held back" in capsys.readouterr().out
    assert json.loads((out / "calibration.json").read_text())["days_held_back"] == 7
    assert load_scenario(out / "scenario.yaml").electrolyser.standby_kw == approx(STANDBY_KW, rel=0.02)
    assert not [text for text in simulate(out / "scenario.yaml").summary["warnings"] if "electrolyser." in text]


@pytest.mark.parametrize(
    ("days", "names", "options", "words"),
    [
        (1, NAMES, {}, "at least two"),
        (8, {**NAMES, "made": "H2 produced [g]"}, {}, "Check the columns and their units"),
        (8, {"kw": "a", "made": "b"}, {}, "which column holds the electrolyser's power"),
        (8, {"kw": "a", "made": "b"}, {"power": "a", "made": "b"}, "power_unit='kW'"),
        (8, NAMES, {"made": "Ely"}, "cannot be in|named twice|which column"),
        (8, NAMES, {"level": "nowhere"}, "names no column"),
        (8, NAMES, {"level_unit": "MPa"}, "no vessel"),
    ],
)
def test_a_log_that_cannot_be_fitted_names_the_cause(tmp_path, days, names, options, words):
    with pytest.raises(InputError, match=words):
        calibrate(station(), written(tmp_path, true_log(days), **names), **options)


def test_a_log_of_a_larger_machine_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"Set electrolyser\.rated_kw"):
        calibrate(station(**{"electrolyser.rated_kw": 500}), written(tmp_path, true_log(8), **NAMES))


def test_one_of_two_units_at_full_power_is_not_taken_for_a_poor_half_load(tmp_path):
    log, index = true_log(loads=(0.5, 1.2)), np.arange(28 * 24)
    is_alone = index % 100 < 25
    log.loc[is_alone, ["kw", "made"]] = 500, 500 / CURVE[1][-1]
    two = station(**{"electrolyser.count": 2})
    found = calibrate(two, written(tmp_path, log, kw=NAMES["kw"], made=NAMES["made"]))
    loads = [0.5, 0.6, 0.8, 1]
    curve = zip(*found.scenario.electrolyser.curve, strict=True)
    assert np.interp(loads, *curve) == approx(np.interp(loads, *CURVE), rel=0.02)
    assert any("fewer than the 2 units" in text for text in found.warnings)


def test_a_saved_ledger_gives_back_its_stand_by_draw(tmp_path):
    keys = {"electrolyser.standby_kw": 9, "electrolyser.outages": None, "demand.kg_per_day": 100, "time.days": 8}
    simulate(station(**keys, **{"storage.0.initial_kg": STORE_KG})).save(tmp_path)
    assert calibrate(station(), tmp_path / "steps.csv").scenario.electrolyser.standby_kw == 9


def fast_log(seconds, hours=8, jitter=0):
    """Loads that each hold for an hour, at 50 kWh/kg throughout, around a midnight."""
    elapsed = np.arange(0, hours * 3600, seconds)
    elapsed = elapsed + np.random.default_rng(0).integers(0, jitter + 1, len(elapsed))
    kw = np.array([1000, 600, 800, 400])[elapsed // 3600 % 4]
    total_kg = np.cumsum(np.append(0, kw[:-1] * np.diff(elapsed))) / 3600 / 50
    index = pd.Timestamp("2025-02-04") + pd.to_timedelta(elapsed - hours * 1800, "s")
    return pd.DataFrame({"kw": kw, "flow": kw / 50, "each": kw / 50 * seconds / 3600, "total": total_kg}, index)


def fitted_kwh_per_kg(found):
    return np.interp([0.4, 0.6, 0.8, 1], *zip(*found.scenario.electrolyser.curve, strict=True))


@pytest.mark.parametrize("stamps", ["%F %T", "%F %R"], ids=["seconds", "no seconds"])
@pytest.mark.parametrize(("seconds", "jitter"), [(20, 0), (7, 0), (10, 3)])
@pytest.mark.parametrize(("column", "start", "unit"), [("total", 500, "kg"), ("total", 0, "kg"), ("flow", 0, "kg/h")])
def test_readings_seconds_apart_give_the_same_consumption(tmp_path, stamps, seconds, jitter, column, start, unit):
    log = fast_log(seconds, jitter=jitter)
    log = log.assign(made=log[column] + start).set_axis(log.index.strftime(stamps))
    found = calibrate(station(), written(tmp_path, log, kw="Power (kW)", made=f"H2 produced ({unit})"))
    assert fitted_kwh_per_kg(found) == approx(50, rel=0.015)


@pytest.mark.parametrize("stamps", ["%F %T", "%F %R"], ids=["seconds", "no seconds"])
def test_equal_amounts_within_a_minute_all_count(tmp_path, stamps):
    log = fast_log(10)
    path = written(tmp_path, log.set_axis(log.index.strftime(stamps)), kw="Power (kW)", each="H2 produced (kg)")
    assert fitted_kwh_per_kg(calibrate(station(), path)) == approx(50, rel=0.015)


def test_readings_that_share_a_minute_are_not_stacked_series(tmp_path):
    log = fast_log(2, hours=4)
    log = log.mul(1 - np.arange(len(log)) % 50 / 1000, axis=0).set_axis(log.index.strftime("%F %R"))
    found = calibrate(station(), written(tmp_path, log, kw="Power (kW)", flow="H2 produced (kg/h)"))
    assert found.curve["logged_kwh_per_kg"].to_numpy() == approx(50)


def test_a_flow_meter_that_trails_the_load_does_not_bend_the_curve(tmp_path):
    log = fast_log(20, hours=24).shift(freq="7min")
    log.loc[log["kw"] == 800, ["kw", "flow"]] = 0
    log["flow"] = log["flow"].ewm(halflife=4).mean()
    found = calibrate(station(), written(tmp_path, log, kw="Power (kW)", flow="H2 produced (kg/h)"))
    assert found.curve["logged_kwh_per_kg"].to_numpy() == approx(50, rel=0.01)


@pytest.mark.parametrize(("seconds", "tick_kg"), [(30, 0.1), (60, 1), (300, 0.5)])
def test_a_counter_that_ticks_less_often_than_the_log_is_pooled(tmp_path, seconds, tick_kg):
    log = fast_log(seconds, hours=96)
    log["total"] = 700 + log["total"] // tick_kg * tick_kg
    found = calibrate(station(), written(tmp_path, log, kw="Power (kW)", total="H2 produced (kg)"))
    assert fitted_kwh_per_kg(found) == approx(50, rel=0.02)
    assert found.step_minutes > seconds / 60


@pytest.mark.parametrize(
    ("volts", "amps", "per_amp", "options"),
    [
        ("Stack voltage (V)", "Stack current (A)", 1, {}),
        ("U_stack_V", "I_stack_kA", 1e-3, {}),
        ("电解电压", "电解电流", 1, {}),
        ("ET1", "IT1", 1, {"volts": "ET1", "amps": "IT1"}),
    ],
)
def test_volts_and_amps_give_the_stacks_power(tmp_path, volts, amps, per_amp, options):
    log = fast_log(300).assign(volts=lambda log: 400 + log["kw"] / 10)
    log["amps"] = 1000 * log["kw"] / log["volts"] * per_amp
    path = written(tmp_path, log, volts=volts, amps=amps, flow="H2 (kg/h)")
    bare = {"electrolyser.whole_system": False, "electrolyser.rectifier_efficiency": 0.95, "electrolyser.standby_kw": 9}
    found = calibrate(station(**bare), path, **options)
    assert fitted_kwh_per_kg(found) == approx(50, rel=0.01)  # A bare stack's curve is behind its rectifier.
    assert found.scenario.electrolyser.standby_kw == 9
    assert "the stack's own power" in " ".join(found.warnings)


def test_a_whole_system_is_not_fitted_to_its_stack_alone(tmp_path):
    log = fast_log(300).assign(volts=500, amps=lambda log: 2 * log["kw"])
    path = written(tmp_path, log, volts="Voltage [V]", amps="Current [A]", flow="H2 (kg/h)")
    found = calibrate(station(**{"electrolyser.rated_kw": 1090}), path)
    # Wang et al. (2023), Fig. 8: the balance of plant takes 4.3 kWh/kg at 94 % load, and is rising.
    assert found.scenario.electrolyser.curve[-1][1] == approx(50 + 4.5, abs=0.4)
    assert "modelled, not measured" in " ".join(found.warnings)
