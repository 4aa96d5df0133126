"""LibreOffice recalculates the exported workbook, and must find what the package does."""

import io
import shutil
import subprocess

import openpyxl
import pytest
from python_calamine import CalamineWorkbook

from h2lib import load_scenario, simulate
from h2lib.invest.lifetime import cash_flow
from h2lib.report.export import to_xlsx
from h2lib.report.spreadsheet.inputs import LIVE, RERUN

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")]

SUPPORTED = {
    "economics.support": {"premium_per_kg": 2, "premium_years": 4, "us_45v": True, "usd_exchange_rate": 0.9},
    "economics.carbon.grid_g_per_kwh": 20,
    "economics.lifetime": {"construction_years": 3, "first_year": 2028, "escalation": 0.01, "salvage": -0.02},
    "economics.grants": {"electrolyser": 0.5, "installation": 0.1},
    "economics.scaling.electrolyser": {"size": 10_000, "exponent": 0.79},
    "economics.stack.life_hours": 30_000,
    "economics.civil_works": 200_000,
    "economics.service_per_kg": 0.2,
    "battery": {"power_kw": 50, "energy_kwh": 100},
}
OWN = {
    "economics.lines": [
        {"name": "Rent {a} =1", "per_year": 20_000},
        {"name": "Water", "kind": "revenue", "per_kg": 0.4, "counted_on": "produced", "share_of_sales": 0.01},
        {"name": "Card fees", "share_of_sales": 0.025},
    ],
    "economics.contingency": 0.15,
    "economics.development_cost": 250_000,
    "economics.grants.contingency": 0.1,
    "economics.lifetime.escalation": 0.01,
}
PATHS = {
    "control": {"strategy": "myopic"},
    "economics.lifetime.years": 12,
    "economics.lines": [{"name": "Fees", "share_of_sales": 0.02}],
    "economics.paths": {
        "electricity": {2030: 1, 2033: 0.7, 2036: 0.9},
        "selling_price": {2028: 1.2, 2050: 0.8},
        "diesel": {2028: 1, 2035: 2},
        "deliveries": {2031: 0.5},
    },
}
GROWTH = {
    "electrolyser": {"rated_kw": 2550, "count": 3, "whole_system": True},
    "battery": {"power_kw": 50, "energy_kwh": 100},
    "economics.capital_subsidy": 0.3,
    "economics.labour_per_year": 90_000,
}
PHASES = {
    "control": {"strategy": "myopic"},
    "economics.lifetime.years": 14,
    "economics.stack.life_hours": 30_000,
    "economics.ageing.battery_years": 6,
    "phases": [{"year": 4, "set": GROWTH}, {"year": 7, "set": {"dispensers.0.count": 4}}],
}
CREDITS = {
    "site.country": "DE",
    "contracts": [{"kind": "baseload", "rated_kw": 900, "price_per_mwh": 60}],
    "economics.credits": [{"scheme": "de_thg", "price": 300}, {"name": "Local {aid}", "price": 0.5, "rule": "none"}],
    "economics.paths": {"credits": {2028: 1, 2035: 0.6}, "electricity": {2028: 1, 2035: 1.4}},
}
CUSTOMERS = {
    "fleets.1.price_per_kg": 0,
    "surplus": {"price_per_kg": 8, "max_kg_per_day": 100},
    "trailer.form": "liquid",
    "trailer.rent_per_month": 2000,
}
MANY = {
    "capital_subsidy": 0.2,
    "inflation": 0.04,
    "installation": 0.2,
    "labour_per_year": 30_000,
    "maintenance": 0.01,
    "upkeep.storage": 0.03,
    "support.strike_per_kg": 15,
    "support.strike_years": 6,
    "debt.years": 7,
    "debt.capital_share": 0.7,
    "tax.depreciation": "macrs",
    "replacements.0.year": 4,
}
# The preset, what is changed before the export, and what is typed into the workbook afterwards.
CASES = {
    "as exported": ("starter", {}, {}),
    "price": ("starter", {}, {"price_per_kg": 10.5}),
    "capital cost": ("starter", {}, {"electrolyser_per_kw.pem": 2600, "storage_per_kg.1": 900}),
    "discount rate": ("starter", {}, {"real_discount_rate": 0.12}),
    "terms": ("starter", {}, {"lifetime.basis": "nominal", "tax.losses": "offset", "debt.interest_rate": 0}),
    "supported": ("starter", SUPPORTED, {}),
    "supported, many": ("starter", SUPPORTED, MANY | {"scaling.electrolyser.exponent": 0.9, "tax.rate": 0.6}),
    "own lines": ("starter", OWN, {}),
    "own lines, changed": ("starter", OWN, {"lines.0.per_kg": 0.3, "lines.2.share_of_sales": 0.1, "contingency": 0.3}),
    "paths": ("truck-stop", PATHS, {"real_discount_rate": 0.04}),
    "at diesel's path": ("truck-stop", PATHS | {"economics.price_per_kg": None}, {}),
    "customers": ("truck-stop", PATHS | CUSTOMERS, {"price_per_kg": 17, "liquid_pump_each": 900_000}),
    "all with prices": ("truck-stop", PATHS | {"fleets.0.price_per_kg": 12, "fleets.1.price_per_kg": 16}, {}),
    "phases": ("bus-depot", PHASES, {}),
    "phases, changed": ("bus-depot", PHASES, {"electrolyser_per_kw.pem": 2000, "debt.years": 5, "contingency": 0.2}),
    "credits": ("starter", CREDITS, {}),
    "credits, changed": ("starter", CREDITS, {"credits.0.price": 120, "credits.1.kept_share": 0.5, "tax.rate": 0.3}),
    "reserve": ("starter", SUPPORTED | {"economics.debt.reserve_years": 3}, {}),
    "reserve, typed": ("bus-depot", PHASES, {"debt.reserve_years": 8}),
    "at petrol's price": ("island-hydrogen", {}, {}),
    "no price": ("off-grid-wind", {}, {}),
    "a price at last": ("off-grid-wind", {}, {"price_per_kg": 40}),
}
FIGURES = {
    "(LCOH)": "lcoh_dispensed_per_kg",
    "(NPV)": "npv",
    "(IRR)": "irr",
    "from opening": "payback_years",
    "(DSCR)": "dscr_min",
}


def sheets(content):
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def close(values):
    return [pytest.approx(value, rel=1e-6, abs=1e-5) if isinstance(value, float) else value for value in values]


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    """For each case: the repriced result, and the sheets as exported and as LibreOffice works them out."""
    folder, found = tmp_path_factory.mktemp("books"), {}
    for number, (case, (preset, changes, typed)) in enumerate(CASES.items()):
        result = simulate(load_scenario(preset, {"time.days": 2, "time.step_minutes": 60, **changes}))
        exported = to_xlsx(result)
        book = openpyxl.load_workbook(io.BytesIO(exported))  # Saving it drops the formulas' stored values.
        for key, value in typed.items():
            ((sheet, cell),) = book.defined_names[key.replace(".", "_")].destinations
            book[sheet][cell] = value
        book.save(folder / f"{number}.xlsx")
        found[case] = result.reprice(**typed), sheets(exported)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out"]
    subprocess.run([*command, *folder.glob("*.xlsx")], check=True, capture_output=True)
    return {case: (*found[case], sheets((folder / f"out/{n}.xlsx").read_bytes())) for n, case in enumerate(CASES)}


@pytest.mark.parametrize("case", CASES)
def test_the_formulas_give_our_figures_also_after_inputs_are_changed(recalculated, case):
    result, _, found = recalculated[case]
    flow = cash_flow(result)
    for ending, key in FIGURES.items():
        (value,) = (row[1] for row in found["Results"] if row[0].endswith(ending))
        expected = flow.summary[key]
        assert isinstance(value, str) if expected is None else value == pytest.approx(expected, rel=1e-6), key
    header, *rows = found["Cash flow"]
    assert header == list(flow.table)
    for row, expected in zip(rows, flow.table.to_numpy().tolist(), strict=True):
        assert row == close(expected)


@pytest.mark.parametrize("case", [case for case, (*_, typed) in CASES.items() if not typed])
def test_the_value_stored_with_each_formula_is_the_one_that_it_gives(recalculated, case):
    _, stored, found = recalculated[case]
    for name in stored.keys() - {"Ledger"}:
        for one, other in zip(stored[name], found[name], strict=True):
            assert one == close(other), name


def test_the_cost_before_fuel_credits_is_live_too(recalculated):
    result, _, found = recalculated["credits, changed"]
    (value,) = (row[1] for row in found["Results"] if row[0].endswith("before fuel credits"))
    assert value == pytest.approx(cash_flow(result.reprice(credits=[])).lcoh_per_kg, rel=1e-6)
    assert value > cash_flow(result).lcoh_per_kg + 0.5


def test_it_says_which_inputs_need_a_new_simulation(recalculated):
    effects = {row[0]: row[4] for row in recalculated["as exported"][1]["Inputs"]}
    assert (effects["economics.price_per_kg"], effects["electrolyser.rated_kw"]) == (LIVE, RERUN)
