"""The ways in which publishers write the days on which clocks change, and what titles say of the clock.

Each file is written from values at known times in UTC, which must come back.
"""

import re

import numpy as np
import pandas as pd
import pytest

from h2lib import InputError
from h2lib.scenario.source import ReadOptions
from h2lib.series import AmbiguityError
from h2lib.series.reader import read_column, series_of
from h2lib.series.request import Caller

WARSAW, LONDON, NEW_YORK, SYDNEY = "Europe/Warsaw", "Europe/London", "America/New_York", "Australia/Sydney"
SPRING = {WARSAW: "2023-03-26", LONDON: "2023-03-26", NEW_YORK: "2023-03-12", SYDNEY: "2023-10-01"}
AUTUMN = {WARSAW: "2023-10-29", LONDON: "2023-10-29", NEW_YORK: "2023-11-05", SYDNEY: "2023-04-02"}
HOUR = pd.Timedelta(hours=1)


def truth(day, zone, minutes=60):
    """Three days around one, with values that no rule could have made up."""
    first, last = (pd.Timestamp(day) + pd.Timedelta(days=days) for days in (-1, 2))
    index = pd.date_range(first, last, freq=f"{minutes}min", tz=zone, inclusive="left")
    return pd.Series(np.random.default_rng(1).uniform(20, 900, len(index)).round(2), index)


def read(path, site=None, **options):
    caller = Caller("scenario", "price", timezone=site) if site else Caller()
    return series_of(read_column(path, ReadOptions(**options), caller))


def assert_is(series, true):
    assert list(series.index) == list(true.index.tz_convert("UTC"))
    assert series.tolist() == true.tolist()


def said(series, kind="warnings"):
    return " ".join(series.attrs[kind])


def stamped(true, late=0 * HOUR, header="time,x"):
    return [header, *(f"{time.tz_localize(None) + late:%Y-%m-%d %H:%M},{value}" for time, value in true.items())]


def numbered(true, day, labels):
    """Hours from 1, with these labels on one day."""
    own = iter(labels)
    rows = (f"{t:%Y%m%d};{next(own) if f'{t:%F}' == day else t.hour + 1};{value}" for t, value in true.items())
    return ["Dzień;Nr;x", *rows]


@pytest.mark.parametrize("zone", [WARSAW, NEW_YORK])
@pytest.mark.parametrize("middle", ["2 2A 3", "2 3A 3B", "2 3 3", "2 2 3", "02 02X 03", "2 25 3", "2 3 3*"])
def test_the_repeated_hour_under_any_number(write, zone, middle):
    true = truth(AUTUMN[zone], zone)
    path = write(*numbered(true, AUTUMN[zone], [1, *middle.split(), *range(4, 25)]))
    assert_is(read(path, timezone=zone), true)
    if zone == WARSAW or middle.split()[1][:2] in ("2", "2A", "02", "25"):
        assert_is(read(path, site=zone), true)


@pytest.mark.parametrize("zone", [WARSAW, NEW_YORK])
@pytest.mark.parametrize("missing", [2, 3, 24])
def test_the_skipped_hour_under_any_number(write, zone, missing):
    true = truth(SPRING[zone], zone)
    path = write(*numbered(true, SPRING[zone], [hour for hour in range(1, 25) if hour != missing]))
    assert_is(read(path, timezone=zone), true)
    assert_is(read(path, site=zone), true)


@pytest.mark.parametrize("days", [SPRING, AUTUMN], ids=["spring", "autumn"])
def test_one_day_that_counts_through_23_or_25_hours(write, days):
    true = truth(days[WARSAW], WARSAW)[days[WARSAW]]
    assert_is(read(write(*numbered(true, days[WARSAW], range(1, 26))), site=WARSAW), true)


def test_a_repeated_number_that_fits_two_zones_is_a_question(write):
    path = write(*numbered(truth(AUTUMN[WARSAW], WARSAW), AUTUMN[WARSAW], [1, 2, "2A", *range(3, 25)]))
    with pytest.raises(AmbiguityError) as caught:
        read(path)
    assert caught.value.candidates == ["Europe/Berlin", LONDON]


FILLERS = {
    "zeros": lambda before, after: 0 * before,
    "the hour before": lambda before, after: before,
    "the hour after": lambda before, after: after,
    "the last value": lambda before, after: 0 * before + before[-1],
    "their mean": lambda before, after: ((before + after) / 2).round(2),
    "a line": lambda before, after: np.linspace(before[-1], after[0], len(before) + 2)[1:-1].round(2),
}


@pytest.mark.parametrize("filler", FILLERS)
@pytest.mark.parametrize(("hour", "minutes"), [(1, 60), (2, 60), (3, 60), (2, 30), (1, 15)])
def test_a_filler_on_either_side_of_the_skipped_hour_is_dropped_with_a_note(write, filler, hour, minutes):
    true, count = truth(SPRING[NEW_YORK], NEW_YORK, minutes), 60 // minutes
    values, at = true.to_numpy(), (24 + hour) * count
    values = np.insert(values, at, FILLERS[filler](values[at - count : at], values[at : at + count]))
    path = write(*stamped(pd.Series(values, pd.date_range("2023-03-11", periods=len(values), freq=f"{minutes}min"))))
    assert_is(series := read(path, timezone=NEW_YORK), true)
    assert (said(series), "filler" in said(series, "notes")) == ("", True)
    if (assumed := read(path, site=NEW_YORK)).attrs["timezone"] == NEW_YORK:
        assert_is(assumed, true)
    else:
        assert (hour != 2, f"timezone to {NEW_YORK}" in said(assumed)) == (True, True)


def test_values_that_often_repeat_are_not_taken_for_a_filler(write):
    true = truth(SPRING[WARSAW], "Etc/GMT-1")
    true[:] = np.repeat(true.to_numpy()[::2], 2)
    assert_is(series := read(write(*stamped(true)), site=WARSAW), true)
    assert "timezone to Europe/Warsaw" in said(series)


@pytest.mark.parametrize("zone", SPRING)
@pytest.mark.parametrize("days", [SPRING, AUTUMN], ids=["spring", "autumn"])
@pytest.mark.parametrize("minutes", [15, 60])
def test_a_clock_change_shows_that_stamps_end_their_intervals(write, zone, days, minutes):
    true = truth(days[zone], zone, minutes)
    path = write(*stamped(true, pd.Timedelta(minutes=minutes)))
    assert_is(series := read(path, timezone=zone), true)
    assert (said(series), "end their intervals" in said(series, "notes")) == ("", True)
    assert_is(read(path, site=zone), true)


@pytest.mark.parametrize("days", [SPRING, AUTUMN], ids=["spring", "autumn"])
@pytest.mark.parametrize("minutes", [15, 60])
def test_ends_as_the_clock_showed_them_stay_in_the_sites_zone(write, days, minutes):
    true = truth(days[WARSAW], WARSAW, minutes)
    path = write(*stamped(true.shift(freq=f"{minutes}min"), header="interval end,x"))
    assert_is(read(path, site=WARSAW), true)


@pytest.mark.parametrize("days", [SPRING, AUTUMN], ids=["spring", "autumn"])
@pytest.mark.parametrize("asked", [{"site": WARSAW}, {"site": "Asia/Tokyo"}, {"timezone": WARSAW}])
def test_changes_that_contradict_the_sites_or_the_given_zone_are_a_question(write, days, asked):
    true = truth(days[LONDON], LONDON)
    with pytest.raises(AmbiguityError) as caught:
        read(path := write(*stamped(true)), **asked)
    assert (caught.value.option, caught.value.candidates[0]) == ("timezone", LONDON)
    assert_is(read(path, asked.get("site"), timezone=LONDON), true)


def test_downloads_that_overlap_at_a_clock_change_do_not_name_a_zone(write):
    header, *rows = stamped(true := truth(AUTUMN[WARSAW], "UTC"))
    assert_is(read(write(header, *rows[:36], *rows[20:])), true)


def test_an_autumn_hour_that_comes_once_offers_the_local_clock(write):
    path = write(*stamped(truth(AUTUMN[NEW_YORK], "UTC")))
    offered = re.findall(r"timezone to (\S+)\.(?: |$)", said(read(path, site=NEW_YORK)))
    firsts = [f"{read(path, site=NEW_YORK, timezone=zone).index[0]:%H}" for zone in offered]
    assert dict(zip(offered, firsts, strict=True)) == {"UTC-05:00": "05", NEW_YORK: "04", "UTC": "00"}


@pytest.mark.parametrize(
    ("title", "first_utc"),
    [
        (",,All Hours are Eastern Standard Time (EST)", "05:00"),
        ("Prices in Eastern Prevailing Time", "04:00"),
        ("Load (AEST)", "14:00"),
        ("Australian Central Standard Time", "14:30"),
        ("China Standard Time (CST)", "16:00"),
        ("Alle Zeitangaben in MEZ/MESZ", "22:00"),
        ("Zeitangaben in MEZ ohne Sommerzeit", "23:00"),
        ("Time zone: CET (no daylight saving)", "23:00"),
        ("Times are UK local time", "23:00"),
        ("Day-ahead prices; UTC+3", "21:00"),
        ("Exported 2024-08-01 09:15 CEST; times in UTC", "00:00"),
        ("Averaging Method: End of Period / Time zone: UTC", "23:00"),
        ("Timestamps (UTC) mark the end of each 60-minute interval", "23:00"),
        ("Means of the previous 60 minutes; UTC offset = +0", "23:00"),
        ("Stamps mark the end of the time step\nOffset from UTC (hours):,-5", "04:00"),
        ("Zeitstempel: Intervallende (UTC)", "23:00"),
        ("Usage (UTC) for the period ending 31 July 2024", "00:00"),
    ],
)
def test_a_title_gives_the_clock(write, title, first_utc):
    series = read(write(title, "time,x", *(f"2024-07-15 {hour:02}:00,{hour}" for hour in range(5))))
    assert (f"{series.index[0]:%H:%M}", said(series)) == (first_utc, "")


@pytest.mark.parametrize(
    "title", ["Downloaded:,2024-08-01 09:15 UTC", "Région Grand Est", "Site: wet meadow", "Central time series archive"]
)
def test_a_title_that_says_nothing_of_the_clock(write, title):
    series = read(write(title, "", "time,x", *(f"2024-07-15 {hour:02}:00,{hour}" for hour in range(5))), site=WARSAW)
    assert (series.attrs["timezone"], "was assumed" in said(series)) == (WARSAW, True)


@pytest.mark.parametrize(
    "title", ["Time zone: (UTC+01:00) Warsaw", "MST Solar Park", "UTC offset: +1, or +2 in summer"]
)
def test_a_title_that_leaves_the_sites_clock_in_doubt_is_said_to(write, title):
    path = write(title, "time,x", *(f"2024-07-15 {hour:02}:00,{hour}" for hour in range(5)))
    assert f"timezone to {WARSAW}" in said(read(path, site=WARSAW))
    assert read(path, site=WARSAW, timezone=WARSAW).index[0] == pd.Timestamp("2024-07-14 22:00Z")


@pytest.mark.parametrize(
    "labels",
    [
        [f"{hour:02}:00" for hour in range(1, 26)],
        [
            "00:00 - 01:00",
            "01:00 - 02:00",
            "02:00 - 02a:00",
            "02a:00 - 03:00",
            *(f"{h:02}:00 - {h + 1}:00" for h in range(3, 24)),
        ],
    ],
    ids=["to 25:00", "02a:00"],
)
def test_a_long_day_whose_times_are_no_clocks(write, labels):
    true = truth(AUTUMN[WARSAW], WARSAW)[AUTUMN[WARSAW]]
    rows = (f"{AUTUMN[WARSAW]},{label},{value}" for label, value in zip(labels, true, strict=True))
    assert_is(read(write("date,time,x", *rows), site=WARSAW), true)


def test_standard_time_and_a_shared_abbreviation_are_the_sites(write):
    rows = [f"2024-07-15 {hour:02}:00,{hour}" for hour in range(5)]
    assert read(write("Local standard time", "time,x", *rows), site=NEW_YORK).attrs["timezone"] == "UTC-05:00"
    assert read(write("time (CST),x", *rows), site="Asia/Shanghai").attrs["timezone"] == "UTC+08:00"


def test_a_start_column_outranks_a_title_of_hours_ending(write):
    path = write("Hour ending prices (UTC)", "start,x", "2024-07-15 00:00,1", "2024-07-15 01:00,2")
    assert read(path).index[0] == pd.Timestamp("2024-07-15", tz="UTC")


def test_est_over_a_local_clock_is_noticed(write):
    true = truth(AUTUMN[NEW_YORK], NEW_YORK)
    assert_is(read(write(*stamped(true, header="time (EST),x")), site="America/Chicago"), true)
    spring = read(write(*stamped(truth(SPRING[NEW_YORK], NEW_YORK), header="time (EST),x")))
    assert f"timezone='{NEW_YORK}'" in said(spring)


@pytest.mark.parametrize(
    "options", [{"timezone": WARSAW}, {"stamps": "end"}, {"stamps": "start"}, {"interval_minutes": 60}]
)
@pytest.mark.parametrize("last", ["2024-01-15 03:00,9", "2024-01-15 03:07,9"])
def test_advice_that_has_been_followed_is_not_given_again(write, options, last):
    path = write("time,x", *(f"2024-01-15 {hour:02}:00,{hour}" for hour in range(8)), last)
    try:
        series = read(path, **options)
        text = said(series) + said(series, "notes")
    except InputError as error:
        text = str(error)
    assert not re.search(rf"pass {next(iter(options))}=", text)
