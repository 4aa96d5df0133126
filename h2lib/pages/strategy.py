"""What a strategy saves against filling the store whenever possible."""

from h2lib import charts, tables
from h2lib.base.wording import money, percent, period
from h2lib.economics.result import Result
from h2lib.pages.blocks import Block, Tile, chart, note, paragraph, tiles
from h2lib.tables.headline import headline
from h2lib.tables.runs import running_cost

_FORESIGHT = {
    "perfect": "The plans know the coming hours exactly, so a real station would save less.",
    "noisy": "The plans use the true future with random errors added.",
    "realistic": "The plans use only what would have been known at the time.",
}
NOTABLE_SHARE = 0.001  # Of the demand. Bills for more different sales than this are not like for like.
_RULE = "Filling when possible"


def saving(result: Result) -> list[Block]:
    """As `planning`, but it never starts the optimiser itself, and so keeps up with a slider."""
    if result.scenario.control.strategy == "myopic":
        return [
            paragraph("The store is filled whenever possible. Set the strategy to Optimise to see what planning saves.")
        ]
    return planning(result)


def planning(result: Result) -> list[Block]:
    """The same station, prices and customers, with a plan and without."""
    if result.scenario.electrolyser is None:
        return [paragraph("There is no electrolyser, and so nothing to plan.")]
    runs = tables.planning_runs(result)
    planned, rule = runs.values()
    control = planned.scenario.control
    foresight = _FORESIGHT[control.forecast] if control.strategy != "follow_generation" else ""
    return [
        tiles(_figures(planned, rule, is_planned=result is planned)),
        chart(charts.mean_day(runs)),
        chart(charts.total_storage(runs)),
        note(f"The saving counts what is left in store at the end. {foresight}".strip()),
    ]


def _figures(planned: Result, rule: Result, *, is_planned: bool) -> list[Tile]:
    currency, saved = planned.scenario.currency, running_cost(rule) - running_cost(planned)
    against = f"Over {period(planned.scenario.time.days)}, against {money(running_cost(rule), currency, 0)}"
    more_kg = planned.summary["lasting_dispensed_kg"] - rule.summary["lasting_dispensed_kg"]
    if abs(more_kg) > NOTABLE_SHARE * rule.summary["h2_demand_kg"]:
        against += f", but with {abs(more_kg):,.0f} kg {'more' if more_kg > 0 else 'less'} dispensed"
    figures = [
        Tile(
            "Saved on running costs" if saved >= 0 else "Added to running costs",
            money(abs(saved), currency, 0),
            f"{against}.",
        ),
        *(_over_the_life(planned, rule) if is_planned else _in_one_run(planned, rule, saved)),
    ]
    if planned.summary["generation_kwh"]:
        shares = [percent(run.summary["renewable_share"] or 0) for run in (planned, rule)]
        figures.append(Tile("Own generation's share", shares[0], f"{_RULE}: {shares[1]}."))
    return figures


def _over_the_life(planned: Result, rule: Result) -> list[Tile]:
    leads = [headline(run) for run in (planned, rule)]
    costs = [money(lead.per_kg, planned.scenario.currency) for lead in leads]
    met = [percent(lead.lifetime["service_level"] if lead.lifetime else None, 1) for lead in leads]
    return [
        Tile("A kilogram, with the plan", costs[0], f"Over the life. {_RULE}: {costs[1]}."),
        Tile("Demand met", met[0], f"Over the life. {_RULE}: {met[1]}."),
    ]


def _in_one_run(planned: Result, rule: Result, saved: float) -> list[Tile]:
    """A life of plans takes many times as long as the page that it would stand on, so it waits until it is chosen."""
    kg, met = planned.summary["lasting_dispensed_kg"], [run.summary["lasting_service_level"] for run in (planned, rule)]
    return [
        Tile(
            f"{'Saved on' if saved >= 0 else 'Added to'} each kilogram",
            money(abs(saved) / kg if kg else None, planned.scenario.currency),
            "In one run, before wear. Set the strategy to Optimise for the whole life.",
        ),
        Tile("Demand met, in one run", percent(met[0], 1), f"{_RULE}: {percent(met[1], 1)}."),
    ]
