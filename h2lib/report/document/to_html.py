"""A document as one HTML file, with no script."""

import base64
from pathlib import Path

from jinja2 import Environment, FileSystemLoader

from h2lib.report.document.document import Document

_TEMPLATES = Environment(loader=FileSystemLoader(Path(__file__).parent), autoescape=True, trim_blocks=True)
_TEMPLATES.filters["base64"] = lambda text: base64.b64encode(text.encode()).decode()


def written(document: Document) -> bytes:
    return _TEMPLATES.get_template("document.html.j2").render(document=document).encode()
