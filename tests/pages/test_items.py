"""Whatever a notebook's function returns can be shown."""

import json
import re
import weakref

import altair as alt
import numpy as np
import pandas as pd
import pytest

from h2lib import load_scenario, simulate
from h2lib.pages.html import to_svg
from h2lib.pages.items import as_blocks
from h2lib.pages.prose import to_markup
from tests.shown import written

SIZES = pd.DataFrame({"wind.rated_kw": [0, 250], "electrolyser.type": "pem", "lcoh_per_kg": [7.126, 6.5], "spare": 1})


def text_of(content):
    return " ".join(re.sub(r"<[^>]+>", " ", " ".join(written(block) for block in as_blocks(content))).split())


@pytest.mark.parametrize(
    ("content", "text"),
    [
        (7.6612, "7.66"),
        (np.int64(1200), "1,200"),
        (float("nan"), "–"),
        (None, ""),
        (True, "True"),
        ("It is **dear**", "It is dear"),
        ({"mine": 1500.4, "yours": 0.25}, "mine 1,500 yours 0.250"),
        (pd.Series([1, 2], ["a", "b"], name="n"), "n a 1 b 2"),
        (pd.DataFrame(), ""),
        (pd.DataFrame({"service_level": [0.5, None], "ok": [True, False]}), "Demand met ok 50.0&nbsp;% Yes – No"),
        (
            pd.DataFrame({"npv": [1234.5], "irr": [0.1]}, ["A"]).T,
            "A Net present value 1,234 Rate of return 10.0&nbsp;%",
        ),
        ([1, ["two", (3,)]], "1 two 3"),
        (np.array([1, 2]), "0 1 2"),
    ],
)
def test_a_value_is_shown_for_reading(content, text):
    assert text_of(content) == text


def test_a_long_table_is_cut_and_says_so():
    html = written(as_blocks(pd.DataFrame({"x": range(35040)}))[0])
    assert "of 35,040 rows" in html
    assert html.count("<tr>") == 22


def test_words_stay_text():
    name = "<img src=x> ![](http://example.invalid/a.png) $\\text{<b>}$"
    html = "".join(written(block) for block in as_blocks([name, pd.DataFrame({name: [name]}, [name])]))
    assert not re.search("<img|<b>", html)


@pytest.mark.parametrize(
    ("markdown", "equations"),
    [
        ("From $6.14 to $7, or $5-$8", 0),
        ("It costs $6.14 when ($d$) is $1 - x$", 2),
        ("`$x$` and \\$y\\$", 0),
        ("$$\na\n- b\n+ c\n$$", 1),
        ("\\begin{align}a &= b\\\\ c &= d\\end{align}", 1),
    ],
)
def test_maths_is_told_from_money(markdown, equations):
    assert to_markup(markdown).count("<math") == equations


def test_latex_that_cannot_be_converted_is_shown_as_written():
    assert "<code>\\left( x^</code>" in to_markup("$\\left( x^$")


def test_a_chart_takes_any_number_of_rows_and_only_the_columns_that_it_names():
    steps = pd.DataFrame({"time": pd.date_range("2021", periods=35040, freq="15min", tz="UTC"), "kg": 1.5, "other": 0})
    (block,) = as_blocks(alt.Chart(steps).mark_line().encode(x="time", y="kg"))
    rows = json.loads(block.spec["datasets"]["rows0"])
    assert (len(rows), rows[1]) == (35040, {"time": "2021-01-01T00:15:00.000Z", "kg": 1.5})


@pytest.mark.slow
def test_a_chart_of_dotted_columns_draws_their_values_under_titles_in_words():
    dots = alt.Chart(SIZES).mark_point().encode(x="wind.rated_kw", y="lcoh_per_kg", color="electrolyser.type")
    for block in as_blocks([dots, dots.facet(column="electrolyser.type:N"), dots | dots]):
        svg = to_svg(block)
        assert ", kW: 250; " in svg
        assert ">PEM<" in svg
        assert "wind.rated_kw" not in svg


@pytest.mark.slow
def test_a_matplotlib_figure_is_shown_once_and_closed():
    import matplotlib

    matplotlib.use("agg")
    from matplotlib import pyplot

    (block,) = as_blocks(SIZES.plot(subplots=True))
    assert "data:image/png" in written(block)
    assert not pyplot.get_fignums()


def test_the_ledger_plots_over_time_with_any_added_column_and_is_freed_at_once():
    import matplotlib

    matplotlib.use("agg")
    result = simulate(load_scenario("starter", {"time.days": 2}))
    steps = result.steps
    steps["mine"] = 7.0
    axes = [result.steps.plot(y="storage_kg"), steps.plot.line(y="mine")]
    assert [each.get_xlabel() for each in axes] == ["time_utc"] * 2
    assert set(axes[1].lines[0].get_ydata()) == {7}
    as_blocks(axes)
    dropped = weakref.ref(result.steps)
    assert dropped() is None
