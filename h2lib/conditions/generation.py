"""What a generator could give in each step."""

import numpy as np
import pandas as pd

from h2lib.base.errors import InputError
from h2lib.base.notices import Notice, verbatim
from h2lib.conditions.clock import by_hour
from h2lib.conditions.digest import output_digest
from h2lib.conditions.idle_keys import idle_pv_keys, idle_wind_keys
from h2lib.conditions.reader import Reader, facts_of, like
from h2lib.conditions.sun_checks import check_against_the_sun
from h2lib.conditions.sunlight import (
    array_share,
    by_the_suns_path,
    check_irradiance,
    check_place,
    is_on_panels,
    place_of,
)
from h2lib.conditions.synthetic_sun import synthetic_share
from h2lib.conditions.wind_speeds import SPEED_SCALE, at_hub, corrected, curve_notes, hub_speeds, turbine_share
from h2lib.physics.constants import Array
from h2lib.scenario.equipment import Site
from h2lib.scenario.generators import Generator, Pv, Wind
from h2lib.series import detect_quantity, resample

OVERSHOOT = 1.1  # A turbine's measured output passes its rating by a few percent; more means a wrong rating or unit.


def measured_quantity(generator: Generator) -> str | None:
    """What a generator's series holds: "wind_speed", "irradiance", "power", "output", or None if it does not say."""
    return "output" if generator.file_rated else detect_quantity(generator, generator.SECTION)


def wind_output(wind: Wind, reader: Reader) -> tuple[Array, pd.Series | None]:
    """The turbine's kW in each step and, where it is driven by wind speed, the hub's speeds as measured in time."""
    quantity = measured_quantity(wind)
    is_speed = quantity == "wind_speed"
    series = corrected(wind, hub_speeds(wind, reader), reader) if is_speed else _load(wind, quantity, reader)
    facts = facts_of(series)
    if facts.latitude is not None and facts.longitude is not None:
        reader.places["wind"] = facts.latitude, facts.longitude
    reader.warn(*idle_wind_keys(wind, is_speed))
    reader.note(*curve_notes(wind) * is_speed)
    return _kw(wind, quantity, series, reader), series if is_speed else None


def pv_output(pv: Pv, site: Site, reader: Reader) -> Array:
    """The array's kW in each step."""
    if pv.profile:
        reader.warn(*idle_pv_keys(pv, is_irradiance=False, is_on_panels=False, is_spread=False))
        shares = by_hour(tuple(output / (max(pv.profile) or 1) for output in pv.profile), reader.timeline)
        return pv.rated_kw * _scaled(pv, "pv", shares, reader)
    if pv.yield_kwh_per_kw:
        return pv.rated_kw * _scaled(pv, "pv", synthetic_share(pv, pv.yield_kwh_per_kw, site, reader), reader)
    quantity = measured_quantity(pv)
    given = _load(pv, quantity, reader)
    if quantity == "irradiance" and site.latitude is not None and place_of(pv, given) is None:
        pv = pv.model_copy(update={"latitude": site.latitude, "longitude": site.longitude})
    series = by_the_suns_path(pv, given, reader)
    if "origin" in series.attrs:  # A plan may have no past.
        _check_pv(pv, quantity == "irradiance", series, series is not given, reader)
    return _kw(pv, quantity, series, reader)


def _check_pv(pv: Pv, is_irradiance: bool, series: pd.Series, is_spread: bool, reader: Reader) -> None:
    facts, on_panels = facts_of(series), is_irradiance and is_on_panels(pv, series)
    is_horizontal = is_irradiance and not on_panels
    place = place_of(pv, series) if pv.file or is_irradiance else None
    if place:
        reader.places["pv"] = place
    if is_irradiance:
        check_irradiance(pv, series, reader)
    if is_horizontal or is_spread:
        check_place(pv, series, reader)
    check_against_the_sun(series, place, is_horizontal, reader)
    # To repeat what the file says of itself is no mistake.
    same = [key for key in ("tilt", "latitude", "longitude") if _is_near(getattr(pv, key), getattr(facts, key))]
    unsaid = pv.model_copy(update={key: Pv.model_fields[key].default for key in same if not is_horizontal})
    reader.warn(*idle_pv_keys(unsaid, is_irradiance, on_panels, is_spread))


def _is_near(given: float | None, stated: float | None) -> bool:
    return given is not None and stated is not None and abs(given - stated) < 0.1


def cost_of_generation(wind: Wind | None, wind_kw: Array, pv_kw: Array) -> Array:
    """Per MWh taken. Wind and PV are curtailed in proportion, and only wind has a price."""
    price = wind.price_per_mwh if wind and not wind.take_or_pay else 0
    return price * (1 - np.divide(pv_kw, wind_kw + pv_kw, out=np.zeros_like(pv_kw), where=pv_kw > 0))


def _load(generator: Generator, quantity: str | None, reader: Reader) -> pd.Series:
    section, file_rated = generator.SECTION, generator.file_rated
    series = reader.load(generator, section, quantity or "output")
    if "origin" not in series.attrs:
        return series
    name, rated_kw, dimension = series.attrs["origin"]["name"], facts_of(series).rated_kw, series.attrs["dimension"]
    if quantity == "power":
        reader.warn(
            Notice(
                f"The {section} output is used as measured, so <{section}.rated_kw> does not scale it.",
                f"To scale it, set <{section}.file_rated> to the column's value at full output.",
            )
        )
    elif quantity is None:
        reader.warn(Notice(f"The {section} column has no unit and is taken as a share of the rated power."))
    elif file_rated and dimension in ("speed", "irradiance", "irradiation"):
        reader.warn(
            Notice(
                f"{verbatim(name)}: '{verbatim(series.name)}' is weather, but <{section}.file_rated> has it read as "
                "output.",
                "To work the output out from it, remove that key.",
            )
        )
    elif file_rated and dimension == "energy" and _looks_rated_as_power(series, file_rated):
        minutes = series.attrs["step_minutes"]
        reader.warn(
            Notice(
                f"{verbatim(name)} gives the energy of each {minutes:g} min, and never passes {series.max():,.6g}.",
                f"If {file_rated:,g} is the plant's power, set <{section}.file_rated> to "
                f"{file_rated * minutes / 60:g}.",
            )
        )
    elif rated_kw and not file_rated:
        reader.note(
            Notice(
                f"{verbatim(name)} is the output of {rated_kw:,g} kW, as it says, and is scaled from that to "
                f"<{section}.rated_kw>."
            )
        )
    elif rated_kw and file_rated and dimension == "power":
        stated = rated_kw / series.attrs["unit_factor"]
        if abs(file_rated / stated - 1) > 0.01:
            reader.warn(
                Notice(
                    f"{verbatim(name)} gives its rating as {rated_kw:,g} kW, or {stated:,g} in the column's unit, but "
                    f"<{section}.file_rated> is {file_rated:,g}.",
                    "Remove that key to use the file's.",
                )
            )
    return series


def _looks_rated_as_power(energies: pd.Series, file_rated: float) -> bool:
    """Whether a month or more of short intervals never passes the energy that such a power would give in one."""
    hours = energies.attrs["step_minutes"] / 60
    return bool(hours <= 0.5 and len(energies) * hours >= 28 * 24 and energies.max() <= file_rated * hours)


def share_of_rating(
    generator: Generator, key: str, quantity: str | None, series: pd.Series, reader: Reader
) -> pd.Series:
    """Output from weather or from measured output. Power curves bend, so they are applied before any averaging."""
    if quantity == "wind_speed" and isinstance(generator, Wind):
        scale = 1 if key == generator.SECTION else reader.scales.get(SPEED_SCALE, 1)  # A forecast is corrected alike.
        return like(series, turbine_share(generator, scale * at_hub(generator, series, reader)))
    if quantity == "irradiance" and isinstance(generator, Pv):
        return like(series, array_share(generator, series, reader))
    return _measured_share(generator, key, quantity, series)


def _kw(generator: Generator, quantity: str | None, series: pd.Series, reader: Reader) -> Array:
    section, timeline = generator.SECTION, reader.timeline
    share = resample(share_of_rating(generator, section, quantity, series, reader), timeline, "mean")
    share = _scaled(generator, section, share, reader)
    if series.attrs.get("steps") == len(series) and generator.rated_kw:  # A plan knows only the first steps.
        reader.digest(section, output_digest(section, series, share.mean(), timeline.days, quantity == "wind_speed"))
    return generator.rated_kw * share


def _scaled(generator: Generator, section: str, share: Array, reader: Reader) -> Array:
    """Shares of the rating, multiplied and cut off at 1 so that their mean is the capacity factor asked for."""
    if generator.capacity_factor is None:
        return share
    falling = np.sort(share[share > 0])[::-1]
    wanted = generator.capacity_factor * len(share)
    if wanted > len(falling):
        raise InputError(
            f"{section}.capacity_factor: there is output in only {len(falling) / len(share):.2f} of the period, so the "
            f"mean cannot be {generator.capacity_factor:g}. Give a lower one."
        )
    # With the k highest steps cut off, the rest must supply what remains. The first k that needs no more cutting holds.
    factors = (wanted - np.arange(len(falling))) / np.cumsum(falling[::-1])[::-1]
    reader.scales[section] = float(factors[np.argmax(factors * falling <= 1 + 1e-12)])
    return np.minimum(share * reader.scales[section], 1)


def _measured_share(generator: Generator, section: str, quantity: str | None, series: pd.Series) -> pd.Series:
    """Measured output as a share of the rating."""
    in_kw = quantity == "power"
    full = generator.rated_kw if in_kw else generator.file_rated or 1.0
    peak = series.max()
    if generator.rated_kw and peak > OVERSHOOT * full:
        if in_kw or generator.file_rated:
            key = f"{generator.SECTION}.rated_kw" if in_kw else f"{section}.file_rated"
            cause = f"output reaches {peak:,.10g}{' kW' * in_kw}, above {key} ({full:,.10g})"
        elif quantity == "share":
            cause = f"output reaches {peak:.3g} times the rating"
        else:
            weather, unit = ("wind speed", "m/s") if isinstance(generator, Wind) else ("irradiance", "W/m2")
            cause = f"the column has no unit. If it is {weather}, set {section}.unit to its own, such as {unit}"
        raise InputError(
            f"{section}: {cause}. For output, set {section}.file_rated to the column's value at full output."
        )
    return like(series, np.clip(series.to_numpy() / (full or 1.0), 0, 1))
