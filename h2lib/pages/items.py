"""Whatever a notebook's function returns, as blocks."""

import base64
import io
import sys
from collections.abc import Iterable, Iterator, Mapping
from inspect import cleandoc
from numbers import Real
from typing import Any

import altair as alt
import pandas as pd

from h2lib.base.wording import NO_FIGURE, quantity
from h2lib.pages.blocks import Block, chart, markup, paragraph
from h2lib.pages.frames import decimals_for, frame_table
from h2lib.pages.prose import to_markup

FIGURE_DPI = 144


def as_blocks(content: Any) -> list[Block]:
    """Blocks for a chart, DataFrame, Series, dict, number, Markdown text or matplotlib figure, or a list of them.

    Charts that follow one another stand two abreast.
    """
    items = list(_each(content))
    is_chart = [False, *(isinstance(item, alt.TopLevelMixin) for item in items), False]
    return [
        chart(item, "half" if is_chart[at] or is_chart[at + 2] else "full") if is_chart[at + 1] else _block(item)
        for at, item in enumerate(items)
    ]


def _each(content: Any) -> Iterator[Any]:
    """Lists opened out, and each matplotlib figure once, however many of its parts were given."""
    figures: list[Any] = []

    def walk(item: Any) -> Iterator[Any]:
        if (figure := _figure_of(item)) is not None:
            if figure not in figures:
                figures.append(figure)
                yield figure
        elif (
            getattr(item, "dtype", None) is not None
            and getattr(item, "ndim", False)
            and not isinstance(item, pd.Series)
        ):
            yield from walk(list(item.flat)) if item.dtype == object else [pd.DataFrame(item)]
        elif isinstance(item, list | tuple | Iterator) and not hasattr(item, "_asdict"):
            for inner in item:
                yield from walk(inner)
        elif item is not None:
            yield item

    return walk(content)


def _figure_of(item: Any) -> Any:
    artists = sys.modules.get("matplotlib.artist")
    return item.get_figure(root=True) if artists and isinstance(item, artists.Artist) else None


def _block(item: Any) -> Block:
    if isinstance(item, Block):
        return item
    if isinstance(item, str):
        return prose(item)
    if isinstance(item, pd.DataFrame | pd.Series):
        return frame_table(item)
    if isinstance(item, Real) and not isinstance(item, bool):
        return paragraph(_number(float(item)), "verdict")
    if _figure_of(item) is not None:
        return _picture(item)
    for method, convert in (("_repr_html_", markup), ("_repr_markdown_", prose), ("_repr_latex_", prose)):
        if text := getattr(item, method, lambda: None)():
            return convert(text[0] if isinstance(text, tuple) else text)
    if isinstance(item, Mapping) or hasattr(item, "_asdict"):
        return frame_table(pd.Series(dict(item) if isinstance(item, Mapping) else item._asdict(), dtype=object))
    return paragraph(", ".join(map(str, item)) if isinstance(item, Iterable) else str(item))


def _number(value: float) -> str:
    return quantity(value, "", decimals_for([value])) if abs(value) < float("inf") else NO_FIGURE


def prose(markdown: str) -> Block:
    """Markdown, with LaTeX between dollars. The indentation of a triple-quoted string is dropped."""
    return markup(f'<div class="h2-prose">{to_markup(cleandoc(markdown))}</div>' if markdown.strip() else "")


def _picture(figure: Any) -> Block:
    png = io.BytesIO()
    figure.savefig(png, format="png", dpi=FIGURE_DPI, bbox_inches="tight")
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close(figure)  # Or the notebook would show it a second time, and keep one for every redraw.
    source = f"data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}"
    return markup(f'<img alt="Figure" width="{figure.get_figwidth() * 100:.0f}" src="{source}">')
