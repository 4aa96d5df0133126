"""The chart forms that the others are made of.

Each takes a wide table: the index is the x axis, its name the axis title, and each column a series. Axes, scales and
legends are plain dicts: Altair's classes for them have up to 80 fields, which it walks several times in each redraw.
"""

import json
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from h2lib.charts.layers import layered
from h2lib.charts.style import INK, Chart, colour

MOST_POINTS = 800  # More than a chart has pixels for, and few enough to redraw on a slider.


def clock_ms(index: pd.Index) -> np.ndarray[Any, Any]:
    """Clock times as numbers. Charts draw them as UTC, so they read the same in every browser's time zone."""
    return np.asarray(index, dtype="datetime64[ms]").astype(np.int64)


def inline(rows: list[dict[str, Any]]) -> dict[str, Any]:
    """Rows as a chart's data. They are held as JSON text, as Altair would otherwise copy each one at every step."""
    return {"values": json.dumps(rows, separators=(",", ":"), default=np.generic.item), "format": {"type": "json"}}


def marks(rows: list[dict[str, Any]], mark: dict[str, Any], **channels: Any) -> Chart:
    """`alt.Chart(...).encode(...)` for a redraw. `encode` searches the whole schema for each channel given as text."""

    def wrapped(name: str, channel: Any) -> Any:
        if isinstance(channel, list):
            return [wrapped(name, each) for each in channel]
        return getattr(alt, name[0].upper() + name[1:])(channel) if isinstance(channel, str) else channel

    encoding = alt.FacetedEncoding(**{name: wrapped(name, channel) for name, channel in channels.items()})
    return alt.Chart(inline(rows), mark=mark, encoding=encoding)  # type: ignore[arg-type]


def thinned(table: pd.DataFrame, most: int = MOST_POINTS) -> pd.DataFrame:
    """A long time series as the means of equal runs of rows."""
    run = -(-len(table) // most)
    return table if run <= 1 else table.groupby(np.arange(len(table)) // run).mean().set_axis(table.index[::run])


def _long(table: pd.DataFrame) -> list[dict[str, Any]]:
    xs = clock_ms(table.index).tolist() if isinstance(table.index, pd.DatetimeIndex) else table.index.tolist()
    values = table.to_numpy(dtype=float).round(4)
    columns = np.where(np.isfinite(values), values.astype(object), np.array(None)).T.tolist()
    return [
        {"x": x, "Series": name, "order": order, "y": y}
        for order, (name, ys) in enumerate(zip(table.columns, columns, strict=True))
        for x, y in zip(xs, ys, strict=True)
    ]


def _x(table: pd.DataFrame, discrete: bool) -> tuple[alt.X, alt.Tooltip]:
    title = table.index.name
    if isinstance(table.index, pd.DatetimeIndex):
        labels = "utcFormat(datum.value, utchours(datum.value) || utcminutes(datum.value) ? '%H:%M' : '%-d %b')"
        if len(table) and (table.index[-1] - table.index[0]).days > 400:
            labels = "utcFormat(datum.value, '%b %Y')"
        axis = {"labelExpr": labels, "tickCount": 7, "labelOverlap": True, "labelSeparation": 8, "grid": False}
        when = alt.Tooltip("x:T", timeUnit="utcyearmonthdatehoursminutes", title="Time", format="%-d %b %Y, %H:%M")
        return alt.X("x:T", title=title, scale={"type": "utc"}, axis=axis), when
    if discrete or not pd.api.types.is_numeric_dtype(table.index):
        axis = {"labelAngle": 0, "labelOverlap": len(table) > 8, "labelSeparation": 4}
        axis["labelExpr"] = "split(datum.label, '\\n')"
        return alt.X("x:O", title=title, sort=None, axis=axis), alt.Tooltip("x:O", title=title or "Group")
    x = alt.X("x:Q", title=title, scale={"zero": False, "nice": False}, axis={"tickCount": 8})
    return x, alt.Tooltip("x:Q", title=title, format=",.4~r")


def _encoded(table: pd.DataFrame, unit: str, mark: dict[str, Any], y: dict[str, Any], **more: Any) -> Chart:
    x, x_tooltip = _x(table, discrete=mark["type"] == "bar")
    tooltip = [x_tooltip, alt.Tooltip("Series:N"), alt.Tooltip("y:Q", title=unit, format=",.3~r")]
    encoding = {"x": x, "y": alt.Y("y:Q", title=unit, **y), "color": colour(table.columns), "tooltip": tooltip, **more}
    return marks(_long(table), mark, **encoding)


def _y_scale(top: float | None, zero: bool = True) -> dict[str, Any]:
    return {"scale": {"zero": zero} | ({} if top is None else {"domainMax": top})}


def bars(table: pd.DataFrame, unit: str, *, stacked: bool = True, top: float | None = None) -> Chart:
    """Columns stacked on each other, or side by side. `top` gives several charts one scale."""
    placing = {"order": alt.Order("order:Q")} if stacked else {"xOffset": alt.XOffset("Series:N", sort=list(table))}
    return _encoded(table, unit, {"type": "bar"}, _y_scale(top), **placing)


def lines(table: pd.DataFrame, unit: str, *, zero: bool = True, top: float | None = None, steps: bool = False) -> Chart:
    """A line for each column, with points where there are few."""
    mark = {"type": "line", "point": len(table) <= 15, "strokeWidth": 2 if len(table) < 200 else 1.3}
    return _encoded(thinned(table), unit, mark | ({"interpolate": "step-after"} if steps else {}), _y_scale(top, zero))


def areas(table: pd.DataFrame, unit: str, *, top: float | None = None) -> Chart:
    """Columns stacked over time."""
    return _encoded(thinned(table), unit, {"type": "area"}, _y_scale(top), order=alt.Order("order:Q"))


def level(value: float, label: str, side: str = "right") -> Chart:
    """A horizontal line, labelled on the left or the right, to lay over another chart."""
    rows = [{"y": value, "label": label}]
    text = {"type": "text", "align": side, "baseline": "bottom", "dy": -3, "color": INK}
    line = marks(rows, {"type": "rule", "strokeDash": [5, 3], "color": INK}, y="y:Q")
    return layered(line, marks(rows, text, x=alt.XValue("width" if side == "right" else 4), y="y:Q", text="label:N"))


def dot(values: pd.Series, at: float | None) -> Chart:
    """A mark on the line of these values, to lay over it."""
    rows = [{"x": at, "y": value} for value in values[values.index == at].dropna().round(4)]
    return marks(rows, {"type": "circle", "size": 90, "color": INK, "opacity": 1}, x="x:Q", y="y:Q")


def ranked(values: dict[str, float], groups: dict[str, str], unit: str, number_format: str = ",.2f") -> Chart:
    """A labelled horizontal bar for each value, coloured by its group."""
    rows = [{"Item": name, "x": value, "end": max(value, 0), "Series": groups[name]} for name, value in values.items()]
    low, high = min([0, *values.values()]), max([0, *values.values()])
    y, x = alt.Y("Item:N", sort=None, title=None), alt.X("x:Q", title=unit, axis={"tickCount": 6})
    tooltip = ["Item:N", alt.Tooltip("x:Q", title=unit, format=number_format)]
    label = {"type": "text", "align": "left", "dx": 4, "color": INK}
    return layered(
        marks(rows, {"type": "bar"}, x=x, y=y, color=colour(groups[name] for name in values), tooltip=tooltip),
        marks(rows, label, x="end:Q", y=y, text=alt.Text("x:Q", format=number_format)),
        # Room for the longest bar's label. As data rather than a domain, it lets a redraw keep the chart's form.
        marks([{"x": high + 0.12 * (high - low)}], {"type": "rule", "opacity": 0, "aria": False}, x="x:Q"),
    )


def histogram(values: np.ndarray[Any, Any], width: float, title: str, series: str, unit: str) -> Chart:
    """The percentage of values in each band of a given width."""
    counts, edges = np.histogram(values, np.arange(0, np.max(values, initial=0) + 1.5 * width, width))
    shares = (100 * counts / max(len(values), 1)).tolist()
    rows = [{"x": x, "end": x + width, "y": y, "Series": series} for x, y in zip(edges.tolist(), shares, strict=False)]
    tooltip = [
        alt.Tooltip("x:Q", title="From"),
        alt.Tooltip("end:Q", title="To"),
        alt.Tooltip("y:Q", title=unit, format=".1f"),
    ]
    return (
        alt.Chart(inline(rows))
        .mark_bar()
        .encode(
            x=alt.X("x:Q", title=title, bin="binned", axis=alt.Axis(tickCount=10)),
            x2="end:Q",
            y=alt.Y("y:Q", title=unit),
            color=colour([series]),
            tooltip=tooltip,
        )
    )
