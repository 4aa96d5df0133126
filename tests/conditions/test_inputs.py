"""Inputs are used as what they are, checked against the world, and said to do nothing where they do nothing."""

import numpy as np
import pandas as pd
import pytest

from h2lib import InputError, load_scenario
from h2lib.conditions import load_conditions
from h2lib.scenario import preset_names
from h2lib.scenario.store import validate
from h2lib.scenario.turbines import turbines
from h2lib.series import AmbiguityError

DAYS = 20
INDEX = pd.date_range("2021-05-31", periods=24 * (DAYS + 2), freq="h", tz="UTC", name="time")
SITE = {"latitude": 35, "longitude": -105}  # Noon is at 19:00 UTC.
LINE = {"cut_in_m_s": 0, "rated_m_s": 20}  # So that 200 kW give 10 kW for each m/s.


def conditions(zone="America/Phoenix", **sections):
    return load_conditions(validate({"time": {"start": "2021-06-01", "days": DAYS, "timezone": zone}, **sections}))


def said(found):
    return " ".join(found.warnings)


@pytest.fixture
def table(tmp_path):
    def save(columns, index=INDEX, titles="", name="data.csv"):
        (path := tmp_path / name).write_text(titles + pd.DataFrame(columns, index).to_csv(), encoding="utf-8")
        return path

    return save


def sunshine(peak=900, noon=19):
    """A half sine from six hours before noon to six after."""
    return (peak * np.maximum(np.cos((INDEX.hour.to_numpy() + 0.5 - noon) * np.pi / 12), 0)).round(3)


@pytest.mark.parametrize(
    "column", ["wind_speed_10m (m/s)", "WS10M", "Windgeschwindigkeit in 10 m Höhe [m/s]", "Speed 32.8084 ft (m/s)"]
)
def test_the_height_in_a_name_is_used_and_the_hubs_is_asked_for(table, column):
    wind = {"rated_kw": 200, "file": table({column: 4}), "unit": "m/s", **LINE}
    with pytest.raises(AmbiguityError, match=r"wind\.hub_height_m"):
        conditions(wind=wind)
    found = conditions(wind=wind | {"hub_height_m": 90, "shear_exponent": 0.5})
    assert (found.wind_kw[0], found.warnings) == (pytest.approx(120), [])


def test_a_height_that_contradicts_the_file_is_used_aloud(table):
    found = conditions(
        wind={"rated_kw": 200, "file": table({"speed 10m (m/s)": 4}), "height_m": 50, "hub_height_m": 50, **LINE}
    )
    assert found.wind_kw[0] == pytest.approx(40)
    assert "as 10 m, but it is taken to be 50 m" in said(found)


@pytest.mark.parametrize(("hub_m", "speed"), [(100, 8), (50, 7), (200, 8 * 2 ** (1 / 7))])
def test_several_heights_give_the_hubs(table, hub_m, speed):
    path = table({"speed 10m (m/s)": 3, "speed 25m (m/s)": 6, "speed 100m (m/s)": 8, "gust 100m (m/s)": 20})
    found = conditions(wind={"rated_kw": 200, "file": path, "hub_height_m": hub_m, **LINE})
    assert (found.wind_kw[0], found.warnings) == (pytest.approx(10 * speed), [])  # 50 m is midway in the logarithm.


@pytest.mark.parametrize(
    ("columns", "titles", "keys"),
    [
        ({"U10M (m/s)": -2.4, "V10M (m/s)": 3.2}, "", {}),
        ({"speed (m/s)": 4}, "Wind speed measured at 10 m above ground\n", {}),
        ({"height": 10, "speed (m/s)": 4}, "", {"where": "height=10"}),
        ({"parameter": "wind_speed_10m", "value": 4, "unit": "m/s"}, "", {"where": "parameter=wind_speed_10m"}),
    ],
)
def test_the_height_may_be_in_components_a_title_or_the_chosen_rows(table, columns, titles, keys):
    wind = {"rated_kw": 200, "file": table(columns, titles=titles), "hub_height_m": 90, "shear_exponent": 0.5}
    found = conditions(wind=wind | LINE | keys)
    assert (found.wind_kw[0], found.warnings) == (pytest.approx(120), [])


def test_a_gust_or_one_component_does_not_pass_for_the_wind(table):
    wind = {"rated_kw": 200, "hub_height_m": 100}
    assert "not a mean wind speed" in said(conditions(wind=wind | {"file": table({"gusts 100m (m/s)": 9})}))
    with pytest.raises(AmbiguityError, match="only one component"):
        conditions(wind=wind | {"file": table({"u100": 3, "v100": 4}), "column": "u100"})


@pytest.mark.parametrize(
    ("column", "like"),
    [
        ("Global irradiance on horizontal plane", "GHI"),
        ("Global (direct + diffuse)", "GHI"),
        ("GlobInc", "POA"),
        ("Irradiance 30° south", "POA"),
    ],
)
def test_the_plane_is_told_from_the_name(table, column, like):
    paths = (table({f"{name} (W/m2)": sunshine()}, name=f"{at}.csv") for at, name in enumerate((column, like)))
    np.testing.assert_allclose(*(conditions(pv={"rated_kw": 100, "file": path, **SITE}).pv_kw for path in paths))


def test_a_power_given_as_the_rating_of_energies_names_the_right_figure(table):
    index = pd.date_range("2021-06-01", "2021-07-01", freq="15min", tz="UTC", name="time")
    wind = {"rated_kw": 100, "file": table({"Wind (MWh)": np.arange(len(index)) % 3}, index), "file_rated": 8}
    found = load_conditions(validate({"time": {"start": "2021-06-01", "days": 30}, "wind": wind}))
    assert "set wind.file_rated to 2." in said(found)


def test_a_samples_height_travels_with_it():
    found = load_conditions(load_scenario("island-hydrogen", {"wind.sample": "texas", "wind.height_m": 40}))
    assert found.wind_kw.sum() / 4000 == pytest.approx(728, abs=0.5)
    assert "wind.height_m (40) has no effect" in said(found)


def test_a_named_turbine_gives_what_windpowerlib_does(table):
    from windpowerlib import WindTurbine, power_output

    speeds = pd.Series(np.linspace(0, 30, len(INDEX)).round(2), INDEX)
    curve = WindTurbine(hub_height=98, turbine_type="E-82/2300").power_curve
    expected = power_output.power_curve(speeds, curve["wind_speed"], curve["value"]) / 1000
    wind = {
        "turbine": "Enercon E82 2300",
        "file": table({"speed 98 m (m/s)": speeds}),
        "hub_height_m": 98,
        "losses": 0.1,
    }
    found = conditions(wind=wind)
    np.testing.assert_allclose(found.wind_kw, 0.9 * expected[found.timeline.index])
    assert "Reiner Lemoine Institut" in " ".join(found.notes)


def test_thin_air_counts_as_a_slower_wind_but_does_not_delay_the_cut_out(table):
    path = table({"speed (m/s)": np.resize([10, 26], len(INDEX))})
    found = conditions(wind={"rated_kw": 200, "file": path, "air_density_kg_m3": 1.225 * 0.9**3, **LINE})
    assert sorted(set(found.wind_kw.round(6))) == [0, 90]


def test_every_turbine_reaches_its_rating_and_runs_to_20_m_s():
    for turbine in turbines().values():
        assert np.interp(20, *zip(*turbine.curve, strict=True), right=0) > 0.85 * turbine.rated_kw, turbine.name
    with pytest.raises(InputError, match="V112/3000, V112/3075"):
        conditions(wind={"rated_kw": 1, "sample": "mast", "turbine": "Vestas V112"})


@pytest.mark.parametrize("column", ["poa_irradiance (W/m2)", "G(i) [W/m2]", "GTI (W/m2)", "Plane of Array (W/m2)"])
def test_irradiance_on_the_panels_is_not_tilted_again(table, column):
    found = conditions(pv={"rated_kw": 100, "file": table({column: sunshine()}), "losses": 0}, site={"ambient_c": 20})
    peak = sunshine().max()
    cell_c = 20 + peak / (25 + 6.84)  # Faiman's coefficients.
    assert (found.pv_kw.max(), found.warnings) == (pytest.approx(peak / 10 * (1 - 0.004 * (cell_c - 25))), [])


def test_a_part_of_the_sunlight_is_refused(table):
    with pytest.raises(InputError, match="not the whole sunlight"):
        conditions(pv={"rated_kw": 100, "file": table({"DNI (W/m2)": sunshine()}), **SITE})


def test_the_files_own_site_is_used_and_another_is_warned_of(table):
    pv = {"rated_kw": 100, "file": table({"GHI (W/m2)": sunshine()}, titles="Latitude: 35 N\nLongitude: 105 W\n")}
    own, given = conditions(pv=pv), conditions(pv=pv | SITE)
    np.testing.assert_array_equal(own.pv_kw, given.pv_kw)
    assert own.warnings == given.warnings == []
    assert "is for latitude 35" in said(conditions(pv=pv | {"latitude": 45}))


def test_the_files_own_rating_scales_its_output(table):
    path = table({"P (W)": sunshine(3000)}, titles="Nominal power of the PV system (kWp): 4.0\n")
    found = conditions(pv={"rated_kw": 100, "file": path})
    assert (found.pv_kw.max(), found.warnings) == (pytest.approx(sunshine(75).max(), rel=1e-4), [])
    assert "4,000 in the column's unit" in said(conditions(pv={"rated_kw": 100, "file": path, "file_rated": 3000}))


def test_sun_below_the_horizon_names_the_longitude(table):
    pv = {"rated_kw": 100, "file": table({"GHI (W/m2)": sunshine()}), "latitude": 35, "longitude": 105}
    assert "while the sun is down" in (warning := said(conditions(pv=pv)))
    assert "set pv.longitude to -105." in warning


@pytest.mark.parametrize(
    ("column", "noon", "keys", "remedy", "answer"),
    [
        ("GHI (W/m2)", 19, SITE, "pv.timezone to UTC.", {"timezone": "UTC"}),
        ("PV (kW)", 19, {"file_rated": 1000}, "pv.timezone to UTC.", {"timezone": "UTC"}),
        ("GHI (W/m2)", 13, SITE, "pv.stamps to end", {"stamps": "end"}),
    ],
)
def test_a_noon_that_is_out_names_a_remedy_that_works(table, column, noon, keys, remedy, answer):
    path = table({column: sunshine(noon=noon)}, INDEX.tz_localize(None))
    pv = {"rated_kw": 100, "file": path, "timezone": "America/Phoenix", **keys}
    assert remedy in said(conditions(pv=pv))
    assert conditions(pv=pv | answer).warnings == []


def test_the_wrong_hemisphere_is_noticed(table):
    pv = {"rated_kw": 100, "file": table({"GHI (W/m2)": sunshine()}), **SITE, "latitude": -35}
    assert "pv.latitude" in said(conditions(pv=pv))


def test_irradiance_of_the_wrong_size_is_a_question(table):
    with pytest.raises(AmbiguityError, match=r"pv\.unit"):
        conditions(pv={"rated_kw": 100, "file": table({"ghi": sunshine(0.9)}), **SITE})


@pytest.mark.parametrize("rows_a_day", [1, 24])
def test_daily_sun_is_spread_by_the_suns_path_and_keeps_its_energy(table, rows_a_day):
    index = pd.date_range("2021-06-01", periods=DAYS * rows_a_day, freq=f"{24 // rows_a_day}h", tz="America/Phoenix")
    path = table({"poa (W/m2)": np.repeat(250.0 + np.arange(DAYS), rows_a_day)}, index.rename("time"))
    found = conditions(pv={"rated_kw": 100, "file": path, "losses": 0, **SITE}, site={"ambient_c": 5})
    day = found.pv_kw[:24]
    assert (day[:4].sum(), day[20:].sum(), day.argmax() in (11, 12)) == (0, 0, True)
    assert day.mean() == pytest.approx(25, rel=0.02)  # The cells are near 25 °C on the whole.
    with pytest.raises(InputError, match="would shine at night"):
        conditions(pv={"rated_kw": 100, "file": path})


def test_daily_wind_does_not_pass_for_hourly(table):
    path = table({"speed (m/s)": 7}, INDEX[::24])
    assert "one value every day" in said(conditions(wind={"rated_kw": 100, "file": path}))


def test_a_samples_sun_is_where_its_longitude_is_whatever_the_clock():
    pv = {"rated_kw": 1000, "sample": "texas", "map_year": True}
    at_home = conditions("America/Chicago", pv=pv).pv_kw
    in_utc = conditions("UTC", pv=pv | {"latitude": 35.21, "longitude": -101.94}).pv_kw
    moved = conditions("Asia/Tokyo", pv=pv).pv_kw
    np.testing.assert_allclose(in_utc[5:], at_home[:-5])
    np.testing.assert_allclose(moved[:-1], at_home[1:], atol=3)  # Chicago is on summer time, and Tokyo has none.


def test_each_input_has_a_digest_and_an_implausible_one_is_flagged(table):
    path = table({"price (EUR/MWh)": 0.08, "pv (kW)": 70, "demand (kg)": 2})
    sections = {
        "price": {"file": path},
        "pv": {"rated_kw": 9, "file": path, "file_rated": 100},
        "demand": {"file": path},
    }
    found = conditions(grid={}, **sections)
    figures = {name: (digest.figure, digest.years, bool(digest.doubt)) for name, digest in found.digests.items()}
    assert figures == {
        "price": ("0.08 EUR/MWh", "2021", True),
        "pv": ("70 %", "2021", True),
        "demand": ("48 kg a day", "2021", False),
    }
    assert str(found.digests["pv"].doubt) in found.warnings


def test_mixed_years_are_named_and_weekdays_offered(table):
    prices = table({"EUR/MWh": 50}, INDEX + pd.DateOffset(years=2))
    price, wind = {"file": prices, "map_year": True}, {"rated_kw": 9, "sample": "denmark-2021"}
    found = conditions(grid={}, price=price, wind=wind)
    assert "the prices are of 2023, but the wind of 2021" in said(found)
    assert "price.match_weekdays" in " ".join(found.notes)


OUTPUT, SPEED = {"rated_kw": 9, "sample": "denmark-2021"}, {"rated_kw": 9, "sample": "mast", "map_year": True}


@pytest.mark.parametrize(
    ("section", "base", "keys"),
    [
        (
            "wind",
            OUTPUT,
            {"cut_in_m_s": 2, "hub_height_m": 80, "turbine": "E-53/800", "losses": 0.1, "take_or_pay": True},
        ),
        (
            "wind",
            OUTPUT,
            {"timezone": "UTC", "unit": "kW", "exchange_rate": 2, "forecast": {"column": "wind_forecast"}},
        ),
        ("wind", SPEED, {"shear_exponent": 0.3}),
        ("wind", SPEED | {"turbine": "E-53/800", "hub_height_m": 73}, {"rated_m_s": 11}),
        ("pv", OUTPUT, {"tilt": 10, "azimuth": 90, "losses": 0.3, "latitude": 50, "plane": "panels"}),
        ("pv", {"rated_kw": 9, "profile": [1] * 24}, {"tilt": 10, "column": "x", "map_year": True}),
        ("price", {"flat_per_mwh": 50}, {"mean_per_mwh": 70, "exchange_rate": 2}),
        ("price", {"sample": "denmark-2021", "mean_per_mwh": 50}, {"exchange_rate": 2}),
    ],
)
def test_keys_that_have_no_effect_say_so(section, base, keys):
    def run(settings):
        return conditions("Europe/Copenhagen", **{"grid": {}, "price": {"flat_per_mwh": 1}, section: settings})

    plain, changed = run(base), run(base | keys)
    for series in ("wind_kw", "pv_kw", "price_per_mwh"):
        np.testing.assert_array_equal(getattr(plain, series), getattr(changed, series))
    idle = " ".join(warning for warning in changed.warnings if "no effect" in warning)
    assert [key for key in keys if f"{section}.{key}" not in idle] == []
    assert plain.warnings == []


@pytest.mark.slow
@pytest.mark.parametrize("preset", preset_names())
def test_a_preset_with_its_defaults_spelt_out_has_no_warning_about_its_inputs(preset):
    spelt_out = load_scenario(load_scenario(preset), {"time.days": 7})
    assert load_conditions(spelt_out).warnings == []
