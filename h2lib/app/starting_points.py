"""The presets that the app offers: present-day stations, and the published studies apart from them."""

from functools import cache

from h2lib.base.wording import listed
from h2lib.scenario import Scenario, load_scenario
from h2lib.scenario.store import scenario_path

FIRST = "starter"
KINDS = {"starter": "Car station", "bus-depot": "Bus depot", "truck-stop": "Truck stop"}
# Each study's authors, and the year of its prices.
STUDIES = {
    "island-hydrogen": ("Nistor et al.", 2016),
    "market-dispatch": ("Carr et al.", 2016),
    "berlin-spot": ("Grüger et al.", 2016),
    "berlin-wind": ("Grüger et al.", 2016),
    "off-grid-wind": ("Zhao and Brouwer", 2015),
    "off-grid-solar": ("Zhao and Brouwer", 2015),
    "virtual-wind-farm": ("Xiao", 2009),
}


@cache
def preset(name: str) -> Scenario:
    return load_scenario(name)


@cache
def title(name: str) -> str:
    """A preset's own name, without the time that it takes to load them all."""
    lines = scenario_path(name).read_text(encoding="utf-8").splitlines()
    return next(line.removeprefix("name:").strip() for line in lines if line.startswith("name:"))


def left_out(scenario: Scenario) -> str:
    """What a present-day estimate counts and this scenario does not."""
    terms, electrolyser = scenario.economics, scenario.electrolyser
    counted = {
        "the dispensers' cost": terms.dispenser_each,
        "installation": terms.installation,
        "the electrolyser's balance of plant": not electrolyser or electrolyser.whole_system,
        "new stacks": terms.stack.life_hours,
        "outages": scenario.has_outages,
        "labour": terms.labour_per_year,
    }
    return listed([item for item, is_counted in counted.items() if not is_counted])


def study_caution(scenario: Scenario) -> str:
    """For a scenario that still bears a study's name: why its figures are not those of a station built today."""
    for name, (authors, year) in STUDIES.items():
        if scenario.name == title(name):
            missing = left_out(scenario)
            opening = f"This is a published study ({authors}) at {year} prices, not an estimate for a station today."
            return opening + f" It leaves out {missing}." * bool(missing)
    return ""
