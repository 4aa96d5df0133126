"""Finding a town by its name, or the one that is nearest to a point."""

from difflib import get_close_matches
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from h2lib.base.bundled import PLACES
from h2lib.base.errors import InputError
from h2lib.series.places.areas import area_named, country_name, is_within, region_names
from h2lib.series.places.spelling import folded

Array = NDArray[np.float64]
EARTH_RADIUS_KM = 6371
# Assumed: a town is meant by one of its other names only if it is this much larger than any that has it as its own.
OTHER_NAME_HANDICAP = 20
# Assumed: a town that shares its name with a country or a state is meant only if it is this large, as Luxembourg is.
LEAST_NAMESAKE = 30_000
_OR_COORDINATES = "give a town nearby, or the latitude and longitude, as 54.5,9.05"


class Town(NamedTuple):
    name: str
    country: str
    division: str  # GeoNames' code for its state or province.
    latitude: float
    longitude: float
    population: int
    timezone: str
    zone: str  # The bidding zone, where its country has several.

    def __str__(self) -> str:
        return ", ".join([self.name, *region_names(self.country, self.division)[1:2], country_name(self.country)])


@cache
def _towns() -> pd.DataFrame:
    table = pd.read_parquet(PLACES / "towns.parquet")
    return table.assign(latitude=table["latitude"] / 1000, longitude=table["longitude"] / 1000)


def _town(row: int) -> Town:
    return Town(*next(_towns().iloc[[row]].itertuples(index=False, name=None)))


def _spellings(*filters: tuple[str, str, object]) -> pd.DataFrame:
    return pd.read_parquet(PLACES / "names.parquet", filters=list(filters))


def _named(name: str) -> list[Town]:
    """The likeliest first. München may be typed as Muenchen, and Århus as Aarhus."""
    plain = folded(name)
    found = _spellings(("spelling", "==", plain))
    if found.empty:
        found = _spellings(
            ("spelling", "==", plain.replace("ae", "a").replace("oe", "o").replace("ue", "u").replace("aa", "a"))
        )
    people = _towns()["population"].to_numpy()[found["row"]]
    order = np.argsort(-np.where(found["is_own"], people, people / OTHER_NAME_HANDICAP), kind="stable")
    return [_town(row) for row in found["row"].to_numpy()[order]]


def find_towns(text: str) -> tuple[list[Town], list[str]]:
    """The towns that fit `Name` or `Name, state, country`, likeliest first; and any parts that were not understood."""
    name, *parts = [part.strip() for part in text.split(",") if folded(part)] or [""]
    towns = _named(name) if name else []
    if not towns and not parts and " " in name:  # With no comma, as in Aberdeen SD.
        words = name.split()
        for count in range(len(words) - 1, max(len(words) - 4, 0), -1):
            rest = " ".join(words[count:])
            if fitting := [town for town in _named(" ".join(words[:count])) if is_within(rest, *town[1:3])]:
                return fitting, []
    area = area_named(name)
    if area and not parts and not (towns and towns[0].population >= LEAST_NAMESAKE and _is_its_own(towns[0], name)):
        town = f" For the town, write '{towns[0]}'." if towns else ""
        raise InputError(f"{area} is too large to have one sun and one wind. Name a town there.{town}")
    if not towns:
        raise InputError(f"No town called '{name}' is known. {_remedy(name)}")
    fitting, unknown = towns, []
    for part in reversed(parts):
        if within := [town for town in fitting if is_within(part, town.country, town.division)]:
            fitting = within
        elif area_named(part) or part == parts[-1]:
            known = "; ".join(list(dict.fromkeys(map(str, towns)))[:5])
            raise InputError(
                f"No town called '{name}' is known in '{', '.join(parts)}'. There is {known}. After the comma give a "
                f"country or a US state; or {_OR_COORDINATES}."
            )
        else:
            unknown.append(part)
    return fitting, unknown


def _is_its_own(town: Town, name: str) -> bool:
    """New York and Singapore are towns too, but Jersey does not mean Jersey City."""
    return is_within(name, town.country, town.division)


def _remedy(name: str) -> str:
    plain = folded(name)
    alike = _spellings(("spelling", ">=", plain[:2]), ("spelling", "<", f"{plain[:2]}\uffff")) if plain else None
    close = [] if alike is None else get_close_matches(plain, alike["spelling"].unique(), n=3, cutoff=0.8)
    guess = max((_named(spelling)[0] for spelling in close), key=lambda town: town.population, default=None)
    return (
        f"Did you mean {guess}? If not, {_OR_COORDINATES}."
        if guess
        else f"The list has towns of 1,000 people or more: {_OR_COORDINATES}."
    )


def distance_km(latitude: float, longitude: float, latitudes: Array | float, longitudes: Array | float) -> Array:
    """Along the Earth's surface, by the haversine formula.

    >>> round(float(distance_km(0, 0, 0, 90)))
    10008
    """
    here, there, apart = np.radians(latitude), np.radians(latitudes), np.radians(longitudes - longitude)
    haversine = np.sin((there - here) / 2) ** 2 + np.cos(here) * np.cos(there) * np.sin(apart / 2) ** 2
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1))))


def nearest_town(latitude: float, longitude: float, timezone: str) -> tuple[Town, float]:
    """The nearest that keeps this time zone, and so is on the same side of a border; and how many km away it is."""
    towns = _towns()
    km = distance_km(latitude, longitude, towns["latitude"].to_numpy(), towns["longitude"].to_numpy())
    is_alike = (towns["timezone"] == timezone).to_numpy()
    row = int(np.argmin(np.where(is_alike | ~is_alike.any(), km, np.inf)))
    return _town(row), float(km[row])
