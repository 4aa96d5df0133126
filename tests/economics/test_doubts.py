import pytest

from h2lib import load_scenario
from h2lib.cli import main
from h2lib.economics.unused import unused_keys
from tests.stations import island

BATTERY = {"battery": {"power_kw": 100, "energy_kwh": 200}}


def about(word, result):
    return [warning for warning in result.summary["warnings"] if word in warning]


def test_equipment_without_a_price_is_said_to_be_free():
    result = island(time__days=1, **BATTERY)
    assert about("free", result) == [
        "The cost per kilogram counts the battery as free. To price it, set economics.battery_per_kwh."
    ]
    assert not about("free", result.reprice(battery_per_kw=300))


def test_a_turbine_is_free_only_if_neither_it_nor_its_output_is_paid_for():
    assert not about("free", island(time__days=1))
    assert "economics.wind_per_kw" in about("free", island(time__days=1, wind__price_per_mwh=0))[0]


@pytest.mark.parametrize(
    ("key", "value", "meant"),
    [
        ("inflation", 1, 0.01),
        ("insurance", 0.5, 0.005),
        ("upkeep.storage", 1, 0.01),
        ("stack.degradation_per_1000h.pem", 0.172, 0.00172),
    ],
)
def test_a_percentage_written_as_a_share_is_questioned(key, value, meant):
    result = island(time__days=1)
    assert about(key, result.reprice(**{key: value}))[0].endswith(f"write {meant}.")
    assert not about(key, result.reprice(**{key: meant}))


def test_keys_that_only_the_cash_flow_counts_are_named():
    result = island(time__days=1)
    assert result.summary["not_in_lcoh"] == []
    assert result.reprice(support={"premium_per_kg": 2}).summary["not_in_lcoh"] == ["economics.support"]


@pytest.mark.parametrize(
    ("key", "value", "reason"),
    [
        ("pv_per_kw", 600, "there is no PV array in use"),
        ("upkeep.dispenser", 0.05, "the dispenser has no price"),
        ("diesel_per_litre", 1.4, "no fleet is compared with diesel"),
        ("support.strike_years", 5, "there is no strike price"),
        ("carbon.unit", "g/kWh", "there is no file of carbon intensity"),
        ("electrolyser_per_kw.alkaline", 600, "the electrolyser is of type <electrolyser.type=pem>"),
        ("dispenser_each", 90_000, None),
    ],
)
def test_a_cost_that_nothing_reads_is_named(key, value, reason):
    assert unused_keys(load_scenario(overrides={f"economics.{key}": value})).get(f"economics.{key}") == reason


def test_the_command_line_warns_of_a_cost_that_is_set_in_vain(capsys):
    main(["run", "off-grid-wind", "--set", "economics.grid_connection_per_kw=100"])
    out = capsys.readouterr().out
    assert "economics.grid_connection_per_kw has no effect, as there is no connection." in out
    assert "pv_per_kw" not in out  # The preset's own price, for whoever adds an array


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"grid__surcharge_per_mwh": 0.025}, "for each kWh, write 25."),
        ({"economics__scaling__electrolyser": {"size": 1, "exponent": 0.8}}, "is 1 kW, which is too far from 270 kW"),
    ],
)
def test_a_figure_in_the_wrong_unit_is_questioned(changes, words):
    assert about(words, island(time__days=1, **changes))
    assert not about(words[-20:], island(time__days=1))
