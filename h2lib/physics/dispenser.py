"""The dispenser types of SAE TIR J2601 (2010): target pressure, fill rate and pre-cooling."""

from typing import NamedTuple

import numpy as np

CAR_TANK_BAR = 700.0
REFERENCE_C = 15.0  # A tank's rating and a dispenser's target are pressures settled at this temperature.

# Type B70, second-hand from the Technical University of Denmark.
_AMBIENT_C = (0, 10, 20, 25, 30, 35, 40, 45, 50)
_B70_BAR_PER_MINUTE = (136, 107, 79, 67, 55, 44, 34, 25, 18)


class DispenserType(NamedTuple):
    target_bar: float
    cooled_to_c: float | None
    cooling_kwh_per_kg: float  # From 15 °C.
    speed: float  # The ramp rate as a multiple of type B70's.
    top_bar_per_minute: float = np.inf


# Targets, temperatures and the cooling of A and B: Nistor et al. (2016), Table 1 and §3.2.5. Assumed: type C's cooling,
# in proportion to B's, and every speed but B70's. A70's gives the three-minute fill that the type is meant for.
TYPES = {
    "A70": DispenserType(700, -40, 0.33, 2.25),
    "A35": DispenserType(350, -40, 0.33, 1.125),
    "B70": DispenserType(700, -20, 0.18, 1.0),
    "B35": DispenserType(350, -20, 0.18, 1.0),
    "C35": DispenserType(350, 0, 0.18 * 15 / 35, 0.5),
    "D35": DispenserType(350, None, 0.0, 0.25),
}
# Today's classes of pre-cooling, by pressure. T40 at 700 bar ramps at 21.8 MPa/min at 20 °C, and never over 28.5, in a
# second-hand table of SAE J2601. Assumed: the rest are as the types above, with T30 midway.
CLASSES = {
    (700, "T40"): DispenserType(700, -40, 0.33, 218 / 79, 285),
    (700, "T30"): DispenserType(700, -30, 0.255, 1.88, 285),
    (700, "T20"): TYPES["B70"],
    (700, "none"): TYPES["D35"]._replace(target_bar=700),
    (350, "T40"): TYPES["A35"],
    (350, "T30"): DispenserType(350, -30, 0.255, 1.06),
    (350, "T20"): TYPES["B35"],
    (350, "none"): TYPES["D35"],
    **{(int(kind.target_bar), name[0]): kind for name, kind in TYPES.items()},  # A type's letter is its class.
}
HEAVY_BAR_PER_MINUTE = 99  # Those ramps are for cars. NREL filled a truck's tanks at this in 2024 (second-hand).


def ramp_bar_per_minute(kind: DispenserType, ambient_c: float) -> float:
    """How fast a tank's pressure may rise without overheating it."""
    return min(kind.speed * float(np.interp(ambient_c, _AMBIENT_C, _B70_BAR_PER_MINUTE)), kind.top_bar_per_minute)


def cooling_kwh_per_kg(kind: DispenserType, ambient_c: float) -> float:
    """Electricity to pre-cool a kilogram, in proportion to the drop in temperature."""
    if kind.cooled_to_c is None:
        return 0.0
    return kind.cooling_kwh_per_kg * max(ambient_c - kind.cooled_to_c, 0) / (REFERENCE_C - kind.cooled_to_c)
