"""The names under which `sections.py` makes its blocks."""

from dataclasses import replace

import pandas as pd

from h2lib.charts.style import Chart
from h2lib.pages.blocks import Block, Text, bullets, chart
from h2lib.pages.frames import frame_table
from h2lib.report.document.printing import Section, section

__all__ = ["Part", "Picture", "Section", "bullets", "picture", "section", "table", "text"]
Part = Block
Picture = Block
text = Text


def picture(drawing: Chart, height: int | None = None) -> Block:
    return chart(drawing.properties(height=height) if height else drawing)


def table(data: pd.DataFrame | pd.Series, caption: str = "", *, words: bool = False, has_total: bool = False) -> Block:
    return replace(frame_table(data, words=words, whole=True), caption=caption, has_total=has_total)
