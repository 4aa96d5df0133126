import pytest

from h2lib import InputError
from h2lib.invest.lifetime import cash_flow
from h2lib.invest.subsidy import INSTRUMENTS, solve_subsidy, support_needed
from tests.economics.steady import CAPITAL, KG, flow, steady
from tests.stations import island

approx = pytest.approx


def test_a_components_grant_replaces_the_general_one():
    result = island(time__days=2).reprice(capital_subsidy=0.1, grants={"electrolyser": 0.5, "compressor": 0})
    assert result.summary["subsidy"] == approx(0.5 * 270 * 1500 + 0.1 * 244 * 133)
    assert cash_flow(result).table["grants"][0] == approx(result.summary["subsidy"])


def test_a_premium_ends_with_its_term_and_is_not_indexed():
    terms = {"support": {"premium_per_kg": 2, "premium_years": 2}, "inflation": 0.1, "lifetime__basis": "real"}
    assert flow(**terms).table["premium"][:4].tolist() == approx([0, 2 * KG / 1.1, 2 * KG / 1.21, 0])


@pytest.mark.parametrize("price", [4, 12])
def test_a_contract_for_difference_holds_income_at_the_strike_either_way(price):
    table = flow(price_per_kg=price, support={"strike_per_kg": 7, "strike_years": 6}).table
    assert (table["sales"] + table["contract"])[1:].tolist() == approx([7 * KG] * 6 + [price * KG] * 4)


def test_a_contract_moves_the_break_even_price_and_not_the_cost():
    summary = flow(support={"strike_per_kg": 7, "strike_years": 5}).summary
    assert summary["lcoh_dispensed_per_kg"] == approx(5 + CAPITAL / (10 * KG))
    assert summary["break_even_price_per_kg"] == approx(5 + (CAPITAL - 5 * 2 * KG) / (5 * KG))
    assert flow(support={"strike_per_kg": 7, "strike_years": 10}).summary["break_even_price_per_kg"] is None


@pytest.mark.parametrize(("g_per_kwh", "credit"), [(8, 3), (20, 1), (40, 0.75), (79, 0.6), (81, 0)])
def test_45v_pays_its_tier_for_ten_years_and_is_not_taxed(g_per_kwh, credit):
    terms = {"carbon__grid_g_per_kwh": g_per_kwh, "lifetime__years": 12, "tax__rate": 0.2}  # 50 kWh a kg
    table = flow(**terms, support__us_45v=True).table
    assert table["tax_credit"].tolist() == approx([0] + [credit * 1.0611 * KG] * 10 + [0, 0])
    assert table["tax"].tolist() == flow(**terms).table["tax"].tolist()


def test_45v_is_indexed_from_its_published_factor_and_not_from_construction():
    terms = {"carbon__grid_g_per_kwh": 0, "support__us_45v": True, "inflation": 0.02, "lifetime__first_year": 2028}
    assert flow(**terms).table["tax_credit"][1] == approx(3 * 1.0611 * 1.02**3 * KG)


def test_45v_does_not_open_in_the_year_of_the_data_and_asks_for_the_year():
    summary = flow(carbon__grid_g_per_kwh=0, support__us_45v=True).summary
    assert summary["first_year"] == 2027
    assert any("Set economics.lifetime.first_year" in warning for warning in summary["warnings"])
    assert flow().summary["first_year"] == 2025


def test_the_support_needed_is_at_the_stations_own_price_and_not_at_petrols():
    grant, *_ = support_needed(steady(price_per_kg=5.5, petrol_per_litre=2))
    assert (grant.target_per_kg, grant.value) == (5.5, approx(1 - 10 * 0.5 * KG / CAPITAL))


def test_45v_asks_for_what_it_needs():
    with pytest.raises(InputError, match="grid_g_per_kwh"):
        flow(support__us_45v=True)
    with pytest.raises(InputError, match="1 USD in GBP"):
        cash_flow(island(time__days=2, economics__support__us_45v=True))


def test_each_subsidy_by_hand():
    gap = CAPITAL - 10 * 0.5 * KG  # Selling at 5.50
    found = {name: solve_subsidy(steady(), name, 5.5) for name in INSTRUMENTS}
    assert [subsidy.value for subsidy in found.values()] == approx(
        [gap / CAPITAL, gap / (10 * KG), 5.5 + gap / (10 * KG)]
    )
    assert [subsidy.support_present_value for subsidy in found.values()] == approx([gap] * 3)


@pytest.mark.parametrize("instrument", INSTRUMENTS)
def test_the_solved_subsidy_reaches_petrol_parity_with_tax_and_debt(instrument):
    result = steady(
        petrol_per_litre=0.8, price_per_kg=None, real_discount_rate=0.08, tax__rate=0.3, debt__capital_share=0.4
    )
    subsidy = solve_subsidy(result, instrument)
    assert subsidy.target_per_kg == approx(6.8 / 0.95 * 0.8)
    assert cash_flow(result).summary["npv"] < -10_000
    supported = result.reprice(**{subsidy.key.removeprefix("economics."): subsidy.value})
    assert cash_flow(supported).summary["npv"] == approx(0, abs=1e-4)


def test_a_subsidy_may_be_needless_or_not_enough():
    needless, hopeless = solve_subsidy(steady(), "grant", 9), solve_subsidy(steady(), "grant", 4.9)
    assert (needless.needed, needless.value) == (False, 0)
    assert (hopeless.needed, hopeless.value) == (True, None)


@pytest.mark.parametrize(
    ("instrument", "target", "words"),
    [("grants", 5, "Did you mean 'grant'"), ("grant", None, "petrol_per_litre"), ("grant", float("nan"), "from 0 up")],
)
def test_a_bad_request_names_the_remedy(instrument, target, words):
    with pytest.raises(InputError, match=words):
        solve_subsidy(steady(price_per_kg=None), instrument, target)
