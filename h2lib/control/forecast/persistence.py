"""Forecasts that repeat the past. They are the yardstick for the others."""

from dataclasses import dataclass

import numpy as np

from h2lib.control.forecast.interface import Indices
from h2lib.physics.constants import Array


@dataclass(frozen=True)
class LastValue:
    """Things stay as they are now."""

    values: Array

    def __call__(self, issues: Indices, length: int) -> Array:
        return np.repeat(self.values[issues, np.newaxis], length, axis=1)


@dataclass(frozen=True)
class SameTime:
    """Each step is like the latest one at the same time of day. On the first day, it is like the present."""

    values: Array
    day: int  # In steps.

    def __call__(self, issues: Indices, length: int) -> Array:
        return self.values[latest_like(issues[:, np.newaxis], np.arange(length), self.day)]


def latest_like(issues: Indices, leads: Indices, cycle: int) -> Indices:
    """The last step up to each issue that lies whole cycles before its target, or the issue if there is none."""
    steps = issues - (-leads) % cycle
    return np.where(steps < 0, issues, steps)


def trailing_mean(values: Array, count: int, stride: int = 1) -> Array:
    """The mean of each value and those before it, `stride` apart: `count` in all, or as many as there are.

    >>> trailing_mean(np.array([2.0, 4.0, 6.0, 8.0]), 2).tolist()
    [2.0, 3.0, 5.0, 7.0]
    """
    totals = np.pad(values, (0, -len(values) % stride)).reshape(-1, stride).cumsum(axis=0)
    totals[count:] -= totals[:-count].copy()
    counts = np.minimum(np.arange(1, len(totals) + 1), count)
    return (totals / counts[:, np.newaxis]).ravel()[: len(values)]
