"""A document as one HTML file, with no script."""

from pathlib import Path

from jinja2 import Environment, FileSystemLoader

from h2lib.pages.html import to_html
from h2lib.report.document.document import Document

_TEMPLATES = Environment(loader=FileSystemLoader(Path(__file__).parent), autoescape=True, trim_blocks=True)
_TEMPLATES.filters["html"] = to_html


def written(document: Document) -> bytes:
    return _TEMPLATES.get_template("document.html.j2").render(document=document).encode()
