"""A synthetic year of sun for a place: its own clear sky, under as much random cloud as gives a yearly yield."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from h2lib.physics.constants import Array
from h2lib.physics.pv import output_from_irradiance

STEP_HOURS = 0.5
_STEPS_A_DAY = round(24 / STEP_HOURS)
_MIDDLES = pd.date_range("2021-01-01 00:15", periods=365 * _STEPS_A_DAY, freq="30min", tz="UTC")
# All assumed. Cloud is a normal variable, with a part that lasts for days and a part that passes within hours.
DARKEST_SHARE = 0.1  # Of a clear sky's light.
DAY_SPREAD, DAY_MEMORY = 1.0, 0.4  # The memory is the correlation from one day, or one step, to the next.
STEP_SPREAD, STEP_MEMORY = 0.6, 0.8
_SEED = 1
_OVERCAST, _CLEAR = -6.0, 8.0  # Values of the clearness at which the sky is always so.


class Panels(NamedTuple):
    latitude: float
    longitude: float
    tilt: float
    azimuth: float
    air_c: float
    losses: float


@lru_cache(16)
def clear_sky_yield(panels: Panels) -> float:
    """The kWh that each kW would give in a year with no cloud."""
    return float(_output(panels, _CLEAR).sum() * STEP_HOURS)


@lru_cache(16)
def synthetic_year(panels: Panels, yield_kwh_per_kw: float) -> Array:
    """Output as a share of the rating, in each half-hour of 365 days from 1 January in UTC.

    A lower yield brings more dull days, and leaves the clear ones as bright as they were.
    """
    from scipy.optimize import brentq

    def excess(clearness: float) -> float:
        return float(_output(panels, clearness).sum() * STEP_HOURS - yield_kwh_per_kw)

    ends = [end for end, sign in ((_OVERCAST, 1), (_CLEAR, -1)) if sign * excess(end) >= 0]  # Beyond any cloud's reach.
    output = _output(panels, ends[0] if ends else brentq(excess, _OVERCAST, _CLEAR, xtol=1e-3))
    return np.asarray(output * yield_kwh_per_kw / (output.sum() * STEP_HOURS))


def _output(panels: Panels, clearness: float) -> Array:
    from scipy.special import ndtr

    latitude, longitude, tilt, azimuth, air_c, losses = panels
    cloud = np.roll(_cloud(), -round(longitude / 360 * _STEPS_A_DAY))  # So that the weather turns at night.
    light = _clear_sky(latitude, longitude) * (DARKEST_SHARE + (1 - DARKEST_SHARE) * ndtr(clearness + cloud))
    return np.clip(
        output_from_irradiance(light, _MIDDLES, latitude, longitude, tilt, azimuth, air_c) * (1 - losses), 0, 1
    )


@lru_cache(4)
def _clear_sky(latitude: float, longitude: float) -> Array:
    """Ineichen and Perez's model, with pvlib's maps of altitude and of each month's haze."""
    from pvlib.location import Location

    place = Location(latitude, longitude)
    sun = place.get_solarposition(_MIDDLES, method="ephemeris")
    return np.asarray(place.get_clearsky(_MIDDLES, solar_position=sun)["ghi"].fillna(0))


@lru_cache(1)
def _cloud() -> Array:
    """Every month gets the same mix of days, so that the luck of the draw moves no energy between seasons."""
    from scipy.signal import lfilter
    from scipy.special import ndtri

    random = np.random.default_rng(_SEED)

    def lingering(count: int, memory: float) -> Array:
        return np.asarray(lfilter([np.sqrt(1 - memory**2)], [1, -memory], random.standard_normal(count)))

    by_month = pd.Series(lingering(365, DAY_MEMORY)).groupby(_MIDDLES.month[::_STEPS_A_DAY])
    days = ndtri((by_month.rank() - 0.5) / by_month.transform("size")).to_numpy()
    return DAY_SPREAD * np.repeat(days, _STEPS_A_DAY) + STEP_SPREAD * lingering(len(_MIDDLES), STEP_MEMORY)
