"""What each publisher's files leave unsaid. The general reader does the rest, so a new format is one entry here."""

import re
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Format:
    """A publisher's conventions. Patterns are matched in lower case. What the file or the user says comes first."""

    name: str
    signature: str  # Found in the first rows, with their cells joined by commas.
    timezone: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    stamps_end: bool = False
    sampled: bool = False  # Stamps are instants within each interval.
    usual: str | None = None  # The column to read when none is asked for.
    units: dict[str, str] = field(default_factory=dict)
    joined: dict[str, tuple[str, ...]] = field(default_factory=dict)  # A series that moves from column to column.
    header_rows: tuple[int, int] | None = None  # The header's row and the data's, where they cannot be told by look.
    header: tuple[str, ...] = ()  # The names of columns that the file leaves unnamed. Its rows start with a year.
    site_row: tuple[str, ...] = ()  # What each cell of the first full title gives, where the file does not say.
    summed: dict[str, tuple[str, ...]] = field(default_factory=dict)  # A series that comes as parts to add up.
    hour_before: str | None = None  # Columns whose stamps end their intervals, where the others' do not.
    solar_time: bool = False  # Unless the file names a zone, its clock is the whole hour nearest to its longitude's.
    wind_height_m: float | None = None
    rating: str | None = None  # What the titles call the rating in kW.
    instead: str | None = None  # For a format that is known but not read: what to get in its place.


_EPW_COLUMNS = (
    *("Year", "Month", "Day", "Hour", "Minute", "Source flags", "Air temperature (°C)", "Dew point (°C)"),
    *("Humidity (%)", "Pressure (Pa)", "ETR (Wh/m2)", "ETRN (Wh/m2)", "Infrared (Wh/m2)"),
    *("GHI (W/m2)", "DNI (W/m2)", "DHI (W/m2)", "Global illuminance", "Direct illuminance", "Diffuse illuminance"),
    *("Zenith luminance", "Wind direction (°)", "Wind speed (m/s)"),
)
TABLE = Format("table", "")
FORMATS = (
    Format(
        "ENTSO-E",
        r"^mtu\b|bzn\||^time \((cet|eet|wet|utc)\S*\),.*total load",
        date_order="day-first",
        usual="^day-ahead",
    ),
    Format(
        "SMARD (German)",
        r"^datum( von,datum bis|,anfang,ende|,uhrzeit),.*\[(€/|euro/)?mwh\]",
        timezone="Europe/Berlin",
        decimal=",",
        usual="^deutschland$",
        joined={"Deutschland": ("^deutschland/luxemburg", "^(de/at/lu|deutschland/österreich/luxemburg)")},
    ),
    Format(
        "SMARD (English)",
        r"^(date,time of day|date,start,end|start date,end date),.*\[(€/|euro/)?mwh\]",
        timezone="Europe/Berlin",
        decimal=".",
        usual="^germany$",
        joined={"Germany": ("^germany/luxembourg", "^(de/at/lu|germany/austria/luxembourg)")},
    ),
    Format("Energy-Charts", r"^dat(e|um) \((gmt[+-]\d+|mez|mesz)\).*\n,.*\((mw|gw|eur/mwh)", usual="day ahead auction"),
    Format(
        "Elexon",
        r"settlement[ _]?date,.*settlement[ _]?period",
        timezone="Europe/London",
        date_order="day-first",
        usual="^(market index )?price",
        units={"price": "GBP/MWh", "volume": "MWh"},
    ),
    Format(
        "Nord Pool", r"^elspot |,hours,sys,|^delivery start \(cet\)", timezone="Europe/Oslo", date_order="day-first"
    ),
    Format(
        "ERCOT",
        r"delivery ?date,.*(repeated hour flag|dstflag)|^hour ?ending,coast,",
        timezone="America/Chicago",
        date_order="month-first",
        usual="price",
        units={"price": "USD/MWh", "^(coast|east|far_?west|north|south|ncent|scent|fwest|west|ercot)": "MW"},
    ),
    Format(
        "AEMO",
        r"settlementdate,.*\brrp\b",
        timezone="UTC+10:00",
        stamps_end=True,
        usual="^rrp$",
        units={"^rrp$": "AUD/MWh", "demand": "MW"},
    ),
    Format(
        "AESO",
        r"^(?=.*date \(he\)).*(price \(\$\)|pool price|ail demand)",
        timezone="America/Edmonton",
        date_order="month-first",
        usual="^(actual posted pool )?price",
        units={r"price|\(\$\)": "CAD/MWh"},
    ),
    Format(
        "NYISO",
        r"\beastern date hour\b|^time stamp,.*\bptid\b",
        timezone="America/New_York",
        date_order="month-first",
        units={"lbmp|losses|congestion": "USD/MWh"},
    ),
    Format("NYISO fuel mix", r"^time stamp,time zone,fuel category", date_order="month-first", stamps_end=True),
    Format(
        "OMIE",
        r"^om(ie|el) - mercado",
        timezone="Europe/Madrid",
        date_order="day-first",
        decimal=",",
        usual="^precio marginal.*espa",
    ),
    Format(
        "OMIE",
        r"^marginalpdbc",
        timezone="Europe/Madrid",
        usual="^spain",
        header=("Year", "Month", "Day", "Period", "Portugal (EUR/MWh)", "Spain (EUR/MWh)"),
    ),
    Format("MISO", r"market ex-?(post|ante) lmps", date_order="month-first", units={"": "USD/MWh"}),
    Format(
        "ISO New England",
        r"\bhr_end,.*\b(da|rt)_(lmp|demand)",
        timezone="America/New_York",
        date_order="month-first",
        units={"_(lmp|ec|cc|mlc)$": "USD/MWh", "demand|load": "MW"},
    ),
    Format("PSE", r"^data,godzina,rce", timezone="Europe/Warsaw", units={"^rce": "PLN/MWh"}),
    Format("OTE", r"^,*day-ahead market cz results", timezone="Europe/Prague", usual="^price"),
    Format("GME", r"^data,mercato,ora,.*\bpun\b", timezone="Europe/Rome", usual="^pun$", units={"": "EUR/MWh"}),
    Format("RTE éCO2mix", r"périmètre,nature,date,heures?,", timezone="Europe/Paris", date_order="day-first"),
    Format(
        "a meter file in Australia's NEM12 or NEM13 format",
        r"^100,nem1[23],|^200,\w{10},.*\n300,\d{8},",
        instead="Download the readings as a plain CSV, or keep only one channel's rows that start with 300, from their "
        "date to their last reading. Their time zone is UTC+10:00.",
    ),
    Format("JEPX", r"^(受渡日|年月日),時刻コード", timezone="Asia/Tokyo"),
    Format(
        "Octopus Agile",
        r"agile (import|export) price|value_(inc|exc)_vat",
        timezone="Europe/London",
        date_order="day-first",
        usual="import price|value_inc_vat",
        units={"_vat$": "p/kWh"},
    ),
    Format(
        "Open Power System Data",
        r"^utc_timestamp,cet_cest_timestamp",
        units={
            "^gb_.*price": "GBP/MWh",
            "price": "EUR/MWh",
            "profile$": "fraction",
            "_(load|generation|capacity)": "MW",
        },
    ),
    Format(
        "Renewables.ninja",
        r"renewables\.ninja|^dataset,(merra2|sarah)$",
        timezone="UTC",
        usual="^electricity$",
        units={"^(national|offshore|onshore)$": "fraction"},
        rating="capacity",
    ),
    Format(
        "PVGIS",
        r"^radiation(_db| database)|^time(\(utc\))?,(.*,)?(g[bd]?\([ih]\)|h_sun),.*\bws10m\b",
        timezone="UTC",
        sampled=True,
        usual="^p$",
        summed={"G(i)": (r"^gb\(i\)", r"^gd\(i\)", r"^gr\(i\)")},
        units={"^p$": "W", r"^g[bdr]?\(": "W/m2", "^ws10m": "m/s", "^t2m": "°C", "^h_sun": "°"},
    ),
    Format("NREL WIND Toolkit", r"^siteid,.*data timezone", sampled=True),
    Format(
        "NREL SRW",
        r"\A.*\n.*\n((temperature|pressure|speed|direction),?){2,}\n.*m/s",
        usual="^speed",
        header_rows=(2, 5),
        site_row=("id", "city", "state", "country", "year", "latitude", "longitude"),
    ),
    Format(
        "EPW",
        r"^location,(.*\n)+data periods,",
        header=_EPW_COLUMNS,
        site_row=("record", "city", "state", "country", "source", "station", "latitude", "longitude", "time zone"),
        wind_height_m=10,
    ),
    Format(
        "NREL TMY3",
        r"^(?=.*date \(mm/dd/yyyy\))(?=.*\betrn? \(w/m)",
        date_order="month-first",
        usual=r"^ghi \(",
        site_row=("station", "name", "state", "time zone", "latitude", "longitude"),
        wind_height_m=10,
    ),
    Format(
        "SolarAnywhere",
        r"^observationtime ?\(lst\),",
        date_order="month-first",
        site_row=("station", "name", "state", "time zone", "latitude", "longitude"),
    ),
    Format("PVWatts", r"^(?=.*\bmonth\b).*ac system output \(w\)", usual="^ac system output"),
    Format(
        "NREL NSRDB",
        r"^source,location id,",
        sampled=True,
        usual="^ghi$",
        units={"^(ghi|dni|dhi)$": "W/m2", "^wind speed$": "m/s"},
        wind_height_m=2,
    ),
    Format(
        "Open-Meteo",
        r"utc_offset_seconds|^,?(time|date),.*\b(shortwave_radiation|global_tilted_irradiance)\b",
        hour_before=r"^(shortwave|global_tilted|direct|direct_normal|diffuse)_(radiation|irradiance)(?!_instant|_sum)",
    ),
    Format(
        "ERA5",
        r"(^|,)valid_time,(.*,)?(u100?|ssrd)(,|$)",
        timezone="UTC",
        units={"^[uv]100?$": "m/s", "^ssrd$": "J/m2"},
        hour_before="^ssrd$",
    ),
    Format(
        "DWD",
        r"^stations_id,mess_datum,",
        timezone="UTC",
        stamps_end=True,
        units={"^(f|ff|ff_10)$": "m/s", "^(fg_lberg|gs_10)$": "J/cm2"},
        wind_height_m=10,
    ),
    Format("KNMI", r"^(# ?)?stn,yyyymmdd,|\(knmi\)", timezone="UTC", usual="^(fh|q)$", wind_height_m=10),
    Format("Meteostat", r",wdir,wspd,wpgt,", timezone="UTC", units={"^wspd$": "km/h"}, wind_height_m=10),
    Format(
        "NASA POWER",
        r"^(title,)?nasa/power",
        solar_time=True,
        units={r"^ws\d+m$": "m/s", "^allsky_sfc_sw": "Wh/m2", "^t2m": "°C"},
    ),
)


def recognise(first_rows: str) -> Format:
    """The format whose signature the first rows of a file have."""
    return next((form for form in FORMATS if re.search(form.signature, first_rows, re.MULTILINE)), TABLE)
