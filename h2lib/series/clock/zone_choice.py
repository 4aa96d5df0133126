"""Deciding which zone a file's clock is in."""

import re
from dataclasses import dataclass
from datetime import UTC, tzinfo
from difflib import get_close_matches
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np

from h2lib.series.clock.stamps import Stamps
from h2lib.series.clock.time_columns import TimeColumns
from h2lib.series.clock.zones import (
    fixed_zone,
    ignores_changes,
    parse_zone,
    standard_offset,
    zone_in,
    zone_names,
    zones_that_fit,
)
from h2lib.series.daylight import DEGREES_AN_HOUR, hours_apart, noon_hour, solar_offset_s, summer_lag_hours
from h2lib.series.facts import site_facts
from h2lib.series.reading import HOUR, distinct, offsets_at
from h2lib.series.request import Request, quoted
from h2lib.series.table.layout import Layout

_ZONE_NOTE = re.compile(
    r"(?im)(?:\btime ?(?:zone|reference)|\btimes?(?: ?stamps?)?(?: are| is)?(?: given)? in|zeitzone)\W+([^,;\n]+)"
)
_SAME_NOON_HOURS = 0.7


@dataclass(frozen=True)
class Zone:
    """A file's zone."""

    info: tzinfo
    label: str
    strict: bool = False  # A value at a time that the zone skips is an error.
    inferred: bool = False  # Neither the user nor the stamps gave it, so the series may end a little off midnight.


class Evidence(NamedTuple):
    """Values with the clock time at which each one's interval starts. Their clock changes and noon hint at a zone."""

    clock: np.ndarray
    values: np.ndarray
    is_sunlight: bool = False

    @property
    def middles(self) -> np.ndarray:
        return self.clock + int(np.median(np.diff(self.clock[:1000]))) // 2

    @property
    def follows_the_sun(self) -> bool:
        """Whether the clock is seen to stay put all year, as far as sunlight can show it."""
        return not self.is_sunlight or abs(summer_lag_hours(self.middles, self.values)) < _SAME_NOON_HOURS


NO_EVIDENCE = Evidence(np.zeros(0, dtype=np.int64), np.zeros(0))


def choose_zone(stamps: Stamps, evidence: Evidence, time: TimeColumns, layout: Layout, request: Request) -> Zone:
    """The zone from the stamps, the user, the file's own word, its publisher, or else the evidence."""
    given = _given(request)
    if not np.isnan(stamps.offset).any():
        return _from_offsets(stamps, given, request)
    stated = stated_zone(stamps, time, layout)
    if given:
        if stated and not _agree(given, stated, stamps.clock):
            request.warn(f"the file gives its time zone as {stated}, but it is read as {given}, as asked.")
        return Zone(given, str(given), strict=not time.intervals and not layout.format.timezone and not stated)
    known, clock = stated or parse_zone(layout.format.timezone or ""), evidence.clock
    if known and known.utcoffset(None) is None:
        if not layout.format.signature and ignores_changes(clock, evidence.values, known, in_spring=True):
            return _standard_time(known, evidence, request)
        return Zone(known, str(known))
    local = ZoneInfo(request.caller.timezone) if request.caller.timezone else None
    fitting = zones_that_fit(clock, local)
    # "GMT+1" often stands over local time. An hour that comes twice shows it; a missing one may be just a gap.
    if known and not (len(fitting) == 1 and known is not UTC and len(distinct(clock)) < len(clock)):
        return Zone(known, str(known), inferred=known != UTC)
    if len(fitting) > 1:
        cause = "the stamps have no time zone, and their clock changes fit several."
        raise request.ambiguity(cause, "timezone", [str(zone) for zone in fitting], example=False)
    if fitting:
        cause = f"the time zone was taken to be {fitting[0]}, whose clock changes the stamps follow."
        (request.warn if known else request.note)(
            cause, advice=f"To confirm, {request.advice('timezone', str(fitting[0]))}."
        )
        return Zone(fitting[0], str(fitting[0]))
    return _by_the_sun(evidence, layout, local, request) or _assumed(local, evidence, time, request)


def _given(request: Request) -> tzinfo | None:
    name = request.options.timezone
    if name is None or (zone := parse_zone(name)):
        return zone if name else None
    cities = {key.rpartition("/")[2]: full for key, full in zone_names().items()} | zone_names()
    nearest = [cities[key] for key in get_close_matches(name.lower(), cities, n=1)]
    remedy = f" If {nearest[0]} is meant, {request.remedy('timezone', nearest[0])}." if nearest else ""
    raise request.error(f"there is no time zone {quoted(name)}. Give it as Area/City, or as UTC±hh:mm.{remedy}")


def _from_offsets(stamps: Stamps, given: tzinfo | None, request: Request) -> Zone:
    offsets, counts = np.unique(stamps.offset, return_counts=True)
    label = " and ".join(str(fixed_zone(offset)) for offset in sorted(offsets[np.argsort(-counts)[:2]].tolist()))
    if given and (offsets_at(stamps.clock - stamps.offset.astype(np.int64), given) != stamps.offset).mean() > 0.01:
        request.warn(f"the stamps carry their own offset ({label}), so the time zone {given} is not used.")
    return Zone(fixed_zone(float(stamps.offset[0])), label)


def stated_zone(stamps: Stamps, time: TimeColumns, layout: Layout) -> tzinfo | None:
    """The zone that the rows name, or else the time's header, or else the titles."""
    if zone := parse_zone("/".join(sorted(stamps.zone_names))):
        return zone
    for position in time.roles.values():
        if zone := zone_in(" ".join([layout.header[position], *layout.notes_on(position)])):
            return zone
    if re.fullmatch(r"-?\d{1,4}0|0", seconds := layout.fact("utc_offset_seconds") or ""):
        return fixed_zone(int(seconds) if abs(int(seconds)) <= 14 * 3600 else 0)
    for name in ("data timezone", "time[ _]?zone|tz|time[ _]standard", "utc[ _]offset"):
        if zone := parse_zone(layout.fact(name) or ""):
            return zone
    notes = [*_ZONE_NOTE.findall(layout.title_text), *re.findall(r"\bin (UTC\S*)", layout.title_text)]
    if zone := next(filter(None, map(zone_in, notes)), None):
        return zone
    longitude = site_facts(layout).longitude if layout.format.solar_time else None
    return None if longitude is None else fixed_zone(solar_offset_s(longitude))


def _agree(one: tzinfo, other: tzinfo, clock: np.ndarray) -> bool:
    some = clock[:: len(clock) // 50 + 1]
    return np.array_equal(offsets_at(some, one), offsets_at(some, other))


def _by_the_sun(evidence: Evidence, layout: Layout, local: tzinfo | None, request: Request) -> Zone | None:
    """The offset that puts the file's noon where its longitude has it."""
    longitude = site_facts(layout).longitude if evidence.is_sunlight and len(evidence.clock) > 1 else None
    noon = None if longitude is None else noon_hour(evidence.middles, evidence.values)
    if longitude is None or noon is None or not evidence.follows_the_sun:
        return None
    ahead = hours_apart(noon, 12) + longitude / DEGREES_AN_HOUR
    likely = [
        *([standard_offset(int(evidence.clock[0]), local) / HOUR] if local else []),
        0,
        solar_offset_s(longitude) / HOUR,
    ]
    hours = next((each for each in likely if abs(hours_apart(each, ahead)) < _SAME_NOON_HOURS), None)
    zone = fixed_zone(
        HOUR * (round(ahead if -12 <= ahead <= 14 else hours_apart(ahead, 0)) if hours is None else hours)
    )
    request.note(f"the stamps have no time zone. They are read as {zone}, which fits the sun at the file's longitude.")
    return Zone(zone, str(zone), inferred=True)


def _assumed(local: tzinfo | None, evidence: Evidence, time: TimeColumns, request: Request) -> Zone:
    if local is None:
        remedy = request.caller.ask("timezone", "their zone")
        request.warn("the stamps have no time zone, so UTC was assumed.", advice=f"If they are local, {remedy}.")
        return Zone(UTC, "UTC")
    is_stamped = time.dated or bool(time.intervals)
    if is_stamped and ignores_changes(evidence.clock, evidence.values, local) and evidence.follows_the_sun:
        return _standard_time(local, evidence, request)
    remedy = request.advice("timezone", str(local))
    request.warn(
        f"the stamps have no time zone, so the scenario's ({local}) was assumed.", advice=f"To confirm, {remedy}."
    )
    return Zone(local, str(local))


def _standard_time(zone: tzinfo, evidence: Evidence, request: Request) -> Zone:
    standard = fixed_zone(standard_offset(int(evidence.clock[0]), zone))
    in_utc = f" If they are in UTC, {request.advice('timezone', 'UTC')}." * (standard != UTC)
    request.warn(
        f"the stamps ignore the clock changes of {zone}, so they are read as its standard time all year.",
        advice=f"To confirm, {request.advice('timezone', str(standard))}.{in_utc}",
    )
    return Zone(standard, str(standard), inferred=True)
