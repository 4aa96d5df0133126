"""How much of what could be saved on running costs a strategy saves."""

from typing import Any, NamedTuple

from h2lib.control.bound import least_running_cost
from h2lib.control.settings import ALWAYS_READ
from h2lib.control.windows import FORESIGHT_HOURS, FORESIGHT_REPLAN_HOURS
from h2lib.economics.result import Result, simulate_conditions
from h2lib.scenario.control import Control

FORESIGHT = {
    "strategy": "optimal",
    "forecast": "perfect",
    "horizon_hours": FORESIGHT_HOURS,
    "replan_hours": FORESIGHT_REPLAN_HOURS,
}
_NOTHING = 1e-6  # Of the myopic rule's bill.


class Saving(NamedTuple):
    """Savings against myopic control, over the period. The most that is possible lies between the last two."""

    saved: float  # By the run.
    with_foresight: float  # By plans that know the coming week, but not its failures; or by the run, if that is more.
    bound: float  # No way of running the station that serves the same customers saves more.

    @property
    def captured(self) -> float | None:
        """The run's share of what foresight saves. None if that is nothing."""
        return self.saved / self.with_foresight if self.with_foresight > 0 else None

    @property
    def captured_at_least(self) -> float | None:
        """The run's share of the bound."""
        return self.saved / self.bound if self.bound > 0 else None

    @property
    def looseness(self) -> float:
        """The share of the bound that may be out of reach."""
        return 1 - self.with_foresight / self.bound if self.bound > 0 else 0.0


def possible_saving(result: Result, myopic: Result | None = None) -> Saving:
    """Set a run beside myopic control, perfect foresight and a bound. Give the myopic run if there is one already.

    Each bill is first settled to the myopic rule's output, at its mean cost, so that neither an emptier store nor a
    refused customer counts as a saving.
    """
    scenario, conditions = result.scenario, result.conditions

    def under(**keys: Any) -> Result:
        kept = scenario.control.model_dump(include=(ALWAYS_READ | {"overload_below_bar"}) - {"strategy"})
        return simulate_conditions(scenario.model_copy(update={"control": Control(**kept, **keys)}), conditions)

    if scenario.surplus:  # Its sales are no saving of the controller's, and the bound knows nothing of them.
        return possible_saving(simulate_conditions(scenario.model_copy(update={"surplus": None}), conditions))
    myopic = myopic or under()
    usual_bill, usual_kg = sum(myopic.bill.values()), _supplied_kg(myopic)
    used_mwh = myopic.steps["electrolyser_kw"].to_numpy() * conditions.timeline.step_hours / 1000
    paid = used_mwh @ (conditions.price_per_mwh + conditions.surcharge_per_mwh)
    per_kg = max(paid, 0.0) / usual_kg if usual_kg else 0.0

    def saved(run: Result, bill: float) -> float:
        amount = float(usual_bill - bill - (usual_kg - _supplied_kg(run)) * per_kg)
        return amount if abs(amount) > _NOTHING * abs(usual_bill) else 0.0

    ours = saved(result, sum(result.bill.values()))
    if not usual_kg or not (scenario.electrolyser and scenario.electrolyser.rated_kw):
        return Saving(ours, max(ours, 0.0), max(ours, 0.0))
    foreseen = under(**FORESIGHT)
    best, most = (
        (result, ours) if ours >= (theirs := saved(foreseen, sum(foreseen.bill.values()))) else (foreseen, theirs)
    )
    return Saving(ours, max(most, 0.0), max(saved(best, least_running_cost(scenario, conditions, best.steps)), 0.0))


def _supplied_kg(run: Result) -> float:
    lost_kg = run.summary.get("delivery_lost_kg", 0.0)
    return float((run.steps["h2_produced_kg"] + run.steps["h2_delivered_kg"]).sum() - lost_kg)
