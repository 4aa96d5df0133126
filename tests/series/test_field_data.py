"""Real downloads against check values that were computed without this reader. H2_FIELD_DATA names their folder."""

import os
import re
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from h2lib import InputError
from h2lib.scenario.source import ReadOptions, Source
from h2lib.series import AmbiguityError, Timeline, load_source, read_series, resample
from h2lib.series.reader import read_column, series_of
from h2lib.series.request import Caller

FOLDER = Path(os.environ.get("H2_FIELD_DATA", ""))
pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif("H2_FIELD_DATA" not in os.environ, reason="H2_FIELD_DATA does not name the real files"),
]

HOUSTON = {"where": "Settlement Point=HB_HOUSTON"}
# file, options, then: format | unit | intervals | step | first | mean | min | max
EXPORTS = [
    ("entsoe/de_lu_2022*", {}, "ENTSO-E|EUR/MWh|4343|60|2021-12-31 23:00|185.8022|-19.04|700"),
    ("entsoe/de_at_lu*", {}, "ENTSO-E|EUR/MWh|8760|60|2014-12-31 23:00|31.8612|-79.94|99.77"),
    ("entsoe/de_lu_2023*", {}, "ENTSO-E|EUR/MWh|5952|15|2023-02-28 23:00|93.5354|-98.1|343.45"),
    ("entsoe/GUI*", {}, "ENTSO-E|EUR/MWh|8784|60|2023-12-31 23:00|45.5703|-20.01|1896"),
    ("smard/Gro*", {"column": "Deutschland/Luxemburg"}, "SMARD|EUR/MWh|8760|60|2022-12-31 23:00|95.1755|-500|524.27"),
    ("smard/Day*", {}, "SMARD|EUR/MWh|8760|60|2017-12-31 23:00|44.4689|-76.01|128.26"),
    ("energy_charts/*", {}, "Energy-Charts|EUR/MWh|8760|60|2018-12-31 23:00|37.6666|-90.01|121.46"),
    ("elexon/*", {"where": "Provider=APXMIDP"}, "Elexon|GBP/MWh|17568|30|2016-01-01 00:00|38.8773|-45.7|792.21"),
    ("nordpool/*", {"column": "DK1"}, "Nord Pool|EUR/MWh|8760|60|2018-12-31 23:00|38.4941|-48.29|109.45"),
    ("ercot/RTM*", {"where": "Point Name=HB_HOUSTON"}, "ERCOT|USD/MWh|2976|15|2024-08-01 05:00|35.3663|6.73|4855.55"),
    ("ercot/DAM*", HOUSTON, "ERCOT|USD/MWh|8760|60|2022-01-01 06:00|69.9203|4.64|2523.86"),
    ("aemo/*", {}, "AEMO|AUD/MWh|7200|5|2022-08-31 14:00|154.9003|-79.74|1025.2"),
    ("renewables_ninja/*", {}, "ninja|kW|8760|60|2019-01-01 00:00|0.3320|0.002|0.986"),
    ("pvgis/*", {}, "PVGIS|W|8760|60|2023-01-01 00:11|386.6494|0|3299.56"),
    ("nrel_wind/wtk*", {"column": "wind speed at 80m"}, "WIND|m/s|2160|60|2012-01-01 00:30|8.8018|0.23|19.46"),
    ("nrel_wind/*.srw", {"column": "Speed 80"}, "SRW|m/s|8760|60|2012-01-01 00:00|8.2304|0.19|19.6"),
    ("nsrdb/*", {}, "NSRDB|W/m²|8760|60|2012-01-01 06:30|228.5618|0|1069"),
    ("open_meteo/*", {"column": "wind_speed_100m"}, "Open-Meteo|m/s|8808|60|2022-12-31 00:00|7.8777|0.1|21.83"),
    (
        "opsd/*",
        {"column": "DE_wind_onshore_profile"},
        "Open Power|fraction|8784|60|2017-12-31 23:00|0.2457|0.0046|0.9896",
    ),
    ("octopus_agile/*", {}, "Octopus|p/kWh|17518|30|2023-01-01 00:00|21.9124|-19.03|68.73"),
]
YEARS = sorted(path.name for path in FOLDER.glob("years/*.csv")) or ["none"]


def export(pattern):
    (path,) = (FOLDER / "exports").glob(pattern)
    return path


@pytest.mark.parametrize(("pattern", "options", "checks"), EXPORTS, ids=[case[0] for case in EXPORTS])
def test_export_matches_its_check_values(pattern, options, checks):
    form, unit, intervals, step, first, *statistics = checks.split("|")
    series = read_series(export(pattern), **options)
    assert form in series.attrs["format"]
    assert (series.attrs["unit"], series.count(), series.attrs["step_minutes"]) == (unit, int(intervals), int(step))
    assert series.index[0] == pd.Timestamp(first, tz="UTC")
    assert [series.mean(), series.min(), series.max()] == pytest.approx(list(map(float, statistics)), abs=5e-5)


def test_every_export_is_checked():
    assert {export(case[0]) for case in EXPORTS} == set(FOLDER.glob("exports/*/*"))


@pytest.mark.parametrize("name", YEARS)
def test_tidy_year_is_read_as_pandas_reads_it(name):
    expected = pd.read_csv(FOLDER / "years" / name, index_col=0, parse_dates=True)
    for column in expected:
        series = read_series(FOLDER / "years" / name, column).dropna()
        assert series.index.equals(expected[column].dropna().index)
        np.testing.assert_allclose(series, expected[column].dropna())
        assert series.attrs["unit"]


@pytest.mark.parametrize(
    ("pattern", "cause"),
    [
        ("energy_charts/*", "3 such stamps took the offset"),
        ("octopus_agile/*", "1 h from 01:00 on 29 October 2023 UTC"),
        ("nrel_wind/*.srw", "no time zone"),
    ],
)
def test_wrong_stamps_get_a_warning_that_names_the_cause(pattern, cause):
    series = read_series(export(pattern), "Speed 80" if "srw" in pattern else None)
    assert cause in " ".join(series.attrs["warnings"])


def test_two_publishers_agree_hour_by_hour():
    charts = read_series(export("energy_charts/*"))
    pool = read_series(export("nordpool/*"), "DE-LU").dropna()
    assert len(pool) > 4000
    assert (charts[pool.index] - pool).abs().max() < 0.011


def test_ercot_intervals_line_up_with_the_tidy_year():
    native = read_series(export("ercot/RTM*"), where="Settlement Point Name=HB_WEST")
    tidy = read_series(FOLDER / "years/ercot_2024_15min.csv", "hb_west_usd_mwh")
    assert (native - tidy[native.index]).abs().max() < 0.011


def test_stacked_hubs_are_offered_as_choices():
    with pytest.raises(AmbiguityError) as caught:
        read_series(export("ercot/DAM*"))
    assert caught.value.option == "where"
    assert HOUSTON["where"] in caught.value.candidates


def test_scada_gaps_matter_only_inside_the_period():
    source = Source(file=FOLDER / "years/turbine_scada_2018_10min.csv", column="power_kw")
    with pytest.raises(InputError, match=r"line \d+: 'power_kw' has a gap"):
        load_source(source, "wind", "power", Timeline(date(2018, 1, 1), 365, 60, "Europe/Istanbul"), "EUR")
    february = load_source(source, "wind", "power", Timeline(date(2018, 2, 1), 28, 60, "Europe/Istanbul"), "EUR")
    assert february.count() == 28 * 144


def test_pvgis_hours_cover_their_calendar_year_and_keep_their_energy():
    timeline = Timeline(date(2023, 1, 1), 365, 15, "Europe/London")
    power = load_source(Source(file=export("pvgis/*")), "pv", "power", timeline, "GBP")
    assert resample(power, timeline, "mean").mean() == pytest.approx(0.3866494)


# file, section, options that only the user can know, then: unit | intervals | first | mean
CASES = [
    ("zone_in_each_stamp.csv", "pv", {}, "MW|48|2022-07-01 00:00|84.5833"),
    ("tmy3_723170.csv", "pv", {}, "W/m²|8760|1989-01-01 05:00|178.7903"),
    ("pvwatts_8760.csv", "pv", {}, "W|8760|2019-01-01 07:00|687.6337"),
    ("amsterdam.epw", "wind", {}, "m/s|2160|1994-12-31 23:00|6.5114"),
    ("pvgis_hourly.json", "pv", {}, "W|10|2013-01-01 00:10|513.73"),
    ("nordpool_api.json", "price", {}, "EUR/MWh|24|2024-07-07 22:00|41.1896"),
    ("nyiso_dam_zonal.csv", "price", {}, "USD/MWh|2208|2024-06-01 04:00|37.6716"),
    ("aeso_pool_price.csv", "price", {}, "CAD/MWh|8799|2022-10-12 06:00|162.3384"),
    ("omie_20201022.txt", "price", {}, "EUR/MWh|24|2020-10-21 22:00|45.2212"),
    ("jepx_2023_april.csv", "price", {"column": "東京"}, "JPY/kWh|1440|2023-03-31 15:00|9.7979"),
    ("nasa_power_hourly.csv", "pv", {}, "Wh/m²|9576|2021-01-01 00:00|215.4229"),
    ("meter_running_total.csv", "station_load", {}, "kWh|288|2024-01-02 00:00|0.75"),
]


def following_the_advice(path, section, **options):
    """Read a file for a section, each time setting what the message gives as its example."""
    caller = Caller("scenario", section)
    for _ in range(4):
        try:
            return series_of(read_column(path, ReadOptions(**options), caller))
        except AmbiguityError as error:
            option, value = re.search(r'For example, set \w+\.(\w+) to "?(.*?)"?\.$', str(error)).groups()
            options[option] = value
    raise AssertionError(f"The questions do not end: {options}")


@pytest.mark.parametrize(("name", "section", "options", "checks"), CASES, ids=[case[0] for case in CASES])
def test_following_the_advice_gives_the_check_values(name, section, options, checks):
    unit, intervals, first, mean = checks.split("|")
    series = following_the_advice(FOLDER.parent / "cases/files" / name, section, **options)
    assert (series.attrs["unit"], series.count(), series.index[0]) == (
        unit,
        int(intervals),
        pd.Timestamp(first, tz="UTC"),
    )
    assert series.mean() == pytest.approx(float(mean), abs=5e-5)


NEW_YORK = "America/New_York"
# file, section, the site's zone, options, then: intervals | first | mean
FOUND = [
    ("hour_2a.csv", "price", "Europe/Warsaw", {}, "49|2023-10-27 22:00|110.9694"),
    ("he2_filler.csv", "price", NEW_YORK, {}, "71|2023-03-11 05:00|79.8592"),
    ("miso.csv", "price", NEW_YORK, {"column": "INDIANA.HUB Hub LMP"}, "24|2026-07-14 05:00|140.8904"),
    ("solaranywhere_tgy.csv", "pv", NEW_YORK, {}, "72|2000-01-01 05:00|38.4167"),
    ("lastgang.csv", "station_load", None, {}, "35136|2011-12-31 23:00|159.2491"),
    ("ote.xls", "price", None, {}, "24|2022-02-22 23:00|136.6337"),
    ("hupx.xlsx", "price", "Europe/Budapest", {}, "168|2021-07-19 22:00|87.6970"),
]


@pytest.mark.parametrize(("name", "section", "zone", "options", "checks"), FOUND, ids=[case[0] for case in FOUND])
def test_a_file_at_its_site_is_on_the_right_clock(name, section, zone, options, checks):
    intervals, first, mean = checks.split("|")
    caller = Caller("scenario", section, timezone=zone)
    series = series_of(read_column(FOLDER.parent / "cases/found" / name, ReadOptions(**options), caller))
    assert (len(series), series.index[0]) == (int(intervals), pd.Timestamp(first, tz="UTC"))
    assert series.mean() == pytest.approx(float(mean), abs=1e-4)


SECTIONS = {
    "renewables_ninja": "wind",
    "nrel_wind": "wind",
    "open_meteo": "wind",
    "opsd": "wind",
    "pvgis": "pv",
    "nsrdb": "pv",
}
UNITS = {"price": ("/MWh", "/kWh"), "wind": ("m/s", "kW", "MW", "fraction"), "pv": ("W", "W/m²")}


@pytest.mark.parametrize("pattern", [case[0] for case in EXPORTS if "DAM" not in case[0]])
def test_following_the_advice_gives_a_series_for_the_section(pattern):
    section = SECTIONS.get(pattern.split("/")[0], "price")
    series = following_the_advice(export(pattern), section)
    assert series.attrs["unit"].endswith(UNITS[section])
    assert (series != 0).mean() > 0.4


def test_a_month_of_daily_files_gives_the_wind_in_them():
    series = following_the_advice(FOLDER.parent / "cases/files/nyiso_monthly_rtfuelmix.zip", "wind")
    assert (series.index[0], len(series)) == (pd.Timestamp("2025-02-01 05:00Z"), 28 * 288)
    # The mean of its 8,246 rows, in which the 5 minutes that have further readings count several times.
    assert series.mean() == pytest.approx(947.757, rel=0.002)
