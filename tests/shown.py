"""What a reader sees of a page."""

import json

from h2lib.pages.blocks import Picture
from h2lib.pages.html import as_json, to_html


def written(block):
    """A block's HTML. A chart has none until it is drawn."""
    return "" if isinstance(block, Picture) else to_html(block)


def sent(blocks):
    """All that the browser is sent, charts included. It refuses NaN, as a browser does."""
    return json.dumps([json.loads(as_json(block)) for block in blocks], allow_nan=False)
