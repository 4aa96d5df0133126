"""The one cost of a kilogram that a page leads with."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any
from weakref import WeakKeyDictionary

from h2lib.base.errors import InputError
from h2lib.base.notices import Notice
from h2lib.base.wording import COMPONENTS, percent
from h2lib.economics.cash_flow import CashFlow
from h2lib.economics.levelised import cost_group
from h2lib.economics.lifetime_doubts import wear_warnings
from h2lib.economics.result import Result
from h2lib.economics.wear import pv_share
from h2lib.invest.later_years import seed_keys
from h2lib.invest.lifetime import cash_flow
from h2lib.tables.terms import basis, terms_of_money


@dataclass(frozen=True)
class Headline:
    per_kg: float | None
    label: str
    basis: str  # One sentence.
    components: dict[str, float]  # By label. They add up to `per_kg`.
    groups: dict[str, str]  # The group that each component joins in a chart.
    is_lifetime: bool  # Whether it differs from the summary's `lcoh_per_kg`, so that a reader needs the bridge.
    warnings: tuple[Notice, ...]
    lifetime: Mapping[str, Any] | None = None  # The cash flow's summary, where it can be worked out.


_known: WeakKeyDictionary[Result, tuple[CashFlow, Headline]] = WeakKeyDictionary()  # Each panel of a page asks.


def headline(result: Result) -> Headline:
    """The lifetime cost. Where all years are alike, with no finance, the annuity gives it in more familiar parts."""
    try:
        flow = cash_flow(result)
    except InputError as error:  # A setting that only the cash flow reads is wrong, and the run is still sound.
        return _annuity(result, f" It leaves out wear, finance and support, which cannot be worked out. {error}")
    if result not in _known or _known[result][0] is not flow:  # A preview's cash flow is not the final one.
        _known[result] = flow, _of_the_life(result, flow)
    return _known[result][1]


def _of_the_life(result: Result, flow: CashFlow) -> Headline:
    summary = result.summary
    lifetime, warnings = flow.summary, flow.run_warnings()
    cost, parts = lifetime["lcoh_dispensed_per_kg"], lifetime["lcoh_components_per_kg"]
    warnings += flow.cost_warnings() if summary["not_in_lcoh"] else wear_warnings(flow.accounts)
    # A preview repeats one run, so it cannot tell from its figures whether the years will differ.
    will_differ = seed_keys(result.scenario) or pv_share(result.scenario, 1) < 1
    if cost is None or (not will_differ and math.isclose(cost, summary["lcoh_per_kg"] or math.inf)):
        return replace(_annuity(result), warnings=tuple(warnings), lifetime=lifetime)
    lines = flow.accounts.declared
    components = {lines[name].label: part for name, part in parts.items()}
    groups = {lines[name].label: lines[name].group for name in parts}
    return Headline(cost, "Lifetime cost per kg", basis(lifetime), components, groups, True, tuple(warnings), lifetime)


def _annuity(result: Result, caveat: str = "") -> Headline:
    summary, years = result.summary, result.scenario.economics.payback_years
    parts = summary["lcoh_components_per_kg"]
    words = (
        f"{terms_of_money(summary)}, with the capital recovered over {years:g} year{'s' * (years != 1)} at "
        f"{percent(summary['discount_rate'], 1)}.{caveat}"
    )
    components = {COMPONENTS[name]: part for name, part in parts.items()}
    groups = {COMPONENTS[name]: cost_group(name) for name in parts}
    return Headline(summary["lcoh_per_kg"], "Cost per kg", words, components, groups, False, tuple(result.notices))
