"""The lender's view. The station earns 3 on each of 8,760 kg a year, and costs 100,000."""

import json

import numpy as np
import pytest

from h2lib import tables
from h2lib.cli import main
from h2lib.economics.lender import most_debt
from h2lib.pages.verdicts.lender import lender_verdict
from h2lib.report.document import client_document
from h2lib.scenario import save_scenario
from tests.economics.steady import CAPITAL, KG, flow, steady

MILLION = {  # Borrowed at 5.5 % over 15 years, with 150,000 a year to serve it.
    "electrolyser_per_kw": 10_000,
    "price_per_kg": 5 + 150_000 / KG,
    "lifetime__years": 20,
    "debt": {"capital_share": 1, "interest_rate": 0.055, "years": 15},
}
FREE_LOAN = {"capital_share": 1, "interest_rate": 0}
OVERHAUL = {"replacements": [{"component": "electrolyser", "year": 6, "cost_share": 0.3}]}


def test_cover_is_the_cash_over_the_payment_in_each_year_of_the_loan():
    found = flow(**MILLION)
    assert found.summary["dscr_min"] == pytest.approx(1.5056, abs=5e-5)
    table = tables.loan_cover(found)
    assert table["debt_service"].tolist() == pytest.approx([99_625.60] * 15)
    assert table["dscr"].tolist() == pytest.approx([150_000 / 99_625.60] * 15)


def test_the_most_debt_is_what_the_cash_serves_at_the_stated_cover():
    amount, share = most_debt(flow(**MILLION | {"debt": MILLION["debt"] | {"cover": 2}}))
    assert (amount, share) == pytest.approx((75_000 / 0.0996256, 0.075 / 0.0996256))
    assert most_debt(flow(**MILLION)) == pytest.approx((1e6, 1))


def test_borrowing_the_most_debt_gives_the_stated_cover_after_tax():
    terms = {
        "tax__rate": 0.3,
        "inflation": 0.03,
        "lifetime__basis": "real",
        "price_per_kg": 6.5,
        "capital_subsidy": 0.1,
    }
    _, share = most_debt(flow(**terms))
    assert 0 < share < 1
    assert flow(**terms, debt__capital_share=share).summary["dscr_min"] == pytest.approx(1.3)


def test_there_is_no_cover_without_a_loan():
    assert flow().summary["dscr_min"] is None


def test_a_replacement_takes_the_cover_of_its_year_and_all_the_debt():
    found = flow(debt=FREE_LOAN, **OVERHAUL)
    assert found.summary["dscr_min"] == pytest.approx((3 * KG - 30_000) / 10_000)
    assert most_debt(found) == (0, 0)
    assert "in 2030" in lender_verdict(found)
    assert "reserve" in lender_verdict(found)


@pytest.mark.parametrize(("years", "saving"), [(2, 3), (20, 6)])
def test_a_reserve_spreads_a_replacement_over_the_years_before_it(years, saving):
    found = flow(debt=FREE_LOAN | {"reserve_years": years}, **OVERHAUL)
    assert found.summary["dscr_min"] == pytest.approx((3 * KG - 30_000 / saving) / 10_000)
    assert list(-np.cumsum(found.lines["reserve"])[[5, 6, 10]]) == pytest.approx([30_000 * (1 - 1 / saving), 0, 0])
    assert found.summary["npv"] == pytest.approx(30 * KG - CAPITAL - 30_000)


def test_a_reserve_costs_the_return_on_the_cash_that_it_holds():
    plain, saved = (flow(real_discount_rate=0.1, debt__reserve_years=years, **OVERHAUL) for years in (0, 1))
    assert plain.summary["npv"] - saved.summary["npv"] == pytest.approx(15_000 * (1.1**-5 - 1.1**-6))


@pytest.mark.slow
def test_the_command_and_the_document_show_the_lowest_cover(tmp_path, capsys):
    result = steady(**MILLION)
    save_scenario(result.scenario, tmp_path / "station.yaml")
    main(["invest", str(tmp_path / "station.yaml"), "--json"])
    summary = json.loads(capsys.readouterr().out)
    assert (summary["dscr_min"], summary["lender"]["most_debt"]) == pytest.approx((1.5056, 1e6), abs=5e-5)
    main(["invest", str(tmp_path / "station.yaml")])
    for text in (capsys.readouterr().out, client_document(result, "html").decode()):
        assert "at least 1.51 times" in text
