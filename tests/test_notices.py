"""Warnings as records: what each reader sees of them, and that a user's own words come through untouched."""

import json
from html import unescape

import pandas as pd
import pytest

from h2lib import load_scenario, simulate
from h2lib.base.notices import Notice, verbatim
from h2lib.conditions import load_conditions
from h2lib.economics.carbon import footprint
from h2lib.economics.totals import Operation, operation_of
from h2lib.invest import cash_flow, sweep
from h2lib.pages import station
from h2lib.pages.blocks import Bullets
from h2lib.pages.html import to_html
from h2lib.report.document.document import outline
from h2lib.scenario.notice_words import for_client, notice_in_words

NAMES = ["State Transit", "Go.Ahead", "price.file", "<time.days>", "myopic --help `run`", "Bus. Set 2, so add more"]
QUEUE = "vehicles did not get through the queue in time."


def crowded(*names):
    """The depot with fleets that all want the same two hoses in the same hour."""
    depot = load_scenario("bus-depot", {"time.days": 2, "control": {"strategy": "myopic"}})
    fleet = depot.fleets[0].model_dump(exclude_none=True)
    rush = {"vehicles_per_day": 12, "from_hour": 20, "to_hour": 20.5, "ready_by_hour": 21}
    return load_scenario(depot, {"fleets": [fleet | rush | {"name": name} for name in names]})


@pytest.fixture(scope="module")
def result():
    return simulate(crowded(*NAMES))


def test_each_reader_gets_their_own_wording():
    notice = Notice("<time.days> is short.", "Set <control.strategy> to <control.strategy=myopic>.")
    assert str(notice) == "time.days is short. Set control.strategy to myopic."
    assert notice_in_words(notice) == "“Period: length” is short. Set “Strategy” to “Fill when possible”."
    assert for_client([notice, notice, Notice("Read as UTC.", audience="analyst")]) == ["“Period: length” is short."]
    assert str(Notice("It is small.", ", so raise it.")) == "It is small, so raise it."


@pytest.mark.parametrize("text", [*NAMES, "<", "<<a.b>", "a<b=c>>", "ends with a space "])
def test_verbatim_text_is_no_input_and_is_never_changed(text):
    notice = Notice(f"{verbatim(text)}<time.days>")
    assert (str(notice), notice_in_words(notice)) == (f"{text}time.days", f"{text}“Period: length”")
    assert notice.inputs == ("time.days",)


def test_a_fleets_name_neither_hides_nor_changes_its_warning(result):
    document = outline(result)
    parts = [*document.first_page, *(part for section in document.sections for part in section.parts)]
    printed = [entry for part in parts if isinstance(part, Bullets) for entry in part.entries]
    page = unescape("".join(map(to_html, station.answer(result))))
    for name in NAMES:
        assert any(text.startswith(f"{name}: ") and QUEUE in text for text in result.summary["warnings"])
        assert any(text.startswith(f"{name}: ") and QUEUE in text for text in printed)
        assert f"<li>{name}: " in page
    assert "allow more time" in page and not any("allow more time" in text for text in printed)


@pytest.mark.parametrize("name", ["Check prices. Use these.csv", "time.days.csv", "pem --old.csv"])
def test_a_client_hears_of_a_files_gaps_but_not_of_how_it_was_read(tmp_path, name):
    hours = pd.date_range("2023-01-01", periods=72, freq="h")
    prices = pd.Series(80.0, hours, name="price (EUR/MWh)").rename_axis("time")
    prices.drop(hours[30:33]).drop(hours[40:43]).to_csv(tmp_path / name)
    period = {"time.start": "2023-01-01", "time.days": 2}
    found = load_conditions(load_scenario("starter", {"price": {"file": tmp_path / name}, **period}))
    assert any(text.startswith(f"{name}: the stamps have no time zone") for text in found.warnings)
    (said,) = [text for text in for_client(found.notices) if name in text]
    assert said.startswith(f"{name}: filled 6 intervals")


def test_the_released_lists_hold_plain_strings(result):
    lists = result.summary["warnings"], result.summary["notes"], cash_flow(result).summary["warnings"]
    assert {type(text) for texts in (*lists, footprint(result).summary["warnings"]) for text in texts} == {str}


def test_a_kept_run_has_its_records_again_and_an_older_one_its_text(result):
    notices = [Notice("<time.days> is short.", "Raise it.", "analyst", "short", ("fleets.0",))]
    totals = json.loads(json.dumps(vars(operation_of(result)) | {"notes": notices}))
    assert Operation(**totals).notes == notices
    assert [str(note) for note in Operation(**totals | {"notes": ["<a.b>.csv: 1 gap."]}).notes] == ["<a.b>.csv: 1 gap."]


def test_a_batch_keeps_apart_fleets_whose_names_differ_only_in_a_number(tmp_path):
    table = sweep(crowded("Line 1", "Line 2"), {"fleets.0.vehicles_per_day": [12, 15]}, workers=1, folder=tmp_path)
    first, second = [str(notice) for notice in table.attrs["notices"] if QUEUE in notice.what]
    assert first.startswith("In 2 of 2 cases, such as this one: Line 1: ") and "Line 2: " in second
