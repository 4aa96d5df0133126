"""The set-up's inputs that stand for more than one key: a supplier's quote, and generators that may not exist yet."""

from functools import partial
from typing import Any

import ipywidgets as widgets

from h2lib.base.wording import percent
from h2lib.economics.levelised import capital_costs
from h2lib.pages.verdicts.placeholders import unconfirmed_installation
from h2lib.scenario import Scenario
from h2lib.siting.moving import synthetic_pv
from h2lib.ui.controls import Control, follow
from h2lib.ui.entry import button, row
from h2lib.ui.session import Session
from h2lib.ui.settings import NEW
from h2lib.ui.status import set_visible

_PRICE = "economics.electrolyser_per_kw"
_INSTALLATION = "economics.installation_shares.electrolyser"


def _price(scenario: Scenario) -> float | None:
    """What a kilowatt costs at this size, which economies of scale may set apart from the stated price."""
    if not (scenario.electrolyser and scenario.electrolyser.rated_kw):
        return None
    return round(capital_costs(scenario).get("electrolyser", 0) / scenario.electrolyser.rated_kw, 2)


def _with_price(_: Scenario, price: float | None) -> dict[str, Any]:
    """A quote is for the size that is asked for, so it is not scaled. It also holds if the type is chosen after it."""
    return {_PRICE: price or 0, "economics.scaling.electrolyser": None}


def _consumption(scenario: Scenario) -> float | None:
    electrolyser = scenario.electrolyser
    return electrolyser.kwh_per_kg if electrolyser and electrolyser.whole_system else None


def _with_consumption(_: Scenario, kwh_per_kg: float | None) -> dict[str, Any]:
    keys: dict[str, Any] = {"kwh_per_kg": kwh_per_kg}
    if kwh_per_kg is not None:
        keys |= {"whole_system": True, "curve": None, "rectifier_efficiency": None, "auxiliary_kwh_per_kg": None}
    return {f"electrolyser.{name}": value for name, value in keys.items()}


def _with_installation(is_included: bool) -> dict[str, Any]:
    return {_INSTALLATION: 0 if is_included else None}


def installation_question(session: Session) -> widgets.Widget:
    """Shown from when a price is typed until someone has said what it covers."""

    def answer(is_included: bool) -> None:
        session.change(_with_installation(is_included), own=[_INSTALLATION])

    def show() -> None:
        share = percent(session.scenario.economics.installation)
        on_top.description = on_top.tooltip = f"No, add {share}"
        set_visible(question, bool(unconfirmed_installation(session.scenario)))

    on_top = button("", partial(answer, False))
    words = widgets.HTML('<span role="alert">Does that price include installation?</span>')
    question = row(words, button("Yes, it does", partial(answer, True)), on_top).add_class("h2-remark")
    follow(question, session, show)
    return question


def _rating(section: str, scenario: Scenario) -> float:
    return generator.rated_kw if (generator := getattr(scenario, section)) else 0


def _with_rating(section: str, scenario: Scenario, kw: float | None) -> dict[str, Any]:
    """A generator comes and goes with its rating, but one with the user's file keeps that."""
    generator = getattr(scenario, section)
    if not kw and not (generator and generator.file):
        return {section: None}
    if generator:
        return {f"{section}.rated_kw": kw or 0}
    new = synthetic_pv(scenario) if section == "pv" and scenario.site.latitude is not None else NEW[section]
    return {section: new | {"rated_kw": kw}}


PRICE = Control(_PRICE, "Price, ¤", read=_price, write=_with_price)
CONSUMPTION = Control(
    "electrolyser.kwh_per_kg", "Consumption, ¤", read=_consumption, write=_with_consumption, unset="the type's own"
)
INSTALLATION = Control(
    _INSTALLATION,
    "Installation",
    names={True: "Is in that price", False: "Comes on top"},
    read=lambda scenario: scenario.economics.installation_shares.electrolyser == 0,
    write=lambda _, is_included: _with_installation(is_included),
)
TURBINE, PV = (
    Control(f"{section}.rated_kw", label, read=partial(_rating, section), write=partial(_with_rating, section))
    for section, label in (("wind", "Turbine, ¤"), ("pv", "PV array, ¤"))
)
