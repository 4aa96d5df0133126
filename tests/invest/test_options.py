"""Making, buying and both, on a few days of a depot that has no breakdowns."""

import json
from functools import cache

import pytest

from h2lib import InputError, charts, load_scenario, simulate, tables
from h2lib.cli import main
from h2lib.invest import cash_flow, options
from h2lib.invest.supply_ways import quoted_parts
from h2lib.pages.verdicts.options import designs_verdict, options_verdict, turning_points
from h2lib.scenario import save_scenario
from h2lib.scenario.assumptions import with_origins
from h2lib.scenario.origins import Origin
from h2lib.scenario.stages import stages_of

pytestmark = pytest.mark.slow
SHORT = {
    "time.days": 6,
    "control": {"strategy": "myopic"},
    "economics.lifetime.years": 4,
    "economics.stack": None,
    **{f"{part}.outages": None for part in ("electrolyser", "compressor", "dispensers.0")},
}
LOCKED = ["hoses", "compressor", "grid"]
QUICK = {"lock": LOCKED, "runs": 16, "whole_year": False, "workers": 1}


def depot(price=9, **changes):
    offer = price and {"price_per_kg": price, "form": "gas", "load_kg": 1200, "loss_share": 0.05}
    return load_scenario("bus-depot", SHORT | {"trailer": offer} | changes)


@cache
def with_progress(price):
    shares = []
    return options(depot(price), **QUICK, progress=lambda _, done: shares.append(done)), shares


def found(price=9):
    return with_progress(price)[0]


def dear():
    return found(round(1.6 * found().break_even_delivered_per_kg))


def cost(scenario, **changes):
    return cash_flow(simulate(scenario.changed(changes))).lcoh_per_kg


def test_cheap_deliveries_are_bought_and_dear_ones_are_not():
    assert found().recommended == "buy"
    assert options_verdict(found()).startswith("Buy the hydrogen")
    assert dear().recommended != "buy"


def test_each_way_has_only_its_own_supply_and_holds_the_service():
    ways = found().options
    has = {way: (bool(each.scenario.electrolyser), bool(each.scenario.trailer)) for way, each in ways.items()}
    assert has == {"make": (True, False), "mix": (True, True), "buy": (False, True)}
    assert all(each.figures["service_level"] >= 0.99 for each in ways.values())
    assert ways["buy"].figures["fuel_per_km"] == pytest.approx(0.08 * ways["buy"].cost_per_kg)
    assert ways["buy"].figures["yearly_cost"] == pytest.approx(400 * 365 * ways["buy"].cost_per_kg, rel=0.03)


def test_at_the_break_even_price_buying_costs_what_making_does():
    ways, price = found().options, found().break_even_delivered_per_kg
    assert cost(ways["buy"].scenario, **{"trailer.price_per_kg": price}) == pytest.approx(
        ways["make"].cost_per_kg, rel=0.01
    )


def test_at_a_turning_price_of_power_two_ways_cost_the_same():
    close = dear()
    turn = next(turn for turn in close.turns if turn.input == "power_per_mwh" and turn.value > turn.present)
    surcharge = {"grid.surcharge_per_mwh": 25 + turn.value - turn.present}
    one, other = (cost(close.options[way].scenario, **surcharge) for way in (close.recommended, turn.to))
    assert one == pytest.approx(other, rel=0.03)  # The change in stock is not repriced, and counts in six days.


def test_with_no_offer_it_gives_the_price_to_beat():
    alone = found(None)
    assert (alone.recommended, list(alone.options), alone.turns) == ("make", ["make"], [])
    # The offer loses a twentieth of what it brings, which the price to beat must cover.
    assert alone.break_even_delivered_per_kg == pytest.approx(found().break_even_delivered_per_kg / 0.95, rel=0.04)
    assert "must beat" in turning_points(alone)[0]


def test_ways_within_the_reach_of_a_search_are_too_close_to_call():
    price = next(turn.value for turn in found().turns if turn.input == "delivered_per_kg")
    assert options_verdict(found(round(price, 2))).startswith("It is too close to call between")


def test_a_small_fleet_buys_at_a_price_at_which_a_large_one_makes():
    ways = tables.option_map(found(), [found().break_even_delivered_per_kg])["way"]
    assert (ways.iloc[0], ways.iloc[-1] != "Buy") == ("Buy", True)
    assert charts.option_map(found()).to_dict()["layer"]


def test_designs_trade_cost_against_service():
    table = tables.option_designs(found(None))
    assert len(table) > 1
    assert table["yearly_cost"].is_monotonic_increasing
    assert table["service_level"].is_monotonic_increasing
    assert "a year" in designs_verdict(found(None))


def test_a_growing_depot_is_sized_for_each_phase_and_sells_nothing():
    phases = [
        {"year": 2, "set": {"fleets.0.vehicles_per_day": 20}},
        {"year": 4, "set": {"fleets.0.vehicles_per_day": 5}},
    ]
    make = options(depot(None, **{"fleets.0.vehicles_per_day": 8, "phases": phases}), **QUICK).options["make"]
    small, large, last = (stage.scenario.electrolyser.rated_kw for stage in stages_of(make.scenario))
    assert small < large <= last
    assert cost(make.scenario) == pytest.approx(make.cost_per_kg)


def test_quoted_equipment_stays_as_quoted():
    quoted = depot(**{"electrolyser.rated_kw": 1500, "economics.electrolyser_per_kw": 2000})
    result = options(quoted, **QUICK)
    assert [result.options[way].scenario.electrolyser.rated_kw for way in ("make", "mix")] == [1500, 1500]
    assert "--unlock electrolyser" in result.warnings[0]
    assert quoted_parts(depot(**{"economics.electrolyser_per_kw": 2000})) == []
    assert quoted_parts(with_origins(depot(), {"economics.storage_per_kg": Origin(source="Quote 17")})) == ["store"]


def test_deliveries_that_cannot_keep_up_are_not_recommended():
    result = options(depot(1, **{"trailer.load_kg": 100}), **QUICK)
    assert (result.recommended != "buy", result.break_even_delivered_per_kg) == (True, None)
    assert any("Buy: Deliveries cannot keep up" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("changes", "keywords", "words"),
    [
        ({"electrolyser": None}, {}, "no electrolyser to compare"),
        ({"fleets.0.vehicles_per_day": 0}, {}, "no demand"),
        ({}, {"service_level": 99}, "write 0.99"),
        ({}, {"unlock": "grid"}, "both locked and unlocked"),
    ],
)
def test_impossible_input_names_its_cause(changes, keywords, words):
    with pytest.raises(InputError, match=words):
        options(depot(**changes), **QUICK | keywords)


def test_saved_options_give_the_same_figures_and_a_second_run_simulates_nothing(tmp_path, capsys, monkeypatch):
    save_scenario(depot(), tmp_path / "depot.yaml")
    flags = [f"--lock={part}" for part in LOCKED] + ["--runs=16", "--period-only", "--workers=1"]
    command = ["options", str(tmp_path / "depot.yaml"), *flags, "--out", str(tmp_path / "out")]
    assert main([*command, "--json"]) == 0
    summary = json.loads(capsys.readouterr().out)
    for way, figures in summary["options"].items():
        main(["invest", str(tmp_path / "out" / f"{way}.yaml"), "--json"])
        again = json.loads(capsys.readouterr().out)
        assert [again[name] for name in ("lcoh_dispensed_per_kg", "capital_cost", "service_level")] == pytest.approx(
            [figures[name] for name in ("cost_per_kg", "capital_cost", "service_level")]
        )
    monkeypatch.setattr("h2lib.invest.batch.jobs.simulate_conditions", None)
    assert main(command) == 0
    assert f"€{summary['options']['buy']['cost_per_kg']:.2f} a kg" in capsys.readouterr().out


def test_progress_only_rises_and_ends_at_one():
    _, shares = with_progress(9)
    assert (shares == sorted(shares), shares[-1], len(set(shares)) > 20) == (True, 1, True)
