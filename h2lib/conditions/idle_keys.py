"""Keys that are set and have no effect: how they are found and said, and the checks for a scenario's series."""

from collections.abc import Iterable, Iterator, Mapping

from h2lib.base.notices import Notice
from h2lib.base.wording import listed
from h2lib.scenario import Scenario
from h2lib.scenario.fields import Section
from h2lib.scenario.generators import Generator, Pv, Wind
from h2lib.scenario.inputs import Input
from h2lib.scenario.keys import value_at
from h2lib.scenario.source import ReadOptions

_SPEEDS = ("cut_in_m_s", "rated_m_s", "cut_out_m_s")
_FOR_WIND_SPEED = ("height_m", "hub_height_m", "mean_m_s", "shear_exponent", *_SPEEDS, "power_curve", "turbine")
_FOR_A_SERIES = " ".join((*ReadOptions.model_fields, "exchange_rate map_year match_weekdays file_rated"))
_FOR_A_FILE = " ".join(key for key in ReadOptions.model_fields if key not in ("column", "max_gap_hours"))

Reason = str | tuple[str, str]  # With keys marked as in a notice, and perhaps with advice.
Check = tuple[str, str, object, Reason]  # A section, its keys between spaces, whether they are idle, and why.


def idle_keys(scenario: Scenario, checks: Iterable[Check]) -> dict[str, Reason]:
    """Each key that is set and idle, with the first reason found."""
    reasons: dict[str, Reason] = {}
    for section, keys, is_idle, reason in checks:
        for key in (f"{section}.{key}".lstrip(".") for key in keys.split() if is_idle):
            parent, _, name = key.rpartition(".")
            if _is_set(value_at(scenario, parent) if parent else scenario, name):
                reasons.setdefault(key, reason)
    return reasons


def _is_set(holder: object, name: str) -> bool:
    """A key that only spells out its default is not."""
    if not isinstance(holder, Section):
        return isinstance(holder, tuple) and name.isdigit()
    field = type(holder).model_fields.get(name)
    return field is not None and getattr(holder, name) != field.default


def idle_notices(reasons: Mapping[str, Reason]) -> list[Notice]:
    """One for each reason.

    >>> print(*idle_notices({"pv.tilt": "it is night", "pv.azimuth": "it is night"}))
    pv.tilt and pv.azimuth have no effect, as it is night.
    """
    notices = []
    for reason in dict.fromkeys(reasons.values()):
        keys = [f"<{key}>" for key in reasons if reasons[key] == reason]
        why, advice = (reason, "") if isinstance(reason, str) else reason
        what = f"{listed(keys)} {'have' if keys[1:] else 'has'} no effect, as {why}."
        notices.append(Notice(what, advice, "analyst", kind=why))  # A key that does nothing is no risk to a client.
    return notices


def idle(section: Section, name: str, keys: Iterable[str], reason: str) -> list[Notice]:
    """The warning for keys that only a file's content shows to be idle, if any of them is set."""
    return idle_notices({f"{name}.{key}": reason for key in keys if _is_set(section, key)})


def idle_wind_keys(wind: Wind, is_speed: bool) -> list[Notice]:
    if not is_speed:
        return idle(
            wind, "wind", (*_FOR_WIND_SPEED, "losses", "air_density_kg_m3"), "the series is output, not wind speed"
        )
    if wind.power_curve:
        return idle(wind, "wind", (*_SPEEDS, "turbine"), "wind.power_curve gives the curve")
    return idle(wind, "wind", _SPEEDS, "wind.turbine gives the curve") if wind.turbine else []


def idle_pv_keys(pv: Pv, is_irradiance: bool, is_on_panels: bool, is_spread: bool) -> list[Notice]:
    geometry = ("tilt", "azimuth", *(() if is_spread else ("latitude", "longitude")))
    if not is_irradiance:
        reason = "<pv.profile> gives the output" if pv.profile else "the series is output, not irradiance"
        return idle(pv, "pv", (*geometry, "losses", "plane"), reason)
    if is_on_panels:  # The coordinates still serve to check the file's clock.
        return idle(pv, "pv", geometry[:2], "the irradiance is already in the panels' plane")
    return idle(pv, "pv", ["azimuth"], "the panels are level") if pv.tilt == 0 else []


def idle_input_keys(scenario: Scenario) -> list[Notice]:
    """Those that can be told from the scenario alone."""
    return idle_notices(idle_keys(scenario, _of_inputs(scenario)))


def _of_inputs(scenario: Scenario) -> Iterator[Check]:
    price, turbine, control = scenario.price, scenario.turbine, scenario.control
    yield "", "price", not scenario.grid, "there is no grid section to buy or sell through"
    yield "", "contracts", scenario.supply == "wind", "<supply> is <supply=wind>, which buys nothing from the grid"
    for key, contract in scenario.agreements.items():
        yield key, " ".join(contract.foreign_keys), True, f"<{key}.kind> is <{key}.kind={contract.kind}>"
        yield key, "built_year subsidised", not contract.renewable, "the contract's power is not renewable"
    others = {"demand": scenario.demand, "station_load": scenario.station_load}
    for name, section in {**scenario.power_inputs, **others}.items():
        if isinstance(section, Input):
            yield name, _FOR_A_SERIES, not section.has_series, f"{name} has no file or sample"
            yield name, _FOR_A_FILE, section.sample, "a sample needs no help to be read"
            yield name, "exchange_rate", name != "price", "the series is not a price"
            yield (
                name,
                "forecast load",
                control.forecast != "realistic",
                "<control.forecast> is not <control.forecast=realistic>",
            )
        if isinstance(section, Generator) and section.has_series:
            yield name, "losses", section.capacity_factor, f"<{name}.capacity_factor> sets the yield"
    if price:
        yield "price", "mean_per_mwh", price.flat_per_mwh is not None, "the price is flat"
        yield "price", "exchange_rate", price.mean_per_mwh is not None, "<price.mean_per_mwh> sets the level"
        yield (
            "price",
            "load",
            control.price_forecaster != "arx",
            "only the <control.price_forecaster=arx> forecaster uses it",
        )
    yield "wind", "take_or_pay", turbine and not turbine.price_per_mwh, "<wind.price_per_mwh> is zero"
