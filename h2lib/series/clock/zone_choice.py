"""Deciding which zone a file's clock is in."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime, tzinfo
from difflib import get_close_matches
from zoneinfo import ZoneInfo

import numpy as np

from h2lib.series.clock.changes import Marks
from h2lib.series.clock.stamps import Stamps
from h2lib.series.clock.time_columns import TimeColumns
from h2lib.series.clock.titles import clauses_on_the_zone, says_standard_time
from h2lib.series.clock.zones import changing_zones, fixed_zone, parse_zone, standard_offset, zone_in, zone_names
from h2lib.series.daylight import DEGREES_AN_HOUR, hours_apart, noon_hour, solar_offset_s, summer_lag_hours
from h2lib.series.facts import site_facts
from h2lib.series.reading import HOUR, offsets_at
from h2lib.series.request import Request, quoted
from h2lib.series.table.layout import Layout

_SAME_NOON_HOURS = 0.7
_NONE = Marks(np.zeros(0, dtype=np.int64), np.zeros(0))  # Events show no clock changes.


@dataclass(frozen=True)
class Zone:
    """A file's zone."""

    info: tzinfo
    label: str
    strict: bool = False  # A value at a time that the zone skips is an error.
    inferred: bool = False  # Neither the user nor the stamps gave it, so the series may end a little off midnight.


def choose_zone(
    stamps: Stamps, time: TimeColumns, layout: Layout, request: Request, marks: Marks = _NONE, is_sunlight: bool = False
) -> Zone:
    """The zone from the stamps, the user, the file's own word, its publisher, or else its clock changes or its noon."""
    given, site = _given(request), _site(request)
    if not np.isnan(stamps.offset).any():
        return _from_offsets(stamps, given, request)
    stated = stated_zone(stamps, time, layout, request)
    if given:
        if marks.doubles.size or marks.filled_hours(given).size:  # A missing hour alone may be just a gap.
            _refuse_other_changes(marks, given, "the time zone that is given", request)
        if stated and not _agree(given, stated, stamps.clock) and not _is_standard_of(given, stated, stamps):
            request.warn(f"the file gives its time zone as {stated}, but it is read as {given}, as asked.")
        return Zone(given, str(given), strict=not time.intervals and not layout.format.timezone and not stated)
    if known := stated or parse_zone(layout.format.timezone or ""):
        if site and not layout.format.signature:
            _doubt_the_words(known, site, _words_on_time(time, layout), stamps, marks, layout, request)
        if known.utcoffset(None) is not None:
            return _fixed_unless_it_changes(known, marks, request)
        if not layout.format.signature and marks.ignore_changes(known, in_spring=True):
            return _standard_time(known, marks, request)
        return Zone(known, str(known))
    if site and str(site) != "UTC":  # Which is what a scenario has until it is given a zone.
        _refuse_other_changes(marks, site, "the scenario's time zone", request)
    if len(fitting := marks.zones_that_fit(site)) > 1:
        cause = "the stamps have no time zone, and their clock changes fit several."
        raise request.ambiguity(cause, "timezone", [str(zone) for zone in fitting], example=False)
    if fitting:
        return _inferred(fitting[0], bool(site) and site != fitting[0], request)
    stays_put = not is_sunlight or abs(summer_lag_hours(marks.middles, marks.values)) < _SAME_NOON_HOURS
    if is_sunlight and stays_put and (sunny := _by_the_sun(marks, layout, site, request)):
        return sunny
    if site is None:
        remedy = request.caller.ask("timezone", "their zone")
        request.warn("the stamps have no time zone, so UTC was assumed.", advice=f"If they are local, {remedy}.")
        return Zone(UTC, "UTC")
    if stays_put and (time.dated or time.intervals) and marks.ignore_changes(site):
        return _standard_time(site, marks, request)
    if says_standard_time(_words_on_time(time, layout)):
        site = fixed_zone(standard_offset(int(stamps.clock[0]), site))
    advice = f"To confirm, {request.advice('timezone', str(site))}."
    request.warn(f"the stamps have no time zone, so the scenario's ({site}) was assumed.", advice=advice)
    return Zone(site, str(site), inferred=site != _site(request))


def likely_zone(stamps: Stamps, time: TimeColumns, layout: Layout, request: Request) -> tzinfo | None:
    """The zone before the clock changes are looked at."""
    known = stated_zone(stamps, time, layout, request) or parse_zone(layout.format.timezone or "")
    return _given(request) or known or _site(request)


def _site(request: Request) -> tzinfo | None:
    return ZoneInfo(request.caller.timezone) if request.caller.timezone else None


def _refuse_other_changes(marks: Marks, zone: tzinfo, whose: str, request: Request) -> None:
    if (fitting := marks.zones_that_fit(zone)) and zone not in fitting:
        cause = f"the stamps skip or repeat an hour as another clock does, and not as {whose}, {zone}. Which is theirs?"
        names = [*map(str, fitting), *[str(zone)] * (not request.options.timezone and not marks.doubles.size)]
        raise request.ambiguity(cause, "timezone", names, example=len(fitting) == 1)


def _doubt_the_words(
    stated: tzinfo, site: tzinfo, words: str, stamps: Stamps, marks: Marks, layout: Layout, request: Request
) -> None:
    """Warn where UTC+1 may be only a name for the site's clock, or a word in a title only happens to spell a zone."""
    if "UTC" in (str(site), str(stated)) or says_standard_time(words) or _agree(stated, site, stamps.clock):
        return
    if _is_standard_of(site, stated, stamps):
        is_doubtful = not (marks.ignore_changes(site) or marks.explained(site))
    else:
        is_doubtful = stated in map(zone_in, clauses_on_the_zone(layout.title_text))
    if is_doubtful:
        request.warn(
            f"the file gives its time zone as {stated}, whose clock is not the scenario's.",
            advice=f"To confirm, {request.advice('timezone', str(stated))}. If it is on the scenario's clock, "
            f"{request.advice('timezone', str(site))}.",
        )


def _inferred(zone: tzinfo, is_doubtful: bool, request: Request) -> Zone:
    (request.warn if is_doubtful else request.note)(
        f"the time zone was taken to be {zone}, whose clock changes the stamps follow.",
        advice=f"To confirm, {request.advice('timezone', str(zone))}.",
    )
    return Zone(zone, str(zone))


def _fixed_unless_it_changes(stated: tzinfo, marks: Marks, request: Request) -> Zone:
    """EST or GMT+1 often stands over local time. An hour that comes twice shows it; a missing one may be just a gap."""
    fitting = [zone for zone in changing_zones(_site(request)) if marks.explained(zone)]
    fitting.sort(key=lambda zone: fixed_zone(standard_offset(int(marks.clock[0]), zone)) != stated)
    if fitting and marks.doubles.size:
        return _inferred(fitting[0], True, request)
    if fitting:
        request.warn(
            f"the file gives its time zone as {stated}, but lacks the hour that {fitting[0]} skips in spring.",
            advice=f"If it is on that clock, {request.advice('timezone', str(fitting[0]))}.",
        )
    return Zone(stated, str(stated), inferred=stated != UTC)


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


def stated_zone(stamps: Stamps, time: TimeColumns, layout: Layout, request: Request) -> tzinfo | None:
    """The zone that the rows name, or else the time's header, or else the titles."""
    if zone := parse_zone("/".join(sorted(stamps.zone_names))):
        return zone
    texts = [" ".join([layout.header[position], *layout.notes_on(position)]) for position in time.roles.values()]
    if re.fullmatch(r"-?\d{1,4}0|0", seconds := layout.fact("utc_offset_seconds") or ""):
        texts.append(str(fixed_zone(int(seconds) if abs(int(seconds)) <= 14 * 3600 else 0)))
    facts = map(
        layout.fact,
        ("data timezone", "time[ _]?zone|tz|time[ _]standard", r"(utc|gmt)[ _]offset.*|offset (from|to) (utc|gmt).*"),
    )
    texts += [str(zone) for fact in facts if (zone := parse_zone(fact or ""))]
    texts += clauses_on_the_zone(layout.title_text)
    if (site := _site(request)) and datetime(2020, 1, 1, tzinfo=site).strftime("%Z%z") == "CST+0800":
        texts = [text.replace("CST", "UTC+8") for text in texts]  # China's, and not Chicago's.
    if zone := next(filter(None, map(zone_in, texts)), None):
        is_standard = zone.utcoffset(None) is None and says_standard_time(_words_on_time(time, layout))
        return fixed_zone(standard_offset(int(stamps.clock[0]), zone)) if is_standard else zone
    longitude = site_facts(layout).longitude if layout.format.solar_time else None
    return None if longitude is None else fixed_zone(solar_offset_s(longitude))


def _words_on_time(time: TimeColumns, layout: Layout) -> str:
    return "\n".join([*(layout.header[position] for position in time.roles.values()), layout.title_text])


def _is_standard_of(zone: tzinfo, fixed: tzinfo, stamps: Stamps) -> bool:
    return fixed != UTC and fixed == fixed_zone(standard_offset(int(stamps.clock[0]), zone))


def _agree(one: tzinfo, other: tzinfo, clock: np.ndarray) -> bool:
    some = clock[:: len(clock) // 50 + 1]
    return np.array_equal(offsets_at(some, one), offsets_at(some, other))


def _by_the_sun(marks: Marks, layout: Layout, site: tzinfo | None, request: Request) -> Zone | None:
    """The offset that puts the file's noon where its longitude has it."""
    longitude = site_facts(layout).longitude
    if longitude is None or (noon := noon_hour(marks.middles, marks.values)) is None:
        return None
    ahead = hours_apart(noon, 12) + longitude / DEGREES_AN_HOUR
    own = [standard_offset(int(marks.clock[0]), site) / HOUR] if site else []
    likely = [*own, 0, solar_offset_s(longitude) / HOUR]
    hours = next((each for each in likely if abs(hours_apart(each, ahead)) < _SAME_NOON_HOURS), None)
    hours = round(ahead if -12 <= ahead <= 14 else hours_apart(ahead, 0)) if hours is None else hours
    zone, is_other = fixed_zone(HOUR * hours), bool(own) and own != [hours] and str(site) != "UTC"
    cause = f"the stamps have no time zone. They are read as {zone}, which fits the sun at the file's longitude"
    if is_other:
        request.warn(
            f"{cause} but is not the scenario's.", advice=f"To confirm, {request.advice('timezone', str(zone))}."
        )
    else:
        request.note(f"{cause}.")
    return Zone(zone, str(zone), inferred=True)


def _standard_time(zone: tzinfo, marks: Marks, request: Request) -> Zone:
    standard = fixed_zone(standard_offset(int(marks.clock[0]), zone))
    advice = f"To confirm, {request.advice('timezone', str(standard))}."
    if all(map(marks.may_be_filled, marks.filled_hours(zone))):  # Otherwise the local clock would be refused.
        advice += f" If they are on the local clock, {request.advice('timezone', str(zone))}."
    if standard != UTC:
        advice += f" If they are in UTC, {request.advice('timezone', 'UTC')}."
    cause = f"the stamps ignore the clock changes of {zone}, so they are read as its standard time all year."
    request.warn(cause, advice=advice)
    return Zone(standard, str(standard), inferred=True)
