"""A PV array's output from a file's sunlight: where it was measured, on which plane, and at what step."""

import math
import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from h2lib.base.errors import InputError
from h2lib.base.notices import Notice, verbatim
from h2lib.conditions.reader import COARSE_MINUTES, Reader, facts_of, like
from h2lib.physics.constants import Array
from h2lib.physics.pv import output_from_irradiance, output_from_panel_irradiance, sun_height
from h2lib.scenario.generators import Pv
from h2lib.series import AmbiguityError
from h2lib.series.meanings import light_in
from h2lib.series.reading import MINUTE, duration

_SAME_PLACE_DEGREES = 1.5
_PEAK_W_M2 = (15, 2000)  # Assumed: the brightest hour of any week on inhabited land lies between.
_SPREAD_MINUTES = 30


class Place(NamedTuple):
    latitude: float
    longitude: float

    def __str__(self) -> str:
        return f"latitude {self.latitude:.4g}, longitude {self.longitude:.5g}"


def place_of(pv: Pv, series: pd.Series) -> Place | None:
    """The scenario's coordinates, or else the file's."""
    facts = facts_of(series)
    latitude = facts.latitude if pv.latitude is None else pv.latitude
    longitude = facts.longitude if pv.longitude is None else pv.longitude
    return None if latitude is None or longitude is None else Place(latitude, longitude)


def is_on_panels(pv: Pv, series: pd.Series) -> bool:
    """Whether irradiance is already in the panels' plane. That of level panels is horizontal, and can be tilted."""
    if pv.plane:
        return pv.plane == "panels"
    return light_in(str(series.name or "")) == "panels" and facts_of(series).tilt != 0


def array_share(pv: Pv, irradiance: pd.Series, reader: Reader) -> Array:
    """Output as a share of the rating."""
    if is_on_panels(pv, irradiance):
        share = output_from_panel_irradiance(irradiance.to_numpy(), reader.ambient_c)
    else:
        main = reader.places.get("pv")  # A forecast is for the place of the main series.
        place = place_of(pv, irradiance) or main
        if place is None:
            raise InputError(
                "pv: output from irradiance depends on where the sun is. Set pv.latitude and pv.longitude."
            )
        azimuth = (180 if place[0] >= 0 else 0) if pv.azimuth is None else pv.azimuth
        middles = irradiance.index + pd.Timedelta(minutes=irradiance.attrs["step_minutes"] / 2)
        share = output_from_irradiance(irradiance.to_numpy(), middles, *place, pv.tilt, azimuth, reader.ambient_c)
    return np.clip(share * (1 - pv.losses), 0, 1)


def check_irradiance(pv: Pv, series: pd.Series, reader: Reader) -> None:
    """Refuse a column that is not all of the sunlight, or not in its unit."""
    about, light = f"{series.attrs['origin']['name']}: '{series.name}'", light_in(str(series.name))
    if light == "part" and pv.plane is None:
        raise InputError(
            f"{about} is not the whole sunlight that reaches the ground. Set pv.column to the global irradiance (GHI). "
            "If it is that after all, set pv.plane to horizontal or panels."
        )
    if light == "clear sky":
        reader.warn(
            Notice(
                f"{verbatim(about)} is the sunlight of a sky with no clouds, which overstates the yield.",
                "Use all-sky values.",
            )
        )
    if light in ("horizontal", "panels") and pv.plane == "horizontal" != light and facts_of(series).tilt != 0:
        reader.warn(
            Notice(
                f"{verbatim(about)} is named as lying in the panels' plane, but it is tilted again, as <pv.plane> asks."
            )
        )
    elif is_on_panels(pv, series):
        reader.note(
            Notice(f"{verbatim(about)} is in the panels' plane, so it is not tilted again.", audience="analyst")
        )
    elif pv.plane is None and not re.search("(?i)ghi|hor", str(series.name)):
        reader.note(
            Notice(
                f"{verbatim(about)} is taken to be on level ground.",
                "If its sensor is tilted, set <pv.plane> to <pv.plane=panels>.",
                audience="analyst",
            )
        )
    if pv.file and pv.losses == Pv.model_fields["losses"].default:
        reader.note(
            Notice(
                "PV output from irradiance leaves out reflection and weak light. Against PVGIS it is 9 % high in "
                "Glasgow, and nearer in brighter hours.",
                "Measured or published output is better; or raise <pv.losses>.",
            )
        )
    peak, is_given = series.max(), series.attrs["unit_is_given"]
    if peak > _PEAK_W_M2[1] or (0 < peak < _PEAK_W_M2[0] and not is_given):
        units = ["Wh/m2", "kJ/m2", "J/m2"] if peak > _PEAK_W_M2[1] else ["kW/m2", "kWh/m2", "MJ/m2"]
        raise AmbiguityError(
            f"{about} peaks at {peak:,.4g} W/m², but sunlight peaks at some hundreds, and never much over 1,400. "
            f"What is its unit? Set pv.unit to the right one, such as one of {', '.join(units)}.",
            "unit",
            units,
            "pv",
        )


def check_place(pv: Pv, series: pd.Series, reader: Reader) -> None:
    """Say which coordinates are used, where the file has some."""
    facts, name, place = facts_of(series), series.attrs["origin"]["name"], place_of(pv, series)
    if place is None or facts.latitude is None or facts.longitude is None:
        return
    own = Place(facts.latitude, facts.longitude)
    if math.dist(place, own) > _SAME_PLACE_DEGREES:
        reader.warn(
            Notice(
                f"{verbatim(name)} is for {own}, but the sun is placed for {place}, as the scenario asks.",
                "To use the file's, remove <pv.latitude> and <pv.longitude>.",
            )
        )
    elif pv.file and None in (pv.latitude, pv.longitude):
        reader.note(Notice(f"{verbatim(name)}: the sun is placed for the file's own {own}.", audience="analyst"))


def by_the_suns_path(pv: Pv, series: pd.Series, reader: Reader) -> pd.Series:
    """Values that hold for many hours, spread over them as the sun's height is. Each keeps its energy."""
    minutes, name = series.attrs.get("row_minutes", 0), series.attrs.get("origin", {}).get("name")
    if minutes <= COARSE_MINUTES:
        return series
    every, place = duration(minutes * MINUTE).replace("24 h", "day"), place_of(pv, series)
    if place is None:
        raise InputError(
            f"pv: {name} has one value every {every}, which would shine at night. To spread each by the sun's path, "
            "set pv.latitude and pv.longitude; or give hourly values."
        )
    step = math.gcd(round(series.attrs["step_minutes"]), _SPREAD_MINUTES)
    values = np.repeat(series.to_numpy(), round(series.attrs["step_minutes"]) // step)
    index = pd.date_range(series.index[0], periods=len(values), freq=f"{step}min")
    row = np.cumsum(np.append(0, np.diff(values) != 0))
    height = np.maximum(sun_height(index + pd.Timedelta(minutes=step / 2), *place), 0)
    mean_height = (np.bincount(row, height) / np.bincount(row))[row]
    spread = like(series, values * np.divide(height, mean_height, out=np.zeros(len(row)), where=mean_height > 0), index)
    spread.attrs |= {"step_minutes": step, "steps": len(index) * (series.attrs["steps"] == len(series))}
    reader.warn(
        Notice(
            f"{verbatim(name)} has one value every {every}, and each is spread by the sun's path. That leaves out "
            "passing clouds, so the supply looks steadier than it is.",
            "Give hourly values if you can.",
        )
    )
    return spread
