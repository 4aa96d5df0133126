"""Each of the paper's conclusions, tested on our runs."""

from collections.abc import Iterator

from h2lib.base.notices import Notice
from h2lib.base.wording import energy, money, percent
from h2lib.pages.blocks import Block, Tile
from h2lib.studies.carr import published
from h2lib.studies.carr.runs import CARS_PER_DAY, DESIGNS, Study, adjusted_profit, unexportable_kwh, unmet_share
from h2lib.studies.findings import TOLERANCE, Finding, judged, opening, sums

SMALL = 0.01  # Of what the station spends on electricity when it never stops.
UNSATURATED, SATURATED = CARS_PER_DAY[:4], CARS_PER_DAY[4:]


def answer(study: Study) -> list[Block]:
    currency, cars, market = study.scenario.currency, study.cars, study.runs[2, study.cars, "market"]
    valued = adjusted_profit(study.variants["final value", cars]) - adjusted_profit(market)
    period, grant = f"{study.scenario.time.days} days", percent(study.scenario.economics.capital_subsidy)
    figures = [
        Tile(
            "Following the market gains",
            money(study.row(2, cars).gain, currency, 0),
            f"In {period}, at {cars} cars a day.",
        ),
        Tile("Valuing the final level adds", money(valued, currency, 0), "Judged from past days alone."),
        Tile(
            "Cost per kg",
            money(market.summary["lcoh_per_kg"], currency),
            f"With assumed capital and a {grant} subsidy.",
        ),
    ]
    return opening(study.scenario.name, compare(study), figures, _warnings(study))


def _warnings(study: Study) -> list[Notice]:
    """Those of the run shown, and of any other in which a solver had trouble."""
    runs = [*study.runs.values(), *study.variants.values()]
    troubled = sum(bool(run.summary["solver_fallbacks"] or run.summary["solver_limit_hits"]) for run in runs)
    gap = max(run.summary["solver_worst_gap"] for run in runs)
    note = Notice(
        f"In {troubled} of {len(runs)} runs a solver reached a limit or fell back. The worst gap is {percent(gap, 2)}."
    )
    return [*study.runs[2, study.cars, "market"].notices, *([note] if troubled else [])]


def findings(study: Study) -> list[Block]:
    return judged(compare(study))


def compare(study: Study) -> list[Finding]:
    """Each published finding beside ours."""
    return [row for group in (_market, _saturation, _equipment, _curtailment) for row in group(study)]


def _in_money(study: Study, published_sum: float, ours: float) -> list[tuple[float, float]]:
    """A size in whole pounds, if ours is in pounds too."""
    return [(round(published_sum), round(ours))] * (study.scenario.currency == published.CURRENCY)


def _small_sum(study: Study) -> float:
    bill = study.runs[2, CARS_PER_DAY[-1], "market"].bill
    return SMALL * abs(bill["grid_electricity"])


def _market(study: Study) -> Iterator[Finding]:
    currency, table = study.scenario.currency, published.TABLES[2]
    ours, theirs = [study.row(2, cars).gain for cars in UNSATURATED], [table[cars].gain for cars in UNSATURATED]
    yield sums(
        "Following the market pays at 5, 10, 15 and 20 cars a day",
        (theirs, published.CURRENCY),
        (ours, currency),
        "The size depends on the prices' swings, and on which of the many equal non-market plans is taken. Ours makes "
        "hydrogen as early as it can.",
        holds=min(ours) > 0,
        decimals=0,
    )
    best = UNSATURATED[ours.index(max(ours))]
    yield Finding(
        "The gain first rises with demand, and then falls",
        "Highest at 15 cars a day",
        f"Highest at {best} cars a day",
        "More demand gives more load to move, until the cheap hours are all taken.",
        holds=best in UNSATURATED[1:-1],
        sizes=[(UNSATURATED[theirs.index(max(theirs))], best)],
    )
    profit, printed = study.row(2, 15).raw_profit[1], table[15].raw_profit[1]
    yield sums(
        "Raw profit in the market at 15 cars a day",
        ([printed], published.CURRENCY),
        ([profit], currency),
        "The preset has the paper's mean price and capacity factor, but other series.",
        decimals=0,
    )


def _saturation(study: Study) -> Iterator[Finding]:
    currency = study.scenario.currency
    gain = max((study.row(table, cars).gain for table in DESIGNS for cars in SATURATED), key=abs)
    yield Finding(
        "At 25 and 30 cars a day there is nothing to gain",
        "Nothing, but for a loss of £384 and £278 in Table 4",
        f"At most {money(gain, currency, 0)}",
        "The electrolyser never stops. The paper's losses come from plans that refuse customers early; ours refuse "
        "them as late as possible.",
        holds=abs(gain) <= _small_sum(study),
        sizes=_in_money(study, 0, gain),
    )
    unmet = {cars: unmet_share(study.runs[2, cars, "market"]) for cars in (20, 30)}
    yield Finding(
        "Demand is met up to 20 cars a day, but not at 30",
        "None unmet at 20, over 20 % at 30",
        f"{percent(unmet[20])} at 20, {percent(unmet[30])} at 30",
        "This follows from the electrolyser's daily output, whatever the series.",
        holds=unmet[20] < SMALL and unmet[30] > published.LEAST_UNMET_SHARE_AT_30_CARS,
    )


def _equipment(study: Study) -> Iterator[Finding]:
    currency, counts = study.scenario.currency, UNSATURATED[1:]
    ours = [sum(study.row(table, cars).gain for cars in UNSATURATED) for table in (2, 4)]
    theirs = [sum(published.TABLES[table][cars].gain for cars in UNSATURATED) for table in (2, 4)]
    yield Finding(
        "The large turbine leaves less to gain (5 to 20 cars a day, summed)",
        " becomes ".join(money(gain, published.CURRENCY, 0) for gain in theirs),
        " becomes ".join(money(gain, currency, 0) for gain in ours),
        "Surplus wind is used whatever the price, which lessens the gain. But our non-market plan keeps the store "
        "full, so at low demand it curtails more than a market plan, which adds to the gain.",
        holds=ours[1] < ours[0],
        sizes=_in_money(study, theirs[0] - theirs[1], ours[0] - ours[1]),
    )
    pairs = [(table, cars) for table in (2, 4) for cars in counts]
    loss = max(study.row(t, c).adjusted_profit[1] - study.row(t + 1, c).adjusted_profit[1] for t, c in pairs)
    printed = max(
        published.TABLES[t][c].adjusted_profit[1] - published.TABLES[t + 1][c].adjusted_profit[1] for t, c in pairs
    )
    yield Finding(
        "A 30 % minimum load costs little",
        f"At most {money(printed, published.CURRENCY, 0)}",
        f"At most {money(loss, currency, 0)}",
        "Most half-hours are at full load or off in any case.",
        holds=loss <= _small_sum(study),
        sizes=_in_money(study, printed, loss),
    )
    summary = study.runs[5, CARS_PER_DAY[0], "market"].summary
    yield Finding(
        "The first row of Table 5",
        "Not solved",
        f"{summary['solver_windows']:,} windows solved. Worst gap: {percent(summary['solver_worst_gap'], 2)}",
        "The paper's non-linear problem is exactly a mixed-integer linear one, which is how we solve it.",
    )


def _curtailment(study: Study) -> Iterator[Finding]:
    runs = [study.runs[4, cars, "market"] for cars in CARS_PER_DAY]
    alone_kwh, most_kwh = unexportable_kwh(runs[0]), max(run.summary["curtailed_kwh"] for run in runs)
    printed_share = published.MOST_CURTAILED_KWH / published.CURTAILED_WITHOUT_ELECTROLYSER_KWH
    yield Finding(
        "The electrolyser takes up nearly all of the large turbine's curtailment",
        f"{energy(published.CURTAILED_WITHOUT_ELECTROLYSER_KWH)} falls to "
        f"{energy(published.MOST_CURTAILED_KWH)} or less",
        f"{energy(alone_kwh)} falls to {energy(most_kwh)} or less",
        "What remains is at low demand, when a windy spell fills the store. That depends on how long such spells last.",
        holds=most_kwh <= printed_share * (1 + TOLERANCE) * alone_kwh if alone_kwh else None,
        sizes=[(printed_share, most_kwh / alone_kwh if alone_kwh else None)],
    )
    run = study.runs[2, 15, "market"]
    stored_kg, capacity_kg = run.steps["storage_kg"], sum(vessel.capacity_kg for vessel in run.scenario.storage)
    used = float(stored_kg.max() - stored_kg.min()) / capacity_kg if capacity_kg else None
    yield Finding(
        "The store's range is not fully used (15 cars a day)",
        "Part of it",
        percent(used),
        "No plan may end lower than it began, so it cannot draw on hydrogen made on cheaper days.",
        holds=None if used is None else used < 1 - SMALL,
    )
