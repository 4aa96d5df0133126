"""What tariffs cost a station that has none: `python -m benchmarks.tariffs`.

For each preset, it is the share of a run's time that goes on compiling its charges and on its electricity bill.
A simple bill would take some of that too, so the share is an upper limit. `benchmarks.couplings` times plans under a
tariff.
"""

import time
import timeit
from collections.abc import Callable

from h2lib import load_scenario, simulate
from h2lib.conditions.reader import Reader
from h2lib.conditions.tariff import load_rates
from h2lib.conditions.tariff.margins import energy_per_mwh, expected_use, peak_rates
from h2lib.economics.bill import electricity_bill, grid_flows
from h2lib.scenario import preset_names
from h2lib.scenario.equipment import Grid

MOST_SHARE = 0.1


def seconds(work: Callable[[], object]) -> float:
    return min(timeit.repeat(work, timer=time.process_time, repeat=7, number=1))


def share_of_tariff(preset: str) -> float:
    scenario = load_scenario(preset)
    result = simulate(scenario)
    faced, flows = result.conditions, grid_flows(result.steps)
    reader = Reader(faced.timeline, scenario.currency, scenario.site.ambient_c)

    def compile_and_bill() -> object:
        rates, use = load_rates(scenario.grid or Grid(), reader), expected_use(scenario)
        return (
            energy_per_mwh(rates, use, faced.timeline),
            peak_rates(rates, use),
            electricity_bill(scenario, faced, flows),
        )

    return seconds(compile_and_bill) / seconds(lambda: simulate(scenario).summary)


if __name__ == "__main__":
    for name in preset_names():
        print(f"{name:20}{share_of_tariff(name):6.1%}  target {MOST_SHARE:.0%}", flush=True)
