"""Matching a station's load to its own wind and PV over windows of time, and the emissions of the rest."""

from copy import copy
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from h2lib.base.errors import InputError
from h2lib.base.notices import Notice, verbatim
from h2lib.conditions.clock import by_hour
from h2lib.economics.result import Result
from h2lib.physics.constants import Array
from h2lib.scenario import Scenario
from h2lib.scenario.source import ReadOptions, Source
from h2lib.series import load_source, resample
from h2lib.series.timeline import Timeline

Window = Literal["year", "month", "hour", "half_hour"]
Load = Literal["electrolyser", "station"]
NEGLIGIBLE_KWH = 1e-6
LEAST_LIKELY_PEAK_G_PER_KWH = 2  # A series that never passes this is probably in kg/kWh or t/MWh.


def grid_intensity(scenario: Scenario, timeline: Timeline) -> tuple[Array | None, list[Notice]]:
    """The grid's gCO₂e/kWh in each step, if the scenario gives it, and any warnings."""
    carbon = scenario.economics.carbon
    if carbon.file is None:
        return (None if carbon.grid_g_per_kwh is None else by_hour(carbon.grid_g_per_kwh, timeline)), []
    source = Source(**carbon.model_dump(include={*ReadOptions.model_fields, "file", "map_year"}))
    series = load_source(source, "economics.carbon", "output", timeline, scenario.currency)
    if series.min() < 0:
        raise InputError(f"economics.carbon: {carbon.file.name} goes down to {series.min():g}. Give gCO₂e/kWh from 0.")
    warnings = list(series.attrs["notices"])
    if 0 < series.max() < LEAST_LIKELY_PEAK_G_PER_KWH:
        warnings.append(
            Notice(
                f"{verbatim(carbon.file.name)} is read as gCO₂e/kWh.",
                "If it is in kg/kWh or t/MWh, multiply it by 1,000.",
            )
        )
    return resample(series, timeline, "mean"), warnings


@dataclass(frozen=True)
class Matched:
    """Totals for each window."""

    produced_kg: Array
    share: Array  # Of the load, met by own generation.
    emitted_kg: Array  # NaN where it takes a grid intensity that is not known.

    def mean(self, values: Array) -> float | None:
        """The mean over the hydrogen produced."""
        total = self.produced_kg.sum()
        return float((values * self.produced_kg).sum() / total) if total > 0 else None

    @property
    def matched_share(self) -> float | None:
        return self.mean(self.share)

    @property
    def kg_co2e_per_kg(self) -> float | None:
        emitted, produced = self.emitted_kg.sum(), self.produced_kg.sum()
        return float(emitted / produced) if produced > 0 and not np.isnan(emitted) else None

    def is_within(self, kg_co2e_per_kg: float) -> Array:
        """1 for each window that keeps to a limit, and 0 for the rest."""
        return (self.emitted_kg <= kg_co2e_per_kg * self.produced_kg).astype(float)

    def share_within_on_average(self, kg_co2e_per_kg: float, groups: NDArray[np.int64]) -> float:
        """The share of the hydrogen in the cleanest windows of each group whose mean keeps to a limit."""
        within_kg = 0.0
        for group in np.unique(groups):
            chosen = (groups == group) & (self.produced_kg > 0)
            produced, emitted = self.produced_kg[chosen], self.emitted_kg[chosen]
            order = np.argsort(emitted / produced)
            within_kg += produced[order][np.cumsum((emitted - kg_co2e_per_kg * produced)[order]) <= 1e-9].sum()
        return float(within_kg / self.produced_kg.sum())


class Matching:
    """A ledger's energy, ready to be matched. Own generation goes to the electrolyser first."""

    def __init__(self, result: Result, g_per_kwh: Array | None) -> None:
        self._timeline = result.conditions.timeline
        steps = result.steps
        flows = ("wind", "pv", "curtailed", "electrolyser", "auxiliary", "fuel_cell", "battery", "grid_import")
        wind, pv, curtailed, electrolyser, auxiliary, fuel_cell, battery, self._bought = (
            steps[f"{flow}_kw"].to_numpy() * self._timeline.step_hours for flow in flows
        )
        contracted = result.conditions.contracted_kw * self._timeline.step_hours
        self._loads = {"electrolyser": electrolyser, "station": electrolyser + auxiliary - fuel_cell}
        self._own = _after_battery(wind + pv - curtailed + contracted, self._loads["station"], battery)
        self._produced = steps["h2_produced_kg"].to_numpy()
        self._kg_per_kwh = np.full(len(steps), np.nan) if g_per_kwh is None else g_per_kwh / 1000

    @property
    def bought_kg_co2e_per_kg(self) -> float | None:
        """The emissions of all that is bought, with no credit for what is sold."""
        emitted = np.where(self._bought > NEGLIGIBLE_KWH, self._bought * self._kg_per_kwh, 0)
        return Matched(self._produced, np.zeros(len(emitted)), emitted).kg_co2e_per_kg

    def for_45v(self, window: Window) -> Matched:
        """What is not matched takes the grid's mean intensity, whatever the hour: 26 CFR 1.45V-4(a)(2)."""
        at_mean = copy(self)
        at_mean._kg_per_kwh = np.full_like(self._kg_per_kwh, self._kg_per_kwh.mean())
        return at_mean.over(window)

    def over(self, window: Window, load: Load = "electrolyser", deemed: NDArray[np.bool_] | None = None) -> Matched:
        """Match within each window. Steps that are `deemed` count as matched while the period has surplus left."""
        groups = self._groups(window)
        used, bought = np.bincount(groups, self._loads[load]), np.bincount(groups, self._bought)
        own = np.bincount(groups, self._own)
        unmatched = np.maximum(used - own, 0)
        if deemed is not None:
            excused = np.minimum(np.bincount(groups, self._loads[load] * deemed), unmatched)
            unmatched -= excused * min(1, np.maximum(own - used, 0).sum() / max(excused.sum(), NEGLIGIBLE_KWH))
        unmatched[unmatched < NEGLIGIBLE_KWH] = 0
        # A window with nothing bought can still draw grid energy from the battery; that takes the window's plain mean.
        intensity = np.bincount(groups, self._kg_per_kwh) / np.maximum(np.bincount(groups), 1)
        np.divide(np.bincount(groups, self._bought * self._kg_per_kwh), bought, out=intensity, where=bought > 0)
        share = 1 - np.divide(unmatched, used, out=np.zeros(len(used)), where=used > 0)
        produced = np.bincount(groups, self._produced).astype(float)
        return Matched(produced, share, np.where(unmatched > 0, unmatched * intensity, 0))

    def months_of(self, window: Window) -> NDArray[np.int64]:
        """The month that each window lies in."""
        groups = self._groups(window)
        months = np.zeros(groups[-1] + 1, np.int64)
        months[groups] = self._groups("month")
        return months

    def _groups(self, window: Window) -> NDArray[np.int64]:
        """The window of each step. Years run from the period's first month, so that a run of a year is one."""
        timeline = self._timeline
        if window in ("hour", "half_hour"):
            return np.arange(len(timeline.index)) * timeline.step_minutes // (60 if window == "hour" else 30)
        months = timeline.local.to_numpy().astype("datetime64[M]").astype(np.int64)
        months -= months[0]
        return months if window == "month" else np.minimum(months // 12, np.ceil(timeline.years).astype(np.int64) - 1)


def _after_battery(generated_kwh: Array, load_kwh: Array, battery_kwh: Array) -> Array:
    """Own energy by the step in which it is used: the battery gives back the mix that it took over the period."""
    charged = np.maximum(-battery_kwh, 0)
    own_charge = np.clip(generated_kwh - load_kwh, 0, charged)
    own_share = own_charge.sum() / charged.sum() if charged.any() else float(generated_kwh.any())
    return generated_kwh - own_charge + np.maximum(battery_kwh, 0) * own_share
