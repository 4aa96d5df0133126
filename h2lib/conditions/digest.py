"""One figure for each input, to show beside it, and whether that figure is believable."""

from dataclasses import dataclass

import pandas as pd

from h2lib.base.notices import Notice, verbatim
from h2lib.series.prices import price_doubt

# The capacity factors that real sites have over at least so many days (assumed, and wide on purpose).
_USUAL_FACTORS = {
    "wind": {300: (0.07, 0.65), 28: (0.02, 0.8)},
    "pv": {300: (0.06, 0.36), 28: (0.003, 0.45), 0: (0, 0.55)},
}
_WHAT_TO_CHECK = {"wind": "its unit, its height and the rating", "pv": "its unit, its time zone and the rating"}
_HIGHEST_MEAN_M_S = 15  # Assumed: over a month, more is found only on mountain tops.


@dataclass(frozen=True)
class Digest:
    """What an input comes to over the period."""

    name: str  # Of the file or the sample.
    column: str
    measure: str  # "capacity factor" or "mean".
    value: float
    unit: str  # "fraction" for a capacity factor.
    years: str  # Of the data, whatever the period's: "2023", "2016–2017" or "a typical year".
    doubt: Notice | None = None  # Why the figure is implausible, if it is. It is also among the warnings.

    @property
    def figure(self) -> str:
        if self.unit == "fraction":
            return f"{100 * self.value:.3g} %"
        return f"{self.value:,.0f} {self.unit}" if abs(self.value) >= 100 else f"{self.value:.3g} {self.unit}"

    def __str__(self) -> str:
        """
        >>> str(Digest("mast", "speed", "capacity factor", 0.3141, "fraction", "2016–2017"))
        'Capacity factor 31.4 %, from data of 2016–2017'
        """
        return f"{self.measure.capitalize()} {self.figure}, from data of {self.years}"


def mean_digest(series: pd.Series, quantity: str, currency: str, scaled_to: float | None) -> Digest:
    """Of a price, a mass of hydrogen or a load."""
    name, mean, doubt = series.attrs["origin"]["name"], float(series.mean()), None
    if quantity == "price":
        mean, unit = scaled_to or mean, f"{currency}/MWh"
        if cause := price_doubt(scaled_to or series.attrs["usual_size"], currency):
            doubt = Notice(
                f"The prices of {verbatim(name)} average {mean:,.4g} {unit}, {cause}.",
                "Check <price.unit> and the exchange rate.",
                kind="unlikely prices",
            )
    elif quantity == "mass":
        mean, unit = mean * 24 * 60 / series.attrs["step_minutes"], "kg a day"
    else:
        unit = "kW"
    return Digest(name, str(series.name), "mean", mean, unit, series.attrs["years"], doubt)


def output_digest(section: str, series: pd.Series, factor: float, days: int, is_speed: bool) -> Digest:
    """Of wind or PV, whose mean output is `factor` of the rating."""
    name, doubt = series.attrs["origin"]["name"], None
    low, high = next((usual for least, usual in _USUAL_FACTORS[section].items() if days >= least), (0, 1))
    if is_speed and days >= 28 and series.mean() > _HIGHEST_MEAN_M_S:
        doubt = Notice(
            f"The wind of {verbatim(name)} averages {series.mean():.3g} m/s, more than any usable site has.",
            "Check <wind.unit>.",
        )
    elif not low <= factor <= high:
        doubt = Notice(
            f"{verbatim(name)} gives {'wind' if section == 'wind' else 'PV'} a capacity factor of "
            f"{100 * factor:.3g} %, where real sites have {100 * low:g} to {100 * high:g} %.",
            f"Check {_WHAT_TO_CHECK[section]}.",
            about=(section,),
            kind="unlikely yield",
        )
    return Digest(name, str(series.name), "capacity factor", factor, "fraction", series.attrs["years"], doubt)
