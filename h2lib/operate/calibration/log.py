"""Reading a station's log, whatever its columns are called."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from pandas.api.typing import Resampler

from h2lib.base.errors import InputError
from h2lib.base.notices import Notice
from h2lib.operate.calibration.curve import BAND, LEAST_RUNNING_STEPS, LOWEST_KNOT
from h2lib.physics import gas
from h2lib.physics.constants import ZERO_CELSIUS_K
from h2lib.physics.electrolyser import balance_of_plant_kwh_per_kg
from h2lib.plant.curves import stack_share
from h2lib.scenario import Scenario
from h2lib.scenario.electrolyser import Electrolyser
from h2lib.scenario.source import ReadOptions
from h2lib.series import list_columns
from h2lib.series.gaps import HAS_GAPS
from h2lib.series.reader import read_column, series_of
from h2lib.series.request import Caller, listed
from h2lib.series.table.cells import words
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
_ELECTRICAL = {"V": ("voltage", 1.0), "kV": ("voltage", 1e3), "A": ("current", 1.0), "kA": ("current", 1e3)}
# Short steps are pooled until hydrogen follows power this closely in 19 of 20, which a coarse counter's ticks do not.
POOLED_MINUTES, MOST_SCATTER = (1, 5, 15, 30, 60), 0.06
FAST_STEP = pd.Timedelta(minutes=5)
LEDGER_STANDBY = "standby_kw"  # A saved steps.csv keeps it apart from the electrolyser's power.
OVER_RATING = 1.15  # A warm vessel reads this far above its rating.


class Role(NamedTuple):
    noun: str
    dimensions: tuple[str, ...]
    ledger: str  # Its name in a saved steps.csv.
    words: str  # What its column is usually called.
    usual_unit: str


ROLES = {
    "power": Role("electrolyser's power", ("power", "energy"), "electrolyser_kw", r"el[ey]|stack|功率", "kW"),
    "made": Role("hydrogen made", ("mass", "flow"), "h2_produced_kg", r"made|produ|output|erzeug|产氢", "kg"),
    "dispensed": Role("hydrogen dispensed", ("mass", "flow"), "h2_dispensed_kg", r"dispens|sold|sales|abgabe", "kg"),
    "level": Role("store's level", ("mass", "pressure"), "storage_kg", r"level|sto[rc]|tank|bank|speicher|stand", "kg"),
    "volts": Role("stack's voltage", ("voltage",), "", r"volt|spannung|tensi[oó]n|电压|電圧", "V"),
    "amps": Role("stack's current", ("current",), "", r"current|(?<![a-z])amp|strom(?![a-z])|courant|电流|電流", "A"),
}


class Log(NamedTuple):
    steps: pd.DataFrame  # On the local clock: kw, made_kg, settled, and any dispensed_kg and level_kg. NaN in a gap.
    step_hours: float
    columns: dict[str, list[str]]  # The file's names, by role.
    warnings: list[Notice]
    is_of_the_stack: bool  # The power was logged behind the rectifier, so it does not show the stand-by draw.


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
    if names["power"]:
        rates = {"kw": reader.rate("power", names["power"], units)}
        if names["power"] == [ROLES["power"].ledger] and LEDGER_STANDBY in reader.header:
            rates["kw"] += reader.series(LEDGER_STANDBY)
    else:
        pairs = zip(names["volts"], names["amps"], strict=True)
        rates = {
            "kw": _added([reader.rate("volts", [v], units) * reader.rate("amps", [a], units) / 1000 for v, a in pairs])
        }
    rates |= {f"{role}_kg": reader.rate(role, names[role], units) for role in ("made", "dispensed") if names[role]}
    step = max(pd.Timedelta(minutes=1), *map(_step, rates.values()))
    steps = pd.DataFrame({name: _pooled(rate, step).mean() for name, rate in rates.items()})
    steps["made_kg"] = max((steps["made_kg"].shift(by) for by in (0, 1, -1)), key=lambda kg: _likeness(kg, steps["kw"]))
    steps = _steady(steps.loc[: steps["kw"].last_valid_index()])
    is_of_the_stack = not names["power"] or "dc" in words(names["power"][0]).split()
    if is_of_the_stack and scenario.electrolyser:
        steps["kw"] = _at_the_meter(steps["kw"], steps["made_kg"], scenario.electrolyser, reader.warnings)
    hours = _step(steps) / pd.Timedelta(hours=1)
    steps[[name for name in rates if name != "kw"]] *= hours
    if names["level"]:
        steps["level_kg"] = _pooled(
            _level_kg(reader, scenario, names["level"], units.get("level")), _step(steps)
        ).last()
    local = steps.index.tz_convert(scenario.time.timezone).tz_localize(None).rename("time")
    used = {role: found for role, found in names.items() if found}
    return Log(steps.set_axis(local), hours, used, reader.warnings, is_of_the_stack)


def _step(table: pd.Series | pd.DataFrame) -> pd.Timedelta:
    return table.index[1] - table.index[0] if len(table) > 1 else pd.Timedelta(hours=1)


def _pooled(table: pd.Series | pd.DataFrame, step: pd.Timedelta) -> Resampler:
    return table.resample(step, origin="epoch")


def _whole_steps(rates: pd.DataFrame, step: pd.Timedelta) -> pd.DataFrame:
    """The mean of each longer step that the log covers nearly throughout."""
    return _pooled(rates, step).mean().where(_pooled(rates, step).count() >= 0.9 * step / _step(rates))


def _added(rates: list[pd.Series]) -> pd.Series:
    step = max(map(_step, rates))
    return sum((_pooled(rate, step).mean() for rate in rates[1:]), _pooled(rates[0], step).mean())


def _steady(rates: pd.DataFrame) -> pd.DataFrame:
    """The rates at the shortest step in which the hydrogen follows the power, or else much more nearly does.

    A meter trails a change of load by minutes, so in a fast log only steps at the last one's power are `settled`.
    """
    longer = [step for minutes in POOLED_MINUTES if (step := pd.Timedelta(minutes=minutes)) > _step(rates)]
    choices: list[tuple[float, pd.DataFrame]] = []
    for pooled in chain([rates], (_whole_steps(rates, step) for step in longer)):
        peak_kw = pooled["kw"].quantile(0.98)
        is_running = (pooled["kw"] > 0.1 * peak_kw) & pooled["made_kg"].notna()
        is_settled = pooled["kw"].diff().abs() <= BAND * peak_kw
        has_enough = (is_running & is_settled).sum() >= max(is_running.sum() / 2, 2 * LEAST_RUNNING_STEPS)
        pooled = pooled.assign(settled=is_settled if has_enough and _step(rates) <= FAST_STEP else True)
        running = pooled[is_running & pooled["settled"]]
        if choices and len(running) < 2 * LEAST_RUNNING_STEPS:
            break
        kg_per_kwh, band = running["made_kg"] / running["kw"], (running["kw"] / peak_kw / BAND).round()
        scatter = (kg_per_kwh / kg_per_kwh.groupby(band).transform("mean") - 1).abs()
        if not scatter.quantile(0.95) > MOST_SCATTER:
            return pooled
        choices.append((scatter.mean(), pooled))
    least, steadiest = min(choices, key=lambda choice: choice[0])
    return steadiest if least < choices[0][0] / 2 else choices[0][1]


def _at_the_meter(
    stack_kw: pd.Series, kg_per_hour: pd.Series, machine: Electrolyser, warnings: list[Notice]
) -> pd.Series:
    """The stack's power, with what the scenario has between it and the AC meter."""
    if machine.whole_system:
        load = (stack_kw / (machine.rated_kw * stack_share(machine))).clip(LOWEST_KNOT)
        kw = stack_kw + kg_per_hour.clip(0) * (balance_of_plant_kwh_per_kg(load) + machine.added_kwh_per_kg)
    else:
        kw = (stack_kw + kg_per_hour.clip(0) * machine.added_kwh_per_kg) / machine.rectifier_efficiency
    more = kw.sum() / stack_kw[kw.notna()].sum() - 1 if stack_kw[kw.notna()].any() else 0
    rest = f"are modelled, not measured, and add {100 * more:.0f} %" if more > 1e-9 else "are not in the fitted curve"
    cause = f"The log gives the stack's own power. The rectifier, pumps, cooling and drying {rest}."
    advice = "To allow for them, set <electrolyser.whole_system> to true, with <electrolyser.rated_kw> at the AC meter."
    warnings.append(Notice(f"{cause} The stand-by draw is left as it was.", advice * (not more > 1e-9)))
    return kw


def _likeness(made_kg: pd.Series, kw: pd.Series) -> float:
    """Two meters may stamp one interval differently, one at its start and one at its end."""
    with np.errstate(invalid="ignore", divide="ignore"):
        return round(float(np.nan_to_num(made_kg.corr(kw, min_periods=3))), 2)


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
        is_electrical = bool(names["volts"] or names["amps"])
        if is_electrical and names["power"]:
            raise InputError(f"{self.path.name}: name either the power, or the volts and the amps, but not both.")
        for is_by_name in (True, False):
            for role in ["power"] * (not is_electrical) + ["made", *["dispensed"] * is_by_name, "level"]:
                names[role] = names[role] or self._only(role, names, is_by_name)
        if not names["power"] and (is_electrical or not self._candidates("power", list(self.header), False)):
            is_electrical |= all(self._candidates(role, list(self.header), False) for role in ("volts", "amps"))
            for role in ("volts", "amps") * is_electrical:
                names[role] = names[role] or self._only(role, names, False)
        for role in ("volts", "amps", "made") if is_electrical else ("power", "made"):
            if not names[role]:
                raise self._which(role, f"it is not clear which column holds the {ROLES[role].noun}")
        if len(names["volts"]) != len(names["amps"]):
            raise InputError(f"{self.path.name}: name a column of volts and one of amps for each stack.")
        every = [name for found in names.values() for name in found]
        if twice := next((name for name in every if every.count(name) > 1), None):
            raise InputError(f"{self.path.name}: the column '{twice}' is named twice. Give each quantity its own.")
        return names

    def _only(self, role: str, names: Mapping[str, list[str]], is_by_name: bool) -> list[str]:
        """The one column for a role among those that are not taken, or all the pressures for the level."""
        left = [name for name in self.header if not any(name in taken for taken in names.values())]
        found = self._candidates(role, left, is_by_name)
        return found if len(found) == 1 or (role == "level" and all(map(self._pressure_unit, found))) else []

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
        fitting = self._candidates(role, names, False) or [name for name in names if not self._dimension(name)]
        remedy = f"For example, {self.caller.remedy(role, fitting[0])}" if fitting else "None has a unit that fits it"
        return InputError(f"{self.path.name}: {cause}. Choose from: {listed(names)}. {remedy}.")

    def _pressure_unit(self, name: str) -> str | None:
        words = [*re.findall("[a-z]+", name.lower().replace("bar(g)", "barg")), (self.header[name] or "").lower()]
        return next((word for word in words if word in _PRESSURES), None)

    def _electrical_unit(self, name: str) -> str | None:
        """As a name's ending gives it, or volts or amps where the name says only what is measured."""
        if written := re.search(r"(?:[(\[]|[_/]| in )(k?[VA]) ?(?:DC|dc)?[)\]]?$", name.strip()):
            return written[1]
        named = (ROLES[role] for role in ("volts", "amps") if re.search(ROLES[role].words, name, re.IGNORECASE))
        return None if self.header[name] or "/" in name else next((role.usual_unit for role in named), None)

    def _dimension(self, name: str) -> str | None:
        unit = _unit(self.header[name] or self._electrical_unit(name) or "") or unit_in(name)
        return "pressure" if self._pressure_unit(name) else unit.dimension if unit else None

    def unit_text(self, role: str, name: str, stated: str | None) -> str:
        electrical = role in ("volts", "amps") and (self._electrical_unit(name) or ROLES[role].usual_unit)
        if text := stated or self._pressure_unit(name) or self.header[name] or electrical:
            return text.strip()
        remedy = self.caller.remedy(f"{role}_unit", ROLES[role].usual_unit)
        raise InputError(f"{self.path.name}: the column '{name}' does not give its unit. For example, {remedy}.")

    def measured(self, role: str, name: str, stated: str | None) -> tuple[pd.Series, Unit]:
        unit = _unit(text := self.unit_text(role, name, stated))
        if unit is None or unit.dimension not in ROLES[role].dimensions:
            remedy = self.caller.remedy(f"{role}_unit", ROLES[role].usual_unit)
            raise InputError(
                f"{self.path.name}: the {ROLES[role].noun} cannot be in '{text}', as '{name}' is read. Name another "
                f"column, or its unit: for example, {remedy}."
            )
        return self.series(name, unit.is_amount and role != "level"), unit

    def rate(self, role: str, names: list[str], units: Mapping[str, str | None]) -> pd.Series:
        """The sum of some columns in kW, kg/h, volts or amps. Each may have a step of its own."""
        parts = [self.measured(role, name, units.get(role)) for name in names]
        return _added(
            [each * unit.factor * (60 / each.attrs["step_minutes"] if unit.is_amount else 1) for each, unit in parts]
        )

    def series(self, name: str, is_amount: bool = False) -> pd.Series:
        """The column in its own unit. Only an amount may be a running total, or is added up where rows are gathered."""
        kind = {"unit": "kWh"} if is_amount else {"unit": "kW", "running_total": False}
        options = self.options.model_copy(update={"column": name, **kind})
        series = series_of(read_column(self.path, options, self.caller))
        news = [each for each in series.attrs["notices"] if each.kind not in (UNIT_OVERRIDDEN, HAS_GAPS)]
        self.warnings += [each for each in news if each not in self.warnings]
        return series


def _unit(text: str) -> Unit | None:
    known = (Unit(label, *meaning) for label, meaning in _ELECTRICAL.items() if label.lower() == text.lower())
    return next(known, None) or parse_unit(text)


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
