"""A station that grows. At first it sells 8,760 kg a year from 100 kW that cost 100,000, on power at 5 a kg."""

import pytest

from h2lib import InputError, load_scenario, simulate, tables
from h2lib.economics.currency import in_currency
from h2lib.invest import cash_flow, size, sweep
from h2lib.scenario import save_scenario
from tests.economics.steady import CAPITAL, KG, steady

approx = pytest.approx
DOUBLED = {"demand.kg_per_day": 72, "electrolyser.rated_kw": 200, "electrolyser.count": 2}


def growing(changes=DOUBLED, year=4, **overrides):
    return load_scenario(steady().scenario, {"time.days": 2, "phases": [{"year": year, "set": changes}], **overrides})


@pytest.mark.parametrize("quick", [False, True])
def test_six_million_now_and_five_in_year_three_by_hand(quick):
    """For 50 t a year for three years and then 190 t for seventeen, at 6 %, on free power."""
    changes = {"demand.kg_per_day": 190_000 / 365, "electrolyser.rated_kw": 11_000}
    terms = {"electrolyser_per_kw": 1000, "real_discount_rate": 0.06, "payback_years": 20}
    first = {"price.flat_per_mwh": 0, "electrolyser.rated_kw": 6000, "demand.kg_per_day": 50_000 / 365}
    result = simulate(growing(changes, **first, economics=terms))
    assert cash_flow(result, quick=quick).lcoh_per_kg == approx(5.650, abs=5e-4)
    assert tables.phasing(result).loc["Built at once", "lifetime_per_kg"] == approx(6.094, abs=5e-4)


def test_what_is_added_has_its_own_grant_upkeep_stack_and_replacement():
    terms = {
        "economics.insurance": 0.01,
        "economics.stack": {"life_hours": 5 * 8760 - 1, "cost_share": 0.3},
        "economics.replacements": [{"component": "electrolyser", "year": 2, "cost_share": 0.1}],
        "demand.kg_per_day": 48,
    }
    changes = DOUBLED | {"demand.kg_per_day": 96, "economics.capital_subsidy": 0.5, "economics.labour_per_year": 7}
    flow = cash_flow(simulate(growing(changes | {"economics.electrolyser_per_kw": 800}, **terms)))
    paid = {name: line[line != 0].to_dict() for name, line in flow.table.round(6).items()}
    assert (paid["capital"], paid["grants"]) == ({0: -CAPITAL, 3: -80_000}, {3: 40_000})
    assert (paid["upkeep"][3], paid["upkeep"][4], min(paid["labour"])) == (-1000, -1800, 4)
    assert paid["stacks"] == {5: -30_000, 8: -24_000, 10: -30_000}
    assert paid["replacements"] == {2: -10_000, 5: -8000}
    assert flow.summary["capital_cost"] == approx(180_000)


def test_a_later_loan_is_repaid_and_later_capital_is_written_off_within_the_life():
    terms = {"economics.debt": {"capital_share": 0.5}, "economics.tax": {"rate": 0.2, "depreciation_years": 5}}
    table = cash_flow(simulate(growing(**terms))).table
    assert (table["loan"][3], table["repayment"].sum()) == approx((50_000, -100_000))
    assert table["depreciation"].tolist() == approx([0, 20e3, 20e3, 20e3, 40e3, 40e3, 20e3, 20e3, 20e3, 0, 0])


def test_the_later_customers_may_never_come():
    costs = tables.phasing(simulate(growing()))["lifetime_per_kg"] - 5
    assert costs.tolist() == approx([2 * CAPITAL / (24 * KG)] * 2 + [CAPITAL / (10 * KG), 2 * CAPITAL / (10 * KG)])


def test_phases_survive_saving_conversion_and_a_batch(tmp_path):
    scenario = growing(DOUBLED | {"economics.labour_per_year": 8760}, year=12, **{"economics.lifetime.years": 12})
    cost = cash_flow(simulate(scenario)).lcoh_per_kg
    save_scenario(scenario, tmp_path / "grown.yaml")
    assert load_scenario(tmp_path / "grown.yaml").phases == scenario.phases
    assert cash_flow(simulate(in_currency(scenario, "DKK", 7))).lcoh_per_kg == approx(7 * cost)
    for quick in (False, True, True):  # The last is read back from the finished runs.
        table = sweep(scenario, {"phases.0.set.electrolyser.count": [2]}, quick=quick, workers=1, folder=tmp_path)
        assert table.loc[0, "lcoh_dispensed_per_kg"] == approx(cost)


@pytest.mark.parametrize(
    ("changes", "year", "words"),
    [
        (DOUBLED, 11, "runs for only 10 years"),
        ({"electrolyser.rated_kv": 200}, 4, "phase of year 4.*Did you mean 'rated_kw'"),
        ({"electrolyser.rated_kw": -1}, 4, "phase of year 4.*rated_kw"),
        ({"economics.price_per_kg": 9}, 4, "use economics.paths"),
        ({"time.days": 9}, 4, "holds for the whole life"),
    ],
)
def test_a_phase_that_cannot_work_is_refused(changes, year, words):
    with pytest.raises(InputError, match=f"(?s){words}"):
        growing(changes, year)


def test_sizing_says_that_it_takes_one_stage_at_a_time():
    with pytest.raises(InputError, match="one stage at a time"):
        size(growing())
