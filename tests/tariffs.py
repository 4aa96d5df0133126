"""Tariffs for tests, and bills for a load that no station has to draw."""

import json

import numpy as np

from h2lib.conditions import load_conditions
from h2lib.conditions.tariff.billing import billed
from tests.stations import station

ALL_DAY, EVENING = [[0] * 24] * 12, [[0] * 16 + [1] * 5 + [0] * 3] * 12
# Made up: 10 cents a kWh, or 20 on weekday evenings; $5 a kW, and $8 more in the evening; $100 a month.
RECORD = {
    "label": "abc",
    "name": "Large service",
    "utility": "Example Power",
    "energyratestructure": [[{"rate": 0.09, "adj": 0.01, "unit": "kWh"}], [{"rate": 0.2, "unit": "kWh"}]],
    "energyweekdayschedule": EVENING,
    "energyweekendschedule": ALL_DAY,
    "flatdemandstructure": [[{"rate": 5}]],
    "flatdemandmonths": [0] * 12,
    "demandratestructure": [[{"rate": 0}], [{"rate": 8}]],
    "demandweekdayschedule": EVENING,
    "demandweekendschedule": ALL_DAY,
    "fixedchargefirstmeter": 100,
    "fixedchargeunits": "$/month",
}


def saved(folder, record=RECORD, **fields):
    """The record as a tariff section, with fields changed or, where they are None, left out."""
    path = folder / "record.json"
    path.write_text(json.dumps({key: value for key, value in (record | fields).items() if value is not None}))
    return {"file": str(path)}


def conditions_under(tariff, start="2018-01-01", days=365, currency="USD", time=None, **grid):
    """2018 opens on a Monday."""
    time = {"start": start, "days": days, **(time or {})}
    return load_conditions(
        station(time=time, currency=currency, price={"flat_per_mwh": 0}, grid={"tariff": tariff, **grid})
    )


def bill_for(load_kw, tariff, **keys):
    """By kind of charge."""
    faced = conditions_under(tariff, **keys)
    lines = billed(faced.rates, faced.timeline, load_kw + np.zeros(len(faced.price_per_mwh)), faced.price_per_mwh)
    return {kind: sum(costs.sum() for line, costs in lines.items() if line.kind == kind) for kind in KINDS}


KINDS = ("energy", "demand", "fixed")
