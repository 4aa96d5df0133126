"""Xiao's (2009, §4.1.2) three-layer network for wind power, which serves for PV too."""

import numpy as np

from h2lib.control.forecast.interface import Forecaster, Indices
from h2lib.control.forecast.learning import Learner
from h2lib.control.forecast.persistence import latest_like, trailing_mean
from h2lib.physics.constants import Array

# The thesis gives none of these, so all are assumed.
MOST_HIDDEN = 8
EXAMPLES = 2000
CHECK_SHARE = 0.25  # The latest part of the history, which judges each hidden size and trains none.
EVALUATIONS = 25
DECAY = 0.3  # Each weight, times this, is one more residual. It keeps a short history from being learnt by heart.
LONGEST_LEAD_HOURS = 48
HALF_LEAD_HOURS = 6
TOP_SPEED_M_S = 25
USUAL_DAYS = 7


def _layers(weights: Array, inputs: int) -> tuple[Array, Array, float]:
    """Into the hidden neurons, from them to the one output, and the output's bias."""
    hidden = (len(weights) - 1) // (inputs + 1)
    return weights[: hidden * inputs].reshape(hidden, inputs), weights[hidden * inputs : -1], weights[-1]


def respond(weights: Array, inputs: Array) -> Array:
    into, out_of, bias = _layers(weights, inputs.shape[-1])
    return np.tanh(inputs @ into.T) @ out_of + bias


def _slopes(weights: Array, inputs: Array) -> Array:
    """The response's derivative by each weight, for each row of inputs."""
    into, out_of, _ = _layers(weights, inputs.shape[-1])
    active = np.tanh(inputs @ into.T)
    by_input = ((1 - active**2) * out_of)[:, :, np.newaxis] * inputs[:, np.newaxis, :]
    return np.column_stack([by_input.reshape(len(inputs), -1), active, np.ones(len(inputs))])


def train(inputs: Array, outcomes: Array, hidden: int) -> Array:
    """Weights by the Levenberg–Marquardt method, from a fixed random start."""
    from scipy.optimize import least_squares

    start = np.random.default_rng(hidden).normal(0, 0.5, hidden * (inputs.shape[1] + 1) + 1)
    fitted = least_squares(
        lambda weights: np.append(respond(weights, inputs) - outcomes, DECAY * weights),
        start,
        lambda weights: np.vstack([_slopes(weights, inputs), DECAY * np.eye(len(weights))]),
        method="lm",
        x_scale=1.0,
        max_nfev=EVALUATIONS,
    )
    return np.asarray(fitted.x)


def forward_search(inputs: Array, outcomes: Array) -> int:
    """Add hidden neurons one at a time, while each lessens the error on the last rows."""
    split, least = round(len(inputs) * (1 - CHECK_SHARE)), np.inf
    for hidden in range(1, MOST_HIDDEN + 1):
        weights = train(inputs[:split], outcomes[:split], hidden)
        error = float(np.mean((respond(weights, inputs[split:]) - outcomes[split:]) ** 2))
        if error >= least:
            return hidden - 1
        least = error
    return MOST_HIDDEN


class Network(Learner[Array]):
    """Its inputs are past output, the wind speed where that is known, and the lead time."""

    LEAST_DAYS, REFIT_DAYS = 14, 112

    def __init__(self, kw: Array, rated_kw: float, day: int, untrained: Forecaster, speed_m_s: Array | None) -> None:
        super().__init__(kw / rated_kw, day, untrained)
        self._rated_kw, self._usual = rated_kw, trailing_mean(self.values, USUAL_DAYS, day)
        recent = [self.values, trailing_mean(self.values, round(day / 8)), trailing_mean(self.values, day), self._usual]
        self._recent = np.column_stack(recent if speed_m_s is None else [*recent, speed_m_s / TOP_SPEED_M_S])

    def _inputs(self, issues: Indices, leads: Indices) -> Array:
        issues, leads = np.broadcast_arrays(issues, leads)
        hours = np.minimum(leads * 24 / self.day, LONGEST_LEAD_HOURS)
        nearness = HALF_LEAD_HOURS / (hours + HALF_LEAD_HOURS)
        ahead = [self._usual[latest_like(issues, leads, self.day)], nearness, nearness * self.values[issues]]
        centred = 2 * np.concatenate([self._recent[issues], np.stack(ahead, axis=-1)], axis=-1) - 1
        return np.concatenate([centred, np.ones((*issues.shape, 1))], axis=-1)

    def fit(self, stop: int) -> Array:
        generator = np.random.default_rng(0)
        longest = LONGEST_LEAD_HOURS * self.day // 24
        leads = 1 + (longest * generator.random(EXAMPLES) ** 2).astype(np.int64)  # Short leads matter most.
        targets = np.sort(generator.integers(longest, stop, EXAMPLES))
        inputs, outcomes = self._inputs(targets - leads, leads), self.values[targets]
        return train(inputs, outcomes, forward_search(inputs, outcomes))

    def predict(self, model: Array, issues: Indices, length: int) -> Array:
        return respond(model, self._inputs(issues[:, np.newaxis], np.arange(length))).clip(0, 1) * self._rated_kw
