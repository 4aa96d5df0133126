"""A user's own costs and revenues, and the contingency. The station's kilogram costs 5 in power and 1.14 in capital."""

import pytest

from h2lib import InputError, tables
from h2lib.report.document import client_document
from tests.economics.steady import CAPITAL, KG, flow, steady

BASE = 5 + CAPITAL / (10 * KG)


@pytest.mark.parametrize(
    ("line", "cost", "yearly"),
    [
        ({"per_year": 8760}, BASE + 1, -8760),
        ({"per_kg": 0.4, "kind": "revenue"}, BASE - 0.4, 0.4 * KG),
        ({"share_of_sales": 0.2}, BASE / 0.8, -0.2 * 8 * KG),
        ({"share_of_sales": 0.25, "per_kg": 1, "kind": "revenue"}, (BASE - 1) / 1.25, 3 * KG),
    ],
)
def test_a_line_enters_the_cost_and_the_cash_flow_under_its_name(line, cost, yearly):
    found = flow(lines=[{"name": "Mine", **line}])
    assert found.lcoh_per_kg == pytest.approx(cost)
    assert sum(found.summary["lcoh_components_per_kg"].values()) == pytest.approx(cost)
    assert found.table["Mine"].tolist() == pytest.approx([0, *[yearly] * 10])
    assert found.summary["npv"] == pytest.approx(10 * (3 * KG + yearly) - CAPITAL)
    assert list(found.table) == [*flow().table, "Mine"]


def test_a_line_is_deducted_from_profit():
    taxed = {"tax__rate": 0.25}
    fall = flow(**taxed).summary["npv"] - flow(**taxed, lines=[{"name": "Rent", "per_year": 1000}]).summary["npv"]
    assert fall == pytest.approx(10 * 750)


@pytest.mark.parametrize("name", ["Labour", "sales", "net", "Capital"])
def test_a_line_cannot_hide_one_of_the_same_name(name):
    result = steady(labour_per_year=8760, lines=[{"name": name, "per_year": 2 * 8760}])
    items = tables.cost_by_item(result)["cost_per_kg"]
    assert (items.sum(), items[f"{name} (your own)"]) == pytest.approx((BASE + 3, 2))


@pytest.mark.parametrize(
    ("lines", "words"),
    [([{"name": "A"}, {"name": "A"}], "two of the lines are called A"), ([{"name": "A", "share_of_sales": 1}], "0.02")],
)
def test_lines_that_cannot_work_are_refused(lines, words):
    with pytest.raises(InputError, match=words):
        steady(lines=lines)


def test_the_contingency_is_a_share_of_all_other_capital_and_bears_no_upkeep():
    result = steady(installation=0.2, development_cost=30_000, contingency=0.1, insurance=0.01)
    assert result.summary["capital_cost"] == pytest.approx(165_000)
    assert result.summary["lcoh_per_kg"] == pytest.approx(5 + (16_500 + 1000) / KG)
    assert tables.capital(result).loc["Contingency", "cost"] == pytest.approx(15_000)


@pytest.mark.slow
def test_the_clients_document_names_each_line_with_its_amount():
    page = client_document(steady(lines=[{"name": "Ground rent", "per_year": 4321}]), "html").decode()
    assert "Ground rent" in page
    assert "−$4,321" in page
