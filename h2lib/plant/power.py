"""The station's electricity: who may have how much in a step, and then where it came from."""

from typing import NamedTuple

import numpy as np

from h2lib.plant.backup import battery_limits_kw, fuel_cell_limit_kw
from h2lib.plant.inner import inner
from h2lib.plant.records import TOLERANCE, Curves, Record, Records
from h2lib.plant.storage import waiting_compression_kw

# Zhao and Brouwer's (2015) strategies, by what the fuel cell powers.
STATION_AND_COMPRESSOR, STATION, LAST_RESORT = 1, 2, 3


class Budget(NamedTuple):
    """A step's power, shared out before anything runs."""

    station_kw: float  # As much of the fixed load as can be supplied.
    dispensing_kw: float
    process_kw: float  # For the electrolyser and the compressor.
    compressor_only_kw: float  # From the battery or the fuel cell, which never make hydrogen on their own account.
    fuel_cell_kw: float  # The most that it may be asked for.


@inner
def share_out(
    design: Record,
    curves: Curves,
    machines: Records,
    vessels: Records,
    state: Record,
    row: Record,
    set_point: Record,
    wanted_kw: float,
) -> Budget:
    """The fixed load comes first, then `wanted_kw` for dispensing, then a battery on charge, then production."""
    take_kw, give_kw = battery_limits_kw(design, state)
    direct_kw, fuel_cell_kw = row.wind_kw + row.pv_kw + row.import_limit_kw, fuel_cell_limit_kw(design, curves, vessels)
    available_kw = direct_kw + give_kw + fuel_cell_kw
    station_kw = min(row.fixed_load_kw, available_kw)
    dispensing_kw = min(wanted_kw, available_kw - station_kw)
    needed_kw = station_kw + dispensing_kw

    cell_kw = max(needed_kw - direct_kw - give_kw, 0.0)
    if design.off_grid_strategy != LAST_RESORT:
        cell_kw = min(needed_kw, fuel_cell_kw)
    process_kw = direct_kw + cell_kw - needed_kw
    if not np.isnan(set_point.battery_kw):
        process_kw += min(max(set_point.battery_kw, -take_kw), give_kw)
    elif row.import_limit_kw == 0:  # Off the grid, the electrolyser would otherwise leave the battery nothing.
        process_kw -= take_kw
    process_kw = min(max(process_kw, 0.0), set_point.process_limit_kw)

    # With no power to make hydrogen, the back-up still compresses what waits in the buffer, which is no use until then.
    useful_kw = (
        state.compressor_kw if process_kw > 0 else waiting_compression_kw(curves, machines, vessels, design.step_hours)
    )
    useful_kw = min(useful_kw, set_point.process_limit_kw - process_kw)
    compressor_kw = 0.0
    if design.off_grid_strategy == STATION_AND_COMPRESSOR:
        compressor_kw = min(useful_kw, fuel_cell_kw - cell_kw)
        cell_kw += compressor_kw
    elif process_kw == 0:
        compressor_kw = min(useful_kw, available_kw - needed_kw)
        cell_kw = min(fuel_cell_kw, cell_kw + compressor_kw)
    return Budget(station_kw, dispensing_kw, process_kw, compressor_kw, cell_kw)


@inner
def settle(design: Record, state: Record, row: Record, set_point: Record, budget: Budget) -> None:
    """Find the sources of the row's load: generation, then the battery, the grid, and last the fuel cell."""
    generation_kw = row.wind_kw + row.pv_kw
    if design.off_grid_strategy != LAST_RESORT:
        assigned_kw = row.station_kw + row.dispensing_kw
        if design.off_grid_strategy == STATION_AND_COMPRESSOR:
            assigned_kw += row.compressor_kw
        row.fuel_cell_kw = min(assigned_kw, budget.fuel_cell_kw)
    load_kw = row.electrolyser_kw + row.auxiliary_kw - row.fuel_cell_kw

    take_kw, give_kw = battery_limits_kw(design, state)
    asked_kw = load_kw - generation_kw if np.isnan(set_point.battery_kw) else set_point.battery_kw
    lacking_kw = load_kw - generation_kw - row.import_limit_kw
    # It gives at least what the station would lack, and no more than the station and the grid can take.
    row.battery_kw = min(max(asked_kw, lacking_kw, -take_kw), give_kw, load_kw + row.export_limit_kw) + 0.0
    load_kw -= row.battery_kw
    if lacking_kw - row.battery_kw > TOLERANCE:
        row.fuel_cell_kw += lacking_kw - row.battery_kw
        load_kw -= lacking_kw - row.battery_kw
    _trade(design, row, load_kw, set_point.cheapest_source > 0)


@inner
def _trade(design: Record, row: Record, load_kw: float, cheapest_source: bool) -> None:
    """Use own generation and sell the surplus where that pays or, if allowed and cheaper, curtail it and buy."""
    generation_kw = row.wind_kw + row.pv_kw
    used_kw = min(max(load_kw, 0.0), generation_kw)
    bought_kw = min(max(load_kw - used_kw, 0.0), row.import_limit_kw)
    from_battery_kw = max(-load_kw, 0.0)
    margin = row.sell_per_mwh - row.generation_cost_per_mwh
    sold_kw = max(min(generation_kw - used_kw, row.export_limit_kw - from_battery_kw), 0.0) if margin >= 0 else 0.0
    if cheapest_source and load_kw > 0:
        swapped_kw = min(used_kw, row.import_limit_kw - bought_kw)
        own_per_mwh = design.own_surcharge_per_mwh + row.generation_cost_per_mwh
        if swapped_kw * (own_per_mwh - row.price_per_mwh - row.surcharge_per_mwh) > sold_kw * margin:
            used_kw, bought_kw, sold_kw = used_kw - swapped_kw, bought_kw + swapped_kw, 0.0
    row.grid_import_kw, row.grid_export_kw = bought_kw, sold_kw + from_battery_kw
    row.curtailed_kw = generation_kw - used_kw - sold_kw
