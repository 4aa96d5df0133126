"""A control for any scenario key, made from the key's own declaration."""

import math
from typing import get_args

from h2lib.base.errors import InputError
from h2lib.scenario import Scenario
from h2lib.scenario.fields import choices
from h2lib.scenario.keys import field_at, section_at, unknown_key, value_at
from h2lib.scenario.labels import key_in_words, unit_in_words
from h2lib.ui.controls import CONTROLS, Control

REACH = 3  # A slider runs to about this many times the present value.


def control_for(
    scenario: Scenario, key: str, span: tuple[float, float, float] | None = None, label: str = ""
) -> Control:
    """A slider for a number that is set, a menu for a choice, and otherwise a box to type in.

    >>> from h2lib import load_scenario
    >>> control_for(load_scenario("island-hydrogen"), "wind.price_per_mwh").span
    (0, 300, 1)
    """
    known = next((control for control in CONTROLS.values() if control.key == key), None)
    parent, _, name = key.rpartition(".")
    field = field_at(parent if name.isdigit() else key)
    if field is None:
        raise InputError(unknown_key(key.split(".")))
    if parent and value_at(scenario, parent) is None:
        raise InputError(f"{key}: this scenario has no {parent}. Add it with the bench's overrides first.")
    value = value_at(scenario, key)
    is_number = isinstance(value, int | float) and not isinstance(value, bool) and not choices(field.annotation)
    if section_at(key.split(".")) and not is_number:
        inner = next(iter(section_at(key.split(".")).model_fields))  # type: ignore[union-attr]
        raise InputError(
            f"{key} is a section. Name one of its keys, such as {key}{'.0' * isinstance(value, tuple)}.{inner}."
        )
    if span and not is_number:
        raise InputError(f"{key} is not set to a number, so it cannot have a slider. Set it in the bench's overrides.")
    if span and not (len(span) == 3 and span[0] < span[1] and span[2] > 0):
        raise InputError(f"The span of {key} is its lowest value, its highest and the step, as (0, 100, 5).")
    if known and not (span or label) and value is not None:
        return known
    unit = unit_in_words(key, scenario.currency)
    label = label or key_in_words(key) + (f", {unit}" if unit not in ("", "%") else "")
    if not is_number:
        return Control(key, label, names=known.names if known else {}, unset="not set")
    limits = {
        bound: getattr(rule, bound)
        for rule in field.metadata
        for bound in ("ge", "gt", "le", "lt")
        if hasattr(rule, bound)
    }
    is_whole = int in (field.annotation, *get_args(field.annotation)) and isinstance(value, int)
    span = span or _span(value, limits, is_whole, unit == "%")
    decimals = max(0, -math.floor(math.log10(span[2])))
    return Control(key, label, span, f".{max(decimals - 2, 0)}%" if unit == "%" else f",.{decimals}f")


def _span(value: float, limits: dict[str, float], is_whole: bool, is_share: bool) -> tuple[float, float, float]:
    reach = REACH * abs(value) or (1 if is_share else 100)
    magnitude = 10 ** math.floor(math.log10(reach))
    step = max(magnitude // 100, 1) if is_whole or magnitude >= 100 else magnitude / 100
    highest = min(math.ceil(reach / magnitude) * magnitude, limits.get("le", limits.get("lt", math.inf) - step))
    lowest = max(-highest if value < 0 else 0, limits.get("ge", limits.get("gt", -math.inf) + step))
    return lowest, max(highest, lowest + step), step
