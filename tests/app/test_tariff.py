import json

import pytest

from tests.app.driving import Visit
from tests.tariffs import RECORD

pytestmark = pytest.mark.slow
NETWORK, EXPORTS = "Does your price include network charges?", "What do exports earn?"


def test_a_typed_price_draws_two_questions_until_they_are_answered():
    visit = Visit("starter", "Set-up")
    assert NETWORK not in visit.text
    visit.enter("Flat price, €/MWh", "200")
    assert NETWORK in visit.text
    visit.press("Yes, it includes them")
    assert (NETWORK in visit.text, EXPORTS in visit.text) == (False, True)
    visit.enter("Or, in €/MWh", "60")
    assert (visit.scenario.grid.surcharge_per_mwh, visit.scenario.grid.export_per_mwh) == (0, 60)
    assert EXPORTS not in visit.text


def test_an_uploaded_record_replaces_the_placeholders_once_it_has_an_exchange_rate():
    visit = Visit("starter", "Set-up")
    visit.upload("rate.json", json.dumps({"items": [RECORD]}).encode())
    assert "in USD" in visit.session.error
    visit.enter("Exchange rate", "0.9")
    assert (visit.session.error, visit.scenario.price, visit.scenario.grid.surcharge_per_mwh) == ("", None, 0)
    visit.go_to("Overview")
    assert "€90.00 a MWh" in visit.text
    visit.go_to("Set-up")
    visit.press("Remove the tariff")
    assert (visit.scenario.grid.tariff.file, visit.scenario.price.sample is None) == (None, False)


def test_a_demand_charge_can_be_typed_in():
    visit = Visit("starter", "Set-up")
    visit.unfold("Tariff and demand charges")
    visit.press("Add a demand charge")
    visit.enter("Demand charge 1: rate", "30")
    visit.enter("Demand charge 1: hours", "16; 21")
    (charge,) = visit.scenario.grid.tariff.demand
    assert (charge.per_kw, charge.hours) == (30, (16, 21))
