"""The quick ways with layered charts, against Altair's own."""

import altair as alt
import pandas as pd
import pytest

from h2lib.charts.layers import as_dict, layered
from h2lib.charts.style import finish

LINE = alt.Chart(pd.DataFrame({"x": [1, 2], "y": [3, 5]})).mark_line().encode(x="x", y="y")
RULE = alt.Chart(pd.DataFrame({"y": [4]})).mark_rule().encode(y="y")
TEXT = alt.Chart(pd.DataFrame({"y": [2]})).mark_text().encode(y="y", text="y")


@pytest.mark.parametrize(
    "chart",
    [
        LINE,
        (LINE + RULE).resolve_scale(y="independent").properties(title="Two").configure_axis(grid=False),
        LINE + LINE.mark_point(),
        (LINE + RULE).interactive(),
        alt.layer(LINE + RULE, TEXT),
    ],
)
def test_a_chart_is_written_as_altair_writes_it(chart):
    assert as_dict(chart) == chart.to_dict()


def test_layers_are_those_that_altair_makes():
    assert layered(layered(LINE, RULE), TEXT).to_dict() == alt.layer(LINE, RULE, TEXT).to_dict()


def test_one_chart_can_be_given_two_titles():
    chart = layered(LINE, RULE)
    assert [each.title.text for each in (finish(chart, "One"), finish(chart, "Two"))] == ["One", "Two"]
    assert chart.title is alt.Undefined
