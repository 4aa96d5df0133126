"""Checking a series of sunlight or PV output against the sun itself."""

from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np
import pandas as pd

from h2lib.base.notices import Notice, verbatim
from h2lib.conditions.reader import Reader, facts_of
from h2lib.conditions.sunlight import Place
from h2lib.physics.pv import sun_height
from h2lib.series.clock.zones import fixed_zone, standard_offset
from h2lib.series.daylight import DEGREES_AN_HOUR, hours_apart, noon_hour, summer_lag_hours
from h2lib.series.reading import DAY, HOUR, MINUTE, seconds_of
from h2lib.series.timeline import Timeline

_NOTABLE_DARK_SHARE = 0.02
_TWILIGHT_DEGREES = 3
_NOTABLE_HOURS = 0.75  # Readings taken on the hour are half an hour off the middle of their interval.
_CLOCK_HOURS = 2.5  # Assumed: nearly every country's standard time keeps noon this near to 12:00.
_SOLAR_CONSTANT_W_M2 = 1361


@dataclass(frozen=True)
class _Seen:
    """A series as the key of a cache, so that a slider or a sweep does not check it again."""

    marks: tuple[object, ...]
    series: pd.Series = field(compare=False)


def check_against_the_sun(series: pd.Series, place: Place | None, is_horizontal: bool, reader: Reader) -> None:
    """Warn of light while the sun is down and of a noon that is hours out, naming the likely zone or longitude."""
    about = (series.attrs[name] for name in ("steps", "step_minutes", "offset_s", "ends", "facts"))
    marks = hash(series.to_numpy().tobytes()), series.index[0], series.attrs["origin"]["name"], *about
    found = _findings(_Seen(marks, series), place, is_horizontal, reader.timeline)
    reader.warn(*found.notices)
    reader.note(*found.remarks)


@lru_cache(8)
def _findings(seen: _Seen, place: Place | None, is_horizontal: bool, timeline: Timeline) -> Reader:
    _check(seen.series, place, is_horizontal, found := Reader(timeline, "", 0))
    return found


def _check(series: pd.Series, place: Place | None, is_horizontal: bool, reader: Reader) -> None:
    known, step = series.iloc[: series.attrs["steps"]], round(series.attrs["step_minutes"] * MINUTE)
    values, middles = np.maximum(known.to_numpy(), 0), seconds_of(known.index) + step // 2
    if not values.any():
        return
    noon, name = noon_hour(middles, values), verbatim(series.attrs["origin"]["name"])
    late = hours_apart(noon, 12 - place.longitude / DEGREES_AN_HOUR) if place and noon is not None else 0
    if place:
        height = sun_height(known.index + pd.Timedelta(seconds=step / 2), *place)
        margin = np.radians(_TWILIGHT_DEGREES + DEGREES_AN_HOUR * step / HOUR / 2)
        dark = values[height < -np.sin(margin)].sum() / values.sum()
        if dark > _NOTABLE_DARK_SHARE:
            cause = f"{name} shines while the sun is down at {place}: {100 * dark:.0f} % of its energy comes then."
            reader.warn(Notice(cause, _remedy(series, place, noon, late)))
            return
        if is_horizontal and _outshines_space(values, height, middles):
            reader.warn(
                Notice(
                    f"{name} has more sunlight than reaches the top of the air at {place}.",
                    "Check <pv.latitude> and <pv.unit>.",
                )
            )
    if abs(lag := summer_lag_hours(middles, values)) > _NOTABLE_HOURS:
        fix = "the zone of its local clock" if lag > 0 else "its fixed offset from UTC"
        remedy = "Correct its offsets" if series.attrs["offset_s"] is None else (f"Set <pv.timezone> to {fix}")
        reader.warn(
            Notice(
                f"Noon in {name} is an hour {'later' if lag > 0 else 'earlier'} in summer than in winter.", f"{remedy}."
            )
        )
    elif place and abs(late) > _NOTABLE_HOURS * (1 if np.ptp(middles) > 13 * DAY else 1.7):
        cause = f"Noon in {name} is {abs(late):.1f} h {'after' if late > 0 else 'before'} the sun's at {place}."
        reader.warn(Notice(cause, _remedy(series, place, noon, late)))
    elif noon is not None:
        _check_station_clock(series, place, noon, reader)
    elif not place and np.ptp(middles) > 2 * DAY and (values > 0.005 * values.max()).mean() > 0.95:
        reader.warn(
            Notice(
                f"{name} shines by night as well as by day.",
                "Check <pv.column>, and that its values are not daily means.",
            )
        )


def _outshines_space(ghi_w_m2: np.ndarray, height: np.ndarray, middles: np.ndarray) -> bool:
    days = (middles - middles[0]) // DAY
    in_space = _SOLAR_CONSTANT_W_M2 * np.maximum(height, 0) + 5  # Twilight brings a few W/m².
    return bool((np.bincount(days, ghi_w_m2) > 1.05 * np.bincount(days, in_space)).mean() > 0.1)


def _remedy(series: pd.Series, place: Place, noon: float | None, late: float) -> str:
    if noon is None or abs(late) < _NOTABLE_HOURS:
        return "Check <pv.latitude> (south is negative), and that its values are not daily means."
    if abs(hours_apart(noon, 12 + place.longitude / DEGREES_AN_HOUR)) < _NOTABLE_HOURS:
        return f"West is negative, and its noon fits the other side: set <pv.longitude> to {-place.longitude:g}."
    own = facts_of(series).longitude
    if own is not None and abs(hours_apart(noon, 12 - own / DEGREES_AN_HOUR)) < _NOTABLE_HOURS:
        return f"Its noon fits its own site: set <pv.longitude> to {own:g}."
    ends = " If each value is for the hour before its stamp, set <pv.stamps> to <pv.stamps=end>."
    ends *= round(late) == 1 and not series.attrs.get("ends")
    fits = f"Its noon fits a longitude near {DEGREES_AN_HOUR * hours_apart(12, noon):.0f}, so check <pv.longitude>."
    return f"{_zone_remedy(series, late)}{ends} {fits}".strip()


def _zone_remedy(series: pd.Series, late: float) -> str:
    """The zone in which the stamps would be so many hours earlier, unless they carry their own."""
    if series.attrs["offset_s"] is None:
        return ""
    zone = fixed_zone(HOUR * hours_apart(series.attrs["offset_s"] / HOUR + round(late), 0))
    return f"Its stamps look like {zone}: if so, set <pv.timezone> to {zone}."


def _check_station_clock(series: pd.Series, place: Place | None, noon: float, reader: Reader) -> None:
    zone = reader.timeline.timezone
    clock = (noon + standard_offset(int(series.index[0].timestamp()), zone) / HOUR) % 24
    if abs(late := hours_apart(clock, 12)) <= _CLOCK_HOURS:
        return
    name, minutes = verbatim(series.attrs["origin"]["name"]), int(clock * 60)
    cause = f"Noon in {name} falls at {minutes // 60:02}:{minutes % 60:02} on the station's clock ({zone})."
    station = "Demand and tariffs follow that clock, so check that <time.timezone> is the site's."
    if place:  # The file is right, and a scenario in UTC may mean to be.
        (reader.note if zone == "UTC" else reader.warn)(Notice(cause, station))
    else:  # Clocks are more often ahead of the sun than behind it.
        reader.warn(Notice(cause, f"{_zone_remedy(series, late - 0.3)} {station}".lstrip()))
