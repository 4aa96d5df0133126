"""Expected values are from an atlas, the exchanges' maps of their zones, and the laws named in data/policy."""

import pytest

from h2lib import InputError
from h2lib.base.bundled import PLACES
from h2lib.series.places.location import find_site


@pytest.mark.parametrize(
    ("place", "country", "timezone", "currency", "zone"),
    [
        ("Husum", "DE", "Europe/Berlin", "EUR", "DE-LU"),
        ("Aberdeen", "GB", "Europe/London", "GBP", "GB"),
        ("Aberdeen, US", "US", "America/Chicago", "USD", None),
        ("aberdeen wa", "US", "America/Los_Angeles", "USD", None),
        ("München", "DE", "Europe/Berlin", "EUR", "DE-LU"),
        ("Guestrow, Deutschland", "DE", "Europe/Berlin", "EUR", "DE-LU"),
        ("Cologne", "DE", "Europe/Berlin", "EUR", "DE-LU"),
        ("Zaragoza, Aragón, España", "ES", "Europe/Madrid", "EUR", "ES"),
        ("København", "DK", "Europe/Copenhagen", "DKK", "DK2"),
        ("Rønne", "DK", "Europe/Copenhagen", "DKK", "DK2"),
        ("Århus", "DK", "Europe/Copenhagen", "DKK", "DK1"),
        ("Bergen", "NO", "Europe/Oslo", "NOK", "NO5"),
        ("Malmö", "SE", "Europe/Stockholm", "SEK", "SE4"),
        ("Bolzano", "IT", "Europe/Rome", "EUR", "IT-North"),
        ("Belfast", "GB", "Europe/London", "GBP", "IE(SEM)"),
        ("Santa Cruz de Tenerife", "ES", "Atlantic/Canary", "EUR", None),
        ("東京", "JP", "Asia/Tokyo", "JPY", None),
        ("New York", "US", "America/New_York", "USD", None),
        ("Perth, Scotland", "GB", "Europe/London", "GBP", "GB"),
        ("Adelaide", "AU", "Australia/Adelaide", "AUD", "SA1"),
        ("48.573,7.795", "FR", "Europe/Paris", "EUR", "FR"),  # Strasbourg's port, which is nearer to Kehl.
        ("-33.45, -70.67", "CL", "America/Santiago", "CLP", None),
        ("33.45,-112.07", "US", "America/Phoenix", "USD", None),
    ],
)
def test_a_place_gives_its_country_clock_money_and_market(place, country, timezone, currency, zone):
    site = find_site(place)
    assert (site.country, site.timezone, site.currency, site.bidding_zone) == (country, timezone, currency, zone)


@pytest.mark.parametrize(
    "text",
    [
        "41.65,-0.9",
        "41.65 −0.9",
        "41,65; -0,9",
        "41,65, -0,9",
        "41.65N 0.9W",
        "N41.65 W0.9",
        "0.9° W, 41.65° N",
        "41°39'00\"N 0°54'W",
    ],
)
def test_coordinates_are_read_as_maps_write_them(text):
    site = find_site(text)
    assert (site.latitude, site.longitude, site.country) == (41.65, -0.9, "ES")


def test_it_says_which_of_several_places_was_taken():
    (note,) = find_site("Aberdeen").notes
    assert "Aberdeen, Scotland, United Kingdom" in note.partition("was taken")[0]
    assert "Aberdeen, South Dakota" in note.partition("was taken")[2]
    assert find_site("Pfeffenhausen").notes == ()


@pytest.mark.parametrize(
    ("place", "credits", "kg"),
    [
        ("Husum", ["de_thg"], [3000, 5000]),
        ("Belfort", [], [1000, 5000]),
        ("Aberdeen", ["uk_rtfo"], [2000, 5000]),
        ("Fresno, CA", ["us_45v", "ca_lcfs"], [4536]),
        ("Amarillo", ["us_45v"], [4536]),
        ("Nairobi", [], []),
    ],
)
def test_credits_and_permits_follow_the_country_and_the_state(place, credits, kg):
    site = find_site(place)
    assert ([each["scheme"] for each in site.credits], [each["kg"] for each in site.permits]) == (credits, kg)


def test_a_state_has_its_own_grid_and_the_eu_its_own_table():
    hydro, coal, spain = map(find_site, ("Seattle", "Charleston, West Virginia", "Zaragoza"))
    assert hydro.grid["g_per_kwh"] < 200 < 800 < coal.grid["g_per_kwh"]
    assert (coal.market, coal.eu_grid, spain.eu_grid["g_per_mj"]) == ("PJM", None, 54.1)


@pytest.mark.parametrize(
    ("place", "words"),
    [
        ("Zaragossa del Mar", "No town called"),
        ("Bremerhafen", "Did you mean Bremerhaven"),
        ("Husum, France", "There is Husum, Schleswig-Holstein"),
        ("Paris, Atlantis", "is known in 'Atlantis'"),
        ("Spain", "Name a town"),
        ("Texas", "Name a town"),
        ("", "not a place"),
        ("54.5", "not a place"),
        ("95,10", "not on the globe"),
        ("9.05,54.5", "at sea"),
    ],
)
def test_what_is_no_place_is_refused_with_the_cause(place, words):
    with pytest.raises(InputError, match=words):
        find_site(place)


def test_the_tables_leave_room_for_the_time_zones_5_mb_within_15():
    assert sum(path.stat().st_size for path in PLACES.iterdir()) < 9e6
