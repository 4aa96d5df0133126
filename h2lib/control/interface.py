"""What a controller sees and what it returns."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from h2lib.base.errors import InputError
from h2lib.control.forecast import Forecast, Outlook
from h2lib.physics.constants import Array
from h2lib.plant.records import Plant, Records
from h2lib.plant.step import run_steps
from h2lib.series.timeline import Timeline


@dataclass(frozen=True)
class Observation:
    """What is known at the start of a step."""

    step: int
    steps_left: int  # This one included.
    step_hours: float
    time_utc: pd.Timestamp
    price_per_mwh: float
    wind_kw: float
    pv_kw: float
    storage_kg: float
    capacity_kg: float
    battery_kwh: float
    running: bool
    min_load_kw: float
    rated_kw: float
    max_load_kw: float
    contracted_kw: float  # What the contracts for renewable power deliver.
    _forecast: Forecast = field(repr=False, compare=False)

    def forecast(self, hours: float) -> Outlook:
        """This step and those to come, as `control.forecast` sees them now. It stops at the end of the period."""
        return self._forecast.window(self.step, max(self._steps_in(hours), 1))

    def past(self, hours: float) -> Outlook:
        """What happened before this step, as far back as the start of the period."""
        return self._forecast.past(self.step, self._steps_in(hours))

    def _steps_in(self, hours: float) -> int:
        if not hours > 0:
            raise InputError(f"The controller asked for {hours} hours of a series. Ask for more than zero.")
        return round(min(hours / self.step_hours, self._forecast.length))


# Returns the electrolyser's AC kW for this step, or a sequence for this and the following steps. It is called again
# when those have been used.
Controller = Callable[[Observation], ArrayLike]


def observe(plant: Plant, timeline: Timeline, forecast: Forecast, step: int) -> Observation:
    row = plant.ledger[step]
    return Observation(
        step=step,
        steps_left=len(plant.ledger) - step,
        step_hours=timeline.step_hours,
        time_utc=timeline.index[step],
        price_per_mwh=float(row["price_per_mwh"]),
        wind_kw=float(row["wind_kw"]),
        pv_kw=float(row["pv_kw"]),
        storage_kg=float(plant.vessels["kg"].sum()),
        capacity_kg=float(plant.vessels["capacity_kg"].sum()),
        battery_kwh=float(plant.state["battery_kwh"][0]),
        rated_kw=float(plant.design["rated_kw"][0]),
        running=bool(plant.state["running"][0]),
        min_load_kw=float(plant.design["min_load_kw"][0]),
        max_load_kw=float(plant.curves.electrolyser_kw[-1]),
        contracted_kw=float(row["contracted_kw"]),
        _forecast=forecast,
    )


def ask(controller: Controller, now: Observation) -> Array:
    """A controller's answer, checked, and cut off at the end of the period."""
    answer = controller(now)
    try:
        kw = np.atleast_1d(np.asarray(answer, dtype=float))
    except (TypeError, ValueError):
        kw = np.empty(0)
    if kw.ndim != 1 or not len(kw) or not (kw >= 0).all():
        raise InputError(
            f"At {now.time_utc:%Y-%m-%d %H:%M} UTC the controller returned {str(answer)[:60]}. "
            "Return the electrolyser's kW, zero or more, as a number or a list of numbers."
        )
    return kw[: now.steps_left]


def run_controller(
    plant: Plant,
    set_points: Records,
    timeline: Timeline,
    forecast: Forecast,
    controller: Controller,
    advance: Callable[[int], object],
) -> None:
    step = 0
    while step < len(plant.ledger):
        kw = ask(controller, observe(plant, timeline, forecast, step))
        set_points["electrolyser_kw"][step : step + len(kw)] = kw
        run_steps(plant, step, set_points[step : step + len(kw)])
        step += len(kw)
        advance(len(kw))
