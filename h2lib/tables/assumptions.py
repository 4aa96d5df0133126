"""What the answer rests on."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from h2lib.base.errors import InputError
from h2lib.economics.result import Result
from h2lib.economics.totals import Operation, operation_of
from h2lib.invest.batch.cases import FIGURES, Case, row_of
from h2lib.invest.batch.jobs import for_scenario, job_of, run_job
from h2lib.scenario import Scenario
from h2lib.scenario.assumptions import is_assumption, origin_of
from h2lib.scenario.keys import field_at, flattened
from h2lib.scenario.labels import input_name, is_clock, setting_text

RISE = 0.1
_CHANGES = {"lcoh_change_per_kg": "lcoh_dispensed_per_kg", "npv_change": "npv"}
_KINDS = ("placeholder", "sourced", "own")
_SERIES = {f"{section}.{origin}": section for section in ("price", "wind", "pv") for origin in ("sample", "file")}
_SERIES_NAMES = {"price": "Electricity prices", "wind": "Wind output", "pv": "Solar output"}
BESIDE_THE_COST = r"economics\.(carbon\.grid|petrol|diesel)"  # They bear on the carbon and the comparison with fuel.
_NEGLIGIBLE = 1e-9


def assumptions(result: Result, simulate: bool = True) -> pd.DataFrame:
    """Each input, and whether it is your own, sourced or a placeholder. Placeholders that matter most come first.

    The last two columns are what a rise of 10 % does to the lifetime cost of a kilogram and to the net present value.
    An input that is not money needs a run for that, which is made under the filling rule, and not at all without
    `simulate`. Defaults and prices are listed only where they are known to move the answer.

    >>> import h2lib
    >>> result = h2lib.simulate(h2lib.load_scenario("starter", {"time.days": 7}))
    >>> assumptions(result, simulate=False).loc[0, ["key", "kind"]].tolist()
    ['economics.price_per_kg', 'placeholder']
    """
    scenario, operation = result.scenario, operation_of(result)
    stated = {
        *flattened(scenario, defaults=False),
        *(key for key, origin in scenario.assumptions.items() if origin.value),
    }
    ruled = scenario.changed({"control": {"off_grid_strategy": scenario.control.off_grid_strategy}})
    repriced = _Sensitivity(scenario, lambda *_: operation)
    rerun = _Sensitivity(ruled, _operation) if simulate else None
    rows = []
    for key, value in flattened(scenario).items():
        field, origin = field_at(key), origin_of(scenario, key)
        is_money = key.startswith("economics.")
        is_doubtful = bool(value) and (is_money or "assumed" in str(field and field.description).lower())
        if not (is_assumption(key) and (key in stated or is_doubtful)):
            continue
        # Other rates give another draw of outages, whose luck would outweigh the change.
        study = repriced if is_money else None if ".outages." in key else rerun
        changes = study.to(key, value) if study else dict.fromkeys(_CHANGES, np.nan)
        moves = any(abs(change) > _NEGLIGIBLE for change in changes.values())
        is_idle = is_money and not (moves or np.isnan(changes["lcoh_change_per_kg"]) or re.match(BESIDE_THE_COST, key))
        if moves or (key in stated and not is_idle):
            described = {
                "key": key,
                "input": _SERIES_NAMES.get(_SERIES.get(key, "")) or input_name(scenario, key),
                "value": setting_text(key, value),
            }
            rows.append({**described, **origin.model_dump(exclude={"value"}), **changes})
    columns = ["key", "input", "value", "kind", "source", "year", *_CHANGES]
    table = pd.DataFrame(rows, columns=columns).astype({"year": "Int64"})
    return table.sort_values(
        ["kind", "npv_change", "lcoh_change_per_kg"],
        key=lambda column: column.map(_KINDS.index) if column.name == "kind" else -column.abs(),
        ignore_index=True,
    )


def _operation(scenario: Scenario, factors: dict[str, float]) -> Operation:
    outcome = run_job(job_of(scenario, Case(factors=factors)))
    if isinstance(outcome, str):
        raise InputError(outcome)
    return for_scenario(outcome, scenario)


class _Sensitivity:
    def __init__(self, scenario: Scenario, run: Callable[[Scenario, dict[str, float]], Operation]) -> None:
        self._scenario, self._run = scenario, run
        self._base = self._figures(scenario, {})

    def _figures(self, scenario: Scenario, factors: dict[str, float]) -> pd.Series:
        figures = pd.Series(row_of(scenario, self._run(scenario, factors))[0], FIGURES, float)
        return figures[list(_CHANGES.values())].set_axis(list(_CHANGES))

    def to(self, key: str, value: Any) -> dict[str, float]:
        """The changes for a rise. Where a rise is out of range, those for a fall with their signs turned."""
        for sign in (1, -1):
            factor = 1 + sign * RISE
            try:
                if key in _SERIES:
                    figures = self._figures(self._scenario, {_SERIES[key]: factor})
                elif is_clock(key) or (moved := _times(value, factor)) is None:
                    break
                else:
                    figures = self._figures(self._scenario.changed({key: moved}), {})
            except InputError:
                continue
            return dict((figures - self._base) * sign + 0.0)
        return dict.fromkeys(_CHANGES, np.nan)


def _times(value: Any, factor: float) -> Any:
    """None for what has no size, or is a date or a count too small to move by a tenth."""
    if isinstance(value, tuple):
        moved = [_times(each, factor) for each in value]
        return None if None in moved or not moved else moved
    if isinstance(value, bool) or not isinstance(value, int | float) or not value:
        return None
    if isinstance(value, int):
        return round(value * factor) if 1 / RISE <= value < 1900 else None
    return value * factor
