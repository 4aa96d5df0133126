"""The Compare tab: pinned results beside the current one."""

import ipywidgets as widgets

from h2lib.app.tab import Tab
from h2lib.app.work import Work
from h2lib.economics.result import Result
from h2lib.pages.blocks import Block, note
from h2lib.pages.comparison import side_by_side
from h2lib.ui.entry import button, row
from h2lib.ui.panel import LivePanel
from h2lib.ui.status import set_visible

MOST_PINS, LONGEST_NAME = 5, 40


def compare_tab(work: Work) -> Tab:
    session, pins = work.session, work.pins
    menu = widgets.Dropdown(description="Pinned")
    name = widgets.Text(description="Call it", placeholder="a name for the report")

    def page(now: Result) -> list[Block]:
        hint = f"Pin up to {MOST_PINS} scenarios. Then move a control, or set up another station, to see both."
        shown = work.pinned_results() | ({} if now.scenario in pins.values() else {"Now": now})
        return [note(hint), *side_by_side(shown)]

    panel = LivePanel(session, page, waits=True)

    def draw() -> None:
        if list(menu.options) != list(pins):
            menu.options = list(pins)
            menu.index = len(pins) - 1 if pins else None
        pin.disabled = session.scenario in pins.values() or len(pins) >= MOST_PINS
        for widget in pinned_only:
            set_visible(widget, bool(pins))
        panel.redraw()

    def add() -> None:
        work.pin(" ".join(name.value.split())[:LONGEST_NAME])
        name.value = ""
        draw()

    def remove() -> None:
        work.unpin(menu.value)
        draw()

    pin = button("Pin this scenario", add, main=True)
    pinned_only = (
        menu,
        button("Go back to it", lambda: session.load(pins[menu.value])),
        button("Unpin", remove),
    )
    return Tab.of(row(name, pin, *pinned_only), panel, first=draw)
