"""A document as a PDF, set by Typst. The outline reaches it as JSON, so no text can be taken for markup."""

import json
from dataclasses import asdict
from pathlib import Path

import typst

from h2lib.report.document.document import Document


def written(document: Document) -> bytes:
    template = (Path(__file__).parent / "document.typ").read_bytes()
    content = typst.compile(template, format="pdf", sys_inputs={"outline": json.dumps(asdict(document))})
    assert isinstance(content, bytes)  # Only pictures come as a list of pages.
    return content
