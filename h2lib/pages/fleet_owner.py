"""The page for the owner of a station's fleets."""

from dataclasses import replace

from h2lib.economics.fleet_owner import fleet_costs
from h2lib.economics.result import Result
from h2lib.invest.lifetime import cash_flow
from h2lib.pages.blocks import Block, note, table, verdict
from h2lib.pages.invest import explains_refusal
from h2lib.pages.verdicts.fleet_owner import fleet_basis, fleet_table, fleet_verdict

NO_FLEETS = "This view is for a fleet of buses, trucks or cars, and the station serves none."


@explains_refusal
def running_costs(result: Result) -> list[Block]:
    """For each fleet, whether hydrogen wins or loses against its rivals, and by how much."""
    scenario, fleets, blocks = result.scenario, fleet_costs(cash_flow(result)), []
    for name, costs in fleets.items():
        figures = replace(table(*fleet_table(name, costs, scenario)), style="narrow")
        blocks += [verdict(fleet_verdict(name, costs, scenario)), figures]
    return [*blocks, note(fleet_basis(fleets, scenario) if fleets else NO_FLEETS)]
