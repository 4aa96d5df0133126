"""The set-up's tariff: an uploaded record, rates that are typed in, and what to ask about a supplier's price."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from h2lib.economics.price_doubts import EXPORTS, NETWORK_CHARGES, may_export_at_retail, may_pay_network_twice
from h2lib.scenario import Scenario
from h2lib.scenario.assumptions import placeholders_among
from h2lib.ui.controls import Control, follow, input_widget
from h2lib.ui.entry import button, grid, row
from h2lib.ui.grids import caption, list_table
from h2lib.ui.session import Session
from h2lib.ui.settings import field_widget
from h2lib.ui.status import set_visible

_FILE, _RECORD, _RATE = (f"grid.tariff.{name}" for name in ("file", "record", "exchange_rate"))
_INTRODUCTION = (
    "Rates that apply at the same time add up, and come on top of the price. Give months as 6; 7; 8, and hours as "
    "16; 21 for 16:00 until 21:00. For a US utility, you can upload its record from the Utility Rate Database instead."
)


def use_record(session: Session, path: Path) -> None:
    """A record is a whole retail tariff, so it replaces the placeholders for the price and the network's charges."""
    scenario = session.scenario
    changes: dict[str, Any] = {_FILE: path, _RECORD: None}
    if placeholders_among(scenario, ["price.sample", "price.flat_per_mwh"]):
        changes["price"] = None
    session.change(changes | dict.fromkeys(placeholders_among(scenario, [NETWORK_CHARGES]), 0))


def record_card(session: Session, price: Callable[[], dict[str, Any]]) -> widgets.Widget:
    """Shown once there is a record, even one that is still waiting for its exchange rate.

    `price` gives the keys that put a price back when the record goes.
    """

    def remove() -> None:
        session.pending.pop("price", None)
        needs_price = not (session.scenario.price or session.value("grid.tariff.energy"))
        session.change(dict.fromkeys((_FILE, _RECORD, _RATE)) | (price() if needs_price else {}))

    def show() -> None:
        file = session.value(_FILE)
        set_visible(card, bool(file))
        name.value = caption(f"Tariff: {Path(file).name}").value if file else ""

    name = caption("", "h2-heading")
    fields = grid(field_widget(session, _RATE), field_widget(session, _RECORD))
    card = widgets.VBox([row(name, button("Remove the tariff", remove)), fields]).add_class("h2-card")
    follow(card, session, show)
    return card


def rates_form(session: Session) -> widgets.Widget:
    lists: list[widgets.Widget] = []
    for name, title in (("energy", "Energy rates"), ("demand", "Demand charges"), ("exemptions", "Exemptions")):
        lists += [caption(title, "h2-heading"), list_table(session, f"grid.tariff.{name}")]
    sums = (field_widget(session, f"grid.tariff.{name}_per_month") for name in ("fixed", "minimum"))
    return widgets.VBox([caption(_INTRODUCTION), *lists, grid(*sums)]).add_class("h2-stack")


def price_questions(session: Session) -> widgets.Widget:
    """Each is shown from when a price of the user's own is given until it has been answered."""

    def question(words: str, is_open: Callable[[Scenario], bool], *answers: widgets.Widget) -> widgets.Widget:
        asked = row(widgets.HTML(f'<span role="alert">{words}</span>'), *answers).add_class("h2-remark")
        follow(asked, session, lambda: set_visible(asked, is_open(session.scenario)))
        return asked

    def answer(label: str, changes: dict[str, Any], key: str) -> widgets.Widget:
        return button(label, lambda: session.change(changes, own=[key]))

    network = question(
        "Does your price include network charges?",
        may_pay_network_twice,
        answer("Yes, it includes them", {NETWORK_CHARGES: 0}, NETWORK_CHARGES),
        answer("No, add those above", {}, NETWORK_CHARGES),
    )
    exports = question(
        "What do exports earn?",
        may_export_at_retail,
        answer("The same price", {EXPORTS: "price"}, EXPORTS),
        input_widget(Control(EXPORTS, "Or, in ¤", unset="a rate"), session),
    )
    return widgets.VBox([network, exports])
