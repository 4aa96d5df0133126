"""A document as a PDF, set by Typst. The outline reaches it as JSON, so no text can be taken for markup."""

import json
from pathlib import Path
from typing import Any

import typst

from h2lib.pages.blocks import Picture, Table
from h2lib.report.document.document import Document
from h2lib.report.document.printing import column_shares


def written(document: Document) -> bytes:
    template = (Path(__file__).parent / "document.typ").read_bytes()
    content = typst.compile(template, format="pdf", sys_inputs={"outline": json.dumps(document, default=_plain)})
    assert isinstance(content, bytes)  # Only pictures come as a list of pages.
    return content


def _plain(part: object) -> dict[str, Any]:
    fields = {**vars(part), "kind": type(part).__name__.lower()}
    if isinstance(part, Table):
        fields["shares"] = column_shares(part)
    if isinstance(part, Picture):
        fields["title"] = part.title
    return fields
