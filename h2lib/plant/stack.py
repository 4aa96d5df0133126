"""The electrolyser in a step: what it can have, what it makes, and how warm it is."""

from h2lib.base.compiled import compiled
from h2lib.physics.constants import H2_HHV_KWH_PER_KG
from h2lib.plant.forecourt import Due
from h2lib.plant.inner import inner
from h2lib.plant.records import TOLERANCE, Curves, Record, Records
from h2lib.plant.storage import lowest_store_bar, room_kg, used_share
from h2lib.plant.tables import look_up

MIN_LOAD_SLACK = 1e-6  # A solver's set-point at the minimum load may be a rounding error below it.
PACED_SHARE = 0.25  # Assumed: once this much of the store has gone, refilling it comes before steady running.


@compiled
def curve_row(design: Record, curves: Curves, temperature_c: float) -> int:
    """The row of the production curves for a stack temperature, with every unit in service."""
    return min(max(round(design.operating_c - temperature_c), 0), design.coldest_row)


@inner
def present_row(design: Record, curves: Curves, state: Record) -> int:
    """The same with the units that are in service now."""
    units_out = design.units - max(state.units_up, 1)
    return curve_row(design, curves, state.electrolyser_c) + units_out * (design.coldest_row + 1)


@inner
def kg_per_hour(design: Record, curves: Curves, state: Record, kw: float) -> float:
    return look_up(kw, curves.electrolyser_kw, curves.kg_per_hour[present_row(design, curves, state)])


@compiled
def next_temperature_c(design: Record, temperature_c: float, kw: float, made_kg_per_hour: float) -> float:
    """A lumped heat balance: what does not become hydrogen warms the stack, up to where its cooling holds it."""
    if design.heat_capacity_kwh_per_k == 0:
        return temperature_c
    heat_kw = max(kw * design.rectifier_efficiency - made_kg_per_hour * H2_HHV_KWH_PER_KG, 0.0)
    settled_c = design.ambient_c + heat_kw * design.cooling_hours / design.heat_capacity_kwh_per_k
    return min(settled_c + (temperature_c - settled_c) * design.heat_kept, design.operating_c)


@inner
def room_kw(curves: Curves, machines: Records, vessels: Records, row: int, hours: float, leaving_kg: float) -> float:
    rate = room_kg(machines, vessels, hours, leaving_kg) / hours
    return look_up(rate, curves.kg_per_hour[row], curves.electrolyser_kw)


@inner
def allowed_kw(
    design: Record,
    curves: Curves,
    machines: Records,
    vessels: Records,
    state: Record,
    set_point: Record,
    supply_kw: tuple[float, float],
    due: Due,
) -> tuple[float, bool]:
    """The set-point, cut to the units, the power and the room there are, or nothing if that is below the minimum load.

    `supply_kw` is the most that the electrolyser can have, and the most for it and compressing what it makes. The flag
    says that it counts on room which vehicles have yet to make, and so may run for only part of the step.
    """
    row, share_up, (own_kw, shared_kw) = present_row(design, curves, state), state.units_up / design.units, supply_kw
    by_power = max(
        look_up(shared_kw, curves.with_compressor_kw[row], curves.electrolyser_kw), shared_kw - state.compressor_kw
    )
    kw = min(set_point.electrolyser_kw, own_kw, by_power, share_up * curves.electrolyser_kw[-1])
    if set_point.paced and kw > state.paced_kw and used_share(vessels) < PACED_SHARE:
        kw = state.paced_kw
    if kw > share_up * design.rated_kw and lowest_store_bar(curves, vessels) > set_point.overload_below_bar:
        kw = share_up * design.rated_kw
    lowest_kw = max(design.min_load_kw * (1 - MIN_LOAD_SLACK), TOLERANCE)
    sure_kw = min(kw, room_kw(curves, machines, vessels, row, due.hours, 0.0))
    if due.kg > 0 and sure_kw < kw:
        kw = min(kw, room_kw(curves, machines, vessels, row, due.hours * due.share, due.kg))
        if kw > sure_kw and (sure_kw >= lowest_kw or kw * due.share >= lowest_kw):
            return kw, True
    return (sure_kw if sure_kw >= lowest_kw else 0.0), False
