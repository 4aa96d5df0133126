"""The wind at a turbine's hub, from what a file measured at its own heights, and the turbine's output in it."""

import math

import numpy as np
import pandas as pd

from h2lib.base.notices import Notice, verbatim
from h2lib.conditions.idle_keys import idle
from h2lib.conditions.reader import Reader, facts_of, like
from h2lib.physics import wind as physics
from h2lib.physics.constants import Array
from h2lib.scenario.generators import STANDARD_AIR_KG_M3, Wind
from h2lib.scenario.turbines import CREDIT, find_turbine
from h2lib.series import AmbiguityError
from h2lib.series.loading import wind_heights

LOWEST_HUB_M = 20  # Assumed: wind from lower down is a weather station's, and no hub's.
SPEED_SCALE = "wind_speed"  # Among a reader's scales: what the speeds were multiplied by.
_REANALYSES = ("NASA POWER", "Open-Meteo", "ERA5", "PVGIS")  # As series/formats.py names them.


def hub_speeds(wind: Wind, reader: Reader) -> pd.Series:
    """The hub's speeds, at the file's own step."""
    columns = wind_heights(wind) if wind.file else {}
    if len(columns) > 1 and wind.column is None:
        return _from_heights(wind, columns, reader)
    series = reader.load(wind, "wind", "wind_speed")
    if "origin" not in series.attrs:  # A plan that has no past.
        return series
    height_m, hub_m = _measured_height_m(wind, series, reader), wind.hub_height_m
    if hub_m is None:
        _without_hub(wind, series, height_m, reader)
    elif height_m is None:
        reader.warn(
            Notice(
                "The wind speed is taken to be the hub's.", "If it was measured at another height, set <wind.height_m>."
            )
        )
    elif (nearest := _nearest(columns, hub_m) or height_m) != facts_of(series).height_m and len(columns) > 1:
        reader.warn(
            Notice(
                f"{verbatim(series.attrs['origin']['name'])} also has the wind at {nearest:g} m, which is nearer the "
                "hub and needs less guessing.",
                "To use it, remove <wind.column> and <wind.height_m>.",
            )
        )
    return _recorded(wind, series, height_m, reader)


def corrected(wind: Wind, speeds: pd.Series, reader: Reader) -> pd.Series:
    """The hub's speeds, scaled so that their whole file has the known mean. A calm year in it stays a calm year."""
    if "origin" not in speeds.attrs:
        return speeds
    name, mean = verbatim(speeds.attrs["origin"]["name"]), speeds.attrs["usual_size"]
    if wind.mean_m_s and mean:
        reader.scales[SPEED_SCALE] = scale = wind.mean_m_s / mean
        reader.note(
            Notice(
                f"{name} averages {mean:.2f} m/s at the hub, and is multiplied by {scale:.3f} to give <wind.mean_m_s>."
            )
        )
        return like(speeds, scale * speeds.to_numpy())
    if speeds.attrs["format"] in _REANALYSES and wind.rated_kw and not wind.capacity_factor:
        reader.warn(  # The range is MERRA-2's, from Staffell and Pfenninger (2016).
            Notice(
                f"The wind of {name}, {mean:.1f} m/s at the hub, is a weather model's for a cell tens of kilometres "
                "wide. Such wind has given yields from 30 % too low to 50 % too high.",
                "Set <wind.mean_m_s> to the mean at the hub from a mast or from the Global Wind Atlas.",
                kind="reanalysis wind",
            )
        )
    return speeds


def at_hub(wind: Wind, series: pd.Series, reader: Reader) -> Array:
    """Speeds moved to the hub by the power law. Those of unknown height are from where the main series is."""
    main_m = float(reader.origins.get("wind", {}).get("height_m", wind.height_m or 0))
    height_m, hub_m = facts_of(series).height_m or main_m, wind.hub_height_m or main_m
    speeds = series.to_numpy()
    return physics.speed_at_height(speeds, height_m, hub_m, wind.shear_exponent) if height_m and hub_m else speeds


def turbine_share(wind: Wind, speed_m_s: Array) -> Array:
    """Output as a share of the rating. Thin air counts as a slower wind (IEC 61400-12-1), but not for cutting out."""
    turbine = find_turbine(wind.turbine) if wind.turbine and not wind.power_curve else None
    curve = turbine.curve if turbine else wind.power_curve
    cut_out_m_s = curve[-1][0] if curve else wind.cut_out_m_s
    felt_m_s = np.minimum(speed_m_s * (wind.air_density_kg_m3 / STANDARD_AIR_KG_M3) ** (1 / 3), cut_out_m_s)
    if curve:
        share = physics.tabulated_output(felt_m_s, curve)
    else:
        share = physics.linear_output(felt_m_s, wind.cut_in_m_s, wind.rated_m_s, cut_out_m_s)
    peak = max(kw for _, kw in turbine.curve) / turbine.rated_kw if turbine else 1
    return np.where(speed_m_s > cut_out_m_s, 0, share * peak * (1 - wind.losses))


def curve_notes(wind: Wind) -> list[Notice]:
    if wind.power_curve:
        return []
    if wind.turbine is None:
        note = Notice(
            "The turbine's output rises in a straight line with the wind.", "For a real curve, set <wind.turbine>."
        )
        return [note] if wind.file else []
    turbine = find_turbine(wind.turbine)
    count = wind.rated_kw / turbine.rated_kw
    size = f"{count:.3g} of them" if count != 1 else "one"
    return [
        Notice(
            f"The power curve is the {turbine.maker} {turbine.name}'s, from {CREDIT}. <wind.rated_kw> stands for "
            f"{size}."
        )
    ]


def _from_heights(wind: Wind, columns: dict[float, str], reader: Reader) -> pd.Series:
    """Between the heights above and below the hub, straight in the logarithm of height; else from the nearest."""
    name, hub_m = wind.file.name if wind.file else "", wind.hub_height_m
    if column := columns.get(wind.height_m or 0):
        return hub_speeds(wind.model_copy(update={"column": column}), reader)
    if hub_m is None:
        heights = ", ".join(f"{height:g}" for height in columns)
        raise _hub_question(wind, f"{name} has the wind at {heights} m")
    if wind.height_m:
        reader.warn(
            Notice(f"<wind.height_m> has no effect, as the columns of {verbatim(name)} give their own heights.")
        )
    below, above = ([height for height in columns if sign * height <= sign * hub_m] for sign in (1, -1))
    heights_m = sorted({*below[-1:], *above[:1]})
    low, *high = (
        reader.load(wind.model_copy(update={"column": columns[at]}), "wind", "wind_speed") for at in heights_m
    )
    if "origin" not in low.attrs:
        return low
    if not high:
        reader.note(
            Notice(f"{verbatim(name)}: read '{verbatim(low.name)}', which is nearest to the hub.", audience="analyst")
        )
        return _recorded(wind, low, heights_m[0], reader)
    weight = math.log(hub_m / heights_m[0]) / math.log(heights_m[1] / heights_m[0])
    between = like(low, (1 - weight) * low.to_numpy() + weight * high[0].to_numpy())
    between.attrs["usual_size"] = (1 - weight) * low.attrs["usual_size"] + weight * high[0].attrs["usual_size"]
    between.name = reader.origins["wind"]["column"] = f"{low.name} and {high[0].name}"
    reader.note(
        Notice(
            f"{verbatim(name)}: the wind at {hub_m:g} m is interpolated between {heights_m[0]:g} and {heights_m[1]:g} "
            "m.",
            audience="analyst",
        )
    )
    return _recorded(wind, between, hub_m, reader)


def _recorded(wind: Wind, series: pd.Series, height_m: float | None, reader: Reader) -> pd.Series:
    """The series at the hub. Its measured height is kept for forecasts, which are taken to be from there too."""
    if height_m:
        reader.origins["wind"]["height_m"] = height_m  # type: ignore[assignment]
    series.attrs["facts"] = facts_of(series)._replace(height_m=height_m)
    speeds = like(series, at_hub(wind, series, reader))
    speeds.attrs["usual_size"] = at_hub(
        wind, like(series, np.array([series.attrs["usual_size"]]), series.index[:1]), reader
    )[0]
    speeds.attrs["facts"] = facts_of(series)._replace(height_m=wind.hub_height_m or height_m)
    if not height_m or wind.hub_height_m in (height_m, None):
        reader.warn(*idle(wind, "wind", ["shear_exponent"], "the wind is not moved to another height"))
    return speeds


def _measured_height_m(wind: Wind, series: pd.Series, reader: Reader) -> float | None:
    """A sample knows its own height. For a file, the scenario's word comes first."""
    own_m, name = facts_of(series).height_m, series.attrs["origin"]["name"]
    if own_m and wind.height_m and not math.isclose(own_m, wind.height_m, rel_tol=0.02):
        if wind.sample:
            reader.warn(
                Notice(
                    f"<wind.height_m> ({wind.height_m:g}) has no effect, as sample {name} is known to be from "
                    f"{own_m:g} m."
                )
            )
        else:
            reader.warn(
                Notice(
                    f"{verbatim(name)} gives the height of '{verbatim(series.name)}' as {own_m:g} m, but it is taken "
                    f"to be {wind.height_m:g} m, as <wind.height_m> asks.",
                    "Remove that key to use the file's.",
                )
            )
    return (own_m or wind.height_m) if wind.sample else (wind.height_m or own_m)


def _without_hub(wind: Wind, series: pd.Series, height_m: float | None, reader: Reader) -> None:
    name = series.attrs["origin"]["name"]
    if height_m and height_m < LOWEST_HUB_M:
        raise _hub_question(wind, f"the wind of {name} is from {height_m:g} m, where it is much weaker than at a hub")
    source = f"The wind of {verbatim(name)}{f', from {height_m:g} m,' if height_m else ''} is taken to be the hub's."
    keys = "<wind.hub_height_m>" if height_m else "<wind.height_m> and <wind.hub_height_m>"
    (reader.warn if wind.height_m or wind.turbine else reader.note)(
        Notice(source, f"To correct it for height, set {keys}.")
    )


def _hub_question(wind: Wind, cause: str) -> AmbiguityError:
    offered = [f"{height:g}" for height in find_turbine(wind.turbine).hub_heights_m] if wind.turbine else []
    towers = f" The {wind.turbine} is offered at {', '.join(offered)} m." * bool(offered)
    message = f"wind: {cause}. How high is the hub? Set wind.hub_height_m to its height in metres.{towers}"
    return AmbiguityError(message, "hub_height_m", offered, "wind")


def _nearest(columns: dict[float, str], hub_m: float) -> float | None:
    return min(columns, key=lambda height: abs(math.log(height / hub_m)), default=None)
