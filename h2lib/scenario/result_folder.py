"""A folder of results. They share one scenario.yaml, so they must all be results of that scenario."""

from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from h2lib.base.errors import InputError
from h2lib.base.outputs import write_outputs
from h2lib.scenario.loading import load_scenario
from h2lib.scenario.model import Scenario
from h2lib.scenario.saved_data import changed_data, file_digest
from h2lib.scenario.saving import scenario_files
from h2lib.scenario.store import sections_with_files

SCENARIO = "scenario.yaml"
# The file that marks each kind of result, and those that it only sometimes has.
_KINDS = {
    "summary.json": (),
    "investment.json": ("years.csv",),
    "sizing.json": (),
    "options.json": ("mix.yaml", "buy.yaml", "lean.yaml", "robust.yaml"),
    "sweep.csv": (),
    "uncertainty.json": (),
    "calibration.json": (),
}


def save_result(
    folder: Path, scenario: Scenario, files: Mapping[str, str | bytes | Scenario], as_read: Iterable[Any] = ()
) -> None:
    """Write a result's files, with its scenario and its data. None is replaced until all are ready."""
    require_same_scenario(folder, scenario, files)
    scenarios = {SCENARIO: scenario} | {name: each for name, each in files.items() if isinstance(each, Scenario)}
    contents = {name: each for name, each in files.items() if not isinstance(each, Scenario)}
    outdated = [name for mark in files for name in _KINDS.get(mark, ())]
    write_outputs(folder, contents | scenario_files(scenarios, folder, of_result=True, as_read=as_read), outdated)


def require_same_scenario(folder: Path, scenario: Scenario, writes: Collection[str]) -> None:
    """Refuse to leave an earlier result beside a scenario that is not its own."""
    staying = [name for name in _KINDS if name not in writes and (folder / name).is_file()]
    if not (staying and (folder / SCENARIO).is_file()):
        return
    with suppress(InputError):
        earlier = load_scenario(folder / SCENARIO)
        if not changed_data(earlier) and _by_content(earlier) == _by_content(scenario):
            return
    raise InputError(
        f"{folder / staying[0]} is a result of another scenario, or of other data, and this would replace the "
        f"{SCENARIO} that belongs to it. Nothing was written. Choose another folder with --out, or move that result."
    )


def _by_content(scenario: Scenario) -> dict[str, Any]:
    data = scenario.model_dump(exclude_none=True)
    for section in sections_with_files(data):
        section["file"] = file_digest(section["file"])
    return data
