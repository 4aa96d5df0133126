"""Figures that someone else publishes, each of which is known only from its time of issue."""

from dataclasses import dataclass

import numpy as np

from h2lib.control.forecast.interface import Forecaster, Indices, steps_ahead
from h2lib.physics.constants import Array
from h2lib.series.timeline import Timeline

PUBLICATION_HOUR = 12  # The day-ahead auction, on the local clock. A forecast in one column is taken to come then too.


def day_numbers(timeline: Timeline) -> Indices:
    """For each step, its local date, counted from the first."""
    return (timeline.local.to_numpy().astype("datetime64[D]") - np.datetime64(timeline.start)).astype(np.int64)


def published_until(timeline: Timeline) -> Indices:
    """For each step, the first for which no day-ahead figure is out: tomorrow's come at noon."""
    day = day_numbers(timeline)
    return np.searchsorted(day, day + (timeline.local.hour >= PUBLICATION_HOUR), "right")


class Published:
    """Every figure that was issued for each step, and how long before it."""

    def __init__(self, timeline: Timeline, values: Array, lead_steps: Array | None = None) -> None:
        """Give one day-ahead value a step, or a row of them by rising lead. An infinite lead marks an empty cell."""
        steps = np.arange(len(values))
        if lead_steps is None:
            lead_steps = (steps - np.searchsorted(published_until(timeline), steps, "right")).astype(float)
        values, lead_steps = values.reshape(len(steps), -1), lead_steps.reshape(len(steps), -1)
        is_given = np.isfinite(lead_steps)
        self.length, self._span = len(steps), len(steps) + 1
        # One rising key for step and lead lets a single search find the freshest figure that is old enough.
        keys = steps[:, np.newaxis] * self._span + np.minimum(lead_steps, self.length).astype(np.int64)
        self._keys, self._values = np.append(keys[is_given], self._span**2), np.append(values[is_given], np.nan)

    def known(self, issues: Indices, targets: Indices) -> Array:
        """The latest figure for each target that was out at its issue, or NaN."""
        found = np.searchsorted(self._keys, targets * self._span + np.maximum(targets - issues, 0))
        return np.where(self._keys[found] // self._span == targets, self._values[found], np.nan)


@dataclass(frozen=True)
class Supplied:
    """A published forecast as it stands, and another forecaster where it does not reach."""

    published: Published
    beyond: Forecaster

    def __call__(self, issues: Indices, length: int) -> Array:
        values = self.published.known(issues[:, np.newaxis], steps_ahead(issues, length, self.published.length))
        return np.where(np.isnan(values), self.beyond(issues, length), values)
