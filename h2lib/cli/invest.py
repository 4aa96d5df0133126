"""`h2 invest`."""

import argparse
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from h2lib.base.errors import InputError
from h2lib.base.wording import money
from h2lib.cli.batch_options import as_json, print_ending, print_table, save
from h2lib.cli.options import add_json, add_scenario, chosen_scenario
from h2lib.cli.run import print_figures, set_in_vain

if TYPE_CHECKING:
    from h2lib.economics.cash_flow import CashFlow
    from h2lib.economics.result import Result

FILES = ("investment.xlsx", "investment.json", "cash_flow.csv", "scenario.yaml")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    parser.add_argument(
        "--solve",
        action="append",
        default=[],
        choices=("grant", "premium", "strike"),
        help="find the amount of this subsidy that reaches the target price; repeatable",
    )
    parser.add_argument(
        "--target", type=float, metavar="PRICE", help="for --solve, a price per kg (default: your own, and petrol's)"
    )
    parser.add_argument("--matching-cost", action="store_true", help="also show what hourly matching costs per kg")
    method = parser.add_mutually_exclusive_group()
    method.add_argument("--year-by-year", action="store_true", help="list each simulated year, beside the quick method")
    method.add_argument("--quick", action="store_true", help="estimate from one run, in place of simulating every year")
    add_json(parser)
    parser.add_argument("--out", type=Path, metavar="DIR", help=f"write {', '.join(FILES)}")


def run(arguments: argparse.Namespace) -> None:
    scenario = chosen_scenario(arguments, writes=(*FILES, *["years.csv"] * arguments.year_by_year))
    if arguments.target is not None and not arguments.solve:
        raise InputError("--target is the price that a subsidy must reach. Add --solve grant, premium or strike.")
    from h2lib.economics import carbon, fleet_owner, lender
    from h2lib.economics.result import simulate
    from h2lib.invest import cash_flow, year_by_year  # Slow, so a mistake above is reported first.
    from h2lib.pages.verdicts import investment as verdicts
    from h2lib.tables.terms import basis

    result = simulate(scenario, progress=True)
    footprint = carbon.footprint(result)
    years = year_by_year.year_by_year(result) if arguments.year_by_year else None
    flow = cash_flow(result, quick=arguments.quick)
    found, findings = _findings(arguments, result, flow)
    summary: dict[str, Any] = {**flow.summary, "carbon": footprint.summary, **found}
    summary["fleet_costs"] = fleet_owner.fleet_summary(flow)
    summary["lender"] = lender.lender_summary(flow)
    if years:
        summary |= {"year_by_year": years.summary}
    if arguments.out:
        from h2lib.report.export import to_xlsx

        files = {"investment.xlsx": to_xlsx(result, flow), "investment.json": as_json(summary) + "\n"}
        save(
            arguments.out,
            scenario,
            {"cash_flow.csv": flow.table, **({"years.csv": years.table} if years else {})},
            files,
        )
    if arguments.json:
        print(as_json(summary))
        return
    groups = {**verdicts.lifetime_rows(summary), "Carbon (indicative)": verdicts.carbon_rows(footprint)}
    print_figures(scenario.name, {name: rows for name, rows in groups.items() if rows}, ())
    if years:
        for header, *rows in (verdicts.yearly_rows(years), verdicts.method_rows(years)):
            print_table(header, rows)
        findings.append(verdicts.method_verdict(years))
    sentences = verdicts.verdict(summary), verdicts.range_of_chance(summary), basis(summary), *findings
    print("", *filter(None, sentences), sep="\n")
    _print_cover(flow)
    _print_fleets(flow)
    warnings = list(dict.fromkeys([*flow.notices, *footprint.notices]))
    print_ending(warnings + set_in_vain(arguments, scenario, warnings), arguments.out)


def _print_cover(flow: "CashFlow") -> None:
    from h2lib.pages.frames import frame_table
    from h2lib.pages.verdicts.lender import lender_verdict
    from h2lib.tables import loan_cover

    if flow.summary["dscr_min"] is not None:
        years = frame_table(loan_cover(flow), whole=True)
        print_table(years.header, years.rows)
        print(f"\n{lender_verdict(flow)}")


def _print_fleets(flow: "CashFlow") -> None:
    from h2lib.economics.fleet_owner import fleet_costs
    from h2lib.pages.verdicts.fleet_owner import fleet_basis, fleet_table, fleet_verdict

    fleets = fleet_costs(flow)
    for name, costs in fleets.items():
        print_table(*fleet_table(name, costs, flow.scenario))
        print(f"\n{''.join(filter(str.isprintable, fleet_verdict(name, costs, flow.scenario)))}")
    if fleets:
        print(fleet_basis(fleets, flow.scenario))


def _findings(arguments: argparse.Namespace, result: "Result", flow: "CashFlow") -> tuple[dict[str, Any], list[str]]:
    """What --solve and --matching-cost add to the summary, and the same in words."""
    from h2lib.invest.subsidy import solve_subsidy
    from h2lib.tables.terms import INSTRUMENT_NAMES, subsidy_needed

    scenario, names = result.scenario, list(dict.fromkeys(arguments.solve))
    price = scenario.economics.price_per_kg if arguments.target is None else None
    at_target = [solve_subsidy(result, name, arguments.target, flow=flow) for name in names]
    at_price = [solve_subsidy(result, name, price, flow=flow) for name in names if price is not None]
    found: dict[str, Any] = {
        "subsidies": list(map(asdict, at_target)),
        "subsidies_at_own_price": list(map(asdict, at_price)),
    }
    rival = f" ({result.summary['rival_fuel']} for the same distance)" * (arguments.target is None)
    findings = [
        f"{INSTRUMENT_NAMES[one.instrument]} to sell at {money(one.target_per_kg, scenario.currency)} a kg"
        f"{'' if one in at_price else rival}: {subsidy_needed(one, scenario)}."
        for one in dict.fromkeys([*at_price, *at_target])
    ]
    if scenario.phases and not arguments.quick:
        from h2lib.invest.tables import plain_rows
        from h2lib.pages.phases import phasing_verdict
        from h2lib.tables import phasing

        ways = phasing(result)
        found["phasing"] = dict(zip(ways.index, plain_rows(ways), strict=True))
        findings.append(phasing_verdict(result))
    if arguments.matching_cost:
        from h2lib.invest import matching_cost
        from h2lib.pages.verdicts.batches import matching_verdict

        cost = matching_cost(result, quick=arguments.quick)
        found["hourly_matching_per_kg"] = cost.extra_per_kg
        findings.append(matching_verdict(cost))
    return found, findings
