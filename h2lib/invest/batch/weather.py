"""Other years that might have been: a seasonal block bootstrap of the period's own weather and prices."""

import numpy as np
from numpy.typing import NDArray

from h2lib.conditions import Conditions
from h2lib.series.timeline import Timeline

Steps = NDArray[np.int64]
WEEK_DAYS = 7
REACH_BLOCKS = 3  # Assumed: weeks up to this far apart are in the same season.
LEAST_DAYS_FOR_WEEKS = 28
# Series whose names begin so follow the clock or the customers, and stay. All others move, forecasts included.
_STAYING = ("surcharge", "import_limit", "export", "fixed_load", "demand")
# So do outages. Reshuffled, one year's breakdowns would pass for the luck of the whole life.
_OUTAGES = ("electrolyser_", "compressor_", "booster_", "hoses_")


def resampled_steps(timeline: Timeline, seed: int) -> Steps:
    """For each step, the step that stands in for it: whole weeks from nearby, or days if the period is short."""
    count = len(timeline.index)
    length = round((WEEK_DAYS if timeline.days >= LEAST_DAYS_FOR_WEEKS else 1) * 24 / timeline.step_hours)
    whole = max(count // length, 1)
    block, offset = np.divmod(np.arange(count), length)
    shifts = np.random.default_rng(seed).integers(-REACH_BLOCKS, REACH_BLOCKS + 1, block[-1] + 1)
    # Mirrored at both ends of the period, so that each block is drawn as often as any other.
    drawn = (np.arange(len(shifts)) + shifts) % (2 * whole)
    return np.minimum(drawn, 2 * whole - 1 - drawn)[block] * length + offset


def resampled(conditions: Conditions, steps: Steps) -> Conditions:
    """Wind, sun and prices move together, which keeps the link between them."""
    moving = {name: series for name, series in conditions.series.items() if not name.startswith(_STAYING + _OUTAGES)}
    return conditions.with_series({name: series[steps] for name, series in moving.items()})
