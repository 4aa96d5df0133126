"""Forecasts by time of issue and lead time."""

import numpy as np
import pytest

from h2lib import InputError, load_scenario
from h2lib.conditions import load_conditions
from h2lib.control.forecast import make_forecast

LAYOUTS = {
    "wide": "issued,+1h (kW),+2h (kW),+3h (kW)\n2021-01-04 00:00,100,200,300\n2021-01-04 01:30,400,500,600\n",
    "numbered": "Issue time;1;2;3\n04.01.2021 00:00;100,0;200,0;300,0\n04.01.2021 01:30;400,0;500,0;600,0\n",
    "by lead": "run,lead_hours,wind_mw\n"
    + "".join(
        f"2021-01-04T{time}Z,{lead},{(first + lead) / 10}\n"
        for time, first in (("01:30", 3), ("00:00", 0))
        for lead in (1, 2, 3)
    ),
    "by time": "valid,issued,wind_kw\n"
    + "".join(f"2021-01-04 0{hour}:00,2021-01-04 00:00,{hour}00\n" for hour in (1, 2, 3))
    + "".join(f"2021-01-04 0{hour}:30,2021-01-04 01:30,{hour + 2}00\n" for hour in (2, 3, 4)),
}


def supplied(folder, text, **keys):
    (folder / "issues.csv").write_text(text)
    overrides = {
        "time": {"start": "2021-01-04", "days": 1, "step_minutes": 30},
        "wind.forecast": {"file": folder / "issues.csv", **keys},
        "control.wind_forecaster": "supplied",
    }
    scenario = load_scenario("berlin-wind", overrides)
    conditions = load_conditions(scenario)
    return make_forecast(scenario, conditions), conditions


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_step_gets_the_latest_issue_that_was_out(tmp_path, layout):
    keys = {"unit": "kW", "date_order": "day-first"} if layout == "numbered" else {}
    forecast, conditions = supplied(tmp_path, LAYOUTS[layout], **keys)
    assert forecast.window(2, 7).wind_kw[1:] == pytest.approx([100, 200, 200, 300, 300, conditions.wind_kw[2]])
    assert forecast.window(3, 8).wind_kw[1:] == pytest.approx([200, 400, 400, 500, 500, 600, 600])
    assert any("no figure for 39 steps" in warning for warning in conditions.warnings)


def test_leads_may_grow_further_apart_and_speeds_go_through_the_power_curve(tmp_path):
    text = "issued,0,1,2,4,6\n2021-01-04T00:00Z,3.5,14,8.75,30,14\n"
    wind_kw = supplied(tmp_path, text, unit="m/s")[0].window(0, 16).wind_kw
    assert wind_kw[1:] == pytest.approx(np.repeat([0, 1600, 800, 800, 0, 0, 1600, 1600], 2)[1:], abs=1e-6)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("issued,wind_kw\n2021-01-04 00:00,5\n2021-01-04 01:00,5\n", "no lead time"),
        ("issued,lead,wind_kw\n2021-01-04 00:00,1,5\n2021-01-04 00:00,1,6\n", "line 3: .* two figures"),
        ("issued,lead,wind_kw\n2021-01-04 00:00,1,5\n2021-01-04 00:00,,6\n", "line 3: the lead is missing"),
        ("issued,lead,wind_kw\n2020-01-04 00:00,1,5\n2020-01-04 00:00,2,6\n", "none that was issued in time"),
        ("issued,lead,wind_mw\n2021-01-04 00:00,1,5\n2021-01-04 00:00,2,6\n", "wind.forecast.file_rated"),
    ],
)
def test_a_table_that_makes_no_sense_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        supplied(tmp_path, text)
