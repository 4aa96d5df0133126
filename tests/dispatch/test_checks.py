"""Bad input is refused with its cause."""

import numpy as np
import pytest

from h2lib.base.errors import InputError
from h2lib.dispatch import End, Limits, Planner, Station, checked_station, make_steps

STATION = Station(1, [0, 500], [0, 10], capacity_kg=20)
SERIES = {"buy_per_mwh": [20, 60], "demand_kg": 1}
GOOD = {"station": STATION, "steps": make_steps(**SERIES), "end": End.free()}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"buy_per_mwh": [20, np.nan]}, "buy_per_mwh is nan at step 1"),
        ({"demand_kg": [-1, 0]}, "demand_kg is -1.0 at step 0"),
        ({"generation_kw": np.inf}, "generation_kw is inf"),
        ({"import_limit_kw": np.nan}, "import_limit_kw is nan"),
        ({"demand_kg": [1, 2, 3]}, "one value a step"),
        ({"buy_per_mwh": []}, "one value a step"),
    ],
)
def test_a_bad_series_is_named(change, message):
    with pytest.raises(InputError, match=message):
        make_steps(**SERIES | change)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"station": STATION._replace(reserve_kg=30)}, "Lower the reserve"),
        ({"station": STATION._replace(step_hours=0)}, "step_hours is 0"),
        ({"station": STATION._replace(curve_kw=[500, 0])}, "rise at each point"),
        ({"station": STATION._replace(curve_kw=[0, 200, 500])}, "incomplete"),
        ({"station": STATION._replace(curve_kw=[100, 500])}, "makes some hydrogen"),
        ({"station": STATION._replace(standby_kw=500)}, "Lower the stand-by"),
        ({"end": End.value([1, 2], from_kg=[0, 5])}, "do not rise"),
        ({"end": End.value([2, 1])}, "incomplete"),
        ({"end": End.value(1000)}, "turn customers away"),
        ({"solver": "higs"}, "Did you mean 'highs'"),
        ({"limits": Limits(seconds=0)}, "limit on seconds"),
    ],
)
def test_a_bad_problem_is_explained(change, message):
    with pytest.raises(InputError, match=message):
        Planner(**GOOD | change)


@pytest.mark.parametrize(
    ("window", "message"),
    [((2, 4, 0), "within the data"), ((1, 1, 0), "no window"), ((0, 2, np.nan), "starting level")],
)
def test_a_bad_window_is_explained(window, message):
    with pytest.raises(InputError, match=message):
        Planner(**GOOD).plan(*window)


def test_stand_by_gives_an_electrolyser_a_minimum_load():
    station = checked_station(STATION._replace(standby_kw=10))
    assert (station.curve_kw[0], station.curve_kg_per_hour[0]) == pytest.approx((15, 0.3))
