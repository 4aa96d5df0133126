"""Fetching whole years for a site from one service, as one file in that service's own layout."""

import json
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import reduce
from typing import Any
from urllib.parse import urlsplit

from h2lib.base.errors import InputError
from h2lib.base.wording import listed
from h2lib.base.writing import slug
from h2lib.series.places.download import Wait, address, download
from h2lib.series.places.location import Location
from h2lib.series.places.services import Service

MOST_YEARS = 10
NOUNS = {"pv": "sun", "wind": "wind", "price": "prices"}


def read_years(given: int | str) -> range:
    """One year, or a run of them.

    >>> read_years(2023), read_years("2021-2023")
    (range(2023, 2024), range(2021, 2024))
    """
    found = re.fullmatch(r"\s*((?:19|2[01])\d\d)(?:\s*(?:-|–|:|to)\s*(\d{4}))?\s*", str(given))
    years = range(int(found[1]), int(found[2] or found[1]) + 1) if found else range(0)
    if not 0 < len(years) <= MOST_YEARS:
        raise InputError(f"'{given}' is not a year. Give one, as 2023, or up to {MOST_YEARS} in a row, as 2021-2023.")
    return years


def years_text(years: range) -> str:
    return "-".join(dict.fromkeys(map(str, (years[0], years[-1]))))


@dataclass(frozen=True)
class Order:
    """What one service is to be asked for. Making one sends nothing."""

    service: Service
    site: Location
    years: range
    on_any_terms: bool = False

    def __post_init__(self) -> None:
        service, today = self.service, date.today()
        # A local year may start and end on another day in UTC, so a service's first and last years may not be whole.
        earliest = service.first.year + 1
        latest = service.last.year - (self.site.longitude < -10) if service.last else today.year - 1
        if self.years[0] < earliest or self.years[-1] > latest:
            raise InputError(
                f"{service.name} has whole years of {self.what} for this site from {earliest} to {latest}, and not "
                f"{years_text(self.years)}. Choose among those, or do without that service."
            )

    @property
    def what(self) -> str:
        return listed([NOUNS[section] for section in self.service.reads])

    @property
    def file_name(self) -> str:
        return f"{slug(f'{self.service.name} {self.site.town.name[:30]}')}-{years_text(self.years)}.json"

    def __str__(self) -> str:
        """What the user is told before anything is sent."""
        service, site = self.service, self.site
        told = f"your coordinates ({site.latitude:g},{site.longitude:g})"
        if service.currency:
            told = f"the bidding zone ({site.bidding_zone}), and no coordinates"
        host = urlsplit(address(service.url)).hostname
        return f"The {self.what} from {service.name}, at {host}, which gets {told}. Terms: {service.terms}."

    def credit(self, reply: bytes) -> str:
        """For the report, with any licence that the reply itself states."""
        stated = str(json.loads(reply).get("license_info", ""))[:250].rstrip(".") if b"license_info" in reply else ""
        return f"{self.service.credit}. Terms: {self.service.terms}{f'. Its reply states: {stated}' * bool(stated)}"

    def pieces(self) -> Iterator[tuple[date, date]]:
        """The first and last day of each request. A day is added at each end, for the site's clock."""
        first = date(self.years[0], 1, 1) - timedelta(1)
        days = (min(date(self.years.stop, 1, 1), self.service.last or date.max) - first).days + 1
        count = math.ceil(days / self.service.most_days)
        for at in range(count):
            yield first + timedelta(days * at // count), first + timedelta(days * (at + 1) // count - 1)

    def fetch(self, wait: Wait) -> bytes:
        """The replies, joined."""
        service, replies = self.service, []
        for at, (first, last) in enumerate(self.pieces()):
            wait(service.pause_seconds * bool(at))
            body = download(service.name, service.url, service.query(self.site, first, last), wait)
            try:
                reply = json.loads(body)
            except (ValueError, RecursionError):
                reply = None
            if not isinstance(reply, dict):
                raise InputError(
                    f"The reply of {service.name} is not its data. It may have been cut short, or be a firewall's page."
                )
            if "CC BY" not in (terms := str(reply.get("license_info", "CC BY"))) and not self.on_any_terms:
                raise InputError(
                    f"{service.name} gives these {self.what} on other terms than were expected: "
                    f"{terms[:250].rstrip('.')}. If that suits your use, ask for prices on any terms."
                )
            replies.append(reply)
        whole = reduce(_joined, replies)
        if isinstance(rows := whole.get("data"), list):  # Elexon writes a price of 0 where nothing was traded.
            whole["data"] = [row for row in rows if not (isinstance(row, dict) and row.get("volume") == 0)]
        return json.dumps(whole, separators=(",", ":")).encode()


def _joined(earlier: Any, later: Any, key: str = "") -> Any:
    """Two replies as one: their series run on, and the rest is the first's, but for the `end` that a header states."""
    if isinstance(earlier, dict) and isinstance(later, dict):
        return earlier | {
            name: _joined(earlier[name], each, name) if name in earlier else each for name, each in later.items()
        }
    if isinstance(earlier, list) and isinstance(later, list) and key not in ("coordinates", "sources", "datasets"):
        return earlier + later
    return later if key == "end" else earlier
