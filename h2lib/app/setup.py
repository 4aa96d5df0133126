"""The Set-up tab: from a kind of station to the user's own, in five short steps."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from html import escape
from typing import Any

import ipywidgets as widgets

from h2lib.app import quote, tariff
from h2lib.app.my_data import MyData
from h2lib.app.place import Fetcher, Place
from h2lib.app.starting_points import FIRST, KINDS, STUDIES, left_out, preset, title
from h2lib.app.tab import Tab, fold, section
from h2lib.economics.result import Result
from h2lib.invest.components import vessels_of
from h2lib.pages import station
from h2lib.pages.blocks import Block, bullets, paragraph
from h2lib.pages.verdicts.placeholders import tight_connection
from h2lib.scenario import Scenario
from h2lib.scenario.assumptions import origin_of
from h2lib.scenario.keys import value_at
from h2lib.siting.moving import GRID_FACTOR, YIELD
from h2lib.tables.headline import headline
from h2lib.ui.controls import STORE, Control, follow, input_widget
from h2lib.ui.currency import currency_widget
from h2lib.ui.entry import button, grid, row
from h2lib.ui.grids import caption, cost_table, list_table, table
from h2lib.ui.panel import LivePanel
from h2lib.ui.session import Session
from h2lib.ui.status import set_visible

_FLAT = "price.flat_per_mwh"
_CONTRACTS = (
    "All of a contract's power is paid for, and what the station does not use is sold at the market's price. A new "
    "contract runs on sample weather until you upload its own output below."
)
_CREDITS = (
    "A credit is paid on the hydrogen that qualifies as renewable. Give its price for a tonne of CO₂e under the THG "
    "quota and the LCFS, and for a certificate under the RTFO. The last two columns are for a scheme of your own."
)


def setup_tab(session: Session, data: MyData, go_to: Callable[[str], None], size_store: Callable[[], None]) -> Tab:
    field = partial(_field, session)
    store = field(STORE, needs="storage", key_of=_store_key)
    store.children = [
        row(
            store.children[0], button("Size it", size_store, tooltip="Find the best size of the store alone")
        ).add_class("h2-beside"),
        store.children[1],
    ]
    price = field(quote.PRICE, needs="electrolyser")
    price.children += (quote.installation_question(session),)
    standing = LivePanel(session, _standing)
    place, sun = Place(session, data), field(Control(YIELD, "PV yield a year, ¤"), needs=YIELD)
    sun.children += (_confirmation(session, YIELD),)
    fleets = list_table(session, "fleets")
    return Tab.of(
        section("1. Kind of station", "Each is a present-day station that runs as it is. Make it yours below."),
        _kinds(session),
        fold("Or open a published study", partial(_studies, session)),
        section("2. Demand"),
        grid(
            field(Control("demand.kg_per_day", "Demand, kg a day"), needs="demand.kg_per_day"),
            field(Control("demand.cars_per_day", "Cars a day"), needs="demand.cars_per_day"),
        ),
        fleets,
        section("3. Site and files"),
        grid(
            place.field,
            widgets.VBox([input_widget(Control("time.timezone", "Time zone"), session)]).add_class("h2-field"),
            field(Control(GRID_FACTOR, "Grid emissions, g/kWh", unset="not known"), needs="grid"),
            field(
                Control(_FLAT, "Flat price, ¤", write=partial(_with_flat_price, session), unset="from the data"),
                needs="price",
            ),
            field(Control("grid.surcharge_per_mwh", "Network charges, ¤"), needs="grid"),
            field(Control("grid.export_per_mwh", "Exports earn, ¤", unset="the price"), needs="grid.export_per_mwh"),
            field(Control("grid.import_limit_kw", "Grid connection, ¤", unset="no limit"), needs="grid"),
            sun,
            field(
                Control("wind.mean_m_s", "Known mean wind at the hub, ¤", unset="as the data"),
                needs="wind.hub_height_m",
            ),
        ),
        tariff.price_questions(session),
        fold("Tariff and demand charges", partial(tariff.rates_form, session)),
        fold("Power purchase agreements", partial(_listed, session, "contracts", _CONTRACTS)),
        tariff.record_card(session, lambda: _with_flat_price(session, session.scenario, None)),
        place.facts,
        Fetcher(data.work).widget,
        data.tab,
        section("4. Equipment and quote", "A quote's size and consumption are for the whole system, at the meter."),
        grid(
            field(Control("electrolyser.rated_kw", "Electrolyser, ¤"), needs="electrolyser"),
            field(Control("electrolyser.type", "Electrolyser type"), needs="electrolyser"),
            field(Control("electrolyser.count", "Units"), needs="electrolyser"),
            field(quote.CONSUMPTION, needs="electrolyser"),
            price,
            field(quote.INSTALLATION, needs="electrolyser"),
            field(quote.TURBINE),
            field(quote.PV),
            store,
        ),
        widgets.VBox(
            [
                fold("Vessels", partial(list_table, session, "storage")),
                fold("Dispensers", partial(list_table, session, "dispensers")),
                fold("Costs by part", partial(cost_table, session)),
            ]
        ),
        section("5. Finance"),
        grid(
            field(Control("economics.price_per_kg", "Selling price, ¤", unset="as the fuel's")),
            field(Control("economics.real_discount_rate", "Real discount rate")),
            field(Control("economics.capital_subsidy", "Capital subsidy")),
            field(Control("economics.payback_years", "Recovery period, ¤")),
            currency_widget(session),
            widgets.VBox([input_widget(Control("name", "Station's name"), session)]).add_class("h2-field"),
        ),
        fold("Fuel credits", partial(_listed, session, "economics.credits", _CREDITS)),
        LivePanel(
            session,
            lambda result: [bullets([*result.notices, *tight_connection(result.scenario)], "warnings")],
        ),
        Tab(
            row(standing, button("See the results", lambda: go_to("Overview"), main=True)).add_class("h2-standing"),
            standing.refresh,
        ),
    )


def _listed(session: Session, key: str, introduction: str) -> widgets.Widget:
    return widgets.VBox([caption(introduction), list_table(session, key)]).add_class("h2-stack")


def _standing(result: Result) -> list[Block]:
    return [paragraph(station.in_a_sentence(result, headline(result)), "verdict")]


def _with_flat_price(session: Session, scenario: Scenario, per_mwh: float | None) -> dict[str, Any]:
    """Emptying the box goes back to the last series of prices, or else to the sample."""
    if per_mwh is not None:
        return {_FLAT: per_mwh}
    prices = (each.price for each in (scenario, *reversed(session.earlier)) if each.currency == scenario.currency)
    return {"price": next((price for price in prices if price and price.has_series), preset(FIRST).price)}


def _store_key(scenario: Scenario) -> str:
    return f"storage.{next(iter(vessels_of(scenario, 'store')), 0)}.capacity_kg"


def _field(
    session: Session, control: Control, needs: str = "", key_of: Callable[[Scenario], str] | None = None
) -> widgets.VBox:
    """An input with where its value comes from. It is hidden while the scenario lacks what it `needs`."""
    origin = caption("")
    box = widgets.VBox([input_widget(replace(control, span=None), session), origin]).add_class("h2-field")

    def show() -> None:
        scenario = session.scenario
        key = key_of(scenario) if key_of else control.key
        set_visible(box, not needs or value_at(scenario, needs) not in (None, ()))
        found = origin_of(scenario, key)
        text = "" if value_at(scenario, key) is None else escape(str(found))
        origin.value = f'<span class="h2-origin h2-{found.kind}" title="{text}">{text}</span>'

    follow(box, session, show)
    return box


def _kinds(session: Session) -> widgets.Widget:
    buttons = {name: button(label, lambda name=name: session.load(preset(name))) for name, label in KINDS.items()}  # type: ignore[misc]

    def show() -> None:
        for name, each in buttons.items():
            each.button_style = "primary" * (session.scenario.name == title(name))

    kinds = row(*buttons.values()).add_class("h2-kinds")
    follow(kinds, session, show)
    return kinds


def _studies(session: Session) -> widgets.Widget:
    rows = [
        (button(preset(name).name, partial(session.load, preset(name))), authors, str(year), left_out(preset(name)))
        for name, (authors, year) in STUDIES.items()
    ]
    studies = table(("Study", "By", "Prices of", "It leaves out"), rows)
    studies.layout.grid_template_columns = "max-content max-content max-content 1fr"
    return studies


def _confirmation(session: Session, key: str) -> widgets.Widget:
    """Makes a placeholder the user's own as it stands."""
    confirm = button("Confirm this yield", lambda: session.change({key: session.value(key)}, own=[key]))
    follow(confirm, session, lambda: set_visible(confirm, origin_of(session.scenario, key).kind == "placeholder"))
    return confirm
