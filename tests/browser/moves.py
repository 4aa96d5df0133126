"""What a person does on a page."""

import re
from functools import cache

from playwright.sync_api import expect

from h2lib.base.wording import money
from h2lib.tables.headline import headline
from tests.stations import island

MARKUP = "<img src=x onerror=\"document.title='run'\"></script><b>A & B</b> {{ 7*7 }} $x$"


def set_slider(page, label, text):
    box = page.locator(".h2-slider:visible", has_text=label).get_by_role("textbox")
    box.fill(text)
    box.press("Enter")


def cost_tile(page):
    return page.locator(".h2-tile:visible", has_text="Cost per kg").locator("strong")


def final_cost(page):
    return cost_tile(page.locator(".h2-panel:not(.h2-previewing)"))


def island_cost(**overrides):
    return _cost(tuple(overrides.items()))


@cache
def _cost(overrides):
    return money(headline(island(**dict(overrides))).per_kg, "GBP")


def expect_cost(page, **overrides):
    """The page shows what the library gives for the preset with these changes."""
    expect(final_cost(page)).to_have_text(island_cost(**overrides))


def move_the_three_widgets(page):
    expect_cost(page)
    chart = page.locator(".h2-block:visible", has_text=re.compile("What makes up the (lifetime )?cost")).locator("svg")
    changes = {}
    for change, move in (
        ({"wind__rated_kw": 815}, lambda: set_slider(page, "Turbine size", "815")),
        ({"electrolyser__type": "alkaline"}, lambda: page.get_by_label("Electrolyser type").select_option("Alkaline")),
        ({"economics__capital_subsidy": 0.6}, lambda: set_slider(page, "Capital subsidy", "60%")),
    ):
        cost, drawing = cost_tile(page).inner_text(), chart.text_content()
        move()
        changes |= change
        expect_cost(page, **changes)
        assert cost_tile(page).inner_text() != cost
        expect(chart).not_to_have_text(drawing)


def press(page, label):
    page.get_by_role("button", name=label, exact=True).locator("visible=true").click()
