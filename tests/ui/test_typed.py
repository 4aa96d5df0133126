import pytest

from h2lib import InputError, load_scenario, simulate
from h2lib.cli import main
from h2lib.ui.forms import Form, scale_of
from h2lib.ui.typed import Scale, UnclearError

KW, SHARE, PER_KW, PER_MWH = (
    Scale("kW", lowest=0),
    Scale("fraction", lowest=0, highest=1),
    Scale("currency/kW", "EUR"),
    Scale("currency/MWh", "EUR"),
)
CLOCK = scale_of("fleets.0.ready_by_hour", "EUR")


@pytest.mark.parametrize(
    ("scale", "text", "present", "meant"),
    [
        *(
            (KW, text, 225, 2000)
            for text in ("2,000", "2 000", "2'000", "2\u202f000 kW", "2 MW", "2,0MW", "2k", "2e3", "2.000,0")
        ),
        (KW, "1,5", 225, 1.5),
        (KW, "1.234.567", 225, 1_234_567),
        (KW, "12,34,567", 225, 1_234_567),
        (KW, "1.735", 1.725, 1.735),
        *((SHARE, text, 0, 0.4) for text in ("40%", "40 %", "40", "40,0 per cent")),
        (SHARE, "0.7", 0.005, 0.007),
        (Scale("fraction", finest=0.01), "0.4", 0, 0.4),
        *(
            (PER_KW, text, 1739, 1900)
            for text in ("€1,900", "1900 €/kW", "EUR 1900 per kW", "1.9 M€/MW", "1.900,00 Euro")
        ),
        (PER_MWH, "12,5 ct/kWh", 100, 125),
        (PER_MWH, "−€5", 100, -5),
        (Scale("kWh/kg", highest=200), "58.000", None, 58),
        (Scale("kWh/kg"), "5 kWh/Nm³", None, 55.63),
        (Scale("kg/day"), "1.2 t a day", 300, 1200),
        (Scale("bar"), "35 MPa", None, 350),
        (PER_MWH, "1,8 ct", 25, 18),
        *((CLOCK, text, 5, 21.5) for text in ("21:30", "21.30 Uhr", "21h30", "9:30 pm", "21,5", "21.5")),
        (CLOCK, "12 am", 5, 0),
        (Scale("h"), "1.25", None, 1.25),
        (Scale("days", is_whole=True), "1.095", 365, 1095),
    ],
)
def test_a_figure_is_read_as_it_was_meant(scale, text, present, meant):
    assert scale.read(text, present) == pytest.approx(meant)


@pytest.mark.parametrize(
    ("scale", "text", "present", "readings"),
    [
        (PER_KW, "1.900", 1739, [1.9, 1900]),
        (PER_KW, "1.900", None, [1.9, 1900]),
        (Scale("currency/l", "EUR"), "1,659", 1.55, [1659, 1.659]),
        (Scale("currency/l", "EUR"), "1,659", None, [1659, 1.659]),
        (CLOCK, "4.30", 5, [4.5, 4.3]),
        (SHARE, "0.4", 0, [0.004, 0.4]),
        (SHARE, "0.07", 0.06, [0.0007, 0.07]),
    ],
)
def test_a_figure_with_two_readings_is_asked_about(scale, text, present, readings):
    with pytest.raises(UnclearError) as raised:
        scale.read(text, present)
    assert raised.value.readings == readings


@pytest.mark.parametrize(
    ("scale", "text", "message"),
    [
        *(
            (KW, text, "not a figure|does not fit")
            for text in ("", "lots", "nan", "1,2,3", "2 MWh", "40%", "1-2", "1 2", "5 kW/h")
        ),
        (KW, "1e999", "too large"),
        (KW, "-5", "0 or more"),
        (SHARE, "140%", "from 0 % to 100 %"),
        *((PER_KW, text, "in EUR/kW") for text in ("$1,900", "1,9 Mio €")),
        (Scale(is_whole=True), "2.5", "whole number"),
    ],
)
def test_anything_else_is_refused_with_the_reason(scale, text, message):
    with pytest.raises(InputError, match=message):
        scale.read(text, 1)


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("economics.lifetime.ramp_up", "50 %; 75%", [0.5, 0.75]),
        ("economics.lifetime.ramp_up", "50; 80; 100", [0.5, 0.8, 1]),
        ("demand.weekday_factors", "1 1 1 1 1 0,5 0,5", [1, 1, 1, 1, 1, 0.5, 0.5]),
        ("economics.storage_per_kg", "809; 1,464", [809, 1464]),
        ("economics.storage_per_kg", "1 464", 1464),
        ("electrolyser.curve", "20 %: 62; 100 %: 58,5", [[0.2, 62], [1, 58.5]]),
        ("control.horizon_hours", "whole period", "all"),
        ("control.horizon_hours", "2 days", 48),
    ],
)
def test_lists_and_words_need_no_yaml(key, text, value):
    assert Form(key, scale_of(key, "EUR")).read(text, None) == value


@pytest.mark.parametrize(
    ("key", "text", "readings"),
    [
        ("economics.lifetime.ramp_up", "12; 19; 27; 34", [[12 / 34, 19 / 34, 27 / 34, 1], [0.12, 0.19, 0.27, 0.34]]),
        ("economics.lifetime.ramp_up", "5 buses; 10 buses", [[0.5, 1], [0.05, 0.1]]),
        ("economics.lifetime.ramp_up", "200 kg/day; 800 kg/day", [[0.25, 1]]),
        ("fleets.0.weekday_factors", "20 20 20 20 20 10 0", [[1] * 5 + [0.5, 0], [20] * 5 + [10, 0]]),
    ],
)
def test_counts_in_place_of_shares_get_a_question(key, text, readings):
    with pytest.raises(UnclearError, match="numbers of vehicles") as asked:
        Form(key, scale_of(key, "EUR")).read(text, None)
    assert asked.value.readings == [pytest.approx(each, abs=1e-4) for each in readings]


def test_one_bare_figure_for_a_ramp_up_gets_a_question():
    key = "economics.lifetime.ramp_up"
    with pytest.raises(InputError, match="12 %, or a number of vehicles"):
        Form(key, scale_of(key, "EUR")).read("12", None)


@pytest.mark.parametrize("typed", ["12; 19; 27; 34", "[12, 19, 27, 34]", "[1, 2]", "[300, 480]", "12"])
def test_so_do_counts_on_the_command_line_and_in_a_file(typed, tmp_path, capsys):
    (tmp_path / "depot.yaml").write_text(
        f"time: {{start: 2024-01-01, days: 1}}\neconomics:\n  lifetime:\n    ramp_up: {typed}\n"
    )
    for words in ([str(tmp_path / "depot.yaml")], ["bus-depot", "--set", f"economics.lifetime.ramp_up={typed}"]):
        assert main(["invest", *words]) == 2
        assert capsys.readouterr().err.count("are these numbers of vehicles") == 1


@pytest.mark.parametrize(("factors", "is_asked"), [([20] * 5 + [10, 0], True), ([1] * 5 + [4, 0], False)])
def test_multipliers_that_look_like_counts_still_run_but_are_questioned(factors, is_asked):
    result = simulate(load_scenario("bus-depot", {"time.days": 1, "fleets.0.weekday_factors": factors}))
    assert any("Are those numbers of vehicles" in text for text in result.summary["warnings"]) == is_asked
