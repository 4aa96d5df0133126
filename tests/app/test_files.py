from datetime import date

import pandas as pd
import pytest

from h2lib import load_scenario
from h2lib.app.series_use import read_for
from tests.app.driving import Visit, german_prices, wind_speeds

pytestmark = pytest.mark.slow

PROVIDER = "Market Index Data Provider Id"


def two_days(header):
    rows = (f"2024-01-0{day}T{hour:02}:00Z,{hour + 20}" for day in (1, 2) for hour in range(24))
    return "\n".join([header, *rows]).encode()


@pytest.mark.parametrize(("order", "wind_year"), [(-1, 2023), (1, 2019), (-1, 2019)])
def test_prices_and_wind_are_put_to_use_in_either_order_and_the_prices_keep_their_dates(order, wind_year):
    visit = Visit("starter", "Set-up")
    visit.enter("Place", "Husum")
    for name, content in [("a.csv", german_prices(days=14)), ("b.csv", wind_speeds(wind_year, 16))][::order]:
        visit.upload(name, content)
    scenario = visit.scenario
    assert (scenario.time.start, scenario.time.days, scenario.time.timezone) == (date(2023, 2, 1), 14, "Europe/Berlin")
    assert (scenario.wind.file.name, scenario.wind.map_year) == ("b.csv", wind_year != 2023)
    assert visit.session.result.steps.price_per_mwh.mean() == pytest.approx(95, abs=0.01)


def test_with_no_country_the_zone_is_asked_for_and_a_country_can_follow_the_file():
    visit = Visit("starter", "Set-up")
    visit.upload("a.csv", german_prices(days=14))
    assert visit.scenario.price.file is None
    visit.enter("Column", "Belgien [€/MWh]")
    assert visit.session.result.steps.price_per_mwh.mean() == pytest.approx(125, abs=0.01)
    visit.upload("b.csv", wind_speeds(days=10))
    visit.enter("Place", "Tokyo")
    assert (visit.scenario.time.timezone, visit.session.error) == ("Asia/Tokyo", "")


def test_the_zone_follows_the_country_where_the_reader_would_take_another(field_data):
    visit, file = Visit("starter", "Set-up"), field_data / "exports/smard/Gro_handelspreise_2023_Stunde.csv"
    visit.upload(file.name, file.read_bytes())
    prices = pd.read_csv(file, sep=";", decimal=",", thousands=".", na_values="-")
    for town, zone in (("Antwerp", "Belgien"), ("Husum", "Deutschland/")):
        visit.enter("Place", town)
        assert visit.session.result.steps.price_per_mwh.mean() == pytest.approx(prices.filter(like=zone).mean().item())
        assert "For another" not in visit.text


def test_a_file_in_another_currency_is_tried_again_once_the_station_is_in_that():
    visit = Visit("starter", "Set-up")
    visit.upload("mine.csv", two_days("time,GBP/MWh"))
    visit.enter("Currency", "£")
    visit.enter("1 EUR in GBP", "0.85")
    visit.press("Try again")
    assert visit.session.result.steps.price_per_mwh.max() == 43


def test_a_file_asks_for_what_it_lacks_and_says_what_was_assumed():
    visit = Visit(tab="Set-up")
    visit.upload("mine.csv", two_days("time,EUR/MWh"))
    assert "Set “Exchange rate” to" in visit.text
    assert not visit.session.error
    visit.enter("Exchange rate", "0,5")
    assert visit.session.result.steps.price_per_mwh.max() == 21.5
    visit.upload("export.csv", two_days("time,kW"))
    assert "What does this file hold?" in visit.text
    visit.enter("Use as", "Sunlight or PV output")
    visit.enter("Use as", "Wind speed or output")
    assert "highest value, 43, is taken as full output" in visit.text
    assert (visit.scenario.pv, visit.scenario.wind.file.name) == (None, "export.csv")
    visit.press("Details")
    assert "What was understood" in visit.text
    visit.press("Undo")
    assert "highest value" not in visit.text
    visit.press("Use it")
    assert visit.scenario.wind.file.name == "export.csv"


def test_low_wind_asks_for_the_hub_height():
    visit = Visit("starter", "Set-up")
    visit.upload("mast.csv", wind_speeds(days=5, height_m=10))
    assert visit.scenario.wind.file is None
    visit.enter("Hub height, m", "100")
    assert visit.session.result.conditions.hub_speed_m_s.max() == pytest.approx(11 * 10 ** (1 / 7), rel=0.01)


def test_a_depots_log_becomes_its_fleets_fills():
    visit = Visit("bus-depot", "Set-up", **{"control.strategy": "myopic"})
    rows = [
        f"2024-03-{day} 21:{minute:02},{kg}" for day in (13, 14, 15) for minute, kg in ((3, 18), (20, 22), (49, 15))
    ]
    visit.upload("fills.csv", "\n".join(["time,dispensed (kg)", *rows]).encode())
    buses = visit.session.result.summary["fleets"]["Buses"]
    assert (buses["arrived"], buses["demand_kg"], visit.scenario.demand) == (9, pytest.approx(165), None)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("letter.pdf", b"%PDF-1.7", "is a PDF"),
        ("empty.csv", b"", "empty"),
        ("s.yaml", b"price: {file: /tmp/p.csv}", "not uploaded"),
    ],
)
def test_a_file_that_cannot_be_used_says_why(name, content, message):
    visit = Visit(tab="Set-up")
    visit.upload(name, content)
    assert message in visit.text


@pytest.mark.parametrize(
    ("file", "answers", "key", "mean"),
    [
        ("nordpool/elspot-prices_2019_hourly_eur.csv", {"Column": "DK1", "Exchange rate": "2"}, "price", 2 * 38.4941),
        ("elexon/MID_2016.csv", {PROVIDER: "APXMIDP"}, "price", 38.8773),
    ],
)
def test_a_publishers_file_is_uploaded_and_run(field_data, file, answers, key, mean):
    visit = Visit(tab="Set-up")
    visit.upload(file, (field_data / "exports" / file).read_bytes())
    for label, text in answers.items():
        visit.enter(label, text)
    assert getattr(visit.scenario, key).file, visit.text
    assert visit.session.result.conditions.price_per_mwh.mean() == pytest.approx(mean, rel=0.01)


def test_a_year_stamped_within_its_hours_begins_at_midnight(field_data):
    series, _ = read_for("pv", next((field_data / "exports/pvgis").iterdir()), {}, load_scenario())
    assert series.index[0].isoformat() == "2023-01-01T00:00:00+00:00"


def test_a_file_can_be_a_contracts_wind_and_asks_its_question_as_a_turbines_would():
    farm = {"name": "Hill", "kind": "wind", "rated_kw": 900, "price_per_mwh": 70, "sample": "denmark-2021"}
    visit = Visit("bus-depot", "Set-up", **{"control.strategy": "myopic", "contracts": [farm]})
    visit.upload("mast.csv", wind_speeds(days=5, height_m=10))
    visit.enter("Use as", "Contracted output: Hill")
    visit.enter("Hub height, m", "100")
    contract = visit.scenario.contracts[0]
    assert (contract.file.name, contract.sample, contract.hub_height_m) == ("mast.csv", None, 100)
    assert visit.scenario.wind is None
