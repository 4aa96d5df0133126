"""Each of the thesis's conclusions, tested on our runs."""

from collections.abc import Iterator, Sequence

from h2lib.base.notices import Notice
from h2lib.base.wording import money, percent, quantity
from h2lib.pages.blocks import Block, Tile
from h2lib.studies.findings import Finding, judged, opening, warnings_of
from h2lib.studies.xiao import published
from h2lib.studies.xiao.figures import CASE_NAMES
from h2lib.studies.xiao.runs import Study


def answer(study: Study) -> list[Block]:
    currency, figures = study.scenario.currency, []
    grant = percent(study.scenario.economics.capital_subsidy)
    for number, name in CASE_NAMES.items():
        whole = money(study.results[study.variant, number].summary["lcoh_per_kg"], currency)
        detail = f"Electricity per kg produced. With assumed capital and a {grant} subsidy, {whole} per kg dispensed."
        figures.append(Tile(name, money(study.case(number).cost_per_kg, currency), detail))
    warnings = warnings_of({name: study.results[study.variant, number] for number, name in CASE_NAMES.items()})
    if troubled := study.noisy["troubled"].sum():
        warnings.append(
            Notice(f"In {troubled} of {len(study.noisy)} noisy runs, a solver reached a limit or fell back.")
        )
    return opening(study.scenario.name, compare(study), figures, warnings)


def findings(study: Study) -> list[Block]:
    return judged(compare(study))


def compare(study: Study) -> list[Finding]:
    """Each published finding beside ours."""
    return [*_optimising(study), *_noise(study)]


def _cost(study: Study, case: int, variant: str | None = None) -> float:
    return study.case(case, variant).cost_per_kg or 0.0


def _change(
    study: Study, claim: str, theirs: Sequence[float | None], ours: Sequence[float], why: str, holds: bool
) -> Finding:
    """A finding on how the cost per kilogram moves from the first of some cases to the last."""
    changes, texts = [], []
    for costs, currency in ((theirs, published.CURRENCY), (ours, study.scenario.currency)):
        first, last = costs[0] or 0, costs[-1] or 0
        changes.append(last / first - 1 if first > 0 else None)
        texts.append(f"{' to '.join(money(cost, currency) for cost in costs)}\nA change of {percent(changes[-1])}")
    return Finding(claim, texts[0], texts[1], why, holds, [(changes[0] or 0, changes[1])])


def _optimising(study: Study) -> Iterator[Finding]:
    printed, rule, best = published.CASES, _cost(study, 1), _cost(study, 2)
    yield _change(
        study,
        "Optimising lowers the cost of electricity per kg",
        [printed[1].cost_per_kg, printed[2].cost_per_kg],
        [rule, best],
        "The rule buys in the morning and evening peaks, and a plan in cheap hours. The saving depends on how widely "
        "prices swing: the thesis has real-time prices of 2007, and the preset's are day-ahead.",
        holds=best < rule,
    )
    ours, theirs = (
        [case.bought_mwh + case.sold_mwh for case in pair]
        for pair in (map(study.case, (1, 2)), map(printed.__getitem__, (1, 2)))
    )
    yield Finding(
        "The optimised station both buys and sells more",
        " to ".join(quantity(mwh, "MWh") for mwh in theirs),
        " to ".join(quantity(mwh, "MWh") for mwh in ours),
        "It resells its wind in dear hours, and buys power back in cheap ones.",
        holds=study.case(2).bought_mwh > study.case(1).bought_mwh and study.case(2).sold_mwh > study.case(1).sold_mwh,
        sizes=[(theirs[1] - theirs[0], ours[1] - ours[0])],
    )


def _noise(study: Study) -> Iterator[Finding]:
    spread, printed = study.spread, published.COST_PER_KG_BY_NOISE
    rule, best = (_cost(study, case, "appendix") for case in (1, 2))
    means = spread["mean"].tolist()
    yield _change(
        study,
        "Forecast errors of 20 % take back only part of the saving",
        [published.CASES[case].cost_per_kg for case in (2, 3)],
        [best, means[0]],
        "Errors misplace some hours, and the margins narrow the tank. Ours is the mean over the seeds; the thesis "
        "gives one figure.",
        holds=best < means[0] < rule,
    )
    yield _change(
        study,
        "The cost rises with the noise, from 20 to 50 %",
        list(printed.values()),
        means,
        "A misplaced hour costs more where prices swing more widely.",
        holds=bool(spread["mean"].is_monotonic_increasing),
    )
    yield _change(
        study,
        "Even at 50 % noise, optimising beats the rule",
        [published.CASES[1].cost_per_kg, max(printed.values())],
        [rule, means[-1]],
        "The direction is tested at the top of our interval. The errors are independent from hour to hour, so they "
        "partly cancel.",
        holds=bool(spread["high"].max() < rule),
    )
    short = study.noisy.groupby("noise")["unmet_kg"].agg(lambda unmet_kg: (unmet_kg > 0).mean())
    yield Finding(
        "The safety margins keep every customer served",
        "An aim of the design; no figure is given",
        "\n".join(f"At {percent(noise)} noise: short in {percent(short[noise])} of runs" for noise in (0.2, 0.5)),
        "A plan is followed for a day, even if it expected too little demand. Our tank never goes below its reserve.",
    )
