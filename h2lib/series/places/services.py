"""The services that have a site's weather and prices: what each is asked, its limits and its terms."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from h2lib.series.places.location import Location

KEY_VARIABLE = "H2_OPEN_METEO_KEY"
_OPEN_ZONES = "AT BE CH CZ DE-LU DK1 DK2 FR HU IT-North NL NO2 PL SE4 SI"
_CLOSED_ZONES = (
    "BG EE ES FI GR HR IE(SEM) IT-Calabria IT-Centre-North IT-Centre-South IT-Sardinia IT-Sicily IT-South LT LV ME NO1 "
    "NO3 NO4 NO5 PT RO RS SE1 SE2 SE3 SK"
)
_SPLIT = date(2018, 10, 1)  # Germany and Austria were one zone before.


@dataclass(frozen=True)
class Service:
    name: str
    url: str
    query: Callable[[Location, date, date], dict[str, Any]]  # For these days, both included.
    # For each section of a scenario that it serves, how to read its reply.
    reads: Mapping[str, Mapping[str, Any]] = field(hash=False)
    credit: str
    terms: str
    first: date
    last: date | None = None
    allows_commerce: bool = True
    most_days: int = 366  # In one request.
    pause_seconds: float = 1.0  # Between requests.
    currency: str = ""  # Of its prices.


NASA_POWER = Service(
    "NASA POWER",
    "https://power.larc.nasa.gov/api/temporal/hourly/point",
    lambda site, first, last: {
        **{"latitude": site.latitude, "longitude": site.longitude, "start": f"{first:%Y%m%d}", "end": f"{last:%Y%m%d}"},
        **{"community": "re", "parameters": "ALLSKY_SFC_SW_DWN,WS50M", "format": "json", "time-standard": "utc"},
    },
    {"pv": {"column": "ALLSKY_SFC_SW_DWN", "plane": "horizontal"}, "wind": {"column": "WS50M"}},
    "NASA Langley Research Center's POWER project, modelled from satellites and the MERRA-2 reanalysis",
    "CC BY 4.0",
    date(2001, 1, 1),
)
PVGIS = Service(
    "PVGIS",
    "https://re.jrc.ec.europa.eu/api/v5_3/seriescalc",
    lambda site, first, last: {
        **{"lat": site.latitude, "lon": site.longitude, "startyear": first.year, "endyear": last.year},
        **{"outputformat": "json", "angle": 0, "aspect": 0, "components": 0},
    },
    {"pv": {"column": "G(i)", "plane": "horizontal"}},  # Its wind is from 10 m, too low to be of use.
    "PVGIS 5.3 © European Union, modelled from satellites or a reanalysis",
    "Free to use, with this credit",
    date(2005, 1, 1),
    date(2023, 12, 31),
    most_days=20 * 366,  # It answers by whole years, so pieces would overlap.
)
OPEN_METEO = Service(
    "Open-Meteo",
    "https://archive-api.open-meteo.com/v1/archive",
    lambda site, first, last: {
        **{"latitude": site.latitude, "longitude": site.longitude, "start_date": first, "end_date": last},
        **{"hourly": "shortwave_radiation,wind_speed_100m", "wind_speed_unit": "ms", "models": "era5"},
        **{"timezone": "GMT", "apikey": os.environ.get(KEY_VARIABLE) or None},
    },
    {"pv": {"column": "shortwave_radiation", "plane": "horizontal"}, "wind": {"column": "wind_speed_100m"}},
    "Weather data by Open-Meteo.com, modelled by the Copernicus Climate Change Service's ERA5 reanalysis",
    f"CC BY 4.0, but not for commercial use without a paid key (in {KEY_VARIABLE})",
    date(1940, 1, 1),
    allows_commerce=False,
)
ENERGY_CHARTS = Service(
    "Energy-Charts",
    "https://api.energy-charts.info/price",
    lambda site, first, last: {"bzn": site.bidding_zone, "start": first, "end": last},
    {"price": {"column": "price"}},
    "Day-ahead prices from Energy-Charts.info (Fraunhofer ISE)",
    "CC BY 4.0",
    date(2015, 1, 1),
    most_days=370,
    pause_seconds=31,  # It allows two requests a minute.
    currency="EUR",
)
ELEXON = Service(
    "Elexon",
    "https://data.elexon.co.uk/bmrs/api/v1/balancing/pricing/market-index",
    lambda _, first, last: {"from": f"{first}T00:00Z", "to": f"{last}T23:30Z", "format": "json"},
    {"price": {"column": "price", "where": {"dataProvider": "APXMIDP"}}},
    f"The market index price. Contains BMRS data © Elexon Limited copyright and database right {date.today().year}",
    "BMRS data licence, which allows commercial use with this credit",
    date(2017, 1, 1),
    most_days=7,
    pause_seconds=0.2,
    currency="GBP",
)


def weather_services() -> dict[str, tuple[Service, ...]]:
    """By the name that chooses them, the default first. Of two, the first gives the sun."""
    open_meteo = OPEN_METEO
    if os.environ.get(KEY_VARIABLE):
        url = open_meteo.url.replace("//", "//customer-")
        open_meteo = replace(open_meteo, url=url, terms="CC BY 4.0, under a paid key", allows_commerce=True)
    wind_only = replace(NASA_POWER, reads={"wind": NASA_POWER.reads["wind"]})
    return {"nasa-power": (NASA_POWER,), "pvgis": (PVGIS, wind_only), "open-meteo": (open_meteo,), "none": ()}


def price_service(zone: str | None) -> Service | None:
    if zone == "GB":
        return ELEXON
    if zone in _CLOSED_ZONES.split():
        terms = "For private and internal use only: no commercial or outside use, even of figures derived from it"
        return replace(ENERGY_CHARTS, terms=terms, allows_commerce=False)
    if zone in ("DE-LU", "AT"):
        return replace(ENERGY_CHARTS, first=_SPLIT)
    return ENERGY_CHARTS if zone in _OPEN_ZONES.split() else None
