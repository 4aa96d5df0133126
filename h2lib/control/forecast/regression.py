"""Wind or PV output as a weighted sum of what is known, with its own weights for each lead time."""

import numpy as np
from numpy.typing import NDArray

from h2lib.control.forecast.interface import Forecaster, Indices
from h2lib.control.forecast.learning import Learner
from h2lib.control.forecast.persistence import latest_like, trailing_mean
from h2lib.control.forecast.published import Published
from h2lib.physics.constants import Array

KNOT_HOURS = (0, 1, 2, 4, 6, 9, 12, 18, 24, 36, 48, 96)  # Weights are fitted at these leads, and joined by lines.
FITTED_DAYS = 120
ISSUES_A_DAY = 12
USUAL_DAYS = 14
OWN_TERMS = 4  # Those that need no supplied forecast.
PULL = 1.0  # Towards the usual output, or a supplied forecast, in rows of data. It steadies a short history.


class Regression(Learner[Array]):
    """It leans on the present at first, and later on a supplied forecast, if one is out, or on recent weeks."""

    LEAST_DAYS, REFIT_DAYS = 7, 28

    def __init__(
        self, kw: Array, rated_kw: float, day: int, untrained: Forecaster, published: Published | None, is_solar: bool
    ) -> None:
        super().__init__(kw / rated_kw, day, untrained)
        self._rated_kw, self._published, self._is_solar = rated_kw, published, is_solar
        self._knots = np.unique(np.maximum(np.round(np.array(KNOT_HOURS) * day / 24), 1)).astype(np.int64)
        self._usual = trailing_mean(self.values, USUAL_DAYS, day)
        self._surplus = self.values - self._usual
        self._day_surplus = trailing_mean(self._surplus, day)

    def _terms(self, issues: Indices, leads: Indices) -> Array:
        """By issue, lead and term. The last two are NaN where no supplied forecast is out."""
        now = issues[:, np.newaxis]
        usual = self._usual[latest_like(now, leads, self.day)]
        scale = usual if self._is_solar else np.ones_like(usual)  # Nothing moves PV off zero at night.
        terms = [usual, scale * scale, scale * self._surplus[now], scale * self._day_surplus[now]]
        if self._published:
            supplied = self._published.known(now, np.minimum(now + leads, len(self.values) - 1)) / self._rated_kw
            error = np.nan_to_num(self.values[now] - self._published.known(now, now) / self._rated_kw)
            terms += [supplied, scale * error + 0 * supplied]
        return np.stack(terms, axis=-1)

    def fit(self, stop: int) -> Array:
        """Weights by knot and term: first without a supplied forecast, then with one."""
        issues = np.arange(max(stop - FITTED_DAYS * self.day, self.day), stop, max(self.day // ISSUES_A_DAY, 1))
        terms, targets = self._terms(issues, self._knots), issues[:, np.newaxis] + self._knots
        outcomes, has_happened = self.values[np.minimum(targets, stop - 1)], targets < stop
        weights = np.zeros((2, *terms.shape[1:]))
        weights[0, :, :OWN_TERMS] = _ridge(terms[..., :OWN_TERMS], outcomes, has_happened, 0)
        if self._published:
            weights[1] = _ridge(np.nan_to_num(terms), outcomes, has_happened & ~np.isnan(terms[..., -1]), OWN_TERMS)
        return weights

    def predict(self, model: Array, issues: Indices, length: int) -> Array:
        leads = np.arange(length)
        place = np.interp(leads, self._knots, np.arange(len(self._knots)))
        between = (1 - np.abs(place[:, np.newaxis] - np.arange(len(self._knots)))).clip(0)
        terms, (alone, helped) = self._terms(issues, leads), between @ model
        share = np.einsum("ilt,lt->il", terms[..., :OWN_TERMS], alone[:, :OWN_TERMS])
        if self._published:
            share = np.where(np.isnan(terms[..., -1]), share, np.einsum("ilt,lt->il", terms, helped))
        return share.clip(0, 1) * self._rated_kw


def _ridge(terms: Array, outcomes: Array, is_used: NDArray[np.bool_], trusted: int) -> Array:
    """Least squares for each knot, pulled towards giving one term all the weight."""
    rows = (terms * is_used[..., np.newaxis]).transpose(1, 2, 0)
    pull = PULL * np.eye(terms.shape[-1])
    moments = rows @ outcomes.T[..., np.newaxis] + pull[:, [trusted]]
    return np.linalg.solve(rows @ rows.transpose(0, 2, 1) + pull, moments)[..., 0].astype(float)
