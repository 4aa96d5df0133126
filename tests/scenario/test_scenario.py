from datetime import date
from pathlib import Path

import numpy as np
import pytest
from pydantic import ValidationError

from h2lib import InputError, load_scenario
from h2lib.scenario import preset_names, save_scenario


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"wind.rated_kv": 1}, r"^wind\.rated_kv: unknown key\. Did you mean 'rated_kw'"),
        ({"wnd.rated_kw": 1}, r"^wnd: unknown key\. Did you mean 'wind'"),
        ({"capital_subsidy": 0.4}, r"Did you mean economics\.capital_subsidy"),
        ({"wind.rated_kw.big": 1}, "is one value"),
        ({"storage.capacity_kg": 1}, r"storage is a list of 3.*storage\.0"),
        ({"storage.7.capacity_kg": 1}, "storage is a list of 3"),
        ({"wind.rated_kw": -5}, r"^wind\.rated_kw: -5 does not fit\. Give a value of at least 0 kW\.$"),
        ({"wind.rated_kw": "225 kW"}, "plain number"),
        ({"wind.rated_kw": float("nan")}, "plain number"),
        ({"wind.rated_kw": True}, "true or false does not fit"),
        ({"economics.capital_subsidy": 40}, r"^economics\.capital_subsidy: 40 .* for 40 %, write 0\.4"),
        ({"economics.capital_subsidy": "40%"}, r"write 0\.4"),
        ({"storage.1.initial_kg": 500}, r"^storage\.1: initial_kg \(500\) is above capacity_kg \(160\)\. Lower"),
        ({"storage.1.reserve_kg": 100, "storage.1.initial_kg": 5}, "below reserve_kg"),
        ({"electrolyser.type": "solid oxide"}, "Choose 'pem', 'alkaline' or 'constant'"),
        ({"time.timezone": "Europe/Londn"}, "Did you mean 'Europe/London'"),
        ({"time.start": "1/2/2021"}, "two readings. Write 2021-01-02 or 2021-02-01"),
        ({"time.start": 2021}, "give a date as 2021-01-31"),
        ({"time.step_minutes": 1}, "at least 5 min"),
        ({"time": None}, "time is missing. Add it with start"),
        ({"grid.import_limit_kw": [1, 2]}, r"^grid\.import_limit_kw: .*list of 24 values; this has 2\.$"),
        ({"grid.import_limit_kw": -1}, r"^grid\.import_limit_kw: -1 does not fit\. Give a value of at least 0 kW\.$"),
        ({"economics.electrolyser_per_kw.pem": -1}, r"^economics\.electrolyser_per_kw\.pem: -1[^\n]*$"),
        ({"economics.electrolyser_per_kw.pem": None}, r"Set economics\.electrolyser_per_kw\.pem"),
        ({"price": None}, "grid needs a price"),
        ({"wind": None, "supply": "wind"}, "there is no wind section"),
        ({"compressor": None}, "buffer that leads nowhere"),
        ({"electrolyser.outlet_bar": 30}, "cannot fill a buffer"),
        ({"demand.kg_per_day": 5, "demand.file": "d.csv"}, "has file and kg_per_day"),
    ],
)
def test_bad_input_names_the_field_and_the_remedy(overrides, message):
    with pytest.raises(InputError, match=message):
        load_scenario(overrides=overrides)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time: {start: 2021-01-01}\nelectrolyser: {rated_kv: 5}", r"^electrolyser\.rated_kv: unknown key[^\n]*$"),
        ("time: {start: 2021-01-01}\nstorage: [{capacity: 5}]", r"^storage\.0\.capacity: .*'capacity_kg'"),
        ("format: 4\ntime: {start: 2021-01-01}", "has format 4.*Update"),
        ("", "not a scenario"),
        ("- a list", "not a scenario"),
    ],
)
def test_a_bad_file_is_explained(tmp_path, text, message):
    (tmp_path / "s.yaml").write_text(text)
    with pytest.raises(InputError, match=message):
        load_scenario(tmp_path / "s.yaml")


def test_a_misspelt_preset_or_missing_file_is_explained():
    with pytest.raises(InputError, match="Did you mean 'island-hydrogen'"):
        load_scenario("island-hydrogn")
    with pytest.raises(InputError, match=r"no scenario file absent\.yaml"):
        load_scenario("absent.yaml")


def test_overrides_reach_lists_take_numpy_and_ignore_letter_case():
    changes = {
        "storage[1].capacity_kg": np.float64(300),
        "storage.0": None,
        "electrolyser.type": " Alkaline",
        "time.days": np.int64(3),
    }
    scenario = load_scenario(overrides=changes)
    assert [vessel.capacity_kg for vessel in scenario.storage] == [300, 54]
    assert (scenario.electrolyser.type, scenario.time.days) == ("alkaline", 3)


def test_giving_a_file_replaces_a_presets_sample_and_what_described_it():
    wind = load_scenario(overrides={"wind.column": "speed", "wind.file": "mine.csv"}).wind
    assert (wind.file, wind.column, wind.sample, wind.height_m, wind.map_year) == (
        Path.cwd() / "mine.csv",
        "speed",
        None,
        None,
        False,
    )


def test_a_scenario_cannot_be_changed_in_place():
    with pytest.raises(ValidationError):
        load_scenario().wind.rated_kw = 1


def test_paths_are_relative_to_the_file_however_their_slashes_lean(tmp_path):
    (tmp_path / "s.yaml").write_text("time: {start: 2021-01-01}\nprice: {file: data\\p.csv}\n")
    assert load_scenario(tmp_path / "s.yaml").price.file == tmp_path / "data" / "p.csv"


@pytest.mark.parametrize("preset", preset_names())
def test_a_saved_scenario_loads_as_the_same(tmp_path, preset):
    scenario = load_scenario(preset, {"name": "no: £ <b> 010", "price.file": tmp_path / "data" / "p.csv"})
    save_scenario(scenario, tmp_path / "s.yaml")
    assert load_scenario(tmp_path / "s.yaml") == scenario
    assert "file: data/p.csv" in (tmp_path / "s.yaml").read_text(encoding="utf-8")


def test_a_format_1_file_opens():
    scenario = load_scenario(Path(__file__).parent / "format_1.yaml")
    assert (scenario.name, scenario.time.start, scenario.wind.file_rated) == ("Rotherham", date(2014, 8, 1), 9415)
    assert (scenario.storage[0].initial_kg, scenario.electrolyser.min_load, scenario.control.terminal) == (
        110,
        0.3,
        "cyclic",
    )


def test_a_cost_for_one_type_leaves_the_single_figure_to_the_others():
    scenario = load_scenario("off-grid-wind", {"economics.electrolyser_per_kw.alkaline": 900})
    assert scenario.economics.electrolyser_per_kw.model_dump() == {"pem": 1600, "alkaline": 900, "constant": 1600}


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [("grid.surcharge_per_mwh.3", 10, "is one value here"), ("battery.power_kv", None, "Did you mean 'power_kw'")],
)
def test_a_part_that_does_not_exist_cannot_be_set_or_removed(key, value, message):
    with pytest.raises(InputError, match=message):
        load_scenario("starter", {key: value})


def test_the_number_of_vessels_is_limited():
    with pytest.raises(InputError, match="at most 100 vessels"):
        load_scenario("market-dispatch", {"storage": [{"capacity_kg": 1}] * 101})
