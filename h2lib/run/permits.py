"""The hydrogen that a station can have on site, and the permit thresholds that it reaches."""

from typing import Any

from h2lib.base.notices import Notice
from h2lib.scenario import Scenario
from h2lib.scenario.stages import stages_of
from h2lib.series.places.location import permits_in


def on_site_kg(scenario: Scenario) -> float:
    """With every vessel full, and every trailer or tank. Vehicles' own tanks do not count."""
    stored_kg = sum(vessel.capacity_kg for vessel in scenario.storage)
    return float(stored_kg + sum(part.held_kg for part in (scenario.trailer, scenario.surplus) if part))


def thresholds(scenario: Scenario) -> list[dict[str, Any]]:
    """Those of `site.country`, lowest first."""
    return permits_in(scenario.site.country, scenario.site.region) if scenario.site.country else []


def _reached(scenario: Scenario) -> list[dict[str, Any]]:
    return [permit for permit in thresholds(scenario) if on_site_kg(scenario) >= permit["kg"]]


def permit_figures(scenario: Scenario) -> dict[str, Any]:
    """The summary's keys, for the station as it opens."""
    return {
        "h2_on_site_kg": on_site_kg(scenario),
        "permits": {permit["name"]: permit["kg"] for permit in _reached(scenario)},
    }


def permit_notes(scenario: Scenario) -> list[Notice]:
    """One for each threshold, at the first stage that reaches it."""
    notes: dict[str, Notice] = {}
    for year, stage, before in stages_of(scenario):
        opening = f"From year {year}, the station" if before else "The station"
        for permit in _reached(stage):
            what = (
                f"{opening} can hold {on_site_kg(stage):,.0f} kg, which reaches the threshold of {permit['kg']:,} kg: "
                f"{permit['name']}."
            )
            notes.setdefault(permit["name"], Notice(what, kind="permit"))
    return list(notes.values())
