"""The ways to supply a station, each as a scenario: making hydrogen, buying it, and both."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from h2lib.base.errors import InputError
from h2lib.invest.components import overrides_for, present_sizes, vessels_of
from h2lib.invest.ranges import USUAL_KWH_PER_KG, Range, parts, sizeable
from h2lib.scenario import Scenario
from h2lib.scenario.assumptions import origin_of
from h2lib.scenario.stages import stages_of

MAKE, MIX, BUY = "make", "mix", "buy"
WAYS = {MAKE: "Make", MIX: "Make and buy", BUY: "Buy"}
Sizes = Mapping[str, float]

LEAST_LOAD_KG, DAYS_A_LOAD = 1000.0, 2.5  # Assumed, for a tube trailer that nobody has offered yet.
# With deliveries behind it, a station needs less. In multiples of the mean load in kW or of a day's demand.
_BESIDE_DELIVERIES = {"electrolyser": (0.3, 2.0), "grid": (0.3, 2.4), "store": (0.2, 4.0)}
_FIRST_TRY = {"electrolyser": 1.15, "grid": 1.35, "store": 2.0}
BOUGHT_GAS_WORK = 0.3  # Gas that comes under pressure may need as little as this share of the compressors.
_PRICES = {
    "electrolyser": ("electrolyser_per_kw",),
    "store": ("storage_per_kg",),
    "compressor": ("compressor_each", "compressor_per_kw"),
    "booster": ("booster_each", "booster_per_kw"),
    "turbine": ("wind_per_kw",),
    "pv": ("pv_per_kw",),
    "battery": ("battery_per_kwh",),
    "grid": ("grid_connection_each", "grid_connection_per_kw"),
    "hoses": ("dispenser_each",),
}
_COUNTED_BY = {"electrolyser": "units", "compressor": "compressors", "booster": "boosters"}


def quoted_parts(scenario: Scenario) -> list[str]:
    """Those whose price has a quote for its source, or whose price and size have both replaced a preset's."""

    def is_replaced(key: str) -> bool:
        is_recorded = any(f"{each}.".startswith(f"{key}.") for each in scenario.assumptions)
        return is_recorded and origin_of(scenario, key).kind == "own"

    quoted, present = [], present_sizes(scenario)
    for name in [name for name in _PRICES if name in present]:
        prices, size = [f"economics.{key}" for key in _PRICES[name]], next(iter(overrides_for(scenario, {name: 1})))
        is_cited = any("quot" in origin_of(scenario, key).source.lower() for key in (*prices, size))
        if is_cited or (is_replaced(size) and any(map(is_replaced, prices))):
            quoted.append(name)
    return quoted


def with_their_counts(names: Iterable[str]) -> set[str]:
    """A quote is for so many machines of a size."""
    return {each for name in names for each in (name, _COUNTED_BY.get(name, name))}


def first_section(scenario: Scenario, name: str) -> Any:
    """As the first stage that has it states it, or None."""
    return next(filter(None, (getattr(stage.scenario, name) for stage in stages_of(scenario))), None)


def stand_in_offer(kg_per_day: float, price_per_kg: float) -> dict[str, Any]:
    """Deliveries whose one price covers every fee and loss."""
    load_kg = max(LEAST_LOAD_KG, float(f"{DAYS_A_LOAD * kg_per_day:.2g}"))
    return {"price_per_kg": price_per_kg, "form": "gas", "load_kg": load_kg, "max_kg_per_hour": load_kg / 8}


def supplied_by(way: str, scenario: Scenario, offer: Any, locked: set[str]) -> Scenario:
    """The station with only what that way needs, in every phase. Its sizes are still the scenario's."""
    if not (maker := first_section(scenario, "electrolyser")):
        raise InputError(
            "There is no electrolyser to compare buying with. Add an electrolyser section of any size, and its price "
            "as economics.electrolyser_per_kw."
        )
    keys: dict[str, Any] = {"electrolyser": None if way == BUY else maker, "trailer": None if way == MAKE else offer}
    if way == BUY:
        keys |= _without_making(scenario, offer, locked)
    dropped = tuple(f"{key}." for key, value in keys.items() if value is None)
    phases = [
        {
            "year": phase.year,
            "set": {
                key: value
                for key, value in phase.set.items()
                if not f"{key}.".startswith(dropped) and not (key in keys and value is None)
            },
        }
        for phase in scenario.phases
    ]
    return scenario.changed(keys | {"phases": phases, "name": f"{scenario.name[:180]}: {WAYS[way].lower()}"})


def _without_making(scenario: Scenario, offer: Any, locked: set[str]) -> dict[str, Any]:
    """On a grid, the sources of power go with the electrolyser, and the connection follows the load that is left."""
    keys: dict[str, Any] = {"contracts": None, "surplus": None, "control": None, "control.strategy": "myopic"}
    keys["site.loss_share"] = 0  # It is of hydrogen that is made.
    if scenario.grid and scenario.supply != "wind":
        sections = {"turbine": "wind", "pv": "pv", "battery": "battery"}
        keys |= {section: None for name, section in sections.items() if name not in locked}
        keys |= {} if "grid" in locked else {"grid.import_limit_kw": None}
        keys |= {} if {*sections, "grid"} & locked else {"grid.export_limit_kw": None}
    if getattr(offer, "form", None) == "liquid" and not (scenario.buffer or scenario.booster):
        keys["compressor"] = None  # The pump does its work.
    return keys


def starting_keys(stage: Scenario, sizes: Sizes) -> dict[str, Any]:
    """For a search to start from. The store is the largest vessel, so it stays as it is if another would then be."""
    present = present_sizes(stage)
    changed = {name: size for name, size in sizes.items() if size != present[name]}
    if vessels_of(stage.changed(overrides_for(stage, changed)), "store") != vessels_of(stage, "store"):
        changed = {name: size for name, size in changed.items() if name not in ("store", "banks")}
    return overrides_for(stage, changed)


def cut_down(stage: Scenario, busiest: Scenario, share: float, locked: set[str]) -> Sizes:
    """A stage with a share of the busiest one's demand starts its search from no more than that share of its sizes."""
    own, most = present_sizes(stage), present_sizes(busiest)
    names = (_FIRST_TRY.keys() & most.keys() & set(sizeable(stage))) - locked if share < 1 else ()
    return {name: min(own[name], round(share * most[name])) for name in sorted(names)}


def search_space(
    way: str, stage: Scenario, kg_per_hour: float, locked: set[str], floors: Sizes
) -> tuple[dict[str, float], dict[str, Range]]:
    """The sizes to start from, and the range of each that is varied. None falls below its floor."""
    table = parts(stage).query("varied")
    starts, ranges = dict[str, float](), dict[str, Range]()
    for name, (size, low, high) in table[["size", "low", "high"]].drop(locked, errors="ignore").T.items():
        name, stays_on_site = str(name), bool(stage.trailer and stage.trailer.form)
        if way != MAKE and name in _BESIDE_DELIVERIES and (name != "store" or stays_on_site):
            scale = kg_per_hour * (24 if name == "store" else USUAL_KWH_PER_KG)
            least, most, size = (float(f"{scale * by:.2g}") for by in (*_BESIDE_DELIVERIES[name], _FIRST_TRY[name]))
            low, high = min(low, least), most
        if way == BUY and name in stage.compressors:
            low = float(f"{BOUGHT_GAS_WORK * low:.2g}")
        low = max(low, floors.get(name, 0))
        starts[name] = max(size, low)
        ranges |= {name: (low, high)} if low < high else {}
    return starts, ranges


def with_stages(scenario: Scenario, keys: Sequence[Mapping[str, Any]]) -> Scenario:
    """A scenario with some keys changed in each of its stages."""
    first, *later = keys
    phases = [
        {"year": phase.year, "set": {key: value for key, value in phase.set.items() if key not in own} | dict(own)}
        for phase, own in zip(sorted(scenario.phases, key=lambda each: each.year), later, strict=True)
    ]
    return scenario.changed({**first, "phases": phases})
