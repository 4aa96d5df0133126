import pytest

from h2lib import InputError
from h2lib.cli import main
from h2lib.invest.bridge import cost_bridge
from h2lib.invest.utilisation import cost_by_utilisation
from h2lib.tables.headline import headline
from tests.economics.steady import CAPITAL, KG, steady

approx = pytest.approx
PLAIN = 5 + CAPITAL / (10 * KG)


def test_with_nothing_but_the_annuitys_keys_the_headline_is_the_annuity():
    lead = headline(steady())
    assert (lead.per_kg, lead.label, lead.is_lifetime) == (approx(PLAIN), "Cost per kg", False)
    assert lead.basis.startswith("Nominal terms")


def test_a_premium_changes_the_headline_and_the_bridge_leads_to_it():
    result = steady(support__premium_per_kg=3, lifetime__water_per_m3=10)
    lead, bridge = headline(result), cost_bridge(result)
    assert (lead.per_kg, lead.is_lifetime) == (approx(PLAIN + 0.15 - 3), True)
    assert sum(lead.components.values()) == approx(lead.per_kg)
    assert bridge["step"].tolist()[1:] == ["Water", "Premium and tax credit"]
    assert bridge["cost_per_kg"].tolist() == approx([PLAIN, PLAIN + 0.15, PLAIN + 0.15 - 3])


def test_a_cash_flow_that_cannot_be_worked_out_leaves_the_annuity_and_says_why():
    lead = headline(steady(support__us_45v=True))
    assert lead.per_kg == approx(PLAIN)
    assert "grid_g_per_kwh" in lead.basis


def test_run_and_invest_lead_with_the_same_cost(capsys):
    leads = []
    for command in ("run", "invest"):
        main([command, "starter", "--set", "time.days=3"])
        leads.append(capsys.readouterr().out.splitlines()[3])
    assert leads[0] == leads[1]
    assert "Lifetime cost per kg" in leads[0]


def test_at_half_the_sales_the_capital_costs_twice_as_much_a_kilogram():
    table = cost_by_utilisation(steady(), [0.5, 1])
    assert table["kg_per_day"].tolist() == approx([12, 24])
    for column in ("lcoh_per_kg", "lifetime_per_kg"):
        assert table[column].tolist() == approx([5 + CAPITAL / (5 * KG), PLAIN])
    with pytest.raises(InputError, match="raise the demand"):
        cost_by_utilisation(steady(), [1.5])
