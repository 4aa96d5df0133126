import openpyxl
import pytest

from h2lib import InputError
from h2lib.report.scenario_table import read_scenarios


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "t.csv").write_text(text, encoding=encoding)
    return read_scenarios(tmp_path / "t.csv", "island-hydrogen", {"time.days": 3})


def test_a_european_spreadsheets_table(tmp_path):
    text = (
        "My sites\n\n Name ;WIND.rated_kw;economics.capital_subsidy;scenario\nHügel;512,5;40 %;\n;;;\n;;0,25;starter\n"
    )
    first, second = read(tmp_path, text, "utf-16")
    assert (first.name, first.wind.rated_kw, first.economics.capital_subsidy) == ("Hügel", 512.5, 0.4)
    assert (second.name, second.currency, second.economics.capital_subsidy, second.time.days) == (
        "Row 2",
        "EUR",
        0.25,
        3,
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,wind.rated_kv\na,1", r"line 1: wind\.rated_kv: unknown key"),
        ("name,wind.rated_kw\na,1\nb,-1", r"line 3: wind\.rated_kw: -1"),
        ("name;wind.rated_kw\na;1,500", "two readings"),
        ("name,wind.rated_kw\na,1\nb,2\nc,1,500", "no heading"),
        ("name,name\na,b", "two columns"),
        ("name,wind.rated_kw\n", "from 1 to"),
        ("a,b\n1,2", "no row is a header"),
    ],
)
def test_a_bad_table_names_its_line(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)


@pytest.mark.parametrize("error", ["#N/A", "#REF!", "#DIV/0!", "#NAME?", "#NV", "#¡VALOR!", "Err:502", "#####"])
@pytest.mark.parametrize("key", ["grid.surcharge_per_mwh", "price.column"])
def test_a_spreadsheets_error_is_refused_with_its_place(tmp_path, key, error):
    (path := tmp_path / "table.csv").write_text(f"name,{key}\n#1 site,\nBroken,{error}\n", encoding="utf-8")
    with pytest.raises(InputError, match=f"line 3: {key} is .*a spreadsheet's error"):
        read_scenarios(path, "starter", {})


@pytest.mark.parametrize("cell", ["#REF!", "=1+1"])
def test_an_error_or_a_formula_without_its_value_is_refused_in_a_workbook(tmp_path, cell):
    book = openpyxl.Workbook()
    for row in (["name", "grid.surcharge_per_mwh"], ["Broken", cell]):
        book.active.append(row)
    book.save(path := tmp_path / "table.xlsx")
    with pytest.raises(InputError, match=r"row 2: grid\.surcharge_per_mwh is #"):
        read_scenarios(path, "starter", {})


@pytest.mark.parametrize(
    "text",
    [
        "```csv\nname,wind.rated_kw,economics.capital_subsidy\nA,2250.5,0.4\n```\n",
        "Here it is:\n\n```\nname,wind.rated_kw,economics.capital_subsidy\nA,2250.5,0.4\n```\nAsk if you need more.",
        "| name | `wind.rated_kw` | **economics.capital_subsidy** |\n|:--|--:|---|\n| A | 2,250.5 | 40% |\n",
        "name,wind.rated_kw,economics.capital_subsidy\n-,kW,-\nA,2250.5,0.4\n",
        "name,wind.rated_kw,economics.capital_subsidy\nUnit,[MW],[%]\nA,2.2505,40\nSource: our quotes,,\n",
        'name,wind.rated_kw (kW),economics.capital_subsidy [%]\n# The first site\nA,"2,250.5",40\n',
        "name;wind.rated_kw;economics.capital_subsidy;pv.rated_kw\nA;2.250,5;40 %;-\n",
        "name;wind.rated_kw;economics.capital_subsidy\nA;2'250.5 kW;0,4\n",
    ],
    ids=range(8),
)
def test_a_table_as_people_paste_it_is_the_same_as_a_clean_one(tmp_path, text):
    assert read(tmp_path, text) == read(tmp_path, "name,wind.rated_kw,economics.capital_subsidy\nA,2250.5,0.4\n")


def test_another_figure_settles_the_decimal_mark(tmp_path):
    for text in (
        "wind.rated_kw;grid.import_limit_kw\n12,000;2,250.5",
        "wind.rated_kw;grid.import_limit_kw\n12.000;2250,5",
    ):
        assert read(tmp_path, text)[0].wind.rated_kw == 12000


def test_a_row_with_only_a_name_is_a_scenario(tmp_path):
    names = [scenario.name for scenario in read(tmp_path, "name,wind.rated_kw\nAs it stands\nLarger,900\n")]
    assert names == ["As it stands", "Larger"]


def test_a_price_is_converted_from_its_unit_but_not_from_its_currency(tmp_path):
    assert read(tmp_path, "grid.surcharge_per_mwh\np/kWh\n4.5\n")[0].grid.surcharge_per_mwh == 45
    with pytest.raises(InputError, match=r"line 2: grid\.surcharge_per_mwh is given in €, but .* is GBP"):
        read(tmp_path, "grid.surcharge_per_mwh\n€45\n")
    with pytest.raises(InputError, match=r"line 3: wind\.rated_kw is in kW, and not in MWh"):
        read(tmp_path, "wind.rated_kw\nMWh\n45\n")
