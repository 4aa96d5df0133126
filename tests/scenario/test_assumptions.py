import pytest
from pydantic import ValidationError

from h2lib import InputError, load_scenario
from h2lib.base.bundled import PRESET_ORIGINS
from h2lib.scenario import save_scenario
from h2lib.scenario.assumptions import OWN, origin_of, restated, with_origins
from h2lib.scenario.keys import field_at
from h2lib.scenario.yaml_file import read_yaml

WIND, CARBON, DEMAND = "economics.wind_per_kw", "economics.carbon.grid_g_per_kwh", "demand.kg_per_day"


def kinds(scenario):
    return [origin_of(scenario, key).kind for key in (WIND, CARBON, DEMAND)]


def test_origins_survive_saving_and_an_edit_by_hand_makes_a_value_ones_own(tmp_path):
    save_scenario(load_scenario("starter", {DEMAND: 400}), path := tmp_path / "site.yaml")
    assert kinds(load_scenario(path)) == ["sourced", "placeholder", "own"]
    assert str(origin_of(load_scenario(path), WIND)) == "Danish Energy Agency technology catalogue, 2020"
    path.write_text(path.read_text("utf-8").replace("  wind_per_kw: 1391.0", "  wind_per_kw: 1200"), "utf-8")
    assert kinds(load_scenario(path)) == ["own", "placeholder", "own"]


def test_a_placeholder_can_be_confirmed_and_a_conversion_keeps_origins():
    starter = load_scenario("starter")
    assert kinds(with_origins(starter, {DEMAND: OWN})) == ["sourced", "placeholder", "own"]
    assert origin_of(starter, "economics.electrolyser_per_kw").kind == "sourced"  # That of its type.
    assert kinds(restated(starter.changed({WIND: 1}), starter)) == ["sourced", "placeholder", "placeholder"]


def test_a_user_can_write_their_own_origins(tmp_path):
    station = "time: {start: 2024-01-01}\ndemand: {kg_per_day: 5}\neconomics: {wind_per_kw: 9}\nassumptions:\n"
    (path := tmp_path / "site.yaml").write_text(f"{station}  {DEMAND}: placeholder\n  {WIND}: {{source: Quote}}")
    assert kinds(load_scenario(path)) == ["sourced", "placeholder", "placeholder"]
    assert kinds(load_scenario(path, {DEMAND: 6}))[2] == "own"
    for line, message in {f"{DEMAND}: guess": "give own, placeholder", "demand.kg_a_day: own": "Did you mean"}.items():
        path.write_text(f"{station}  {line}")
        with pytest.raises(InputError, match=message):
            load_scenario(path)


def test_the_presets_origins_name_real_keys():
    assert {key for keys in read_yaml(PRESET_ORIGINS).values() for key in keys if not field_at(key)} == {"others"}


def test_a_scenario_shows_itself_completes_its_keys_and_says_how_to_change_it():
    scenario = load_scenario("starter", {"name": "<b>"})
    assert "&lt;b&gt;" in scenario._repr_html_()
    assert {"wind", "changed"} <= set(dir(scenario))
    assert "model_construct" not in dir(scenario)
    with pytest.raises(ValidationError, match=r"changed\({'wind.rated_kw': 5}\)"):
        scenario.wind.rated_kw = 5


def test_a_default_is_a_placeholder_until_a_paper_or_the_user_states_it(tmp_path):
    rate = "economics.real_discount_rate"
    assert origin_of(load_scenario("island-hydrogen"), rate).kind == "sourced"
    for economics, kind in {"": "placeholder", "real_discount_rate: 0.08": "own"}.items():
        (path := tmp_path / "site.yaml").write_text(f"time: {{start: 2024-01-01}}\neconomics: {{{economics}}}")
        save_scenario(load_scenario(path), path)
        assert origin_of(load_scenario(path), rate).kind == kind
