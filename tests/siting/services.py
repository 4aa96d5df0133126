"""A stand-in on loopback for the services. It answers in each one's layout, and keeps to its documented limits."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pandas as pd

WIND_M_S = 6.0  # The mean of each day.


def hours(first, last, zone="UTC", step="h"):
    end = pd.Timestamp(last) + pd.Timedelta(days=1)
    return pd.date_range(pd.Timestamp(first), end, freq=step, tz=zone, inclusive="left").tz_convert("UTC")


def sun(times, latitude, longitude):
    """W/m² under an even haze, from the textbook formula for the sun's height."""
    north, tilt = np.radians(float(latitude)), np.radians(23.45) * np.sin(2 * np.pi * (284 + times.day_of_year) / 365)
    turn = np.radians(15 * (times.hour + times.minute / 60 - 12) + float(longitude))
    return np.round(
        650 * np.maximum(np.sin(north) * np.sin(tilt) + np.cos(north) * np.cos(tilt) * np.cos(turn), 0), 1
    ).tolist()


def wind(times):
    return np.round(WIND_M_S + 3 * np.sin(2 * np.pi * times.hour / 24), 2).tolist()


def price(times):
    """Each tells its own hour in UTC."""
    return (50.0 + times.hour).tolist()


def nasa_power(query):
    times, place = hours(query["start"], query["end"]), (query["latitude"], query["longitude"])
    if len(times) > 366 * 24 or query["time-standard"] != "utc":
        return 422, {"messages": ["The time extent is too large."]}
    values = {"ALLSKY_SFC_SW_DWN": sun(times + pd.Timedelta("30min"), *place), "WS50M": wind(times)}
    stamps = times.strftime("%Y%m%d%H")
    return 200, {
        "type": "Feature",
        "geometry": {"type": "Point", "coordinates": [float(place[1]), float(place[0]), 10.0]},
        "properties": {"parameter": {name: dict(zip(stamps, values[name], strict=True)) for name in values}},
        "header": {"title": "NASA/POWER Hourly Data", "fill_value": -999.0, "time_standard": "UTC"}
        | {"start": query["start"], "end": query["end"]},
        "messages": [],
        "parameters": {"ALLSKY_SFC_SW_DWN": {"units": "Wh/m^2"}, "WS50M": {"units": "m/s"}},
    }


def pvgis(query):
    if int(query["endyear"]) > 2023:
        return 400, {"message": "endyear: Incorrect value."}
    times = hours(f"{query['startyear']}-01-01", f"{query['endyear']}-12-31") + pd.Timedelta("10min")
    rows = zip(times.strftime("%Y%m%d:%H%M"), sun(times, query["lat"], query["lon"]), strict=True)
    return 200, {
        "inputs": {
            "location": {"latitude": float(query["lat"]), "longitude": float(query["lon"])},
            "meteo_data": {"radiation_db": "PVGIS-SARAH3"},
            "mounting_system": {"fixed": {"slope": {"value": 0}}},
        },
        "outputs": {"hourly": [{"time": time, "G(i)": light, "H_sun": 0, "WS10m": 2} for time, light in rows]},
    }


def open_meteo(query):
    times = hours(query["start_date"], query["end_date"])
    return 200, {
        **{"latitude": float(query["latitude"]), "longitude": float(query["longitude"])},
        **{"utc_offset_seconds": 0, "timezone": "GMT"},
        "hourly_units": {"time": "iso8601", "shortwave_radiation": "W/m²", "wind_speed_100m": "m/s"},
        "hourly": {
            "time": times.strftime("%Y-%m-%dT%H:%M").tolist(),
            "shortwave_radiation": sun(times - pd.Timedelta("30min"), query["latitude"], query["longitude"]),
            "wind_speed_100m": wind(times),
        },
    }


def energy_charts(query):
    times = hours(query["start"], query["end"], "Europe/Berlin", "15min")
    times = times[(times.minute == 0) | (times >= pd.Timestamp("2025-10-01", tz="Europe/Berlin"))]
    seconds = times.as_unit("s").asi8.tolist()
    return 200, {
        "license_info": "CC BY 4.0 from the mock",
        "unix_seconds": seconds,
        "price": price(times),
        "unit": "EUR / MWh",
    }


def elexon(query):
    times = pd.date_range(query["from"], query["to"], freq="30min")[::-1]
    if len(times) > 7 * 48 + 1:
        return 400, {"errors": {"": ["The date range must not exceed 7 days"]}}
    local = times.tz_convert("Europe/London")
    periods = ((local - local.normalize()) // pd.Timedelta("30min") + 1).tolist()
    rows = zip(times.strftime("%Y-%m-%dT%H:%M:%SZ"), local.strftime("%Y-%m-%d"), periods, price(times), strict=True)
    data = [
        {"startTime": time, "dataProvider": name, "settlementDate": day, "settlementPeriod": period}
        | {"price": paid * share, "volume": 900.0 * share}
        for time, day, period, paid in rows
        for name, share in (("APXMIDP", time != "2023-06-01T12:00:00Z"), ("N2EXMIDP", 0))
    ]
    return 200, {"metadata": {"datasets": ["MID"]}, "data": data}


SERVICES = {
    "point": nasa_power,
    "seriescalc": pvgis,
    "archive": open_meteo,
    "price": energy_charts,
    "market-index": elexon,
}


class Services(ThreadingHTTPServer):
    """`answers` may be changed. Each takes a query, and gives a status, a body and perhaps headers."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.answers, self.asked, self.url = dict(SERVICES), [], f"http://127.0.0.1:{self.server_port}"
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def handle_error(self, request, client_address):
        """A client that has had enough hangs up."""


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        parts = urlsplit(self.path)
        name, query = parts.path.rpartition("/")[2], dict(parse_qsl(parts.query))
        self.server.asked.append((name, query))
        status, body, *headers = self.server.answers[name](query)
        content = body if isinstance(body, bytes) else json.dumps(body).encode()
        self.send_response(status)
        for header in ({"Content-Length": len(content)} | dict(*headers)).items():
            self.send_header(*header)
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *_):
        pass
