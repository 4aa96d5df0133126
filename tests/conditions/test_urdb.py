"""Records of the Utility Rate Database."""

import csv
import gzip
import html
import io
import json

import numpy as np
import pytest

from h2lib import InputError, load_scenario, simulate
from h2lib.conditions import load_conditions
from h2lib.economics.currency import in_currency
from h2lib.scenario.project import open_project, save_project
from tests.tariffs import ALL_DAY, RECORD, bill_for, conditions_under, saved

HOURS = np.arange(8760)
LOAD_A = 600.0 + 400 * (7 * HOURS % 24 >= 12) + 500 * (HOURS // 24 % 30 == 3)
LOAD_B = LOAD_A * np.where(HOURS >= 6552, 0.02, 1)
# 1 MW for January 2018, which has 23 weekdays.
JANUARY = {"energy": 744 * 100 + 23 * 5 * 100, "demand": 13_000, "fixed": 100}
TEXT = json.dumps(RECORD, indent=1)


@pytest.mark.parametrize(
    ("name", "energy", "demand", "fixed", "total_b"),
    [
        ("sce_tou8d", 827_716.68, 710_140, 5_369.28, 1_192_680.27),
        ("pge_e20", 746_320.79, 585_780, 16_457.01, 1_034_294.60),
        ("nipsco_724", 532_497.07, 217_326, 11_454, 575_174.85),
        ("ameren_3m_tod", 450_132.64, 56_400, 1_393.80, 406_607.48),
        ("peco_gsht", 500_763.60, 94_680, 3_587.04, 451_544.01),
        ("wallingford_primary", 528_051.50, 198_000, 3_300, 568_579.06),
    ],
)
def test_real_records_bill_to_the_cent(field_data, name, energy, demand, fixed, total_b):
    """The figures are PySAM 7.1.1's."""
    tariff = {"file": str(field_data / "tariffs" / f"{name}.json")}
    assert list(bill_for(LOAD_A, tariff).values()) == pytest.approx([energy, demand, fixed], abs=0.0051, rel=0)
    assert sum(bill_for(LOAD_B, tariff).values()) == pytest.approx(total_b, abs=0.0051, rel=0)


def as_in_the_bulk_download():
    names = {
        "energyratestructure": "energyRate",
        "flatdemandstructure": "flatDemand",
        "demandratestructure": "demandRate",
    }
    record = {key.replace("schedule", "Sched"): value for key, value in RECORD.items() if key not in names}
    record |= {f"{new}Strux": [{f"{new}Tiers": tiers} for tiers in RECORD[old]] for old, new in names.items()}
    return json.dumps([record | {"_id": {"$oid": record.pop("label")}, "endDate": None}])


def as_csv():
    row = {key: str(value).replace("0,", "0L,") for key, value in RECORD.items() if "structure" not in key}
    for field in (key for key in RECORD if "structure" in key):
        for period, (tier,) in enumerate(RECORD[field]):
            row |= {f"{field}/period{period}/tier0{key}": value for key, value in tier.items()}
    row |= {"energyratestructure/period0/tier1rate": ""}
    stream = io.StringIO()
    csv.writer(stream).writerows([row, row.values()])
    return stream.getvalue()


SAVED = {
    "from the API": json.dumps({"items": [RECORD]}).encode(),
    "in Notepad": TEXT.replace("\n", "\r\n").encode("utf-8-sig"),
    "by PowerShell": TEXT.encode("utf-16"),
    "zipped": gzip.compress(TEXT.encode()),
    "from a browser": f"<html><body><pre style='x'>{html.escape(TEXT)}</pre></body></html>".encode(),
    "from a chat": f"```json\n{TEXT}\n```\n".encode(),
    "printed by Python": repr(RECORD | {"approved": True}).encode(),
    "encoded twice": json.dumps(TEXT).encode(),
    "with a last comma": (TEXT[:-2] + ",\n}").encode(),
    "with figures as text": TEXT.replace("0.09", '"0.09"').encode(),
    "in REopt's inputs": json.dumps({"ElectricTariff": {"urdb_response": RECORD}}).encode(),
    "from the bulk download": as_in_the_bulk_download().encode(),
    "as CSV": as_csv().encode(),
    "as CSV under a title": f"Rates\n\n{as_csv().replace('period0', 'Period0')}".encode(),
}


@pytest.mark.parametrize("how", SAVED)
def test_a_record_bills_the_same_however_it_was_saved(tmp_path, how):
    (tmp_path / "rate").write_bytes(SAVED[how])
    assert bill_for(1000, {"file": str(tmp_path / "rate")}, days=31) == pytest.approx(JANUARY)


def test_one_of_several_records_must_be_chosen(tmp_path):
    tariff = saved(tmp_path, {"items": [RECORD | {"label": "old", "fixedchargefirstmeter": 1}, RECORD]})
    with pytest.raises(InputError, match=r"holds 2 records. Set grid.tariff.record .*old \(Large service\); abc"):
        conditions_under(tariff)
    assert bill_for(1000, tariff | {"record": "abc"}, days=31) == pytest.approx(JANUARY)


def tiers(*rows):
    structure = [[dict(zip(("rate", "max", "unit"), row, strict=True)) for row in rows]]
    return {"energyratestructure": structure, "energyweekdayschedule": ALL_DAY}


@pytest.mark.parametrize(
    ("fields", "kind", "cost"),
    [
        (tiers((0.2, 1000, "kWh daily"), (0.1, 5, "kWh daily")), "energy", 31_000 * 0.2 + 713_000 * 0.1),
        (tiers((0.2, 10, "kWh/kW daily"), (0.1, None, "kWh")), "energy", 310_000 * 0.2 + 434_000 * 0.1),
        (
            tiers(
                (0, 200, "kWh/kW"), (0.3, 3000, "kWh"), (0.2, None, "kWh"), (0.1, 400, "kWh/kW"), (0.05, None, "kWh/kW")
            ),
            "energy",
            3000 * 0.3 + 197_000 * 0.2 + 200_000 * 0.1 + 344_000 * 0.05,
        ),
        ({"fueladjustmentsmonthly": [0.01] + [0] * 11}, "energy", JANUARY["energy"] + 7440),
        ({"flatdemandunit": "kW daily"}, "demand", 31 * 5000 + 8000),
        ({"fixedchargeunits": "$/day"}, "fixed", 3100),
        ({"fixedchargeunits": "$/year"}, "fixed", 100 * 31 / 365),
        ({"fixedmonthlycharge": 100}, "fixed", 100),
        ({"minmonthlycharge": 100_000}, "fixed", 100_000 - 85_900 - 13_000),
        ({"mincharge": 4000, "minchargeunits": "$/day"}, "fixed", 124_000 - 85_900 - 13_000),
    ],
)
def test_each_field_is_billed_in_its_unit(tmp_path, fields, kind, cost):
    assert bill_for(1000, saved(tmp_path, **fields), days=31)[kind] == pytest.approx(cost)


@pytest.mark.parametrize(
    ("fields", "billed_kw"),
    [
        ({"lookbackrange": 2}, 1000 + 2 * 500 + 9 * 100),
        ({"lookbackmonths": [True] + [False] * 11}, 1000 + 11 * 500),
        ({"lookbackmonths": [False] * 11 + [True]}, 1000 + 11 * 100),
    ],
)
def test_a_lookback_is_a_floor_on_the_peak(tmp_path, fields, billed_kw):
    tariff = saved(tmp_path, lookbackpercent=0.5, demandratestructure=None, **fields)
    assert bill_for(100 + 900 * (HOURS == 0), tariff)["demand"] == pytest.approx(5 * billed_kw)


def test_exports_earn_the_sell_rate_unless_the_scenario_says_otherwise(tmp_path):
    tariff = saved(tmp_path, energyratestructure=[[{"rate": 0.1, "sell": 0.03}], [{"rate": 0.2, "sell": 0.07}]])
    assert conditions_under(tariff, days=1).sell_per_mwh[[15, 16]] == pytest.approx([30, 70])
    assert set(conditions_under(tariff, days=1, export_per_mwh=5).sell_per_mwh) == {5}


@pytest.mark.parametrize(
    "field",
    [
        {"coincidentratestructure": [[{"rate": 0.8}]]},
        {"demandreactivepowercharge": 0.66},
        {"demandwindow": 15},
        {"flatdemandunit": "kVA"},
        {"demandrateunit": "hp"},
        {"dgrules": "Net Metering"},
        {"demandattrs": [{"Discount at 33 kV": "-0.14"}]},
        {"standbycharge": 3},
        {"energyratestructure": [[{"rate": None, "adj": 0.01}], [{"rate": 0.2}]]},
    ],
)
def test_a_field_that_is_not_modelled_is_named(tmp_path, field):
    assert not conditions_under(saved(tmp_path), days=1, export_limit_kw=1).warnings
    (warning,) = conditions_under(saved(tmp_path, **field), days=1, export_limit_kw=1).warnings
    assert next(iter(field)) in str(warning)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"energyweekdayschedule": ALL_DAY[1:]}, "energyweekdayschedule has the wrong shape: 11 rows of 24"),
        ({"demandweekendschedule": [[0] * 23] * 12}, "demandweekendschedule has the wrong shape: 12 rows of 23"),
        ({"energyweekendschedule": None}, "energyweekendschedule is missing"),
        ({"energyweekendschedule": [[2] * 24] * 12}, "unknown period 2. energyratestructure has 2"),
        ({"flatdemandmonths": [-1] * 12}, "flatdemandmonths names the unknown period -1"),
        ({"flatdemandmonths": [0]}, "flatdemandmonths has 1 values"),
        ({"flatdemandstructure": [{"rate": 5}]}, "flatdemandstructure has the wrong shape"),
        ({"flatdemandstructure": [[{"rate": "5,1"}]]}, "not a number"),
        ({"flatdemandstructure": [[{"rate": 5}, {"rate": 4}]]}, "no max"),
        ({"fixedchargeunits": "$/week"}, "unknown unit 'week'"),
        ({"country": "CAN"}, "in CAD, and the scenario's currency is USD"),
        ({"country": "BLZ"}, "does not name its currency"),
    ],
)
def test_a_bad_record_is_refused_with_its_cause(tmp_path, fields, message):
    with pytest.raises(InputError, match=f"record.json: .*{message}"):
        conditions_under(saved(tmp_path, **fields), days=1)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (" " * 5_000_001, "too large"),
        ("", "empty"),
        (TEXT[:500], "not valid JSON, line"),
        ("[" * 100_000, "not valid JSON"),
        ('{"items": []}', "no URDB record"),
        ('{"error": {"code": "API_KEY_MISSING"}}', "failed download, which says: .*API_KEY_MISSING"),
        ("<html>{Log in}</html>", "a web page"),
    ],
    ids=range(7),
)
def test_a_file_without_a_record_is_named_for_what_it_is(tmp_path, content, message):
    (tmp_path / "rate.json").write_text(content)
    with pytest.raises(InputError, match=message):
        conditions_under({"file": str(tmp_path / "rate.json")}, days=1)


def test_a_record_converts_with_its_scenario_and_travels_with_its_project(tmp_path):
    tariff = saved(tmp_path) | {"demand": [{"per_kw": 3, "above_kw": 100}], "fixed_per_month": 9}
    scenario = load_scenario("starter", {"time.days": 3, "currency": "USD", "price": None, "grid": {"tariff": tariff}})
    cost = simulate(scenario).summary["electricity_cost"]
    save_project(in_currency(scenario, "SEK", 10), tmp_path / "depot.h2project")
    (tmp_path / "record.json").unlink()
    opened = open_project(tmp_path / "depot.h2project", tmp_path / "opened").scenario
    assert simulate(opened).summary["electricity_cost"] == pytest.approx(10 * cost)
    assert load_conditions(in_currency(opened, "USD", 0.1)).rates.title == "Example Power: Large service"
