"""The paper's cost of a kilogram, from Table 7's levelised costs."""

from collections.abc import Collection
from typing import NamedTuple

from h2lib.economics.result import Result
from h2lib.physics.constants import H2_LHV_KWH_PER_KG
from h2lib.studies.zhao import published
from h2lib.studies.zhao.published import Range
from h2lib.studies.zhao.weekly import efficiencies

ENERGY, ELECTROLYSER, FORECOURT, FUEL_CELL = "Energy", "Electrolyser", "Compression, storage, dispensing", "Fuel cell"
# The paper's lowest cost has everything low for wind, but only the energy for PV.
LOWERED = {"wind": (ENERGY, ELECTROLYSER, FORECOURT, FUEL_CELL), "pv": (ENERGY,)}


class Item(NamedTuple):
    price: Range  # US dollars for each unit.
    unit: str
    units_per_kg: float


def cost_items(kind: str, station_efficiency: float, fuel_cell_kwh_per_kg: float) -> dict[str, Item]:
    return {
        ENERGY: Item(published.ENERGY_PER_KWH[kind], "kWh", H2_LHV_KWH_PER_KG / station_efficiency),
        ELECTROLYSER: Item(published.ELECTROLYSER_PER_KG, "kg", 1),
        FORECOURT: Item(published.FORECOURT_PER_KG, "kg", 1),
        FUEL_CELL: Item(published.FUEL_CELL_PER_KWH, "kWh", fuel_cell_kwh_per_kg),
    }


def items_of(kind: str, result: Result) -> dict[str, Item]:
    """For each kilogram dispensed or added to the store. Empty if the week burns all that it makes."""
    efficiency, summary = efficiencies(result)["station"], result.summary
    if efficiency is None or efficiency <= 0:
        return {}
    fuel_cell_kwh = result.steps["fuel_cell_kw"].sum() * result.conditions.timeline.step_hours
    return cost_items(kind, efficiency, float(fuel_cell_kwh) / (summary["h2_produced_kg"] - summary["h2_fuel_cell_kg"]))


def cost_per_kg(items: dict[str, Item], low: Collection[str] = (), high: Collection[str] = ()) -> float:
    """With every item at its medium price but those named."""
    return sum(
        units * (price.low if name in low else price.high if name in high else price.medium)
        for name, (price, _, units) in items.items()
    )
