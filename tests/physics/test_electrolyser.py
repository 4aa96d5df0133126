"""The electrolyser as a whole system. Expected values are NREL's, Wang et al.'s, the Danish catalogue's, or by hand."""

import numpy as np
import pandas as pd
import pytest

from h2lib import InputError, load_scenario, simulate
from h2lib.economics.levelised import capital_costs
from h2lib.invest import sweep
from h2lib.physics.electrolyser import CELLS, alkaline_voltage, balance_of_plant_kwh_per_kg, stack_yield
from h2lib.plant.curves import min_load, production_curves
from h2lib.run.electrolyser import held_when_type_changes
from h2lib.run.idle_settings import idle_settings
from h2lib.scenario import preset_names
from h2lib.scenario.electrolyser import Electrolyser
from tests.stations import station

approx = pytest.approx
QUOTE = [[0.2, 62], [0.5, 56], [1, 58]]


def kwh_per_kg(loads, working=None, **keys):
    kw, kg_per_hour = production_curves(Electrolyser(rated_kw=1000, **keys), working)
    return 1000 * np.array(loads) / np.interp(1000 * np.array(loads), kw, kg_per_hour[0])


def measured_stack_kg_per_hour(kw):
    cell = CELLS["pem"]
    return 1250 * stack_yield(cell, np.array(kw) / 1250, cell.temperature_c) / cell.measured_factor


def test_the_pem_stack_is_within_3_percent_of_the_points_it_was_fitted_to():
    kw = np.array([202, 679, 1254])
    assert kw / measured_stack_kg_per_hour(kw) == approx([46.14, 51.78, 55.86], rel=0.03)


def test_the_pem_stack_is_within_5_percent_of_runs_that_it_has_not_seen(field_data):
    runs = pd.read_csv(field_data.parent / "measured/nlr_mc250_run_totals.csv")
    made_kg = measured_stack_kg_per_hour(runs["mean_power_kw"]) * runs["seconds"] / 3600
    assert made_kg.to_numpy() == approx(runs["h2_kg"].to_numpy(), rel=0.05)


@pytest.mark.parametrize("name", ["sakas", "sanchez", "ulleberg"])
def test_the_alkaline_stack_is_within_4_percent_of_three_measured_ones(field_data, name):
    cells = pd.read_csv(field_data.parent / f"measured/alkaline_polarisation_{name}.csv")
    volts = alkaline_voltage(cells["j"] / 1000, cells["T"] - 273.15) * CELLS["alkaline"].measured_factor
    assert np.asarray(volts) == approx(cells["V"].to_numpy(), rel=0.04)


def test_a_whole_system_has_its_balance_of_plant():
    assert balance_of_plant_kwh_per_kg([0.060, 0.938]) == approx([10.01, 4.29], rel=0.02)
    assert kwh_per_kg([0.16, 0.54, 1], whole_system=True) == approx([50.1, 54.6, 60.1], rel=0.02)
    assert kwh_per_kg([1], whole_system=True, type="alkaline") == approx([56.69], rel=0.04)


@pytest.mark.parametrize("kind", ["pem", "alkaline", "constant"])
def test_a_quote_goes_straight_in_and_scales_the_whole_curve(kind):
    own, quoted = (kwh_per_kg([0.4, 1], type=kind, whole_system=True, kwh_per_kg=figure) for figure in (None, 58))
    assert quoted == approx(own * 58 / own[-1])


def test_a_low_quote_leaves_no_load_under_the_heating_value():
    assert kwh_per_kg(np.linspace(0.125, 1, 50), whole_system=True, kwh_per_kg=42).min() >= 39.41 - 1e-9


def test_without_whole_system_a_cell_ignores_the_figure_and_says_so():
    assert kwh_per_kg([1], kwh_per_kg=70) == approx([51.6], abs=0.05)
    scenario = station(electrolyser={"rated_kw": 100, "kwh_per_kg": 70})
    assert "set electrolyser.whole_system" in str(idle_settings(scenario)[0])


def test_a_curve_goes_straight_in_and_sets_the_minimum_load():
    assert kwh_per_kg([0.2, 0.35, 0.5, 1], whole_system=True, curve=QUOTE[::-1]) == approx([62, 59, 56, 58], rel=1e-4)
    assert min_load(Electrolyser(rated_kw=1, curve=QUOTE)) == 0.2


def test_units_lower_the_minimum_load_and_run_at_their_best():
    keys = {"whole_system": True, "curve": QUOTE, "count": 2}
    # At a quarter of the whole, one unit at half load beats two at a quarter. At a half, two at half load beat one.
    assert kwh_per_kg([0.1, 0.25, 0.5, 1], **keys) == approx([62, 56, 56, 58], rel=1e-4)
    assert kwh_per_kg([0.5], working=1, **keys) == approx([58])
    assert production_curves(Electrolyser(rated_kw=1000, **keys), 1)[0][[1, -1]] == approx([100, 500])


@pytest.mark.parametrize("keys", [{"curve": [[0.2, 90], [1, 55]]}, {"min_load": 0.8}, {"min_load": 0, "max_load": 1.5}])
def test_more_power_always_makes_more(keys):
    kw, kg_per_hour = production_curves(Electrolyser(rated_kw=1000, count=3, whole_system=True, **keys))
    assert (np.diff(kw) > 0).all()
    assert (np.diff(kg_per_hour) > 0).all()


@pytest.mark.parametrize(
    "strategy",
    ["myopic", pytest.param("optimal", marks=pytest.mark.slow), pytest.param("tree_search", marks=pytest.mark.slow)],
)
def test_a_station_draws_its_rating_at_the_meter_and_makes_what_the_curve_says(strategy):
    scenario = station(
        price={"flat_per_mwh": 50},
        grid={},
        demand={"kg_per_day": 1000},
        storage=[{"capacity_kg": 100}],
        electrolyser={"rated_kw": 580, "whole_system": True, "curve": QUOTE, "count": 2},
        control={"strategy": strategy},
    )
    first = simulate(scenario).steps.iloc[0]
    assert (first["electrolyser_kw"], first["h2_produced_kg"] * 60 / scenario.time.step_minutes) == approx((580, 10))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"kwh_per_kg": 33.3}, "higher heating value, 39.41"),
        ({"kwh_per_kg": 4.8}, "each Nm³, write 53.4"),
        ({"kwh_per_kg": 30, "external_heat": True}, "lower heating value"),
        ({"curve": [[0.2, 38], [1, 58]]}, "higher heating value"),
        ({"curve": [[20, 62], [100, 58]]}, "50 % is 0.5"),
        ({"curve": [[0.2, 62], [0.8, 58]]}, "Add a point at a load of 1"),
        ({"curve": [[0.9, 45], [1, 58]]}, "no more hydrogen"),
        ({"curve": [0.2, 62]}, "pairs"),
        ({"curve": QUOTE, "max_load": 1.2}, "curve ends"),
    ],
)
def test_what_cannot_be_is_refused(keys, words):
    with pytest.raises(InputError, match=words):
        load_scenario("island-hydrogen", {f"electrolyser.{key}": value for key, value in keys.items()})


def test_a_released_file_under_the_heating_value_keeps_its_result_and_says_so(tmp_path):
    (tmp_path / "old.yaml").write_text(
        "format: 1\ntime: {start: 2021-01-01, days: 1}\nprice: {flat_per_mwh: 50}\ngrid: {}\ndemand: {kg_per_day: 99}\n"
        "electrolyser: {type: constant, rated_kw: 35, kwh_per_kg: 35}\n"
    )
    summary = simulate(tmp_path / "old.yaml").summary
    assert summary["h2_produced_kg"] == approx(24)
    assert any("higher heating value" in text for text in summary["warnings"])


@pytest.mark.parametrize("preset", preset_names())
def test_on_every_preset_the_type_brings_its_own_price_and_minimum_load(preset):
    pem, alkaline = (load_scenario(preset, {"electrolyser.type": kind}) for kind in ("pem", "alkaline"))
    assert held_when_type_changes(pem) is None
    assert min_load(alkaline.electrolyser) == 0.3
    assert capital_costs(pem)["electrolyser"] > capital_costs(alkaline)["electrolyser"]


def test_carrs_station_keeps_its_compression_under_another_type():
    kw, kg_per_hour = production_curves(load_scenario("market-dispatch", {"electrolyser.type": "pem"}).electrolyser)
    assert kw[-1] / kg_per_hour[0, -1] == approx(62.2, rel=0.01)  # The paper's machine is a PEM one.


def test_a_sweep_of_types_says_what_was_held(tmp_path):
    own = {"time.days": 1, "economics.electrolyser_per_kw": 900, "electrolyser.min_load": 0.05}
    table = sweep(load_scenario(overrides=own), {"electrolyser.type": ["pem", "alkaline"]}, workers=1, folder=tmp_path)
    assert "minimum load and price are held" in table.attrs["warnings"][-1]
    assert ["alkaline electrolyser's is about 30 %" in text for text in table["warnings"]] == [False, True]


def test_starter_is_a_whole_system_that_pays_for_installing_once():
    starter = load_scenario("starter")
    kw, kg_per_hour = production_curves(starter.electrolyser)
    assert (kw[-1], kw[-1] / kg_per_hour[0, -1]) == approx((1000, 60.54), rel=0.01)
    without = load_scenario(starter, {"electrolyser.rated_kw": 0})
    with_contingency = 1000 * 3262 * 1.15
    assert sum(capital_costs(starter).values()) - sum(capital_costs(without).values()) == approx(with_contingency)
