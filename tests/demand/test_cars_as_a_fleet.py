"""The demand section's cars and the single dispenser are short ways to write a fleet and a group."""

from h2lib import load_scenario

BUSES = {"name": "Buses", "pressure_bar": 350, "tank_kg": 30, "kg_per_fill": 15, "vehicles_per_day": 3}


def test_random_cars_follow_the_listed_fleets_and_are_changed_by_their_own_keys():
    groups = {"dispenser": None, "dispensers": [{"pressure_bar": 350}, {"pressure_bar": 700}]}
    scenario = load_scenario("island-hydrogen", {**groups, "fleets": [BUSES], "demand.cars_per_day": 12})
    doubled = scenario.changed(
        {f"{key}.{fleet.COUNT_KEY}": 2 * fleet.vehicles_per_day for key, fleet in scenario.all_fleets.items()}
    )
    found = [(fleet.name, fleet.pressure_bar, fleet.vehicles_per_day) for fleet in doubled.all_fleets.values()]
    assert found == [("Buses", 350, 6), ("Cars", 700, 24)]
    assert doubled.smooth_demand is None and doubled.dispenser_keys == ["dispensers.0", "dispensers.1"]


def test_cars_on_a_profile_are_a_flow_and_no_fleet():
    scenario = load_scenario("island-hydrogen", {"demand.profile": "flat"})
    assert not scenario.all_fleets and scenario.smooth_demand == scenario.demand
    assert scenario.dispenser_keys == ["dispenser"]
