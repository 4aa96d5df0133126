"""Blocks as HTML: as JSON for draw.js, which draws the charts live, or as a still that needs no script."""

import base64
import json
from collections.abc import Sequence
from dataclasses import replace
from html import escape
from itertools import zip_longest

import vl_convert

from h2lib.base.notices import Notice
from h2lib.pages.assets import PAGE_CSS, VEGA_LITE_VERSION
from h2lib.pages.blocks import Block, Bullets, Markup, Picture, Table, Text, Tiles
from h2lib.scenario.notice_words import notice_in_words

FULL_WIDTH, HALF_WIDTH = 1000, 520
LARGEST_SVG = 1_000_000  # Characters. A chart with a mark for every step is far smaller as a PNG.
_NO_MATHS = "mathjax_ignore tex2jax_ignore"  # Or Jupyter would set the words between two dollar prices as an equation.


def to_html(block: Block) -> str:
    """Every text is escaped, so a user's words stay plain text."""
    match block:
        case Block(is_empty=True):
            return ""
        case Text(text, "heading"):
            return _tag("h3", text)
        case Text(text, "problem"):
            return f'<p class="h2-problem" role="alert">{escape(text)}</p>'
        case Text(text, style):
            return _tag("p", text, style and f"h2-{style}")
        case Bullets(entries, kind):
            items = (_tag("li", notice_in_words(entry) if isinstance(entry, Notice) else entry) for entry in entries)
            return f'<ul class="h2-{kind or "list"}">{"".join(items)}</ul>'
        case Tiles(figures):
            cards = (" ".join(map(_tag, ("span", "strong", "small"), tile)) for tile in figures)
            return '<div class="h2-tiles">' + "".join(f'<div class="h2-tile">{card}</div>' for card in cards) + "</div>"
        case Table():
            return _table(block)
        case Picture():
            return _image(block)
    assert isinstance(block, Markup)
    return block.html


def _tag(name: str, text: object, style: str = "") -> str:
    unbroken = escape(str(text)).replace(" %", "&nbsp;%")
    return f"<{name}{f' class={style!r}' if style else ''}>{unbroken}</{name}>"


def _table(block: Table) -> str:
    def row(cells: Sequence[str], tag: str) -> str:
        texts = (_tag(tag, cell, "h2-figure" * block.figures[at]) for at, cell in enumerate(cells))
        return f"<tr>{''.join(texts)}</tr>"

    styles = " ".join(f"h2-{style}" for style in ("table", block.style, "total" * block.has_total) if style)
    caption = _tag("caption", block.caption) if block.caption else ""
    head = f"<thead>{row(block.header, 'th')}</thead>" if block.header else ""
    body = "".join(row(cells, "td") for cells in block.rows)
    return f'<table class="{styles}">{caption}{head}<tbody>{body}</tbody></table>'


def _image(block: Picture) -> str:
    svg = to_svg(block)
    kind, content = ("svg+xml", svg.encode()) if len(svg) < LARGEST_SVG else ("png", vl_convert.svg_to_png(svg))
    return f'<img alt="{escape(block.title)}" src="data:image/{kind};base64,{base64.b64encode(content).decode()}">'


def to_svg(block: Block, width: int | None = None) -> str:
    """A chart as a still picture: `width` pixels across in all, or about as wide as it is on a page."""
    assert isinstance(block, Picture)
    spec = block.spec
    if spec.keys() & {"mark", "layer"} and not spec.get("encoding", {}).keys() & {"row", "column", "facet"}:
        spec = {**spec, "width": width or (FULL_WIDTH if block.width == "full" else HALF_WIDTH)}
        spec |= {"autosize": {"type": "fit-x", "contains": "padding"}} if width else {}
    return block.svg or vl_convert.vegalite_to_svg(spec, vl_version=VEGA_LITE_VERSION, allowed_base_urls=[])


def as_json(block: Block) -> str:
    """What draw.js takes, and what an executed notebook keeps."""
    content = {"spec": block.spec} if isinstance(block, Picture) else {"html": to_html(block)}
    return json.dumps({**content, "width": block.width}, separators=(",", ":"))


def from_json(text: str) -> Picture | Markup:
    sent = json.loads(text)
    return Picture(**sent) if "spec" in sent else Markup(**sent)


def still(blocks: Sequence[Block], pictures: Sequence[str | None] = ()) -> str:
    """What a saved notebook keeps. `pictures` holds, block by block, the SVG of each chart that is drawn already."""
    drawn = (
        replace(block, svg=svg) if svg and isinstance(block, Picture) else block
        for block, svg in zip_longest(blocks, pictures[: len(blocks)])
    )
    parts = (f'<div class="h2-block h2-{block.width}">{to_html(block)}</div>' for block in drawn if not block.is_empty)
    return f'<style>{PAGE_CSS}</style><div class="h2-panel h2-still {_NO_MATHS}">{"".join(parts)}</div>'
