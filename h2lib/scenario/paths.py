"""Prices that change over a station's life."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, PlainSerializer

from h2lib.scenario.fields import Section, setting

FIRST_YEAR, LAST_YEAR, HIGHEST_FACTOR = 1900, 2300, 10
Points = tuple[tuple[int, float], ...]


def _as_pairs(value: Any) -> Any:
    return list(value.items()) if isinstance(value, Mapping) else value


def _checked(points: Points) -> Points:
    for year, factor in points:
        if not FIRST_YEAR <= year <= LAST_YEAR:
            raise ValueError(f"{year} is not a calendar year. Give each year in full, such as 2030")
        if not 0 <= factor <= HIGHEST_FACTOR:
            raise ValueError(
                f"{factor:g} is not a likely factor for {year}. Give a multiple of the scenario's price and not the "
                "price itself: 0.8 for a fifth less"
            )
    if len(dict(points)) < len(points):
        raise ValueError("a year is given twice. Give one factor for each")
    return tuple(sorted(points))


PricePath = Annotated[
    Points,
    BeforeValidator(_as_pairs, json_schema_input_type=dict[int, float] | Points),
    AfterValidator(_checked),
    PlainSerializer(dict, when_used="json"),
]


class Paths(Section):
    """Factors on prices by calendar year, as {electricity: {2028: 1, 2040: 0.8}}, joined by straight lines."""

    electricity: PricePath = setting((), "For the electricity bill, apart from power bought at a contract's price.")
    selling_price: PricePath = setting((), "For the selling price.")
    diesel: PricePath = setting((), "For the diesel that hydrogen is compared with.")
    deliveries: PricePath = setting((), "For hydrogen that is delivered.")
    credits: PricePath = setting((), "For the price of fuel credits.")
