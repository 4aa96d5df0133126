"""Dotted keys such as `wind.rated_kw` and `storage.0.capacity_kg`: what they name, and how they are set."""

import re
from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from typing import Any, get_args

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from h2lib.base.errors import InputError, suggest
from h2lib.scenario.fields import Section
from h2lib.scenario.inputs import Input
from h2lib.scenario.model import Scenario


def section_class(annotation: Any) -> type[Section] | None:
    """The section that a field holds, alone, optionally or in a list."""
    options = (annotation, *get_args(annotation))
    return next((option for option in options if isinstance(option, type) and issubclass(option, Section)), None)


def section_at(path: Sequence[str | int]) -> type[Section] | None:
    """The section that a path leads to, if it leads to one."""
    section: type[Section] | None = Scenario
    for part in path:
        if section and not str(part).isdigit():
            field = section.model_fields.get(str(part))
            section = section_class(field.annotation) if field else None
    return section


def field_at(key: str) -> FieldInfo | None:
    """The declaration of a dotted key."""
    *parents, name = key.split(".")
    section = section_at(parents)
    return section.model_fields.get(name) if section else None


def unit_of(field: FieldInfo) -> str:
    return str(field.json_schema_extra["unit"]) if isinstance(field.json_schema_extra, dict) else ""


def value_at(scenario: Scenario, key: str) -> Any:
    """The value of a dotted key, or None where its section is left out."""
    value: Any = scenario
    for part in key.split("."):
        value = dict(enumerate(value)).get(int(part)) if isinstance(value, tuple) else getattr(value, part, None)
    return value


def flattened(scenario: Scenario, *, defaults: bool = True, unstated: bool = True) -> dict[str, Any]:
    """Every value that is set, by its dotted key. Without `unstated`, only those that its file gave."""

    def leaves(value: Any, path: list[str]) -> Iterator[tuple[str, Any]]:
        if isinstance(value, dict | tuple) and section_at(path):
            for name, inner in value.items() if isinstance(value, dict) else enumerate(value):
                yield from leaves(inner, [*path, str(name)])
        else:
            yield ".".join(path), value

    data = scenario.model_dump(exclude_none=True, exclude_defaults=not defaults, exclude_unset=not unstated)
    return dict(leaves(data, []))


def unknown_key(path: Sequence[str | int]) -> str:
    """What to tell someone who wrote a key that does not exist."""
    *parents, name = map(str, path)
    key = ".".join([*parents, name])
    section = section_at(parents)
    if section is None:
        return f"{key}: unknown key. {'.'.join(parents)} is one value and has no keys of its own."
    homes = [f"{home}.{name}" for home in Scenario.model_fields if field_at(f"{home}.{name}")]
    remedy = suggest(name, section.model_fields)
    if homes and not (parents and remedy.startswith("Did")):
        remedy = f"Did you mean {' or '.join(homes)}?"
    return f"{key}: unknown key. {remedy}"


def with_overrides(data: Mapping[str, Any], overrides: Mapping[str, Any]) -> dict[str, Any]:
    """A copy of a scenario's data with dotted keys set. None puts a key back to its default."""
    changed = deepcopy(dict(data))
    paths = [(re.sub(r"\[(\d+)\]", r".\1", str(key)).strip().split("."), value) for key, value in overrides.items()]
    # A phase's changes are dotted keys themselves.
    paths = [([*path[:3], ".".join(path[3:])] if _is_in_a_phase(path) else path, value) for path, value in paths]
    for path, value in paths:
        if value is not None:
            _drop_other_origin(changed, path)
    for path, value in paths:
        _set(changed, path, _plain(value))
    return changed


def _is_in_a_phase(path: Sequence[str]) -> bool:
    return len(path) > 3 and (path[0], path[2]) == ("phases", "set")


def _plain(value: Any) -> Any:
    if isinstance(value, BaseModel):
        return value.model_dump(exclude_none=True)
    return value.tolist() if hasattr(value, "tolist") else deepcopy(value)  # numpy's numbers and arrays


def _drop_other_origin(data: dict[str, Any], path: list[str]) -> None:
    """Setting `price.file` on a preset replaces its flat price or sample, and the keys that described that."""
    section, current = section_at(path[:-1]), data.get(path[0])
    if len(path) == 3 and path[1].isdecimal() and isinstance(current, list | tuple):
        current = dict(enumerate(current)).get(int(path[1]))
    elif len(path) != 2:
        return
    if not (section and issubclass(section, Input) and isinstance(current, dict)):
        return
    if path[-1] in section.ORIGINS and current.get(path[-1]) is None:
        for key in (*section.ORIGINS, *section.SERIES_KEYS):
            current.pop(key, None)
    elif path[-1] == "file":
        current.pop("credit", None)  # It was the other file's.


def _set(data: dict[str, Any], path: list[str], value: Any) -> None:
    holder: Any = data
    for depth, part in enumerate(path):
        slot = _slot(holder, path[: depth + 1])
        if depth == len(path) - 1:
            break
        inner = holder[slot] if isinstance(holder, list) else holder.get(part)
        if isinstance(inner, tuple):
            inner = list(inner)
        elif not isinstance(inner, dict | list):
            if value is None:
                _require_known(path)
                return
            inner = _opened(inner, path, depth + 1)
        holder[slot] = holder = inner
    if value is not None:
        holder[slot] = value
    elif isinstance(holder, list) or slot in holder:
        del holder[slot]


def _opened(current: Any, path: list[str], depth: int) -> list[Any] | dict[str, Any]:
    """What takes the place of a missing or single value when a part of it is set."""
    if path[depth].isdigit():
        if current is not None:
            name = ".".join(path[:depth])
            raise InputError(f"{'.'.join(path)}: {name} is one value here, not a list. Set {name} as a whole.")
        return []
    section = section_at(path[:depth])
    # One figure for every type of electrolyser stays in force for the types that are not named.
    return dict.fromkeys(section.model_fields, current) if section and isinstance(current, int | float) else {}


def _require_known(path: list[str]) -> None:
    for depth, part in enumerate(path, start=1):
        if not part.isdigit() and field_at(".".join(path[:depth])) is None:
            raise InputError(unknown_key(path[:depth]))


def _slot(holder: Any, path: list[str]) -> Any:
    """The index or key in `holder` for the last part of `path`. One past a list's end adds an entry."""
    *parents, part = path
    if not isinstance(holder, list):
        if field_at(".".join(path)) is None and not _is_in_a_phase(path):
            raise InputError(unknown_key(path))
        return part
    if not (part.isdecimal() and int(part) <= len(holder)):
        name = ".".join(parents)
        raise InputError(
            f"{'.'.join(path)}: {name} is a list of {len(holder)}. Give a position, counting from 0, as in {name}.0."
        )
    if int(part) == len(holder):
        holder.append({})
    return int(part)
