"""A document as a PDF, set by Typst. The outline reaches it as JSON, so no text can be taken for markup."""

import json
from collections.abc import Iterator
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


def missing_characters(document: Document) -> Iterator[str]:
    """Those for which this machine has no font. Typst prints a box for each, and objects only under PDF/A."""
    text, fonts = json.dumps(document, default=_plain, ensure_ascii=False), typst.Fonts()
    waiting = [[character for character in dict.fromkeys(text) if not character.isascii()]]
    while waiting:
        characters = waiting.pop()
        inputs = {"text": " ".join(["Text", *characters])}
        try:
            typst.compile(b"#sys.inputs.text", font_paths=fonts, sys_inputs=inputs, pdf_standards=["a-2b"])
        except typst.TypstError:
            if half := len(characters) // 2:
                waiting += [characters[half:], characters[:half]]
            else:
                yield from characters


def _plain(part: object) -> dict[str, Any]:
    fields = {**vars(part), "kind": type(part).__name__.lower()}
    if isinstance(part, Table):
        fields["shares"] = column_shares(part)
    if isinstance(part, Picture):
        fields["title"] = part.title
    return fields
