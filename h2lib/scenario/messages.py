"""Validation failures in an analyst's words."""

import re

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from h2lib.scenario.keys import field_at, section_at, unit_of, unknown_key

_BOUNDS = {"ge": "at least", "gt": "more than", "le": "at most", "lt": "less than"}
_NUMBER = "Give a plain number, with a decimal point and no unit."
_REMEDIES = {
    "float_parsing": _NUMBER,
    "float_type": _NUMBER,
    "finite_number": _NUMBER,
    "int_parsing": "Give a whole number.",
    "int_type": "Give a whole number.",
    "int_from_float": "Give a whole number.",
    "date_from_datetime_parsing": "Give a date as 2021-01-31.",
    "date_from_datetime_inexact": "Give a date as 2021-01-31, with no time of day.",
    "model_type": "Give its keys and values, as {key: value}.",
    "tuple_type": "Give a list, in square brackets.",
}
_LONGEST_QUOTE = 60
RAMP_UP = "economics.lifetime.ramp_up"
_ABOUT_RAMP_UP = (
    f"{RAMP_UP}: are these numbers of vehicles or kilograms, or percentages? It takes each year's share of full sales, "
    "from 0 to 1. For 10 and then 30 of 40 buses, give the station 40 a day and write [0.25, 0.75]. For 10 % and then "
    "30 %, write [0.1, 0.3]."
)


def explain(error: ValidationError) -> str:
    """One line for each field at fault, naming the field and the remedy."""
    problems = error.errors()
    misspelt = {problem["loc"][:-1] for problem in problems if problem["type"] == "extra_forbidden"}
    lines: dict[str, str] = {}
    # A field that takes either of two forms fails once for each. The form that the value came closest to goes first.
    for problem in sorted(problems, key=lambda problem: problem["type"].endswith("_type")):
        if problem["type"] == "missing" and problem["loc"][:-1] in misspelt:
            continue
        path = _key_path(problem)
        if not any(key.startswith(".".join(path) + ".") for key in lines) or not problem["type"].endswith("_type"):
            lines.setdefault(".".join(path), _line(path, problem))
    return "\n".join(dict.fromkeys(lines.values()))


def _key_path(problem: ErrorDetails) -> list[str]:
    """The problem's place, without the names that pydantic gives to the forms of a field."""
    path: list[str] = []
    for depth, part in enumerate(problem["loc"], start=1):
        section = section_at(path)
        is_unknown = problem["type"] == "extra_forbidden" and depth == len(problem["loc"])
        if is_unknown or (section and (isinstance(part, int) or part in section.model_fields)):
            path.append(str(part))
    return path


def _line(path: list[str], problem: ErrorDetails) -> str:
    key, kind, value = ".".join(path), problem["type"], problem["input"]
    if kind == "extra_forbidden":
        return unknown_key(path)
    field = field_at(key) if key else None
    if kind == "missing" and field and problem["loc"][-1] == path[-1]:
        section = section_at(path)
        needed = [name for name, inner in section.model_fields.items() if inner.is_required()] if section else []
        remedy = f"Add it with {', '.join(needed)}." if needed else f"Add it. {field.description}"
        return f"{key} is missing. {remedy}"
    if kind == "value_error":
        reason = str(problem["ctx"]["error"])
        return f"{key + ': ' if key else ''}{reason}{'' if reason[-1] in '.?' else '.'}"
    if key.startswith(RAMP_UP) and (kind == "less_than_equal" or (kind == "tuple_type" and _has_counts(value))):
        return _ABOUT_RAMP_UP
    quoted = repr(value) if isinstance(value, str) else str(value)
    opening = f"{key}: {quoted[:_LONGEST_QUOTE]}{'…' * (len(quoted) > _LONGEST_QUOTE)} does not fit."
    return f"{opening} {_remedy(problem, unit_of(field) if field else '')}"


def _remedy(problem: ErrorDetails, unit: str) -> str:
    if unit == "fraction" and (percent := _as_percentage(problem["input"])):
        return f"Shares are fractions: for {percent:g} %, write {percent / 100:g}."
    for bound, words in _BOUNDS.items():
        if bound in problem.get("ctx", {}):
            suffix = "" if unit in ("", "fraction") or "currency" in unit else f" {unit}"
            return f"Give a value of {words} {problem['ctx'][bound]:g}{suffix}."
    if problem["type"] in ("too_short", "too_long") and "actual_length" in problem["ctx"]:
        wanted = problem["ctx"].get("min_length") or problem["ctx"].get("max_length")
        return f"Give a list of {wanted} values; this has {problem['ctx']['actual_length']}."
    if problem["type"] == "literal_error":
        return f"Choose {problem['ctx']['expected']}."
    return _REMEDIES.get(problem["type"], f"{problem['msg']}.")


def _has_counts(value: object) -> bool:
    return any(float(figure) > 1 for figure in re.findall(r"(?<![\d.])(?<!0,)\d+(?:\.\d+)?", str(value)))


def _as_percentage(value: object) -> float | None:
    try:
        number = float(str(value).rstrip("% "))
    except ValueError:
        return None
    return number if 1 < number <= 100 else None
