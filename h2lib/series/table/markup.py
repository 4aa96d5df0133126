"""A table in HTML, which several publishers' ".xls" downloads really are, or records in XML."""

import re
from html.parser import HTMLParser
from xml.etree import ElementTree

from h2lib.base.encoding import text_encoding
from h2lib.series.clock.dates import is_date
from h2lib.series.limits import MAX_COLUMNS, MAX_WORKBOOK_CELLS
from h2lib.series.request import Request
from h2lib.series.table.cells import Row

_MAX_PAGE_BYTES = 30_000_000
_DOCUMENTS = {  # By their first element.
    r"\w+_MarketDocument": "a document from ENTSO-E's API",
    "feed": "a Green Button feed",
    "Workbook": "a workbook in Excel's XML format of 2003",
}


class _Rows(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[tuple[int, list[str]]] = []
        self._in_cell = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr":
            self.rows.append((len(self.rows) + 1, []))
        elif tag in ("td", "th") and self.rows:
            self.rows[-1][1].append("")
            self._in_cell = True

    def handle_endtag(self, tag: str) -> None:
        self._in_cell &= tag not in ("td", "th", "tr")

    def handle_data(self, data: str) -> None:
        if self._in_cell and self.rows[-1][1]:
            self.rows[-1][1][-1] += data


def markup_rows(content: bytes, request: Request) -> list[Row]:
    """The rows, numbered as a spreadsheet would show them."""
    if len(content) > _MAX_PAGE_BYTES:
        raise request.error(
            f"this is HTML or XML, and over the limit of {_MAX_PAGE_BYTES // 10**6} MB. Save it as CSV."
        )
    text, parser = content.decode(text_encoding(content), errors="replace").lstrip("\ufeff \t\r\n"), _Rows()
    request.row_word = "row"
    if re.search(r"(?i)<tr[\s>]", text):
        parser.feed(text)
        return [row for row in parser.rows if any(row[1])]
    if re.search(r"(?i)<!doctype|<(html|head|body|div)[\s>]", text):  # So no XML with entities is ever expanded.
        raise request.error("this is a web page with no table, perhaps a failed download. Download it as CSV.")
    try:
        return _records(ElementTree.fromstring(text), request)
    except ElementTree.ParseError as error:
        raise request.error(f"the XML is cut short or damaged ({error}). Download it again.") from error


def _records(root: ElementTree.Element, request: Request) -> list[Row]:
    """The longest list of elements that each hold a date and plain values. Deeper ones need their schema to be read."""

    def name(tag: str) -> str:
        return tag.rpartition("}")[2]

    def record(node: ElementTree.Element) -> dict[str, str]:
        pairs = [*node.attrib.items(), *((part.tag, part.text) for part in [node, *node])]
        return {name(tag): text.strip() for tag, text in pairs if text and text.strip()}

    kind = next((kind for tag, kind in _DOCUMENTS.items() if re.fullmatch(tag, name(root.tag))), None)
    records: dict[str, list[dict[str, str]]] = {}
    for node in () if kind else root.iter():
        if not any(map(len, node)) and len(cells := record(node)) > 1 and any(map(is_date, cells.values())):
            records.setdefault(node.tag, []).append(cells)
    longest = max(records.values(), key=len, default=[])
    header = list(dict.fromkeys(key for cells in longest for key in cells))
    if len(longest) < 2 or len(header) > MAX_COLUMNS or len(header) * len(longest) > MAX_WORKBOOK_CELLS:
        kind = kind or f"XML ({name(root.tag)}) that is not a plain list of dates and values"
        raise request.error(f"this is {kind}, which cannot be read. Download or save the data as CSV or xlsx.")
    return list(enumerate([header, *([cells.get(key, "") for key in header] for cells in longest)], 1))
