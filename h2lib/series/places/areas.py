"""The names of countries, and of the states and provinces that rules or grids differ by."""

from functools import cache

from babel import Locale
from babel.languages import get_official_languages
from babel.localedata import exists

from h2lib.base.bundled import PLACES
from h2lib.scenario.yaml_file import read_yaml
from h2lib.series.places.spelling import folded

_LANGUAGES = ("en", "de", "fr", "es")  # Beside the country's own.
_ALSO = {
    "CZ": ("Czech Republic", "Czech"),
    "GB": ("UK", "Great Britain", "Britain"),
    "KR": ("Korea",),
    "NL": ("The Netherlands", "Holland"),
    "TR": ("Turkey",),
    "US": ("USA", "United States of America", "America"),
    "AE": ("UAE",),
}


def country_name(country: str) -> str:
    return str(Locale("en").territories.get(country, country))


@cache
def country_names(country: str) -> tuple[str, ...]:
    """In English first, and then as its own people and their neighbours write it."""
    languages = (*_LANGUAGES, *get_official_languages(country, de_facto=True))
    names = (Locale.parse(language).territories.get(country) for language in languages if exists(language))
    return tuple(dict.fromkeys([*filter(None, names), *_ALSO.get(country, ())]))


@cache
def _regions() -> dict[str, dict[str, list[str]]]:
    return dict(read_yaml(PLACES / "regions.yaml")["regions"])


def region_names(country: str, division: str) -> list[str]:
    """The code and then the names of one of GeoNames' divisions. It is empty for one that is not listed."""
    return _regions().get(country, {}).get(division, [])


def is_within(word: str, country: str, division: str) -> bool:
    """Whether a word names this country or this division of it.

    >>> is_within("españa", "ES", "52"), is_within("CA", "US", "CA"), is_within("CA", "CA", "08")
    (True, True, True)
    """
    return folded(word) in map(folded, (country, *country_names(country), *region_names(country, division)))


def area_named(word: str) -> str | None:
    """The country, state or province that has this name, in English or in one of a few other languages."""
    countries = [Locale(language).territories for language in _LANGUAGES]
    names = {name: country_name(code) for each in countries for code, name in each.items() if code.isalpha()}
    names |= {name: country_name(code) for code, others in _ALSO.items() for name in others}
    names |= {name: each[1] for regions in _regions().values() for each in regions.values() for name in each[1:]}
    return {folded(name): area for name, area in names.items()}.get(folded(word))
