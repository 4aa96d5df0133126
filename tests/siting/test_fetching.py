"""`h2 site` against the mock. No test here can reach a real service."""

import json
import shutil
import threading

import numpy as np
import pytest

from h2lib import InputError, load_scenario, read_series, simulate, tables
from h2lib.cli import main
from h2lib.conditions import load_conditions
from h2lib.scenario import save_scenario
from h2lib.series.places import download
from h2lib.series.places.orders import Order
from h2lib.series.places.rates import reference_rate
from h2lib.series.places.services import ELEXON, ENERGY_CHARTS, NASA_POWER, OPEN_METEO, PVGIS
from h2lib.siting import fetch_site, find_site, move_to
from tests.siting.services import WIND_M_S, energy_charts, nasa_power


@pytest.fixture
def site(capsys, tmp_path):
    """Runs the command, and gives its JSON with what it told the user under `told`."""

    def run(*words, code=0):
        assert main(["site", *words, "--out", str(tmp_path / "study"), "--json"]) == code
        printed = capsys.readouterr()
        return json.loads(printed.out) | {"told": printed.err}

    return run


def solar_noon_utc(conditions):
    index = conditions.timeline.index.tz_convert("UTC")
    return np.average(index.hour + index.minute / 60 + conditions.timeline.step_hours / 2, weights=conditions.pv_kw)


def has_each_price_in_its_hour(conditions, rate=1.0):
    return np.allclose(conditions.price_per_mwh, rate * (50 + conditions.timeline.index.tz_convert("UTC").hour))


def test_a_place_alone_fetches_nothing(services, capsys):
    assert main(["site", "-33.87,151.21", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert [found[key] for key in ("latitude", "longitude", "country", "timezone", "currency")] == [
        *(-33.87, 151.21, "AU", "Australia/Sydney", "AUD")
    ]
    assert services.asked == []


@pytest.mark.slow
@pytest.mark.parametrize("words", [(), ("--year", "2024", "--offline")])
def test_offline_it_writes_a_scenario_in_local_money_and_says_what_is_not_the_sites(services, site, words):
    found = site("Fresno, CA", *words)
    scenario, rate = load_scenario(found["scenario"]), found["exchange_rate"]
    assert (services.asked, scenario.currency, scenario.time.days) == ([], "USD", 366 if words else 365)
    euros = load_scenario("starter").economics.compressor_each
    assert scenario.economics.compressor_each == pytest.approx(euros * rate["per_eur"])
    assert any(rate["date"] in note for note in found["notes"])
    said = " ".join(found["warnings"])
    assert "The sun is synthetic" in said and "stands in for the prices and wind" in said


@pytest.mark.slow
def test_a_fetched_study_runs_anywhere_with_no_network_and_credits_its_data(services, site, tmp_path, monkeypatch):
    found = site("Esbjerg", "--year", "2025")  # Its prices turn quarter-hourly in October.
    assert "NASA POWER, at 127.0.0.1, which gets your coordinates (55.47,8.452)" in found["told"]
    assert [query for name, query in services.asked if name == "price"] == [
        {"bzn": "DK1", "start": "2024-12-31", "end": "2026-01-01"}
    ]
    monkeypatch.setenv("H2_OFFLINE", "1")
    result = simulate(load_scenario(shutil.move(tmp_path / "study", tmp_path / "sent") / "scenario.yaml"))
    conditions, credits = result.conditions, tables.sources(result)["credit"]
    assert has_each_price_in_its_hour(conditions, reference_rate("EUR", "DKK"))
    assert solar_noon_utc(conditions) == pytest.approx(12 - 8.452 / 15, abs=0.15)
    assert conditions.hub_speed_m_s.mean() == pytest.approx(WIND_M_S * 2 ** (1 / 7), rel=1e-3)
    assert sum("CC BY 4.0" in text and ("NASA" in text or "Energy-Charts" in text) for text in credits) == 3
    assert any("from the mock" in text for text in credits) and any("1 EUR = " in text for text in credits)
    (warning,) = found["warnings"]
    assert "wind.mean_m_s" in warning
    swapped = result.scenario.changed({"price.file": "mine.csv"})
    assert (swapped.price.credit, bool(swapped.wind.credit)) == (None, True)


@pytest.mark.slow
@pytest.mark.parametrize("weather", ["pvgis", "open-meteo"])
def test_other_weather_keeps_the_same_clock_and_a_known_mean_corrects_its_wind(services, tmp_path, capsys, weather):
    scenario = fetch_site("Amarillo", 2020, tmp_path, weather=weather, overrides={"wind.mean_m_s": 8.5})
    conditions, told = load_conditions(scenario), capsys.readouterr().err
    local = conditions.timeline.index.tz_convert("Etc/GMT+7")
    stamped = 1 / 6 if weather == "pvgis" else 0.5  # Its instant at ten past stands for the hour.
    assert np.average(local.hour + stamped, weights=conditions.pv_kw) == pytest.approx(5 + 101.83 / 15, abs=0.1)
    assert conditions.hub_speed_m_s.mean() == pytest.approx(8.5, rel=1e-3)
    assert not any("weather model" in text for text in conditions.warnings)
    assert "No open source of market prices" in told
    assert ("not for commercial use" in told) == (weather == "open-meteo")


@pytest.mark.slow
def test_british_prices_come_a_week_at_a_time_and_an_untraded_period_is_no_price(services, site):
    found = site("Aberdeen", "--year", "2023", "--weather", "none", "--scenario", "bus-depot")
    scenario = load_scenario(found["scenario"])
    assert (len(services.asked), scenario.currency, scenario.price.exchange_rate) == (53, "GBP", None)
    conditions = load_conditions(scenario)
    assert conditions.price_per_mwh.min() == 50
    assert conditions.price_per_mwh.mean() == pytest.approx(61.5, abs=0.001)


@pytest.mark.slow
def test_prices_that_a_consultant_may_not_use_are_fetched_only_when_asked_for(services, site):
    found = site("Zaragoza", "--year", "2022-2023", "--weather", "none")
    assert services.asked == [] and any("no commercial" in note for note in found["notes"])
    found = site("Zaragoza", "--year", "2022-2023", "--weather", "none", "--prices", "any")
    scenario = load_scenario(found["scenario"])
    assert "no commercial" in found["told"] and "no commercial" in scenario.price.credit
    assert (scenario.time.days, max(services.waits)) == (730, 31)
    assert has_each_price_in_its_hour(load_conditions(scenario))
    for place, is_elsewhere in (("Madrid", False), ("Pau", True)):  # Saved, so that the doubt must outlive that.
        save_scenario(move_to(scenario.changed(pv=None), place), path := scenario.price.file.with_name("moved.yaml"))
        said = " ".join(load_conditions(load_scenario(path)).warnings)
        assert ("they were chosen for Zaragoza" in said) == is_elsewhere


def filled_from(stamp, until="9"):
    def answer(query):
        status, reply = nasa_power(query)
        light = reply["properties"]["parameter"]["ALLSKY_SFC_SW_DWN"]
        light |= {each: -999.0 for each in light if stamp <= each < until}
        return status, reply

    return answer


def cut_short(query):
    return energy_charts(query | {"end": "2023-08-15"})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("point", filled_from("20231001"), "sun for the whole of 2023: it gave only from 2022-12-31 to 2023-10-01"),
        ("point", filled_from("0"), "does not have the sun"),
        ("point", filled_from("20230601", "20230610"), "a gap of 9 days"),
        ("price", cut_short, "prices for the whole of 2023: it gave only from 2022-12-31 to 2023-08-15"),
        ("price", lambda _: (404, b"no content available"), "Energy-Charts answered with error 404: no content"),
    ],
)
def test_a_reply_that_falls_short_leaves_the_study_as_it_was(services, site, tmp_path, name, answer, words):
    site("Husum")
    before = {path: path.read_bytes() for path in (tmp_path / "study").iterdir()}
    services.answers[name] = answer
    error = site("Husum", "--year", "2023", code=2)["error"]
    assert words in error and error.endswith("Nothing was changed.")
    assert {path: path.read_bytes() for path in (tmp_path / "study").iterdir()} == before


@pytest.mark.parametrize(
    ("answer", "words", "waits"),
    [
        ((422, {"messages": ["Bad date."]}), "error 422: Bad date.", []),
        ((400, {"message": "Location over the sea"}), "over the sea", []),
        ((503, {"error": True, "reason": "Overloaded"}), "Overloaded. Try again later", [2, 10]),
        ((429, b"", {"Retry-After": 40}), "error 429", [40, 40]),
        ((429, b"", {"Retry-After": 3600}), "in 3,600 seconds", []),
        ((302, b"", {"Location": "/price"}), "error 302", []),
        ((200, b"<html>Sign in</html>"), "is not its data", []),
        ((200, b'{"a": 1', {"Content-Length": 50}), "the connection failed", [2, 10]),
        ((200, {"license_info": "Private use only"}), "other terms than were expected: Private use only", []),
        ((200, b" " * 3000), "sent more than", []),
    ],
)
def test_an_error_is_named_and_tried_again_only_if_it_may_pass(services, monkeypatch, answer, words, waits):
    monkeypatch.setattr(download, "MOST_BYTES", 2000)
    services.answers["price"] = lambda _: answer
    with pytest.raises(InputError, match=words):
        Order(ENERGY_CHARTS, find_site("Husum"), range(2023, 2024)).fetch(services.waits.append)
    assert (services.waits[1:], len(services.asked)) == (waits, len(waits) + 1)


def test_a_silent_service_is_given_up_on_and_a_busy_one_is_waited_for(services, monkeypatch):
    answers = iter([(429, b""), (200, {"ok": 1})])
    services.answers["price"] = lambda _: next(answers)
    assert download.download("It", ENERGY_CHARTS.url, {}, services.waits.append) == b'{"ok": 1}'
    monkeypatch.setattr(download, "TIMEOUT_SECONDS", 0.05)
    done = threading.Event()
    services.answers["price"] = lambda _: (done.wait(), (200, b""))[1]
    try:
        with pytest.raises(InputError, match="did not answer within"):
            download.download("It", ENERGY_CHARTS.url, {}, services.waits.append)
    finally:
        done.set()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("--year", "1995"), "from 2002 to"),
        (("--year", "2199"), "and not 2199"),
        (("--year", "2024", "--weather", "pvgis"), "from 2006 to 2023"),
        (("--year", "2023-2021"), "is not a year"),
        (("--year", "2023", "--set", "wind.mean=7"), "mean_m_s"),
    ],
)
def test_what_cannot_work_is_refused_before_anything_is_sent(services, site, words, cause):
    assert cause in site("Husum", *words, code=2)["error"]
    assert services.asked == []


def test_nothing_is_sent_if_the_users_scenario_is_in_the_way_or_fetching_is_off(services, site, tmp_path, monkeypatch):
    (own := tmp_path / "study" / "scenario.yaml").parent.mkdir()
    own.write_text("name: Mine")
    assert "would overwrite" in site("Husum", "--year", "2023", code=2)["error"]
    own.unlink()
    monkeypatch.setenv("H2_OFFLINE", "1")
    assert "switched off" in site("Husum", "--year", "2023", code=2)["error"]
    assert services.asked == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("service", "file", "section", "count", "mean"),
    [
        (PVGIS, "pvgis53_45N8E_2020_2021.json", "pv", 17_544, 172.6212),
        (OPEN_METEO, "openmeteo_birmingham_2023.json", "pv", 8760, 122.6642),
        (ENERGY_CHARTS, "energycharts_delu_2024-12.json", "price", 48, 208.2365),
        (ELEXON, "elexon_mid_2026-08.json", "price", 145, 125.3341),
        (NASA_POWER, "nasapower_saocarlos_2026_apr_jul_LST.json", "T2M", 2928, 20.4156),
    ],
)
def test_real_replies_are_read_as_they_are_kept(services, field_data, tmp_path, service, file, section, count, mean):
    """Each is replayed for every request, as if a service had ignored the dates, so the repeats must fall away."""
    reply = (field_data / "replies" / file).read_bytes()
    services.answers[service.url.rpartition("/")[2]] = lambda _: (200, reply)
    (path := tmp_path / file).write_bytes(Order(service, find_site("Husum"), range(2021, 2022)).fetch(lambda _: None))
    options = {key: value for key, value in service.reads.get(section, {"column": section}).items() if key != "plane"}
    series = read_series(path, **options).dropna()
    assert (len(series), series.mean()) == (count, pytest.approx(mean, abs=1e-4))
