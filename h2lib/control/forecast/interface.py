"""What was known at each step about the steps to come."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from h2lib.physics.constants import Array

Indices = NDArray[np.int64]

# Takes rising steps of issue and a length. Returns a row for each issue: that step and those after it, made from what
# was known as it began. Columns past the end of the data are ignored, but must be valid values.
Forecaster = Callable[[Indices, int], Array]

# A controller measures these in the current step. It learns the demand only as customers come.
MEASURED = ("price_per_mwh", "wind_kw", "pv_kw", "load_kw", "contracted_kw")


class Outlook(NamedTuple):
    """The series that are not known in advance. Tariffs and grid limits follow the clock, and need no forecast."""

    price_per_mwh: Array
    wind_kw: Array
    pv_kw: Array
    load_kw: Array  # The station's own, whatever it makes or dispenses.
    demand_kg: Array
    contracted_kw: Array  # What the contracts for renewable power deliver.

    def at(self, steps: Indices | slice | int) -> "Outlook":
        """The same part of each series."""
        return Outlook(*(series[steps] for series in self))


def _joined(name: str, values: Array, stride: int) -> Array:
    """Each run of steps as one. Kilograms add up, and the rest are means."""
    runs = values.reshape(*values.shape[:-1], -1, stride)
    return np.asarray(runs.sum(axis=-1) if name == "demand_kg" else runs.mean(axis=-1))


def in_strides(outlook: Outlook, stride: int) -> Outlook:
    return Outlook(*(_joined(name, values, stride) for name, values in outlook._asdict().items()))


def steps_ahead(issues: Indices, length: int, known: int) -> Indices:
    """The step that each cell of a forecast is for. The last of the `known` steps stands in for any beyond it."""
    return np.minimum(issues[:, np.newaxis] + np.arange(length), known - 1)


@dataclass(frozen=True)
class Fixed:
    """A forecaster that says the same of a step whenever it is asked, which lets windows share their work."""

    values: Array

    def __call__(self, issues: Indices, length: int) -> Array:
        return self.values[steps_ahead(issues, length, len(self.values))]


class Forecast:
    """A controller's only view of the series: the past as it happened, and the future as its forecasters saw it."""

    def __init__(self, actual: Outlook, forecasters: Mapping[str, Forecaster]) -> None:
        """`forecasters` has one for each field of `Outlook`."""
        self._actual = actual
        self._forecasters = [forecasters[name] for name in Outlook._fields]
        self.length = len(actual.demand_kg)  # The period's steps, and any after it that a plan may look into.

    def ahead(self, issues: Indices, length: int) -> Outlook:
        """For each step of issue, a row of `length` steps that begins with that one."""
        outlook = Outlook(*(np.array(forecaster(issues, length), dtype=float) for forecaster in self._forecasters))
        for name in MEASURED:
            getattr(outlook, name)[:, 0] = getattr(self._actual, name)[issues]
        return outlook

    def window(self, issue: int, length: int) -> Outlook:
        """One forecast, cut short at the end of the data."""
        return self.ahead(np.array([issue]), min(length, self.length - issue)).at(0)

    def past(self, issue: int, length: int) -> Outlook:
        """What happened in up to `length` steps before this one."""
        return self._actual.at(np.arange(max(issue - length, 0), issue))

    def in_strides(self, stride: int) -> "Forecast":
        """The same in steps that are so many times as long."""
        return self if stride == 1 else _InStrides(self, stride)

    @property
    def fixed(self) -> Outlook | None:
        """The forecast of every step, if it does not depend on the time of issue."""
        series = [forecaster.values for forecaster in self._forecasters if isinstance(forecaster, Fixed)]
        return Outlook(*series) if len(series) == len(self._forecasters) else None


class _InStrides(Forecast):
    """Only the start of a long step is measured. The rest of it is forecast."""

    def __init__(self, short: Forecast, stride: int) -> None:
        self._short, self._stride = short, stride
        self._actual = in_strides(short.past(short.length, short.length), stride)
        self.length = short.length // stride

    def ahead(self, issues: Indices, length: int) -> Outlook:
        return in_strides(self._short.ahead(issues * self._stride, length * self._stride), self._stride)

    @property
    def fixed(self) -> Outlook | None:
        return (fixed := self._short.fixed) and in_strides(fixed, self._stride)
