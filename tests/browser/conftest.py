from contextlib import ExitStack
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from benchmarks.pages import chromium, find_chromium, serving

PATIENCE_MS = 900_000  # Only so that a broken test ends: sizing on a busy machine takes minutes.


@pytest.fixture(scope="module")
def browser():
    if not find_chromium():
        pytest.skip("no Chromium on PATH or in H2_CHROMIUM")
    expect.set_options(timeout=PATIENCE_MS)
    with chromium() as running:
        yield running


@pytest.fixture
def serve():
    """Starts servers. They outlast the visitor's pages, whose scripts would otherwise fail to finish loading."""
    with ExitStack() as servers:
        yield lambda *words, **options: servers.enter_context(serving(*words, **options))


@pytest.fixture
def visitor(browser, serve):
    """Opens pages, each as a new visitor. A test fails if one makes an outside request or has a script error."""
    faults, contexts = [], []

    def keep_inside(route):
        faults.append(f"outside request: {route.request.url}")
        route.abort()

    def open_page(address, width=1280):
        context = browser.new_context(viewport={"width": width, "height": 900})
        context.set_default_timeout(PATIENCE_MS)
        context.route(lambda url: url.startswith("http") and urlsplit(url).hostname != "127.0.0.1", keep_inside)
        contexts.append(context)
        page = context.new_page()
        # A widget that loads late says this on a busy machine, and then recovers.
        page.on("pageerror", lambda error: "Failed to initialize model" in str(error) or faults.append(str(error)))
        page.on("console", lambda note: "Content Security Policy" in note.text and faults.append(note.text))
        page.goto(address)
        return page

    yield open_page
    for context in contexts:
        for page in context.pages:
            page.goto("about:blank")  # Leaving a page ends its kernel.
        context.close()
    assert not faults
