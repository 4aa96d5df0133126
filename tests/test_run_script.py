import re
import runpy
import subprocess
import sys
from importlib.metadata import packages_distributions as distributions
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
SCRIPT = runpy.run_path(str(ROOT / "run.py"))


@pytest.mark.parametrize(
    ("python", "remedy"),
    [
        ("CPython 3 15 linux x86_64", "Install 3.14 beside it"),
        ("CPython 3 9 win amd64", "3.11 to 3.14"),
        ("CPython 3 14 macosx x86_64", "Install 3.13"),
        ("free-threaded 3 13 macosx arm64", "standard Python"),
        ("CPython 3 12 win arm64", "x64"),
        ("CPython 3 12 win32 32-bit", "x64"),
    ],
)
def test_an_unsuitable_python_gets_its_cause_and_remedy(python, remedy):
    assert remedy in SCRIPT["unsuitability"](python)


def test_another_installed_python_is_used_where_this_one_will_not_do(monkeypatch):
    names = SCRIPT["suitable_python"].__globals__
    assert names["suitable_python"]() == [sys.executable]
    installed = {sys.executable: "CPython 3 15 linux x86_64", "broken": "", "older": "CPython 3 12 linux x86_64"}
    monkeypatch.setitem(names, "described", lambda python: installed[python[0]])
    monkeypatch.setitem(names, "other_pythons", lambda: [["broken"], ["older"]])
    assert names["suitable_python"]() == ["older"]
    monkeypatch.setitem(names, "other_pythons", list)
    with pytest.raises(SystemExit, match=r"Python 3\.15"):
        names["suitable_python"]()


def test_every_pin_is_installed_once_and_those_for_compiling_come_first():
    first, others = SCRIPT["pins"]("requirements-dev.txt")
    pinned = {line for line in (ROOT / "requirements-dev.txt").read_text().splitlines() if "==" in line}
    assert {*first, *others} >= pinned and not set(first) & set(others)
    assert {line.partition("==")[0] for line in first} == set(SCRIPT["FOR_COMPILING"])


@pytest.mark.slow
def test_the_model_runs_on_the_packages_that_are_installed_first():
    homes = {module: {re.sub("[_.]", "-", name.lower()) for name in names} for module, names in distributions().items()}
    absent = [module for module, names in homes.items() if names.isdisjoint(SCRIPT["FOR_COMPILING"])]
    code = f"""
import sys
class Absent:
    def find_spec(self, name, *_):
        if name in set({absent}) - {{"h2lib", *sys.stdlib_module_names}}:
            raise ModuleNotFoundError(name)
sys.meta_path.insert(0, Absent())
from h2lib.warm_up import compile_now
compile_now({SCRIPT["parts_for"](["report"])})
"""
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert not done.returncode, done.stderr


def test_a_step_shows_what_it_printed_only_if_it_fails(capfd):
    SCRIPT["call"]("Remedy.", sys.executable, "-c", "print('Collecting numpy')")
    assert capfd.readouterr() == ("", "")
    with pytest.raises(SystemExit, match=r"(?s)Collecting numpy.*No route.*Remedy"):
        SCRIPT["call"]("Remedy.", sys.executable, "-uc", "print('Collecting numpy'); exit('No route')")


def test_a_step_that_fails_beside_the_others_is_tried_alone_before_set_up_gives_up(monkeypatch):
    tried, names = [], SCRIPT["set_up"].__globals__

    def fails_once(*command):
        tried.append(command[-1])
        return "Half installed" * (command[-1] == "first" and tried.count("first") == 1)

    monkeypatch.setitem(names, "attempt", fails_once)
    names["set_up"]("first", "others", ["plant"])
    assert tried.count("others") == tried.count("plant") == 1 and tried[-3:-1] == ["first", "plant"]
    monkeypatch.setitem(names, "attempt", lambda *command: "No route" * ("pip" in command))
    with pytest.raises(SystemExit, match="check the network"):
        names["set_up"]("first", "others", ["plant"])
