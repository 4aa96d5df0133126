"""A study's folder can be moved, copied or sent, and each result keeps its own scenario."""

import json
import random
import shutil
from pathlib import Path

import pytest

from h2lib import InputError, load_scenario, simulate
from h2lib.base.outputs import write_outputs
from h2lib.cli import main
from h2lib.scenario import save_scenario
from h2lib.scenario.archive import opened_projects
from h2lib.scenario.assumptions import origin_of, with_origins
from h2lib.scenario.origins import Origin
from h2lib.scenario.project import save_project
from tests.batch.small import small, write_prices
from tests.calibration.test_calibrate import NAMES, true_log, written

COMMANDS = [
    "run",
    "invest",
    "size --vary store --runs 8 --period-only --workers 1",
    "sweep --vary wind.rated_kw=500 --workers 1",
    "uncertainty --vary economics.electrolyser_per_kw=10% --draws 16 --no-sobol --no-resample --workers 1",
    "calibrate log.csv",
    "plan --start 2021-01-02T00:00 --storage-kg 100",
]
FOLDERS = ["res", "Dépôt 2", "a #1", "“b”", "2E5"]
CHANGED = "prices.csv has changed since"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def study(prices="study/prices.csv"):
    """A scenario in study/site.yaml, whose prices are 50 plus the hour of the day."""
    Path("study").mkdir()
    Path(prices).parent.mkdir(parents=True, exist_ok=True)
    scenario = small(time__days=2, time__start="2021-01-02", price={"file": write_prices(Path(prices), 50)})
    save_scenario(scenario, "study/site.yaml")
    return scenario


def mean_price_and_warnings(path):
    result = simulate(path)
    return result.steps["price_per_mwh"].mean(), [text for text in result.summary["warnings"] if CHANGED in text]


@pytest.mark.slow
@pytest.mark.parametrize("source", ["site.yaml", "site.h2project"])
@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command.split()[0])
def test_a_study_can_be_copied_moved_and_sent(command, source, tmp_path):
    rng, (name, *flags) = random.Random(command + source), command.split()
    prices, out = (Path(*rng.choices(FOLDERS, k=rng.randint(least, 2))) for least in (0, 1))
    prices, out = Path("in", prices, "prices.csv"), Path("out", out)
    save_project(study("study" / prices), "study/site.h2project")
    written(tmp_path, true_log(days=8, steady_sales=True), **NAMES)
    assert main([name, f"study/{source}", *flags, "--out", str("study" / out)]) == 0
    for file in filter(Path.is_file, Path("study").rglob("*")):
        assert tmp_path.parent.name.encode() not in file.read_bytes(), file
    saved = [file.name for file in ("study" / out).glob("*.yaml")]
    assert len(saved) == {"plan": 0, "size": 2}.get(name, 1)

    shutil.copytree("study", "copy")
    write_prices("copy" / prices, 150)
    shutil.copytree("study" / out, "sent")
    shutil.move("study", moved := Path("elsewhere/deeper"))
    shutil.rmtree(opened_projects(), ignore_errors=True)
    assert mean_price_and_warnings(moved / "site.yaml") == (61.5, [])
    for file in saved:
        assert mean_price_and_warnings(moved / out / file) == mean_price_and_warnings(f"sent/{file}") == (61.5, [])
        price, warnings = mean_price_and_warnings("copy" / out / file)
        assert (price, len(warnings)) == ((161.5, 1) if source == "site.yaml" else (61.5, 0))


def test_changed_data_are_named_until_the_result_is_saved_again(capsys):
    study()
    assert main(["run", "study/site.yaml", "--out", "study/res"]) == 0
    write_prices(Path("study/prices.csv"), 150)
    saved = load_scenario("study/res/scenario.yaml")
    (warning,) = mean_price_and_warnings(saved.changed(name="Other"))[1]
    copy = "study/res/" + warning.partition("data, as ")[2].removesuffix(".")
    assert mean_price_and_warnings(saved.changed({"price.file": copy})) == (61.5, [])
    assert main(["run", "study/res/scenario.yaml", "--out", "study/res"]) == 0
    assert CHANGED in capsys.readouterr().out
    assert mean_price_and_warnings("study/res/scenario.yaml") == (161.5, [])


def test_data_that_change_between_the_run_and_its_saving_are_noticed():
    result = simulate(study())
    write_prices(Path("study/prices.csv"), 150)
    result.save("study/res")
    assert mean_price_and_warnings("study/res/scenario.yaml")[1]


@pytest.mark.slow
def test_a_moved_batch_keeps_its_finished_runs_and_notices_changed_data(capsys):
    def sweep(folder):
        flags = ["--vary", "wind.rated_kw=500", "--workers", "1", "--json", "--out", f"{folder}/res"]
        assert main(["sweep", f"{folder}/{'site' if folder == 'study' else 'res/scenario'}.yaml", *flags]) == 0
        summary = json.loads(capsys.readouterr().out)
        return summary["simulated"], CHANGED in str(summary["warnings"])

    study()
    assert sweep("study") == (1, False)
    shutil.move("study", "moved")
    assert sweep("moved") == (0, False)
    write_prices(Path("moved/prices.csv"), 150)
    assert sweep("moved") == (1, True)


def test_a_copy_of_a_study_saved_with_full_paths_says_that_it_reads_the_original():
    study()
    text = Path("study/site.yaml").read_text(encoding="utf-8").replace("format: 3", "format: 2")
    path = json.dumps(Path("study/prices.csv").resolve().as_posix())
    write_outputs("study/res", {"scenario.yaml": text.replace("file: prices.csv", f"file: {path}")})
    shutil.copytree("study", "copy")
    write_prices(Path("copy/prices.csv"), 150)
    for folder in ("study", "copy"):
        warnings = simulate(f"{folder}/res/scenario.yaml").summary["warnings"]
        assert ("differs from the prices.csv" in str(warnings)) == (folder == "copy")


def test_the_source_of_a_file_moves_with_it():
    save_scenario(with_origins(study(), {"price.file": Origin(source="Exchange")}), "study/site.yaml")
    shutil.move("study", "moved")
    assert origin_of(load_scenario("moved/site.yaml"), "price.file").source == "Exchange"


def test_a_folder_started_from_a_project_holds_its_data():
    save_project(study(), "site.h2project")
    assert main(["init", "mine", "--scenario", "site.h2project"]) == 0
    assert load_scenario("mine/scenario.yaml").price.file.is_relative_to(Path("mine").resolve())


@pytest.mark.slow
def test_results_share_a_folder_only_if_they_share_a_scenario_and_its_data(capsys):
    scenario = study()
    assert main(["run", "study/site.yaml", "--out", "d"]) == 0
    before = {path: path.read_bytes() for path in Path("d").glob("*.*")}
    assert main(["invest", "study/site.yaml", "--set", "name=B", "--out", "d"]) == 2
    assert "summary.json is a result of another scenario" in capsys.readouterr().err
    write_prices(Path("study/prices.csv"), 150)
    assert main(["invest", "study/site.yaml", "--out", "d"]) == 2
    assert {path: path.read_bytes() for path in Path("d").glob("*.*")} == before
    write_prices(Path("study/prices.csv"), 50)
    assert main(["invest", "study/site.yaml", "--out", "d"]) == 0
    with pytest.raises(InputError, match=r"investment\.json is a result of another"):
        simulate(scenario.changed(name="B")).save("d")


@pytest.mark.parametrize(
    ("file", "release"),
    [
        ("0.1.0/scenarios/starter.yaml", "0.1.0"),
        ("0.2.0/result/scenario.yaml", "0.2.0"),
        ("0.2.0/scenarios/starter.yaml", ""),
    ],
)
def test_an_old_file_points_to_the_page_on_upgrading(file, release, capsys):
    assert main(["run", str(Path(__file__).parent.parent / "release" / file), "--set", "time.days=1"]) == 0
    said = capsys.readouterr().err
    assert f"release {release}." in said if release else "upgrading" not in said
