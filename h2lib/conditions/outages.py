"""When each unit of equipment is out of service."""

from collections.abc import Collection
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from h2lib.physics.constants import Array
from h2lib.scenario import Scenario
from h2lib.scenario.outages import Outages
from h2lib.series.timeline import Timeline

PARTS = ("electrolyser", "compressor", "booster", "dispensers")
FAILURES, PLANNED_STOPS = "failures", "planned stops"
HOURS_A_YEAR = 8760


class Cause(NamedTuple):
    part: str
    kind: str


def sections_of(scenario: Scenario, part: str) -> tuple[Any, ...]:
    """The scenario's sections for one of `PARTS`."""
    return scenario.dispenser_groups if part == "dispensers" else tuple(filter(None, [getattr(scenario, part)]))


def causes_of(scenario: Scenario) -> list[Cause]:
    """Each way in which the station's equipment can be out."""
    return [
        Cause(part, kind)
        for part in PARTS
        for kind, key in ((FAILURES, "forced_share"), (PLANNED_STOPS, "planned_days"))
        if any(section.outages and getattr(section.outages, key) for section in sections_of(scenario, part))
    ]


def uptime(scenario: Scenario, timeline: Timeline, causes: Collection[Cause] | None = None) -> dict[str, Any]:
    """The fields of `Conditions` that say what is in service in each step. `causes` leaves the others out."""
    causes = causes_of(scenario) if causes is None else causes
    calendar, always = _Calendar(timeline, scenario.site.outage_seed), np.ones(len(timeline.index))

    def share_up(part: str, among: Collection[Cause]) -> Array:
        section, kinds = getattr(scenario, part), [cause.kind for cause in among if cause.part == part]
        if not kinds:
            return always
        return np.minimum(calendar.units_up(part, section, kinds).sum(axis=0), section.count) / section.count

    planned = [cause for cause in causes if cause.kind == PLANNED_STOPS]
    kinds = [cause.kind for cause in causes if cause.part == "dispensers"]
    hoses = [
        (number, group, unit) for number, group in enumerate(scenario.dispenser_groups) for unit in range(group.count)
    ]
    hoses_up = np.ones((len(always), max(len(hoses), 1)), dtype=bool)
    for place, (number, group, unit) in enumerate(hoses):
        if group.outages:
            key = (PARTS.index("dispensers") + number, unit)
            hoses_up[:, place] = calendar.is_up(group.outages, kinds, key, place / len(hoses))
    return {
        **{f"{part}_up": share_up(part, causes) for part in ("electrolyser", "compressor", "booster")},
        **{f"{part}_planned_up": share_up(part, planned) for part in ("electrolyser", "compressor")},
        "hoses_up": hoses_up,
    }


def electrolyser_units_up(scenario: Scenario, timeline: Timeline) -> NDArray[np.bool_]:
    """A row for each unit."""
    kinds = [cause.kind for cause in causes_of(scenario) if cause.part == "electrolyser"]
    return _Calendar(timeline, scenario.site.outage_seed).units_up("electrolyser", scenario.electrolyser, kinds)


class _Calendar(NamedTuple):
    """Outages begin and end on whole hours, so that they are the same at every step."""

    timeline: Timeline
    seed: int

    def units_up(self, part: str, section: Any, kinds: Collection[str]) -> NDArray[np.bool_]:
        units = section.count + getattr(section, "spares", 0)
        return np.array(
            [self.is_up(section.outages, kinds, (PARTS.index(part), at), at / units) for at in range(units)]
        )

    def is_up(self, outages: Outages, kinds: Collection[str], key: tuple[int, int], turn: float) -> NDArray[np.bool_]:
        """For one unit. `key` gives it draws of its own, and `turn`, from 0 to 1, its place in the round of stops."""
        middles = (np.arange(len(self.timeline.index)) + 0.5) * self.timeline.step_hours
        is_up = np.ones(len(middles), dtype=bool)
        if FAILURES in kinds and outages.forced_share:
            is_up &= np.searchsorted(self._failures(outages, key), middles) % 2 == 0
        if PLANNED_STOPS in kinds and outages.planned_days:
            is_up &= np.searchsorted(self._stops(outages, turn), middles) % 2 == 0
        return is_up

    def _failures(self, outages: Outages, key: tuple[int, int]) -> Array:
        """The hours at which a unit fails and is mended, in turn. Both waits are exponential.

        It starts broken as often as it is broken at any other time, so a short period is not flattered.
        """
        generator = np.random.default_rng([self.seed, *key])
        mean_hours = outages.repair_hours * np.array([1 / outages.forced_share - 1, 1])
        starts_broken, waits = generator.random() < outages.forced_share, np.empty((0, 2))
        while waits[1:].sum() < self.timeline.hours:
            waits = np.vstack([waits, generator.exponential(mean_hours, (len(waits) + 32, 2))])
        if starts_broken:
            waits[0, 0] = 0
        return np.cumsum(waits, dtype=np.float64).round()

    def _stops(self, outages: Outages, turn: float) -> Array:
        """The hours at which planned stops begin and end, on the same dates in every year."""
        first = self.timeline.index[0].to_datetime64()
        years = first.astype("datetime64[Y]") + np.arange(-1, self.timeline.days // 365 + 2)
        new_years = (years - first) / np.timedelta64(1, "h")
        count = outages.planned_stops
        begins = np.round((np.arange(count) + 0.25 + turn) / count * HOURS_A_YEAR)
        lengths = np.diff(np.round(np.linspace(0, outages.planned_days * 24, count + 1)))
        return (new_years[:, None] + np.column_stack([begins, begins + lengths]).ravel()).ravel()
