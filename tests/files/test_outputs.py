"""No command destroys a user's file."""

import errno
import io
import os
import shutil
import sys
import zipfile
from pathlib import Path

import pytest

from h2lib import InputError, load_scenario
from h2lib.base.outputs import require_replaceable, write_outputs
from h2lib.base.writing import write_atomically
from h2lib.cli import main
from h2lib.scenario.project import open_project, save_project

RELEASED = Path(__file__).parent.parent / "release/0.1.0"
SHORT = ["--set", "time.days=2"]


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def contents(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def released(name):
    folder = shutil.copytree(RELEASED / name, Path(name))
    for path in folder.iterdir():
        os.utime(path, (1.7e9, 1.7e9))
    return folder


@pytest.mark.parametrize(
    "command",
    [
        "run site/scenario.yaml --set wind.rated_kw=1",
        "run starter",
        "invest site/scenario.yaml",
        "sweep site/scenario.yaml --vary wind.rated_kw=1,2",
        "size site/scenario.yaml",
        "uncertainty site/scenario.yaml",
        "report",
        "report --all",
    ],
)
def test_a_users_folder_is_refused_before_any_work(command, capsys):
    assert main(["init", "site", "--scenario", "starter"]) == 0
    before = contents("site")
    assert main([*command.split(), "--out", "site"]) == 2
    assert "would overwrite" in capsys.readouterr().err
    assert contents("site") == before


def test_an_output_is_replaced_until_it_is_edited_or_is_the_input(capsys):
    assert main(["run", *SHORT, "--out", "out"]) == 0
    assert main(["run", *SHORT, "--set", "name=Second", "--out", "out"]) == 0
    assert "Second" in Path("out/summary.json").read_text()
    assert main(["run", "out/scenario.yaml", "--out", "out"]) == 0  # It would be written just as it is.
    assert main(["run", "out/scenario.yaml", "--set", "name=Third", "--out", "out/../out"]) == 2
    assert "an input" in capsys.readouterr().err
    Path("out/steps.csv").write_text(Path("out/steps.csv").read_text() + "my total\n")
    before = contents("out")
    assert main(["run", *SHORT, "--out", "out"]) == 2
    assert "steps.csv, and it has been edited" in capsys.readouterr().err
    assert contents("out") == before


@pytest.mark.parametrize("name", ["result", "investment", "checkpoint", "schedule"])
def test_a_folder_of_the_first_release_is_replaced_unless_edited(name):
    folder = released(name)
    names = [path.name for path in folder.iterdir() if path.suffix != ".sqlite"]
    require_replaceable(folder, names)
    for edited in names:
        os.utime(folder / edited)
        with pytest.raises(InputError, match=edited):
            require_replaceable(folder, names)
        os.utime(folder / edited, (1.7e9, 1.7e9))
    write_outputs(folder, dict.fromkeys(names, "new"))
    assert {(folder / each).read_text() for each in names} == {"new"}


def test_a_later_edit_of_one_released_file_does_not_hide_that_of_another():
    folder = released("result")
    os.utime(folder / "scenario.yaml", (1.71e9, 1.71e9))
    os.utime(folder / "steps.csv", (1.72e9, 1.72e9))
    with pytest.raises(InputError, match="edited"):
        require_replaceable(folder, ["scenario.yaml"])


def test_a_remark_in_a_released_scenario_marks_it_as_edited_whatever_its_time():
    path = released("result") / "scenario.yaml"
    path.write_bytes(b"# Mine\n" + path.read_bytes())
    os.utime(path, (1.7e9, 1.7e9))
    assert main(["run", *SHORT, "--out", "result"]) == 2


@pytest.mark.parametrize("held", "abc")
@pytest.mark.parametrize("failure", [PermissionError(13, "In use"), KeyboardInterrupt()])
def test_a_set_is_replaced_whole_or_not_at_all(monkeypatch, held, failure):
    write_outputs("out", {"a": "old", "c": "old"})
    before, replace = contents("out"), Path.replace

    def refusing(path, target):
        if held in (path.name, target.name):
            raise failure
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", refusing)
    with pytest.raises((InputError, KeyboardInterrupt)):
        write_outputs("out", dict.fromkeys("abc", "new"))
    assert contents("out") == before


def test_half_a_line_in_the_record_does_not_disown_the_next_file():
    write_outputs("out", {"a": "first"})
    with Path("out/.h2-written").open("a") as record:
        record.write("0f3")
    write_outputs("out", {"a": "second"})
    write_outputs("out", {"a": "third"})
    assert Path("out/a").read_text() == "third"


def test_a_project_is_not_opened_over_a_users_scenario(tmp_path):
    save_project(load_scenario("starter"), "site.h2project")
    Path("scenario.yaml").write_text("mine")
    with pytest.raises(InputError, match="would overwrite"):
        open_project("site.h2project", tmp_path)
    assert Path("scenario.yaml").read_text() == "mine"


def test_outdated_outputs_go_unless_edited():
    write_outputs("out", {"figures/1.svg": "one", "figures/2.svg": "two"})
    Path("out/figures/2.svg").write_text("mine")
    write_outputs("out", {"page": ""}, outdated=["figures/1.svg", "figures/2.svg"])
    assert [path.name for path in Path("out/figures").iterdir()] == ["2.svg"]


def test_only_the_drafts_of_ended_processes_are_cleared(tmp_path):
    stale = [f".a.{'0' * 32}.tmp", f".a.999999999-{'0' * 32}.tmp"]
    kept = [f".a.{os.getpid()}-{'0' * 32}.tmp", ".mine.tmp"]
    for name in stale + kept:
        Path(name).touch()
    write_atomically({tmp_path / "b": ""})
    assert {path.name for path in tmp_path.iterdir()} == {"b", *kept}


def test_a_loss_keeps_its_sign_in_a_windows_code_page(monkeypatch):
    monkeypatch.setattr(sys, "stdout", stream := io.TextIOWrapper(io.BytesIO(), "cp1252"))
    assert main(["invest", "starter", *SHORT, "--set", "economics.price_per_kg=1"]) == 0
    stream.seek(0)
    assert " -€" in (printed := stream.read())
    assert "?" not in printed


def test_an_interruption_just_after_the_last_rename_leaves_the_files_ours(monkeypatch):
    def interrupted(contents):
        write_atomically(contents)
        raise KeyboardInterrupt

    write_outputs("out", {"a": "old", "b": "old"})
    with monkeypatch.context() as patch:
        patch.setattr("h2lib.base.outputs.write_atomically", interrupted)
        with pytest.raises(KeyboardInterrupt):
            write_outputs("out", {"a": "new", "b": "new"})
    write_outputs("out", {"a": "next", "b": "next"})
    assert Path("out/b").read_text() == "next"


@pytest.mark.parametrize(("code", "remedy"), [(errno.ENOSPC, "Free some space"), (errno.EACCES, "Close it")])
def test_a_failure_to_write_has_the_remedy_for_its_cause(monkeypatch, code, remedy):
    def failing(_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(os, "fsync", failing)
    with pytest.raises(InputError, match=remedy):
        write_outputs("out", {"a": "new"})


def test_a_project_with_a_huge_index_is_refused_unread():
    with zipfile.ZipFile("a.h2project", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("project.json", "[" + "{}," * 10**6 + "{}]")
    with pytest.raises(InputError, match=r"project\.json has over 1 MB"):
        open_project("a.h2project")
