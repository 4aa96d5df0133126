"""Quick scenarios for batches."""

import pandas as pd

from h2lib import load_scenario


def small(**overrides):
    """A week of the starter under myopic control, for a life of one year. Write dotted keys with two underscores."""
    changes = {key.replace("__", "."): value for key, value in overrides.items()}
    return load_scenario(
        "starter", {"time.days": 7, "control": {"strategy": "myopic"}, "economics.lifetime.years": 1, **changes}
    )


def write_prices(path, level):
    index = pd.date_range("2020-12-31", periods=24 * 10, freq="h", tz="UTC", name="time")
    pd.Series(level + index.hour, index, name="EUR/MWh").to_csv(path)
    return str(path)
