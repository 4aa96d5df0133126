"""A station whose accounts can be worked by hand."""

from functools import cache

from h2lib import simulate
from h2lib.invest.lifetime import cash_flow
from tests.stations import station

KG = 8760  # A year: one an hour, at 50 kWh and 100 a MWh, so 5 a kg.
CAPITAL = 100_000


@cache
def _run():
    return simulate(
        station(
            currency="USD",
            time={"start": "2025-01-01", "days": 365},
            price={"flat_per_mwh": 100},
            grid={},
            demand={"kg_per_day": 24},
            electrolyser={"type": "constant", "rated_kw": 100, "kwh_per_kg": 50},
            economics={"electrolyser_per_kw": 1000, "real_discount_rate": 0, "payback_years": 10, "price_per_kg": 8},
        )
    )


def steady(**economics):
    """Ten years, undiscounted, selling at 8. Write dotted keys with two underscores."""
    return _run().reprice(**{key.replace("__", "."): value for key, value in economics.items()})


def flow(**economics):
    return cash_flow(steady(**economics), quick=True)
