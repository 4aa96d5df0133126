"""A station as it stands at first, and after each of its phases."""

from functools import lru_cache
from typing import Any, NamedTuple

from pydantic import ValidationError

from h2lib.base.errors import InputError
from h2lib.scenario.keys import with_overrides
from h2lib.scenario.messages import explain
from h2lib.scenario.model import Scenario
from h2lib.scenario.phase import FIXED_TERMS


class Stage(NamedTuple):
    year: int  # Its first year of operation, counting from 1.
    scenario: Scenario  # With no phases of its own.
    before: Scenario | None  # The stage that it adds to.


def stages_of(scenario: Scenario) -> tuple[Stage, ...]:
    """In the order of their years. A scenario with no phases is its own one stage."""
    return _stages(scenario) if scenario.phases else (Stage(1, scenario, None),)


@lru_cache(maxsize=32)
def _stages(scenario: Scenario) -> tuple[Stage, ...]:
    stages, last = [Stage(1, scenario.model_copy(update={"phases": ()}), None)], scenario.economics.operating_years
    fixed = {name: value for name, value in scenario.economics if name in FIXED_TERMS}
    left_out: Any = {"phases": True, "economics": set(FIXED_TERMS)}
    data = scenario.model_dump(exclude_none=True, exclude=left_out)
    for at, phase in sorted(enumerate(scenario.phases), key=lambda entry: entry[1].year):
        if phase.year > last:
            raise InputError(
                f"phases.{at}.year is {phase.year}, but the station runs for only {last} years. Count the years of "
                "operation from 1, or raise economics.lifetime.years."
            )
        if phase.year == stages[-1].year:
            raise InputError(f"Two phases begin in year {phase.year}. Put their changes in one.")
        try:
            changed = Scenario.model_validate(data := with_overrides(data, phase.set))
        except (InputError, ValidationError) as error:
            cause = explain(error) if isinstance(error, ValidationError) else error
            raise InputError(f"The phase of year {phase.year} does not fit. {cause}") from None
        whole = changed.model_copy(update={"economics": changed.economics.model_copy(update=fixed)})
        stages.append(Stage(phase.year, whole, stages[-1].scenario))
    return tuple(stages)


def stage_by_year(scenario: Scenario) -> list[int]:
    """For each year of operation, the position of the stage that is in force."""
    firsts = [stage.year for stage in stages_of(scenario)]
    return [sum(first <= year for first in firsts) - 1 for year in range(1, scenario.economics.operating_years + 1)]
