"""The scripts and styles that draw a page with no network."""

from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

import altair as alt
import vl_convert
from platformdirs import user_cache_dir

from h2lib.base.errors import InputError
from h2lib.base.writing import write_atomically

VEGA_LITE_VERSION = ".".join(alt.SCHEMA_VERSION.split(".")[:2])
DRAW_JS = (Path(__file__).parent / "draw.js").read_text(encoding="utf-8")
PAGE_CSS = (Path(__file__).parent / "page.css").read_text(encoding="utf-8")
# JSON in one string: nbformat and papermill would otherwise walk and copy every number of every chart.
BLOCKS_MIME = "text/vnd.h2-workbook.block"
SCENARIO_MIME = "application/vnd.h2-workbook.scenario+json"
_ANNOUNCE = '\nwindow.dispatchEvent(new Event("h2-vega"));'


@cache
def vega_js() -> str:
    """Vega, Vega-Lite and Vega-Embed as one script, which tells waiting charts when it has loaded."""
    # Bundling takes seconds, which every kernel would otherwise spend.
    kept = Path(user_cache_dir("h2-workbook"), f"vega-{version('vl-convert-python')}-{VEGA_LITE_VERSION}.js")
    with suppress(OSError, UnicodeError):
        if (script := kept.read_text(encoding="utf-8")).endswith(_ANNOUNCE):
            return script
    script = vl_convert.javascript_bundle(vl_version=VEGA_LITE_VERSION) + _ANNOUNCE  # type: ignore[call-arg]
    with suppress(InputError):
        write_atomically({kept: script})
    return script
