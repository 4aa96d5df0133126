"""What a document is made of. All of it is plain text, which each format escapes in its own way."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

import pandas as pd
import vl_convert

from h2lib.charts.spec import to_spec
from h2lib.charts.style import Chart
from h2lib.pages.assets import VEGA_LITE_VERSION, title_of
from h2lib.pages.blocks import Tile
from h2lib.pages.frames import worded

CHART_WIDTH, CHART_HEIGHT = 660, 170  # In pixels. Across a page, the labels then come out at about 8 points.
NARROW = 0.6  # Of the page, for labels with one figure each.
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_WIDEST_COLUMN = 45  # In characters. A longer cell wraps.


def clean(text: object) -> str:
    """Without the control characters that Word refuses."""
    return _NOT_IN_XML.sub("", "\n".join(str(text).splitlines()))


def _kept_together(text: object) -> str:
    return re.sub(r"(?<=\d) (?=%|(?:kg|kW|kWh|MWh|bar)\b)", "\xa0", clean(text))


@dataclass(frozen=True)
class Text:
    text: str
    style: Literal["body", "verdict", "note", "heading", "remark"]
    kind: str = "text"


@dataclass(frozen=True)
class Bullets:
    entries: list[str]
    kind: str = "bullets"


@dataclass(frozen=True)
class Tiles:
    entries: list[Tile]
    kind: str = "tiles"


@dataclass(frozen=True)
class Table:
    caption: str
    header: list[str]  # Empty for a table of labels and values.
    rows: list[list[str]]
    figures: list[bool]  # For each column, whether it is aligned to the right.
    shares: list[float]  # Of the page's width.
    has_total: bool
    kind: str = "table"


@dataclass(frozen=True)
class Picture:
    title: str
    svg: str
    kind: str = "picture"


Part = Text | Bullets | Tiles | Table | Picture


@dataclass(frozen=True)
class Section:
    title: str
    parts: list[Part]


def section(title: str, parts: Iterable[Part | None]) -> Section:
    """None stands for a part with nothing in it, and is left out."""
    return Section(title, [part for part in parts if part is not None])


def text(words: str, style: Literal["body", "verdict", "note", "heading"] = "body") -> Text | None:
    return Text(_kept_together(words.strip()), style) if words.strip() else None


def bullets(entries: Iterable[str]) -> Bullets | None:
    listed = [_kept_together(entry) for entry in dict.fromkeys(entries) if entry]
    return Bullets(listed) if listed else None


def table(
    data: pd.DataFrame | pd.Series, caption: str = "", *, words: bool = False, has_total: bool = False
) -> Table | None:
    """A DataFrame, worded as a page words it. `words` aligns every column as text."""
    if data.empty:
        return None
    header, rows, figures = worded(data)
    header, cells = list(map(clean, header)), [list(map(_kept_together, row)) for row in rows]
    figures = [is_figure and not words for is_figure in figures]
    width = NARROW if figures == [False, True] else 1
    return Table(clean(caption), header, cells, figures, [width * each for each in _shares(header, cells)], has_total)


def _shares(header: Sequence[str], rows: Sequence[Sequence[str]]) -> list[float]:
    """Each column in proportion to its longest cell. A heading may take two or three lines."""
    widths = []
    for at, cells in enumerate(zip(*rows, strict=True)):
        heading = header[at] if header else ""
        least = max([len(heading) / 2.5, *map(len, heading.split())])
        widths.append(max(least, min(max(map(len, cells)), _WIDEST_COLUMN)) + 6)
    return [width / sum(widths) for width in widths]


def picture(drawing: Chart, height: int | None = CHART_HEIGHT) -> Picture:
    """A chart at the width of the page. A `height` of None keeps its own, as a list of bars needs."""
    spec = {**to_spec(drawing), "width": CHART_WIDTH, "autosize": {"type": "fit-x", "contains": "padding"}}
    if height:
        spec["height"] = height
    svg = vl_convert.vegalite_to_svg(spec, vl_version=VEGA_LITE_VERSION, allowed_base_urls=[])
    return Picture(clean(title_of({"spec": spec})), _NOT_IN_XML.sub("", svg))
