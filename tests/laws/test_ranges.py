"""Whatever the declarations allow gives finite figures or a message: never a traceback."""

import json

import numpy as np
import pytest

from h2lib import InputError, simulate
from h2lib.invest import cash_flow, footprint
from h2lib.scenario import preset_names
from tests.laws.keys import declared, extremes, short, some

pytestmark = pytest.mark.slow
# These only make a run long, as they say that they will.
LENGTHENING = ("time.days", "control.search_expansions", "control.solver_nodes")
BACKUP = {
    "battery": {"power_kw": 50, "energy_kwh": 100},
    "trailer": {"price_per_kg": 9, "load_kg": 100, "reorder_kg": 250},
    "fuel_cell": {"rated_kw": 20},
}


def stations():
    brief = {name: short(name).changed({"economics.lifetime.years": 3}) for name in preset_names()}
    return brief | {"backed up": brief["starter"].changed(BACKUP)}


def candidates(scenario):
    return [
        (key, end)
        for key, field, value in declared(scenario)
        if key not in LENGTHENING
        for end in extremes(field, value)
    ]


def fault(scenario, changes):
    try:
        result = simulate(scenario.changed(changes))
        json.dumps([result.summary, cash_flow(result).summary, footprint(result).summary], allow_nan=False)
    except InputError:
        return None
    except Exception as error:
        return f"{scenario.name}, {changes}: {error!r}"
    return None


def test_each_end_of_each_key():
    random, homes = np.random.default_rng(1), {}
    for scenario in stations().values():
        for key, end in candidates(scenario):
            homes.setdefault((key, str(end)), []).append((scenario, {key: end}))
    chosen = [cases[random.integers(len(cases))] for cases in homes.values()]
    assert len(chosen) > 500
    assert list(filter(None, (fault(*case) for case in some(chosen, 200, seed=1)))) == []


@pytest.mark.parametrize("seed", range(2))
def test_ends_of_several_keys_at_once(seed):
    random, faults = np.random.default_rng(seed), []
    for scenario in stations().values():
        allowed = [pair for pair in candidates(scenario) if "e+308" not in str(pair[1])]
        for _ in range(4):
            faults.append(fault(scenario, dict(allowed[index] for index in random.choice(len(allowed), 3))))
    assert list(filter(None, faults)) == []
