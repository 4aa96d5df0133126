"""Tables that run across the page, dates that only a title gives, and XML. The values count up through time."""

import zipfile

import numpy as np
import pandas as pd
import pytest

from h2lib import InputError
from h2lib.series import AmbiguityError, list_columns, read_series


def clock(minutes):
    return f"{minutes // 60 % 24:02}:{minutes % 60:02}"


def row(*cells):
    return ",".join(map(str, cells))


def assert_counts_up(series, first, count, minutes):
    assert series.tolist() == list(range(count))
    assert (series.index[0], series.attrs["step_minutes"]) == (pd.Timestamp(first, tz="UTC"), minutes)


NAMES = {
    "[00:30]": lambda n, step: f"[{clock(n * step)}]",
    "00:30 kWh": lambda n, step: f"{clock(n * step)} kWh",
    "kWh 00:00-00:30": lambda n, step: f"kWh {clock(n * step - step)}-{clock(n * step)}",
    "Period 1 (00:00)": lambda n, step: f"Period {n} ({clock(n * step - step)})",
    "0030": lambda n, step: f"{n * step // 60:02}{n * step % 60:02}",
    "kWh_00_30": lambda n, step: f"kWh_{clock(n * step).replace(':', '_')}",
    "00.30": lambda n, step: clock(n * step).replace(":", "."),
    "T0000": lambda n, step: f"T{clock(n * step - step).replace(':', '')}",
    "12:00 AM": lambda n, step: f"{pd.Timestamp(0) + pd.Timedelta(minutes=n * step - step):%I:%M %p}",
    "kWh_1": lambda n, step: f"kWh_{n}",
    "Wert01": lambda n, step: f"Wert{n:02}",
    "H2 flow 0": lambda n, step: f"H2 flow {n - 1}",
    "HH1 (kWh)": lambda n, step: f"HH{n} (kWh)",
}


@pytest.mark.parametrize("style", NAMES)
@pytest.mark.parametrize("count", [24, 48, 96])
def test_a_run_of_columns_is_a_day(write, style, count):
    names = [NAMES[style](number, 1440 // count) for number in range(1, count + 1)]
    rows = [row(1200, f"2024-01-{15 + day}", *range(day * count, (day + 1) * count), 99) for day in range(3)]
    series = read_series(write(row("Meter", "Date", *names, "Total"), *rows))
    assert_counts_up(series, "2024-01-15", 3 * count, 1440 // count)
    assert series.attrs["unit"] == ("kWh" if "kWh" in style else None)


def test_fifty_columns_hold_a_long_day_between_flags(write):
    header = ["Date", *(name for n in range(1, 51) for name in (f"kWh_{n}", f"Flag_{n}"))]
    days = {"2023-10-28": range(48), "2023-10-29": range(48, 98), "2023-10-30": range(98, 146)}
    path = write(row(*header), *(row(day, *(f"{value},A" for value in values)) for day, values in days.items()))
    assert_counts_up(read_series(path, timezone="Europe/London"), "2023-10-27 23:00", 146, 30)


def test_numbered_columns_in_the_order_of_the_alphabet(write):
    hours = sorted(range(1, 25), key=str)
    rows = (row(f"2024-01-1{5 + day}", *(24 * day + hour - 1 for hour in hours)) for day in range(2))
    assert_counts_up(
        series := read_series(write(row("Date", *(f"K Wh {hour}" for hour in hours)), *rows)), "2024-01-15", 48, 60
    )
    assert series.attrs["unit"] == "kWh"


def test_two_runs_are_two_series(write):
    header = row("Date", *(f"{name} {hour} (kWh)" for name in ("Export", "Import") for hour in range(1, 25)))
    path = write(header, *(row(f"2024-01-1{5 + day}", *[7] * 24, *range(24 * day, 24 * day + 24)) for day in range(2)))
    assert list_columns(path) == {"Export (kWh)": "kWh", "Import (kWh)": "kWh"}
    assert_counts_up(read_series(path, "Import"), "2024-01-15", 48, 60)


def test_rows_with_a_start_and_an_end_are_not_days_across_the_page(write):
    starts = pd.date_range("2024-01-15", periods=48, freq="h")
    rows = (row(at + 1, start, start + pd.Timedelta(hours=1), at) for at, start in enumerate(starts))
    assert_counts_up(read_series(write("No,Start,End,x", *rows)), "2024-01-15", 48, 60)


def test_one_of_24_turbines_can_still_be_named(write):
    header = row("Date", *(f"Turbine {number}" for number in range(1, 25)))
    path = write(header, *(row(f"2024-01-1{5 + day}", 9, day, *[9] * 22) for day in range(3)))
    assert "column='Turbine 1'" in " ".join(read_series(path).attrs["notes"])
    assert_counts_up(read_series(path, "Turbine 2"), "2024-01-15", 3, 1440)


@pytest.mark.parametrize(
    "title",
    ["Results - 23.02.2022", "Delivery day:,2022-02-23", "Prices for 23 February 2022\nCreated: 22.02.2022 13:05"],
)
@pytest.mark.parametrize(("name", "label"), [("Hour", "{1}"), ("Hours", "H{1}"), ("Time", "{0:02}:00-{1:02}:00")])
def test_the_date_is_only_in_the_title(write, title, name, label):
    path = write(title, "", f"{name},x", *(row(label.format(hour, hour + 1), hour) for hour in range(24)), "Base,11.5")
    assert_counts_up(read_series(path, timezone="Europe/Prague"), "2022-02-22 23:00", 24, 60)


def test_each_daily_file_has_its_own_titles_date(tmp_path):
    with zipfile.ZipFile(path := tmp_path / "days.zip", "w") as archive:
        for day in range(3):
            rows = (row(hour + 1, 24 * day + hour) for hour in range(24))
            archive.writestr(f"{day}.csv", "\n".join([f"Results of 2{day}.02.2022", "Hour,x", *rows]))
    assert_counts_up(read_series(path), "2022-02-20", 72, 60)


@pytest.mark.parametrize("title", ["Exported 23.02.2022", "From 23.02.2022 to 24.02.2022"])
def test_a_title_without_the_one_day_gives_none(write, title):
    with pytest.raises(InputError, match="first_stamp="):
        read_series(write(title, "Hour,x", *(row(hour + 1, hour) for hour in range(24))))


def test_the_first_day_of_a_long_table_is_not_that_of_every_row(write):
    with pytest.raises(InputError, match="first_stamp="):
        read_series(write("From 2022-01-01", "Hour,x", *(row(hour + 1, 0.5) for hour in range(400))))


@pytest.mark.parametrize("nodes", [1, 2, 150])
def test_a_row_for_each_node_is_chosen_with_where(write, nodes):
    rows = [row(f"N{node}", "LMP", *np.arange(24.0) + 100 * node) for node in range(nodes)]
    header = row("Node", "Kind", *(f"HE {hour}" for hour in range(1, 25)))
    path = write("07/14/2026", ",,All Hours-Ending are Eastern Standard Time (EST)", header, *rows)
    assert_counts_up(read_series(path, where="Node=N0"), "2026-07-14 05:00", 24, 60)


@pytest.mark.parametrize(
    ("title", "days", "first"),
    [
        ("2021-07-22", ["Tue 20/07", "Wed 21/07", "Thu 22/07"], "2021-07-20"),
        ("2022-01-01", ["Thu 30/12", "Fri 31/12", "Sat 01/01"], "2021-12-30"),
        ("Week from 30 December 2021", ["30 Dec", "31 Dec", "1 Jan"], "2021-12-30"),
        ("Meter 7", ["2021-07-20", "2021-07-21", "2021-07-22"], "2021-07-20"),
    ],
)
@pytest.mark.parametrize("label", ["H{1}", "{1}", "{0:02}:00", "{0:02} - {1:02}"])
def test_days_run_across_the_page(write, title, days, first, label):
    rows = [
        row(label.format(hour, hour + 1), unit, *(hour + 24 * day + extra for day in range(3)))
        for hour in range(24)
        for unit, extra in (("EUR/MWh", 0), ("MWh", 3000))
    ]
    path = write(title, row("Hours", "", *days), *rows, row("Base", "", 1, 2, 3))
    with pytest.raises(AmbiguityError):
        read_series(path)
    assert_counts_up(series := read_series(path, "EUR/MWh"), first, 72, 60)
    assert series.attrs["unit"] == "EUR/MWh"


@pytest.mark.parametrize(
    "record", ["<p><Data>20210830</Data><Ora>{1}</Ora><x>{0},0</x></p>", '<p time="2021-08-30T{0:02}:00Z">{0}</p>']
)
def test_records_in_xml(write, record):
    path = write('<?xml version="1.0"?>', "<all>", *(record.format(hour, hour + 1) for hour in range(24)), "</all>")
    assert_counts_up(read_series(path), "2021-08-30", 24, 60)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ('<Publication_MarketDocument xmlns="urn:x"><Point/></Publication_MarketDocument>', "ENTSO-E's API.*CSV"),
        ("<feed><entry><value>4</value></entry></feed>", "Green Button.*CSV"),
        ("<?xml version='1.0'?><list><a>1</a></list>", r"XML \(list\).*CSV"),
        ("<?xml version='1.0'?><list><a>1</a>", "cut short"),
        ("UNA:+.? 'UNB+UNOC:3+99", "MSCONS.*CSV"),
        (
            f"100,NEM12,202401011135,A,B\n200,ABCD000001,E1,1,E1,N1,M1,kWh,30,\n300,20240101{',1.5' * 48},A\n900",
            "NEM12",
        ),
        (f"200,ABCD000001,E1,1,E1,N1,M1,kWh,30,\n300,20240101{',1.5' * 48},A\n300,20240102{',1' * 48},A", "NEM12"),
    ],
    ids=range(7),
)
def test_what_is_not_read_is_named(write, text, kind):
    with pytest.raises(InputError, match=kind):
        read_series(write(text))
