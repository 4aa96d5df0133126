"""Money is converted at a rate that is stated, or else the run says that it was only relabelled."""

import json

import pytest

from h2lib import InputError, load_scenario
from h2lib.base.bundled import PLACES
from h2lib.cli import main
from h2lib.economics.currency import conversion_of, in_currency, relabelled
from h2lib.scenario import save_scenario
from h2lib.scenario.assumptions import origin_of, unconverted
from h2lib.scenario.yaml_file import read_yaml

RATES = read_yaml(PLACES / "rates.yaml")
COST = "economics.compressor_each"


def test_relabelled_euros_are_no_longer_sourced():
    depot = load_scenario("bus-depot", {"currency": "GBP", "price.flat_per_mwh": 100, "economics.wind_per_kw": 1391})
    assert str(origin_of(depot, COST)) == "Placeholder (a figure in EUR, not converted)"
    assert origin_of(depot, "economics.electrolyser_per_kw").kind == "placeholder"
    assert origin_of(depot, "economics.wind_per_kw").kind == "own"  # The preset's figure, but given with the currency.
    assert origin_of(depot, "economics.upkeep.storage").kind == "sourced"  # A share has no currency.
    assert unconverted(depot.changed(currency="EUR")).keys() == {"price.flat_per_mwh", "economics.wind_per_kw"}


def test_the_currency_edited_in_a_saved_file_is_noticed(tmp_path):
    save_scenario(load_scenario("starter"), path := tmp_path / "s.yaml")
    assert relabelled(load_scenario(path)) == []
    path.write_text(path.read_text("utf-8").replace("\ncurrency: EUR", "\ncurrency: DKK"), "utf-8")
    (notice,) = relabelled(load_scenario(path))
    assert "from EUR to DKK" in str(notice) and COST in notice.inputs


@pytest.mark.parametrize(("stated", "keys"), [("currency: USD\n", {COST: "USD"}), ("", {})])
def test_own_figures_are_relabelled_only_if_their_currency_was_stated(tmp_path, stated, keys):
    (path := tmp_path / "s.yaml").write_text(f"{stated}time: {{start: 2021-01-01}}\neconomics: {{compressor_each: 9}}")
    assert unconverted(load_scenario(path, {"currency": "GBP"})) == keys


def test_a_conversion_keeps_its_rate_and_date_when_it_is_saved(tmp_path):
    save_scenario(in_currency(load_scenario("bus-depot"), "gbp"), path := tmp_path / "s.yaml")
    depot, rate = load_scenario(path), RATES["per_euro"]["GBP"]
    assert depot.economics.compressor_each == pytest.approx(load_scenario("bus-depot").economics.compressor_each * rate)
    assert f"1 EUR = {rate} GBP" in conversion_of(depot) and RATES["date"] in conversion_of(depot)
    assert (origin_of(depot, COST).kind, relabelled(depot)) == ("sourced", [])


def test_a_currency_with_no_reference_rate_needs_one():
    with pytest.raises(InputError, match="--currency CLP=RATE"):
        in_currency(load_scenario("starter"), "CLP")


@pytest.mark.slow
def test_the_command_line_converts_or_says_that_it_has_not(capsys):
    def run(*words):
        assert main(["run", "starter", "--json", "--set", "time.days=2", *words]) == 0
        return json.loads(capsys.readouterr().out)

    euros = run("--set", "price.flat_per_mwh=200")
    pounds = run("--set", "price.flat_per_mwh=100", "--currency", "GBP=0.5")
    assert pounds["lcoh_per_kg"] == pytest.approx(euros["lcoh_per_kg"] / 2)
    assert not any("not converted" in text for text in pounds["warnings"])
    renamed = run("--set", "price.flat_per_mwh=100", "--set", "currency=GBP")
    assert any("not converted" in text for text in renamed["warnings"])
