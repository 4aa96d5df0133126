import numpy as np
import pandas as pd
import pytest

from h2lib.operate.calibration import evidence
from h2lib.operate.calibration.projects import projects

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def points():
    return evidence.comparisons()


def test_only_the_stated_points_miss_their_aim(points):
    aims = {evidence.STEADY: 0.03, evidence.FILL: 8, evidence.COMPRESSION: 0.1}
    missed = points[points["gap"].abs() > points["check"].map(aims).fillna(0.05)]
    assert missed["case"].tolist() == [
        "PEM at 54 % load, Energiepark Mainz",
        "PEM at 16 % load, Energiepark Mainz",
        "Cars at a Korean station",
    ]
    verdicts = evidence.scores(points)["Verdict"]
    assert set(verdicts.index[verdicts == "Missed"]) == set(missed["check"])


def test_the_quoted_runs_are_those_of_the_data(points, field_data):
    runs = pd.read_csv(field_data.parent / "measured/nlr_mc250_run_totals.csv")
    quoted = points[points["check"] == evidence.RUNS]
    kwh_per_kg = runs["mean_power_kw"] * runs["seconds"] / 3600 / runs["h2_kg"]
    np.testing.assert_allclose(quoted["theirs"], kwh_per_kg, atol=0.006)
    np.testing.assert_allclose(quoted["load"] * 1250, runs["mean_power_kw"], atol=0.5)


def test_the_published_projects_are_met_but_for_the_two_that_the_manual_names():
    found = projects()
    assert [case.split(",")[0] for case in found.index[~found["is_met"]]] == ["Auxerre", "Aberdeen"]
    assert found["ours"].iloc[:2].tolist() == pytest.approx([4.45, 2.67], rel=0.03)  # NREL's H2A
