import json

import jsonschema
import pytest
import yaml

from h2lib import load_scenario
from h2lib.cli import main
from h2lib.scenario import preset_names
from h2lib.scenario.saving import to_yaml
from h2lib.scenario.schema import schema_text
from h2lib.scenario.store import scenario_path

CHECKER = jsonschema.Draft202012Validator(json.loads(schema_text()))
TIME = "time: {start: 2021-01-01}\n"


def faults(text):
    data = json.loads(json.dumps(yaml.safe_load(text), default=str))  # An editor takes a date for text.
    return [error.message for error in CHECKER.iter_errors(data)]


@pytest.mark.parametrize("preset", preset_names())
def test_a_preset_fits_the_schema_as_typed_and_as_saved(preset):
    assert faults(scenario_path(preset).read_text(encoding="utf-8")) == faults(to_yaml(load_scenario(preset))) == []


def test_paths_and_phases_fit_as_the_manual_writes_them():
    assert not faults(TIME + "economics: {paths: {diesel: {2028: 1}}}\nphases: [{year: 4, set: {wind.rated_kw: 5}}]")


@pytest.mark.parametrize("line", ["wind: {rated_kv: 5}", "economics: {capital_subsidy: 40}", "supply: coal"])
def test_a_misspelt_key_or_an_impossible_value_does_not(line):
    assert faults(TIME + line)


def test_a_new_folder_links_its_scenario_to_the_schema_that_the_command_prints(tmp_path, capsys):
    assert main(["schema"]) == 0
    printed = capsys.readouterr().out
    assert main(["init", str(tmp_path), "--scenario", "starter"]) == 0
    link = (tmp_path / "scenario.yaml").read_text(encoding="utf-8").splitlines()[0]
    assert (tmp_path / link.partition("$schema=")[2]).read_text(encoding="utf-8") == printed
