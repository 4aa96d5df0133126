"""Each of the paper's conclusions, tested on our runs."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from h2lib.base.wording import money, percent, quantity
from h2lib.charts.grids import crossing
from h2lib.pages.blocks import Block
from h2lib.studies.findings import Figure, Finding, figures, judged
from h2lib.studies.zhao import levelised, published, weekly
from h2lib.studies.zhao.published import BEST_STRATEGY, STRATEGIES
from h2lib.studies.zhao.runs import Study
from h2lib.studies.zhao.stations import NAMES


def findings(study: Study) -> list[Block]:
    return judged(compare(study))


def compare(study: Study) -> list[Finding]:
    """Each published finding beside ours."""
    groups = (_orders, _efficiencies, _store, _break_even, _maps, _costs)
    return [row for group in groups for row in group(study)]


def _by_kind(describe: Callable[[str], str]) -> str:
    return "\n".join(f"{name}: {describe(kind)}" for kind, name in NAMES.items())


def _sizes(
    claim: str, theirs: dict[str, float], ours: dict[str, Figure], show: Callable[[Figure], str], why: str
) -> Finding:
    sizes = [(theirs[kind], ours[kind]) for kind in NAMES]
    return Finding(claim, _by_kind(lambda k: show(theirs[k])), _by_kind(lambda k: show(ours[k])), why, sizes=sizes)


def _efficiency(study: Study, measure: str) -> dict[str, list[Figure]]:
    return {
        kind: [weekly.efficiencies(runs.weekly.by_strategy[number])[measure] for number in STRATEGIES]
        for kind, runs in study.runs.items()
    }


def _listed(shares: dict[str, Sequence[Figure]]) -> str:
    return _by_kind(lambda kind: ", ".join(percent(share) for share in shares[kind]))


def _orders(study: Study) -> Iterator[Finding]:
    claims = {
        "station": (
            "Station efficiency rises from strategy 1 to 2 to 3",
            "Power that goes through hydrogen and back loses half or more. Strategy 1 loses less than in the paper, "
            "as our compressor takes less and our fuel cell is the more efficient.",
        ),
        "conversion": (
            "Conversion efficiency falls from strategy 1 to 2 to 3",
            "Each strategy gives the electrolyser less of the power. The paper's tables imply about 4.7 kWh/kg for "
            "compression; its polytropic equation, which we use, gives 2.7.",
        ),
    }
    for sign, (measure, (claim, why)) in zip((1, -1), claims.items(), strict=True):
        ours = _efficiency(study, measure)
        pairs = [pair for shares in ours.values() for pair in pairwise(shares)]
        holds = all(one is not None and other is not None and sign * (other - one) > 0 for one, other in pairs)
        theirs = published.EFFICIENCIES[measure]
        changes = [
            (theirs[kind][-1] - theirs[kind][0], None if first is None or last is None else last - first)
            for kind, (first, *_, last) in ours.items()
        ]
        yield Finding(claim, _listed({**theirs}), _listed({**ours}), why, holds, changes)


def _efficiencies(study: Study) -> Iterator[Finding]:
    reasons = {
        "electrolyser": "Sun comes in peaks, which run the cells at a higher voltage. The weeks' shapes differ.",
        "fuel_cell": "The stack's area is not published. Ours peaks at its rating, so the station's few kW are a light "
        "load. With the printed equations, the paper's figure needs a cell close to its peak.",
    }
    for measure, why in reasons.items():
        yield _sizes(
            f"{measure.replace('_', ' ').capitalize()} efficiency under strategy {BEST_STRATEGY}",
            {kind: shares[-1] for kind, shares in published.EFFICIENCIES[measure].items()},
            {kind: shares[-1] for kind, shares in _efficiency(study, measure).items()},
            percent,
            why,
        )


def _store(study: Study) -> Iterator[Finding]:
    good = {kind: runs.weekly.chosen[0] for kind, runs in study.runs.items()}
    gained = {kind: weekly.charge_gained(week) for kind, week in good.items()}
    yield _sizes(
        f"The store gains in a good week under strategy {BEST_STRATEGY}, as a share of its size",
        {kind: end - published.FIRST_STATE_OF_CHARGE for kind, end in published.FINAL_STATE_OF_CHARGE.items()},
        {**gained},
        percent,
        "A gain is a small difference between large amounts. Our weeks are the nearest real ones, unscaled, so their "
        "energy differs by a few percent. We also use less for compression.",
    )._replace(holds=min(gained.values()) > 0)
    poor = {kind: runs.weekly.chosen[1:] for kind, runs in study.runs.items()}
    gains = {kind: tuple(weekly.net_yield_kg(week) > 0 for week in weeks) for kind, weeks in poor.items()}

    def told(factors: Sequence[float], gained: Sequence[bool]) -> str:
        return ", ".join(f"{'gains' if up else 'loses'} at {at:.2f}" for at, up in zip(factors, gained, strict=True))

    yield Finding(
        "Whether the store gains in weeks of lower capacity factor",
        _by_kind(lambda kind: told(published.CAPACITY_FACTORS[kind][1:], published.POOR_WEEK_GAINS[kind])),
        _by_kind(lambda kind: told([weekly.capacity_factor(week) for week in poor[kind]], gains[kind])),
        "A week gains if its mean power is above the break-even.",
        holds=gains == published.POOR_WEEK_GAINS,
    )


def _break_even(study: Study) -> Iterator[Finding]:
    yield _sizes(
        "The mean power at which a week breaks even",
        published.BREAK_EVEN_KW,
        {kind: weekly.break_even_kw(runs.weekly.table) for kind, runs in study.runs.items()},
        lambda kw: quantity(kw, "kW", 1),
        "Ours is read from a line through the weeks in which the store neither fills nor empties.",
    )
    burnt = {kind: runs.weekly.table["fuel_cell_kwh"].mean() for kind, runs in study.runs.items()}
    yield Finding(
        "The PV station burns more hydrogen for its own load",
        "Yes, for lighting at night",
        _by_kind(lambda kind: f"{quantity(burnt[kind], 'kWh')} a week"),
        "Every night is dark, but few are calm. How the load divides between day and night is assumed.",
        holds=bool(burnt["pv"] > burnt["wind"]),
    )


def _maps(study: Study) -> Iterator[Finding]:
    wind, pv = (study.runs[kind].weekly.yield_map for kind in NAMES)
    factor, theirs = published.BALANCING_PV
    ours = crossing(pv.loc[factor]) if factor in pv.index else None
    yield figures(
        f"The PV array that breaks even at a capacity factor of {factor}",
        [theirs],
        [ours],
        "Ours scales one real week to each capacity factor.",
        show=lambda kw: quantity(kw, "kW"),
    )
    factor, yields = published.WIND_YIELDS
    gained: list[Figure] = [None] * len(yields)
    if len(wind) and wind.index[-1] >= factor and wind.columns[0] <= min(yields) and max(yields) <= wind.columns[-1]:
        by_size = [np.interp(factor, wind.index, wind[kw]) for kw in wind]
        gained = np.interp(list(yields), wind.columns, by_size).tolist()
    yield Finding(
        f"Net yield of {' and '.join(map(str, yields))} kW of wind at a capacity factor of {factor}",
        "About {} kg, and over {} kg".format(*yields.values()),
        " and ".join(quantity(kg, "kg") for kg in gained),
        "A net yield is a small difference between large amounts, so a few points of efficiency move it far. The "
        "store's room caps it.",
        holds=None if None in gained else (gained[0] or 0) > 0 and (gained[1] or 0) > max(yields.values()),
        sizes=[(min(yields.values()), gained[0])],
    )


def _costs(study: Study) -> Iterator[Finding]:
    items = {kind: levelised.items_of(kind, runs.weekly.chosen[0]) for kind, runs in study.runs.items()}
    if not all(items.values()):
        return
    yield _sizes(
        "Cost of a kilogram at Table 7's medium prices",
        published.COST_PER_KG,
        {kind: levelised.cost_per_kg(items[kind]) for kind in items},
        lambda cost: money(cost, "USD"),
        "The prices are the paper's, so only the station efficiency and the fuel cell's output differ.",
    )
    yield _sizes(
        "Its lowest cost",
        published.LOW_COST_PER_KG,
        {kind: levelised.cost_per_kg(items[kind], low=levelised.LOWERED[kind]) for kind in items},
        lambda cost: money(cost, "USD"),
        "As in the paper's arithmetic, every price is low for wind, but only the energy's for PV.",
    )
    spans = {
        kind: {name: (price.high - price.low) * units for name, (price, _, units) in items[kind].items()}
        for kind in items
    }
    widest = {kind: max(span, key=span.__getitem__) for kind, span in spans.items()}
    yield Finding(
        "The price of energy moves the cost most",
        "Yes, for both",
        _by_kind(lambda kind: f"{widest[kind].lower()}, {money(spans[kind][widest[kind]], 'USD')} a kg"),
        "The span from Table 7's low price to its high one.",
        holds=set(widest.values()) == {levelised.ENERGY},
    )
