"""A key's value from what someone typed: on the command line, in a form or in a table."""

from collections.abc import Mapping
from typing import Any, get_args

from h2lib.base.errors import InputError
from h2lib.scenario.keys import field_at
from h2lib.scenario.yaml_file import parse_yaml


def takes_text(key: str) -> bool:
    field = field_at(key)
    return key.endswith(".file") or bool(field and str in (field.annotation, *get_args(field.annotation)))


def value_from_text(key: str, text: str) -> Any:
    """The text itself where the key takes text, and otherwise what it means as YAML. `null` is always None."""
    return text if takes_text(key) and text != "null" else parse_yaml(text, key)


def as_overrides(parameter: object) -> dict[str, Any]:
    """A notebook's `overrides` parameter, which `papermill -p` passes as text."""
    overrides = parse_yaml(parameter, "overrides") if isinstance(parameter, str) else parameter
    if not isinstance(overrides, Mapping | None):
        raise InputError("overrides must be dotted keys with values, such as {wind.rated_kw: 500}.")
    return dict(overrides or {})
