"""A table in HTML. Several publishers' ".xls" downloads are really this."""

from html.parser import HTMLParser

from h2lib.base.encoding import text_encoding
from h2lib.series.request import Request
from h2lib.series.table.cells import Row

_MAX_PAGE_BYTES = 30_000_000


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


def page_rows(content: bytes, request: Request) -> list[Row]:
    """The rows of a page's tables, numbered as a spreadsheet would show them."""
    if len(content) > _MAX_PAGE_BYTES:
        raise request.error(
            f"this is HTML or XML, and over the limit of {_MAX_PAGE_BYTES // 10**6} MB. Save it as CSV."
        )
    parser = _Rows()
    parser.feed(content.decode(text_encoding(content), errors="replace"))
    if not parser.rows:
        raise request.error("this is a web page or XML with no table, perhaps a failed download. Download it as CSV.")
    return [row for row in parser.rows if any(row[1])]
