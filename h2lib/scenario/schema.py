"""The JSON Schema of a scenario file, with which an editor completes and checks one."""

import json
from typing import Any

from h2lib.scenario.model import Scenario
from h2lib.scenario.store import DATA_RECORD

SCHEMA_FILE = "scenario.schema.json"
LINK = f"# yaml-language-server: $schema={SCHEMA_FILE}\n"  # As the first line of a scenario that stands beside it.
_RECORDS = {
    "assumptions": "Where each value comes from, by its dotted key.",
    DATA_RECORD: "What a saved result's data files held when it was made.",
}


def schema_text() -> str:
    """It knows each key's type, range and meaning. Rules that span keys are checked only when a scenario is loaded."""
    schema = Scenario.model_json_schema()
    schema["properties"] |= {name: {"description": words} for name, words in _RECORDS.items()}
    for section in (schema, *schema["$defs"].values()):
        for field in section.get("properties", {}).values():
            _with_unit(field)
    return json.dumps({"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}, indent=1) + "\n"


def _with_unit(field: dict[str, Any]) -> None:
    """An editor shows a key's description, and would pass over a unit that stood beside it."""
    if unit := field.pop("unit", ""):
        field["description"] += f" ({unit})"
