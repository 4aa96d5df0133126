"""Forecasters that are fitted as a run goes on, each time to what has happened so far."""

from abc import ABC, abstractmethod
from typing import ClassVar, Generic, TypeVar

import numpy as np

from h2lib.control.forecast.interface import Forecaster, Indices
from h2lib.physics.constants import Array

Model = TypeVar("Model")


class Learner(ABC, Generic[Model]):
    """No forecast uses a model that has seen any step from its issue on, so every error is out of sample."""

    LEAST_DAYS: ClassVar[int]  # Of history, for the first fit. Until then, `untrained` stands in.
    REFIT_DAYS: ClassVar[int]  # The history doubles from fit to fit, until they are this far apart.

    def __init__(self, values: Array, day: int, untrained: Forecaster) -> None:
        self.values, self.day, self._untrained = values, day, untrained
        days = [self.LEAST_DAYS]
        while days[-1] * day < len(values):
            days.append(days[-1] + min(days[-1], self.REFIT_DAYS))
        self._fitted_at = day * np.array([0, *days])
        self._models: dict[int, Model] = {}

    @abstractmethod
    def fit(self, stop: int) -> Model:
        """A model of the steps before `stop`."""

    @abstractmethod
    def predict(self, model: Model, issues: Indices, length: int) -> Array: ...

    def __call__(self, issues: Indices, length: int) -> Array:
        forecasts = np.empty((len(issues), length))
        stops = self._fitted_at[np.searchsorted(self._fitted_at, issues, "right") - 1]
        for stop in np.unique(stops).tolist():
            rows = stops == stop
            if stop and stop not in self._models:
                self._models[stop] = self.fit(stop)
            forecasts[rows] = (
                self.predict(self._models[stop], issues[rows], length)
                if stop
                else self._untrained(issues[rows], length)
            )
        return forecasts
