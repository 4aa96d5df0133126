"""Reading a station's log, whatever its columns are called."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from h2lib.base.errors import InputError
from h2lib.base.notices import Notice
from h2lib.physics import gas
from h2lib.physics.constants import ZERO_CELSIUS_K
from h2lib.scenario import Scenario
from h2lib.scenario.source import ReadOptions
from h2lib.series import list_columns
from h2lib.series.reader import read_column, series_of
from h2lib.series.request import Caller, listed
from h2lib.series.units import Unit, parse_unit, unit_in
from h2lib.series.value_columns import UNIT_OVERRIDDEN

ATMOSPHERE_BAR = 1.01325
# A pressure's unit: the bar in one, and what to add for an absolute pressure.
_PRESSURES = {
    "bar": (1.0, 0.0),
    "bara": (1.0, 0.0),
    "barg": (1.0, ATMOSPHERE_BAR),
    "mpa": (10.0, 0.0),
    "kpa": (0.01, 0.0),
    "psi": (0.0689476, 0.0),
    "psig": (0.0689476, ATMOSPHERE_BAR),
}
LEDGER_STANDBY = "standby_kw"  # A saved steps.csv keeps it apart from the electrolyser's power.
OVER_RATING = 1.15  # A warm vessel reads this far above its rating.


class Role(NamedTuple):
    noun: str
    dimensions: tuple[str, ...]
    ledger: str  # Its name in a saved steps.csv.
    words: str  # What its column is usually called.
    usual_unit: str


ROLES = {
    "power": Role("electrolyser's power", ("power", "energy"), "electrolyser_kw", r"el[ey]|stack", "kW"),
    "made": Role("hydrogen made", ("mass", "flow"), "h2_produced_kg", r"made|produ|output|erzeug", "kg"),
    "dispensed": Role("hydrogen dispensed", ("mass", "flow"), "h2_dispensed_kg", r"dispens|sold|sales|abgabe", "kg"),
    "level": Role("store's level", ("mass", "pressure"), "storage_kg", r"level|sto[rc]|tank|bank|speicher|stand", "kg"),
}


class Log(NamedTuple):
    steps: pd.DataFrame  # On the local clock: kw, made_kg and, where given, dispensed_kg and level_kg. NaN in a gap.
    step_hours: float
    columns: dict[str, list[str]]  # The file's names, by role.
    warnings: list[Notice]


def read_log(
    path: Path,
    scenario: Scenario,
    columns: Mapping[str, Sequence[str]],
    units: Mapping[str, str | None],
    options: ReadOptions,
    caller: Caller,
) -> Log:
    """`columns` and `units` give, by role, what the header does not make plain."""
    reader = _Reader(path, options, caller, list_columns(path, sheet=options.sheet))
    names = reader.chosen(columns)
    kw, unit = reader.measured("power", names["power"][0], units.get("power"))
    hours = kw.attrs["step_minutes"] / 60
    series = {"kw": _each_step(kw, unit, hours) / hours}
    if names["power"] == [ROLES["power"].ledger] and LEDGER_STANDBY in reader.header:
        series["kw"] += reader.series(LEDGER_STANDBY)
    for role in ("made", "dispensed"):
        if names[role]:
            parts = [_each_step(*reader.measured(role, name, units.get(role)), hours) for name in names[role]]
            series[f"{role}_kg"] = sum(parts[1:], parts[0])
    if names["level"]:
        series["level_kg"] = _level_kg(reader, scenario, names["level"], units.get("level"))
    steps = pd.DataFrame({name: each.reindex(kw.index) for name, each in series.items()})
    steps["made_kg"] = max((steps["made_kg"].shift(by) for by in (0, 1, -1)), key=lambda kg: _likeness(kg, steps["kw"]))
    local = steps.index.tz_convert(scenario.time.timezone).tz_localize(None).rename("time")
    return Log(steps.set_axis(local), hours, {role: found for role, found in names.items() if found}, reader.warnings)


def _likeness(made_kg: pd.Series, kw: pd.Series) -> float:
    """Two meters may stamp one interval differently, one at its start and one at its end."""
    with np.errstate(invalid="ignore", divide="ignore"):
        return round(float(np.nan_to_num(made_kg.corr(kw, min_periods=3))), 2)


def _each_step(series: pd.Series, unit: Unit, hours: float) -> pd.Series:
    """The kWh or kg in each step, from a rate or an amount."""
    return series * unit.factor * (1 if unit.is_amount else hours)


@dataclass
class _Reader:
    path: Path
    options: ReadOptions
    caller: Caller
    header: dict[str, str | None]  # Each column's unit.
    warnings: list[Notice] = field(default_factory=list)

    def chosen(self, given: Mapping[str, Sequence[str]]) -> dict[str, list[str]]:
        """Each role's columns: as given, else by name, else the only one left whose unit fits."""
        names = {role: [self._full_name(role, name) for name in given.get(role) or ()] for role in ROLES}
        for is_by_name in (True, False):
            for role in [role for role in ROLES if not names[role] and (is_by_name or role != "dispensed")]:
                left = [name for name in self.header if not any(name in taken for taken in names.values())]
                found = self._candidates(role, left, is_by_name)
                are_pressures = role == "level" and all(map(self._pressure_unit, found))
                names[role] = found if len(found) == 1 or are_pressures else []
        for role in ("power", "made"):
            if not names[role]:
                raise self._which(role, f"it is not clear which column holds the {ROLES[role].noun}")
        every = [name for found in names.values() for name in found]
        if twice := next((name for name in every if every.count(name) > 1), None):
            raise InputError(f"{self.path.name}: the column '{twice}' is named twice. Give each quantity its own.")
        return names

    def _candidates(self, role: str, names: list[str], is_by_name: bool) -> list[str]:
        about = ROLES[role]
        if about.ledger in names:
            return [about.ledger]
        fitting = [name for name in names if self._dimension(name) in (*about.dimensions, *[None] * is_by_name)]
        return [name for name in fitting if not is_by_name or re.search(about.words, name, re.IGNORECASE)]

    def _full_name(self, role: str, name: str) -> str:
        if name in self.header:
            return name
        matches = [full for full in self.header if name.strip().casefold() in full.casefold()]
        if len(matches) != 1:
            raise self._which(role, f"'{name}' names {'several columns' if matches else 'no column'} of values")
        return matches[0]

    def _which(self, role: str, cause: str) -> InputError:
        names = list(self.header)
        if not names:
            return InputError(f"{self.path.name} has no column of numbers. Give a table of times, power and hydrogen.")
        remedy = self.caller.remedy(role, next(iter(self._candidates(role, names, False)), names[0]))
        return InputError(f"{self.path.name}: {cause}. Choose from: {listed(names)}. For example, {remedy}.")

    def _pressure_unit(self, name: str) -> str | None:
        words = [*re.findall("[a-z]+", name.lower().replace("bar(g)", "barg")), (self.header[name] or "").lower()]
        return next((word for word in words if word in _PRESSURES), None)

    def _dimension(self, name: str) -> str | None:
        unit = parse_unit(self.header[name] or "") or unit_in(name)
        return "pressure" if self._pressure_unit(name) else unit.dimension if unit else None

    def unit_text(self, role: str, name: str, stated: str | None) -> str:
        if text := stated or self._pressure_unit(name) or self.header[name]:
            return text.strip()
        remedy = self.caller.remedy(f"{role}_unit", ROLES[role].usual_unit)
        raise InputError(f"{self.path.name}: the column '{name}' does not give its unit. For example, {remedy}.")

    def measured(self, role: str, name: str, stated: str | None) -> tuple[pd.Series, Unit]:
        unit = parse_unit(text := self.unit_text(role, name, stated))
        if unit is None or unit.dimension not in ROLES[role].dimensions:
            remedy = self.caller.remedy(f"{role}_unit", ROLES[role].usual_unit)
            raise InputError(
                f"{self.path.name}: the {ROLES[role].noun} cannot be in '{text}', as '{name}' is read. Name another "
                f"column, or its unit: for example, {remedy}."
            )
        return self.series(name, unit.is_amount and role != "level"), unit

    def series(self, name: str, is_amount: bool = False) -> pd.Series:
        """The column in its own unit. Only an amount may be a running total, or is added up where rows are gathered."""
        kind = {"unit": "kWh"} if is_amount else {"unit": "kW", "running_total": False}
        options = self.options.model_copy(update={"column": name, **kind})
        series = series_of(read_column(self.path, options, self.caller))
        news = [each for each in series.attrs["notices"] if each.kind != UNIT_OVERRIDDEN and each not in self.warnings]
        self.warnings += news
        return series


def _level_kg(reader: _Reader, scenario: Scenario, names: list[str], stated: str | None) -> pd.Series:
    """The gas in the vessels that the columns gauge."""
    masses, pressures = [], {}
    for name in names:
        text = re.sub(r"[\s()]", "", reader.unit_text("level", name, stated).lower())
        if text in _PRESSURES:
            factor, offset = _PRESSURES[text]
            pressures[name] = reader.series(name) * factor + offset
        else:
            series, unit = reader.measured("level", name, stated)
            masses.append(series * unit.factor)
    kelvin, model = scenario.site.ambient_c + ZERO_CELSIUS_K, scenario.site.gas_model
    for name, m3 in _volumes_m3(scenario, pressures, reader.warnings).items():
        masses.append(m3 * pd.Series(gas.density_kg_m3(pressures[name], kelvin, model), pressures[name].index))
    return sum(masses[1:], masses[0])


def _volumes_m3(scenario: Scenario, pressures: Mapping[str, pd.Series], warnings: list[Notice]) -> dict[str, float]:
    """A column for each vessel, in the scenario's order; else each gauges the vessels rated nearest to its peak."""
    kelvin, model = scenario.site.ambient_c + ZERO_CELSIUS_K, scenario.site.gas_model
    vessels = [
        (bar, vessel.capacity_kg / float(gas.density_kg_m3(bar, kelvin, model)))
        for vessel in scenario.storage
        if (bar := vessel.pressure_bar)
    ]
    peaks = {name: float(series.quantile(0.99)) for name, series in pressures.items()}
    ratings = {}
    for name, peak in peaks.items():
        if not (able := [bar for bar, _ in vessels if peak <= OVER_RATING * bar]):
            raise InputError(
                f"The column '{name}' reaches {peak:,.0f} bar, and no vessel in the scenario's storage has a "
                "pressure_bar that high. Give the vessels their pressures, or check the column's unit."
            )
        ratings[name] = min(able)
    in_order = list(zip(peaks, vessels, strict=False))
    if len(peaks) == len(vessels) and all(peaks[name] <= OVER_RATING * bar for name, (bar, _) in in_order):
        return {name: m3 for name, (_, m3) in in_order}
    if ratings and any(bar not in ratings.values() for bar, _ in vessels):
        gauged = " and ".join(f"{bar:g}" for bar in sorted(set(ratings.values())))
        warnings.append(
            Notice(
                f"The log's pressure is taken as that of the {gauged} bar storage. Gas in the other vessels is not "
                "seen, which blurs the loss.",
                "If the log has their pressures, name a level column for each.",
            )
        )
    sharing = list(ratings.values())
    return {name: sum(m3 for bar, m3 in vessels if bar == own) / sharing.count(own) for name, own in ratings.items()}
