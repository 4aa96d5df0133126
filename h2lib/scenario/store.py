"""Loading and saving scenarios."""

import os
from collections.abc import Mapping
from copy import deepcopy
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError

from h2lib.base.bundled import PRESETS
from h2lib.base.errors import InputError, suggest
from h2lib.base.writing import expanded, write_atomically
from h2lib.scenario.archive import SUFFIX as PROJECT_SUFFIX
from h2lib.scenario.assumptions import chosen_defaults, preset_origins, read_origins, with_origins, written_origins
from h2lib.scenario.electrolyser import from_format_1
from h2lib.scenario.keys import with_overrides
from h2lib.scenario.messages import explain
from h2lib.scenario.model import FORMAT, Scenario
from h2lib.scenario.origins import Origin
from h2lib.scenario.yaml_file import read_yaml

DEFAULT_PRESET = "island-hydrogen"


def preset_names() -> list[str]:
    """The bundled scenarios, the default first."""
    return sorted((path.stem for path in PRESETS.glob("*.yaml")), key=lambda name: (name != DEFAULT_PRESET, name))


def load_scenario(
    preset_or_path: str | os.PathLike[str] | Scenario = DEFAULT_PRESET, overrides: Mapping[str, Any] | None = None
) -> Scenario:
    """A preset, a YAML file, a project file or another scenario, with dotted keys changed.

    Paths in a file are relative to it; paths in `overrides` are relative to the working folder.

    >>> load_scenario("island-hydrogen", overrides={"wind.rated_kw": 815}).wind.rated_kw
    815.0
    """
    if isinstance(preset_or_path, Scenario):
        data, origins = preset_or_path.model_dump(exclude_none=True), preset_or_path.assumptions
    elif (path := scenario_path(preset_or_path)).suffix.lower() == PROJECT_SUFFIX:
        from h2lib.scenario.project import open_project  # It is built on this module.

        return load_scenario(open_project(path).scenario, overrides)
    else:
        data = _anchor_paths(current_format(read_yaml(path), path.name), path.parent)
        stated, origins = _as_stated(path, data)
        if stated and not overrides:
            return stated
    return with_origins(validate(_anchor_paths(with_overrides(data, overrides or {}), Path.cwd())), origins)


def _as_stated(path: Path, data: dict[str, Any]) -> tuple[Scenario | None, Mapping[str, Origin]]:
    """A file's scenario before any value is overridden, if it is whole, and the origins of its values."""
    origins = read_origins(data.pop("assumptions", {}))
    try:
        stated = validate(data)
    except InputError:  # An override may yet complete it.
        return None, origins
    known = preset_origins(path.stem, stated) if path.parent == PRESETS else chosen_defaults(stated)
    stated = with_origins(stated, known | origins)
    return stated, stated.assumptions


def save_scenario(scenario: Scenario, path: str | os.PathLike[str]) -> None:
    """Write a scenario as YAML, with every default spelt out."""
    write_atomically({Path(path): to_yaml(scenario, Path(path).parent)})


def to_yaml(scenario: Scenario, folder: Path | None = None, *, places: Mapping[Path, str] | None = None) -> str:
    """The text of a scenario file.

    Data files inside the `folder` that it will stand in get relative paths. With no folder it is for passing on, so
    they are named without any path, to be put beside it, unless `places` says where they will be.
    """
    data = scenario.model_dump(mode="json", exclude_none=True)
    for section in sections_with_files(data):
        file = Path(section["file"])
        home = folder.resolve() if folder else file.parent
        relative = (file.relative_to(home) if file.is_relative_to(home) else file).as_posix()
        section["file"] = places[file] if places else relative
    return yaml.safe_dump(data, sort_keys=False, allow_unicode=True) + assumptions_text(scenario)


def assumptions_text(scenario: Scenario) -> str:
    """The last section of a scenario file, with a line for each input."""
    lines = [
        f"  {key}: {yaml.safe_dump(entry, default_flow_style=True, sort_keys=False, allow_unicode=True, width=10**9)}"
        for key, entry in written_origins(scenario).items()
    ]
    remark = "# Where the values come from. A line speaks only for the value it names: one that you change is yours."
    return f"{remark}\nassumptions:\n{''.join(lines)}" if lines else ""


def data_files(scenario: Scenario) -> set[Path]:
    return {section["file"] for section in sections_with_files(scenario.model_dump())}


def validate(data: Mapping[str, Any]) -> Scenario:
    try:
        scenario = Scenario.model_validate({key: value for key, value in data.items() if key != "assumptions"})
    except ValidationError as error:
        raise InputError(explain(error)) from None
    return with_origins(scenario, read_origins(data["assumptions"])) if "assumptions" in data else scenario


def scenario_path(preset_or_path: str | os.PathLike[str]) -> Path:
    """The file behind a preset's name or a path."""
    if isinstance(preset_or_path, str) and preset_or_path.lower() in preset_names():
        return PRESETS / f"{preset_or_path.lower()}.yaml"
    path = expanded(preset_or_path)
    if os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises on a name that is too long)
        return path.resolve()
    if path.suffix or len(path.parts) > 1:
        raise InputError(f"There is no scenario file {path}. Check the path, or start one with `h2 init FOLDER`.")
    raise InputError(f"'{preset_or_path}' is neither a preset nor a file. {suggest(path.name, preset_names())}")


def current_format(data: Any, origin: str) -> dict[str, Any]:
    """A file's data in the current format."""
    if not isinstance(data, dict):
        raise InputError(f"{origin} is not a scenario: it has no lines of `key: value`. `h2 init FOLDER` writes one.")
    version = data.get("format", FORMAT)
    if isinstance(version, int) and version > FORMAT:
        raise InputError(f"{origin} has format {version}, and this version reads up to {FORMAT}. Update h2-workbook.")
    given = {key: value for key, value in data.items() if value is not None}  # A heading may have nothing under it.
    return _from_format_1(given) if data.get("format", 1) == 1 and version is not True else given


def _from_format_1(data: dict[str, Any]) -> dict[str, Any]:
    """Format 2 added keys, whose defaults leave a station as it was, and refuses more of what physics forbids."""
    electrolyser = {"electrolyser": from_format_1(data["electrolyser"])} if "electrolyser" in data else {}
    return data | electrolyser | {"format": FORMAT}


def absolute_paths(overrides: Mapping[str, Any]) -> dict[str, Any]:
    """Overrides that mean the same from any working folder."""
    whole = _anchor_paths(deepcopy(dict(overrides)), Path.cwd())
    return whole | {key: _anchored(file, Path.cwd()) for key, file in whole.items() if key.endswith(".file") and file}


def _anchored(file: object, folder: Path) -> str:
    return os.path.realpath(folder / expanded(str(file).replace("\\", "/")))  # Path.resolve raises on a loop.


def sections_with_files(data: Mapping[str, Any]) -> list[dict[str, Any]]:
    """The sections of a scenario's data, at any depth and in lists too, that name a file. Each is given once."""
    found, seen, waiting = [], set(), [part for name, part in data.items() if name != "assumptions"]
    for part in waiting:
        if isinstance(part, dict | list | tuple) and id(part) not in seen:  # Through a YAML alias, two may be one.
            seen.add(id(part))
            waiting += part.values() if isinstance(part, dict) else part
            if isinstance(part, dict) and isinstance(part.get("file"), str | Path):
                found.append(part)
    return found


def _anchor_paths(data: dict[str, Any], folder: Path) -> dict[str, Any]:
    for section in sections_with_files(data):
        section["file"] = _anchored(section["file"], folder)
    return data
