"""One request to a service, with a timeout, a few more tries and a limit on the reply's size.

pvlib's clients are not used. They parse a reply and drop it, where a study must keep it, and they limit no size.
"""

import json
import os
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any
from urllib.parse import urlsplit

import requests
import urllib3

from h2lib import __version__
from h2lib.base.errors import InputError

OFFLINE_VARIABLE = "H2_OFFLINE"  # If it is set, nothing is fetched.
MIRROR_VARIABLE = "H2_SERVICES_URL"  # One address that answers for every service, under each one's own path.
TIMEOUT_SECONDS = 60.0  # Of silence.
LONGEST_SECONDS = 300.0  # For a whole reply.
WAITS_SECONDS = (2, 10)  # Before each further try, unless the service names its own.
LONGEST_WAIT_SECONDS = 120
MOST_BYTES = 30 * 10**6  # A year from PVGIS, the largest, has about 1 MB.
_PASSING = (429, 500, 502, 503, 504)

Wait = Callable[[float], object]


class _PassingError(InputError):
    """One that may be gone at the next try."""

    wait_seconds: float | None = None


def is_switched_off() -> bool:
    return os.environ.get(OFFLINE_VARIABLE, "").strip().lower() not in ("", "0", "false", "no")


def address(url: str) -> str:
    """Where a request for this address really goes."""
    mirror = os.environ.get(MIRROR_VARIABLE)
    return mirror.rstrip("/") + urlsplit(url).path if mirror else url


def download(name: str, url: str, query: Mapping[str, Any], wait: Wait) -> bytes:
    """The body of the reply of the service of this `name`."""
    if is_switched_off():
        raise InputError(f"Fetching is switched off here ({OFFLINE_VARIABLE} is set). Give your own files instead.")
    waits = iter(WAITS_SECONDS)
    while True:
        try:
            return _once(name, address(url), query)
        except _PassingError as error:
            usual = next(waits, None)
            if usual is None or (error.wait_seconds or 0) > LONGEST_WAIT_SECONDS:
                when = f"in {error.wait_seconds:,.0f} seconds" if error.wait_seconds else "later"
                raise InputError(f"{error} Try again {when}, or work offline.") from None
            wait(max(usual, error.wait_seconds or 0))


def _once(name: str, url: str, query: Mapping[str, Any]) -> bytes:
    headers, deadline, body = (
        {"User-Agent": f"h2-workbook/{__version__}"},
        time.monotonic() + LONGEST_SECONDS,
        bytearray(),
    )
    try:  # A redirection is not followed, as the user was told who gets the coordinates.
        with requests.get(
            url, query, headers=headers, timeout=TIMEOUT_SECONDS, stream=True, allow_redirects=False
        ) as reply:
            while part := reply.raw.read1(2**16, decode_content=True):
                body += part
                if len(body) > MOST_BYTES:
                    raise InputError(f"{name} sent more than {MOST_BYTES / 1e6:g} MB, far more than was asked for.")
                if time.monotonic() > deadline:
                    raise InputError(f"{name} had not finished after {LONGEST_SECONDS:g} seconds. Try again later.")
    except (requests.Timeout, urllib3.exceptions.TimeoutError):
        raise _PassingError(f"{name} did not answer within {TIMEOUT_SECONDS:g} seconds.") from None
    except (requests.RequestException, urllib3.exceptions.HTTPError) as cause:  # Its text would show a key.
        how = (
            "its certificate is not trusted"
            if isinstance(cause, requests.exceptions.SSLError)
            else "the connection failed"
        )
        raise _PassingError(f"{name} cannot be reached at {urlsplit(url).hostname}: {how}.") from None
    if reply.status_code == requests.codes.ok:
        return bytes(body)
    said = f"{name} answered with error {reply.status_code}: {_reason(bytes(body)) or reply.reason}."
    if reply.status_code not in _PASSING:
        raise InputError(said)
    error = _PassingError(said)
    with suppress(ValueError):
        error.wait_seconds = int(reply.headers.get("Retry-After", ""))
    raise error


def _reason(body: bytes) -> str:
    """What an error's reply says, under any of the names that the services give it."""
    text: Any = body.decode(errors="replace")
    with suppress(ValueError, RecursionError):
        text = json.loads(text)
    if isinstance(text, dict):
        text = next((text[key] for key in ("messages", "message", "reason", "detail", "errors") if text.get(key)), "")
    words = " ".join(map(str, text)) if isinstance(text, list) else str(text)
    plain = " ".join("".join(letter if letter.isprintable() else " " for letter in words).split())
    return "" if plain.startswith("<") else plain[:300].rstrip(".")
