"""The sources of power, own and contracted, and what each could give in each step."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from h2lib.conditions.generation import pv_output, wind_output
from h2lib.conditions.reader import Reader
from h2lib.physics.constants import Array
from h2lib.scenario import Scenario
from h2lib.scenario.contracts import Contract
from h2lib.scenario.generators import Generator, Pv, Wind
from h2lib.scenario.keys import value_at
from h2lib.series import resample


@dataclass(frozen=True)
class Supply:
    """One source. Own power is made behind the meter. A contract's crosses the connection as any import does."""

    kind: str  # "wind", "pv" or "baseload".
    contract: Contract | None  # None for the station's own generator.
    kw: Array
    hub_speeds: pd.Series | None = None  # In m/s at the file's own step, where wind speed drives it.
    # The rest is loaded only for realistic forecasts.
    speed_m_s: Array | None = None
    forecast_kw: Array | None = None  # A day-ahead figure for each step, or a row of figures by lead.


def load_sources(scenario: Scenario, reader: Reader) -> dict[str, Supply]:
    """By the keys of `Scenario.generators`."""
    sources = {}
    for key, generator in scenario.generators.items():
        with reader.about(key, generator.SECTION) as own:
            kw, speeds = _output(generator, scenario, own)
        is_forecast = scenario.control.forecast == "realistic"
        by_step = resample(speeds, reader.timeline, "mean") if speeds is not None and is_forecast else None
        contract = None if key == generator.SECTION else value_at(scenario, key)
        sources[key] = Supply(generator.SECTION, contract, kw, speeds, by_step)
    return sources


def _output(generator: Generator, scenario: Scenario, reader: Reader) -> tuple[Array, pd.Series | None]:
    if isinstance(generator, Wind):
        return wind_output(generator, reader)
    if isinstance(generator, Pv):
        return pv_output(generator, scenario.site, reader), None
    return np.full(len(reader.timeline.index), generator.rated_kw), None
