"""Putting a station at a place: `find_site` and `move_to` use no network, and `fetch_site` does."""

from h2lib.series.places.location import find_site
from h2lib.siting.fetching import fetch_site
from h2lib.siting.moving import move_to

__all__ = ["fetch_site", "find_site", "move_to"]
