"""Where a run's outages are not typical."""

from collections.abc import Mapping
from typing import Any

from h2lib.base.notices import Notice
from h2lib.base.wording import percent
from h2lib.conditions.outages import HOURS_A_YEAR, sections_of
from h2lib.scenario import Scenario

UNLUCKY_MULTIPLE, NOTABLE_UNMET_SHARE = 2, 0.005
UNUSUAL_OUTAGES = "unusual outages:"  # The kind of such a notice, before the part's name.


def outage_warnings(scenario: Scenario, figures: Mapping[str, Any]) -> list[Notice]:
    """A short period, or an unlucky draw, can make a sound station look as if it fails its customers."""
    if figures["h2_unmet_kg"] <= NOTABLE_UNMET_SHARE * figures["h2_demand_kg"]:
        return []
    warnings = []
    for part, available in figures["availability"].items():
        rates = [section.outages for section in sections_of(scenario, part) if section.outages]
        usual = max(1 - (1 - rate.forced_share) * (1 - rate.planned_days * 24 / HOURS_A_YEAR) for rate in rates)
        if 1 - available > UNLUCKY_MULTIPLE * usual:
            warnings.append(
                Notice(
                    f"Outages take {percent(1 - available, 1)} of the time of the {part} in this run, against "
                    f"{percent(usual, 1)} in the long run, so its service and cost are not typical.",
                    "Judge it on many whole years.",
                    kind=f"{UNUSUAL_OUTAGES} {part}",
                )
            )
    return warnings
