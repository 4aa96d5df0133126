import re

import pytest

from h2lib import simulate
from h2lib.invest import matching_cost
from h2lib.pages import invest, invest_batches
from tests.batch.small import small
from tests.economics.steady import KG, steady
from tests.economics.test_carbon import solar
from tests.shown import sent, written
from tests.stations import island, station

PAGES = (invest.answer, invest.cash, invest.cash_table, invest.subsidies, invest.carbon, invest_batches.hourly_matching)
RESULTS = {
    "starter": lambda: simulate(small()),
    "no carbon figure": lambda: island(time__days=2),
    "no price": lambda: steady(price_per_kg=None),
    "all support": lambda: steady(capital_subsidy=1, support={"strike_per_kg": 9, "premium_per_kg": 9}),
    "empty": lambda: simulate(station()),
}


@pytest.mark.parametrize("name", RESULTS)
def test_every_page_says_something_and_shows_no_nan(name):
    result = RESULTS[name]()
    for page in PAGES:
        blocks = page(result)
        sent(blocks)
        assert any(not block.is_empty for block in blocks)
        assert not re.search(r"\b(nan|None|inf)\b(?! is needed| shown)", " ".join(written(block) for block in blocks))


@pytest.mark.parametrize(("price", "verb"), [(6.2, "earns"), (6.1, "does not earn")])
def test_the_verdict_turns_at_the_break_even_price(price, verb):
    assert f"station {verb} the return asked of it. It breaks even at $6.14" in written(
        invest.answer(steady(price_per_kg=price))[1]
    )


def test_a_page_says_what_a_setting_lacks():
    assert "Set “Carbon: grid emissions”" in written(invest.answer(steady(support__us_45v=True))[0])


def test_hourly_matching_by_hand():
    # Half the hydrogen, at the same price of power, has to carry the capital of 5,000 a year.
    terms = {"electrolyser_per_kw": 1000, "real_discount_rate": 0, "payback_years": 10, "ageing.pv_per_year": 0}
    cost = matching_cost(solar({"pv.rated_kw": 50, "price.flat_per_mwh": 0}).reprice(**terms))
    assert cost.matched.summary["grid_import_kwh"] == pytest.approx(0)
    assert cost.extra_per_kg == pytest.approx(5000 / (KG / 2) - 5000 / KG)
