"""The section that says what a station costs and how it is paid for."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from h2lib.scenario.credits import Credit
from h2lib.scenario.fields import Hourly, NonNegative, Section, setting, share
from h2lib.scenario.paths import Paths
from h2lib.scenario.source import ReadOptions
from h2lib.scenario.vehicles import Vehicles

Share = Annotated[float, Field(ge=0, le=1)]
Hours = Annotated[float, Field(ge=100)]
Component = Literal[
    "electrolyser", "storage", "compressor", "dispenser", "cooling", "turbine", "pv", "fuel_cell", "battery"
]


class CostByType(Section):
    """A capital cost for each type of electrolyser, so that changing the type changes the cost with it."""

    pem: float | None = setting(None, "For type pem.", "currency/kW", ge=0)
    alkaline: float | None = setting(None, "For type alkaline.", "currency/kW", ge=0)
    constant: float | None = setting(None, "For type constant.", "currency/kW", ge=0)


class ShareByType(Section):
    """A share for each type of electrolyser."""

    pem: float | None = share(None, "For type pem.")
    alkaline: float | None = share(None, "For type alkaline.")
    constant: float | None = share(None, "For type constant.")


class HoursByType(Section):
    """A number of hours for each type of electrolyser."""

    pem: float | None = setting(None, "For type pem.", "h", ge=100)
    alkaline: float | None = setting(None, "For type alkaline.", "h", ge=100)
    constant: float | None = setting(None, "For type constant.", "h", ge=100)


class CostByPressure(Section):
    """A capital cost for each pressure of dispenser."""

    bar_350: float = setting(..., "For one at 350 bar.", "currency", ge=0)
    bar_700: float = setting(..., "For one at 700 bar.", "currency", ge=0)


class Scale(Section):
    """A unit's stated price holds at one size. At another, its cost goes as the size to a power."""

    size: float = setting(..., "The size of one unit for which the price is stated: kW, or kg for a vessel.", gt=0)
    exponent: float = setting(
        ..., "1 keeps the price of a kW or kg; at 0.6, twice the size costs 52 % more.", gt=0, le=1.5
    )


class Scaling(Section):
    """Economies of scale, as {electrolyser: {size: 1000, exponent: 0.79}}. Without one, a price holds at any size."""

    electrolyser: Scale | None = setting(None, "For each unit of the electrolyser.")
    storage: Scale | None = setting(None, "For each vessel.")
    compressor: Scale | None = setting(None, "For each compressor, and each booster that has no price of its own.")
    booster: Scale | None = setting(None, "For each booster that has a price of its own.")
    turbine: Scale | None = setting(None, "For the turbine.")
    pv: Scale | None = setting(None, "For the PV array.")


class ShareByComponent(Section):
    """A share of one component's capital, in place of the general one."""

    electrolyser: float | None = share(None, "For the electrolyser.")
    storage: float | None = share(None, "For the vessels.")
    compressor: float | None = share(None, "For the compressors and boosters.")
    dispenser: float | None = share(None, "For the dispensers.")
    cooling: float | None = share(None, "For the pre-cooling.")
    turbine: float | None = share(None, "For the turbine.")
    pv: float | None = share(None, "For the PV array.")
    fuel_cell: float | None = share(None, "For the fuel cell.")
    battery: float | None = share(None, "For the battery.")


class Upkeep(Section):
    """Yearly costs, each as a share of one component's capital."""

    electrolyser: Share | ShareByType = setting(0, "For the electrolyser: one figure, or one a type.", "fraction")
    storage: float = share(0, "For the vessels.")
    compressor: float = share(0, "For the compressors and boosters.")
    dispenser: float = share(0, "For the dispensers.")
    cooling: float = share(0, "For the pre-cooling.")
    turbine: float = share(0, "For the turbine.")
    pv: float = share(0, "For the PV array.")
    fuel_cell: float = share(0, "For the fuel cell.")
    battery: float = share(0, "For the battery.")


class Lifetime(Section):
    """The years of the cash flow that `h2 invest` shows. With these defaults it agrees with the annuity method."""

    years: int | None = setting(None, "Years of operation. If left out, the recovery period.", "years", ge=1, le=100)
    first_year: int | None = setting(
        None,
        "The opening year. If left out, that of time.start; for the 45V credit or a fuel credit, not one that is past.",
        ge=1900,
        le=2200,
    )
    basis: Literal["nominal", "real"] = setting(
        "nominal", "nominal: money of the day, and prices stay put. real: today's money, and prices follow inflation."
    )
    escalation: float = share(0, "The yearly rise in running costs and replacements, on that basis.", ge=-0.2, le=0.2)
    construction_years: int = setting(1, "The capital is spent evenly over these.", "years", ge=1, le=10)
    ramp_up: tuple[Share, ...] = setting((), "The share of full sales in each first year, as [0.5, 0.8].", "fraction")
    water_per_m3: float = setting(0, "The price of water, with its disposal.", "currency/m³", ge=0)
    water_l_per_kg: float = setting(
        15, "Water drawn: 8.9 litres are split and the rest rejected (assumed).", "l/kg", ge=0
    )
    salvage: float = share(0, "What the station fetches at the end, as a share of its capital.", ge=-1, le=1)


class Stack(Section):
    """How the electrolyser's stack ages in the cash flow. The first three take one figure, or one for each type."""

    life_hours: Hours | HoursByType | None = setting(None, "It is replaced after this much wear. If unset, never.", "h")
    cost_share: Share | ShareByType = setting(0, "A new stack, as a share of the electrolyser's cost.", "fraction")
    degradation_per_1000h: Share | ShareByType = setting(
        0, "The rise in its kWh/kg for each 1,000 hours of wear: 0.0013 is 0.13 %.", "fraction"
    )
    hours_per_start: float = setting(0, "The wear of one start, in running hours.", "h", ge=0, le=1000)


class Ageing(Section):
    """How a PV array and a battery age over the life."""

    pv_per_year: float = share(
        0.005, "The output that the array loses each year (the median of Jordan and Kurtz, 2013).", ge=0, le=0.1
    )
    battery_cycles: float = setting(5000, "The full cycles that wear out the battery's cells (assumed).", ge=100)
    battery_years: float = setting(15, "The years that wear them out if cycles do not (assumed).", "years", ge=1)
    battery_fade: float = share(0.2, "The capacity that they have lost when they are replaced (assumed).", ge=0, le=0.9)


class Replacement(Section):
    """One dated replacement or overhaul in the cash flow."""

    component: Component = setting(..., "What is replaced.")
    year: int = setting(..., "The year of operation in which it is paid for, counting from 1.", ge=1, le=100)
    cost_share: float = setting(1, "Its cost, as a share of the component's capital.", "fraction", ge=0, le=2)


class OwnLine(Section):
    """A cost or a revenue of your own in the cash flow, such as rent, card fees, oxygen or heat. Its parts add up."""

    name: str = setting(..., "What tables and charts call it.", min_length=1, max_length=60)
    kind: Literal["cost", "revenue"] = setting("cost", "Whether the station pays it or earns it.")
    per_kg: float = setting(0, "For each kilogram of hydrogen.", "currency/kg", ge=0)
    per_year: float = setting(0, "For each year of operation.", "currency/year", ge=0)
    share_of_sales: float = share(0, "A share of what the hydrogen is sold for.")
    counted_on: Literal["dispensed", "produced"] = setting("dispensed", "The kilograms to which per_kg applies.")


class Debt(Section):
    """A loan in the cash flow, repaid in equal yearly sums from the first year of operation."""

    capital_share: float = share(0, "The share of the capital, after grants, that is borrowed.")
    interest_rate: float = share(0.06, "The nominal yearly rate (assumed).")
    years: int | None = setting(None, "The term. If left out, the years of operation.", "years", ge=1, le=100)
    cover: float = setting(
        1.3, "The lowest cover (DSCR) that a lender accepts, for the most debt (assumed).", ge=1, le=10
    )
    reserve_years: int = setting(
        0, "A reserve saves for each replacement over this many years before it. 0 keeps none.", "years", ge=0, le=100
    )


class Tax(Section):
    """Tax on profit in the cash flow."""

    rate: float = share(0, "The share of profit that is paid.", ge=0, le=0.9)
    depreciation: Literal["straight_line", "macrs"] = setting("straight_line", "macrs is the US five-year schedule.")
    depreciation_years: int | None = setting(
        None, "For straight_line. If left out, the years of operation.", "years", ge=1, le=100
    )
    losses: Literal["carry_forward", "offset"] = setting(
        "carry_forward", "A loss waits for later profit, or offsets the owner's other profit at once."
    )


class Grants(ShareByComponent):
    """The share of one component's capital that a grant pays, in place of capital_subsidy."""

    grid_connection: float | None = share(None, "For the grid connection.")
    civil_works: float | None = share(None, "For the civil works.")
    installation: float | None = share(None, "For planning and installing.")
    development: float | None = share(None, "For the cost of development.")
    contingency: float | None = share(None, "For the contingency.")


class Support(Section):
    """Support for each kilogram. It enters the cash flow, and not the annuity method."""

    premium_per_kg: float = setting(0, "Paid on each kilogram produced, with no indexing.", "currency/kg", ge=0)
    premium_years: int = setting(10, "The premium's term (that of the EU Hydrogen Bank).", "years", ge=1, le=100)
    strike_per_kg: float | None = setting(
        None, "A contract for difference tops the selling price up to this, or takes the excess.", "currency/kg", ge=0
    )
    strike_years: int = setting(15, "The contract's term (that of the UK's first round).", "years", ge=1, le=100)
    us_45v: bool = setting(False, "Claim the US 45V tax credit, at the tier that the emissions earn.")
    usd_exchange_rate: float | None = setting(None, "For 45V: what a dollar is worth in the currency.", gt=0)


class Carbon(ReadOptions):
    """The emissions of electricity from the grid, and what the EU's rule for cheap hours needs."""

    grid_g_per_kwh: NonNegative | Hourly | None = setting(
        None, "One figure, or 24: one for each hour from midnight.", "gCO₂e/kWh"
    )
    file: Path | None = setting(None, "A table of gCO₂e/kWh with a time column. It replaces grid_g_per_kwh.")
    map_year: bool = setting(False, "Lay the series on the period by calendar date, whatever its own year.")
    allowance_per_tonne: float = setting(0, "The price of an EU emission allowance.", "currency/t", ge=0)
    zone_renewable_share: float | None = share(
        None,
        "The renewable share of the grid's electricity, at which unmatched power counts. If left out, the country's. "
        "If you give one above 0.9, the EU counts all grid power as renewable.",
    )
    eur_exchange_rate: float | None = setting(None, "What a euro is worth in the currency.", gt=0)


class Economics(Section):
    """Capital costs and finance. Nothing here changes a single run, and a change of money alone simulates nothing."""

    capital_subsidy: float = share(0, "The share of the capital that a grant pays. Running costs are not reduced.")
    payback_years: float = setting(
        10, "The recovery period: the years over which capital is spread.", "years", ge=1, le=100
    )
    real_discount_rate: float = share(0.08, "The return that investors ask, after tax and before inflation.")
    inflation: float = share(0, "Yearly inflation. On the nominal basis it raises the discount rate.")
    electrolyser_per_kw: NonNegative | CostByType = setting(
        0, "Capital cost: one figure, or one for each type, as {pem: 1500, alkaline: 750}.", "currency/kW"
    )
    storage_per_kg: NonNegative | tuple[NonNegative, ...] = setting(
        0, "Capital cost: one figure, or a list with one for each vessel.", "currency/kg"
    )
    compressor_per_kw: float = setting(0, "Capital cost of a compressor.", "currency/kW", ge=0)
    compressor_each: float = setting(0, "Capital cost of each compressor, spares included, on top.", "currency", ge=0)
    booster_per_kw: float | None = setting(
        None,
        "Capital cost of a booster. With neither this nor booster_each, it is priced as a compressor.",
        "currency/kW",
        ge=0,
    )
    booster_each: float | None = setting(None, "Capital cost of each booster, on top.", "currency", ge=0)
    liquid_tank_per_kg: float = setting(
        0, "Capital cost of a tank for liquid. It counts as storage.", "currency/kg", ge=0
    )
    liquid_pump_each: float = setting(
        0, "Capital cost of the pump and vaporiser for liquid. They count as a compressor.", "currency", ge=0
    )
    dispenser_each: NonNegative | CostByPressure = setting(
        0, "Capital cost of a dispenser: one figure, or as {bar_350: 110000, bar_700: 140000}.", "currency"
    )
    cooling_each: NonNegative | CostByPressure = setting(
        0, "Capital cost of a dispenser's pre-cooling, where it has any: one figure, or one a pressure.", "currency"
    )
    wind_per_kw: float = setting(0, "Capital cost of the turbine, if the station owns it.", "currency/kW", ge=0)
    pv_per_kw: float = setting(0, "Capital cost of the PV array.", "currency/kW", ge=0)
    fuel_cell_per_kw: float = setting(0, "Capital cost of the fuel cell.", "currency/kW", ge=0)
    battery_per_kwh: float = setting(0, "Capital cost of the battery's cells.", "currency/kWh", ge=0)
    battery_per_kw: float = setting(0, "Capital cost of the battery's converter.", "currency/kW", ge=0)
    installation: float = setting(
        0, "Planning and installing, as a share of all equipment but the turbine and PV.", "fraction", ge=0, le=1
    )
    installation_shares: ShareByComponent = setting(
        ShareByComponent(), "Installation of single components, in place of that. 0 suits a price that includes it."
    )
    scaling: Scaling = setting(Scaling(), "How a unit's price changes with its size.")
    grid_connection_per_kw: float = setting(
        0, "Capital cost of the connection, on the greater of what may be bought and sold.", "currency/kW", ge=0
    )
    grid_connection_each: float = setting(0, "Capital cost of the connection, whatever its size.", "currency", ge=0)
    civil_works: float = setting(0, "Capital cost of ground works, walls, roads and permits.", "currency", ge=0)
    civil_works_per_dispenser: float = setting(0, "The same for each dispenser's bay, on top.", "currency", ge=0)
    development_cost: float = setting(
        0, "Capital cost of getting ready to build: studies, design, legal work and consents.", "currency", ge=0
    )
    contingency: float = share(0, "An allowance for what the estimate misses, as a share of all other capital.")
    labour_per_year: float = setting(0, "Wages, with what an employer adds.", "currency/year", ge=0)
    service_per_year: float = setting(0, "Service contracts and rent, on top of upkeep.", "currency/year", ge=0)
    service_per_kg: float = setting(0, "The part of those that is paid on each kg dispensed.", "currency/kg", ge=0)
    upkeep: Upkeep = setting(Upkeep(), "Yearly costs of each component, on top of the four that follow.")
    operation: float = share(0, "Yearly operating cost, as a share of the capital.")
    maintenance: float = share(0, "Yearly maintenance, as a share of the capital.")
    insurance: float = share(0, "Yearly insurance, as a share of the capital.")
    property_tax: float = share(0, "Yearly property tax, as a share of the capital.")
    petrol_per_litre: float | None = setting(None, "The pump price to compare with.", "currency/l", gt=0)
    petrol_l_per_100km: float = setting(6.8, "A like petrol car's consumption (Hyundai ix35).", "l/100 km", gt=0)
    diesel_per_litre: float | None = setting(None, "The price to compare with for diesel fleets.", "currency/l", gt=0)
    price_per_kg: float | None = setting(
        None,
        "The selling price, before sales tax. If left out, that of the fuel which it replaces.",
        "currency/kg",
        ge=0,
    )
    grants: Grants = setting(Grants(), "Grants for single components.")
    support: Support = setting(Support(), "A premium, a contract for difference and the US tax credit.")
    credits: tuple[Credit, ...] = setting((), "Fuel credits, as [{scheme: de_thg, price: 300}].", max_length=10)
    lifetime: Lifetime = setting(Lifetime(), "The years, basis, ramp-up, water and salvage of the cash flow.")
    stack: Stack = setting(Stack(), "The stack's wear and replacement.")
    ageing: Ageing = setting(Ageing(), "The fading of PV and of a battery, and the renewal of its cells.")
    replacements: tuple[Replacement, ...] = setting((), "Dated replacements, as [{component: compressor, year: 10}].")
    lines: tuple[OwnLine, ...] = setting(
        (), "Your own costs and revenues, as [{name: Rent, per_year: 20000}].", max_length=50
    )
    paths: Paths = setting(Paths(), "How prices change over the life.")
    debt: Debt = setting(Debt(), "A loan.")
    tax: Tax = setting(Tax(), "Tax on profit.")
    carbon: Carbon = setting(Carbon(), "The grid's carbon intensity.")
    vehicles: tuple[Vehicles, ...] = setting(
        (), "What each fleet's vehicles cost, as [{hydrogen_each: 620000, fuel_each: 325000}].", max_length=50
    )

    @model_validator(mode="after")
    def _lines_fit(self) -> Self:
        names = [line.name for line in self.lines]
        if twice := next((name for name in names if names.count(name) > 1), None):
            raise ValueError(f"two of the lines are called {twice}. Give each its own name")
        if sum(line.share_of_sales for line in self.lines if line.kind == "cost") >= 1:
            raise ValueError("the lines cost all of the sales or more, so no price could pay. For 2 %, write 0.02")
        return self

    @model_validator(mode="after")
    def _credits_are_claimed_once(self) -> Self:
        names = [credit.scheme for credit in self.credits if credit.scheme != "own"]
        names += [credit.name for credit in self.credits if credit.name]  # type: ignore[misc]
        if twice := next((name for name in names if names.count(name) > 1), None):
            raise ValueError(f"credits has {twice} twice, and a kilogram earns it once. Remove one, or rename it")
        return self

    @property
    def is_paid_by_carbon(self) -> bool:
        """Whether any income depends on the emissions of the power."""
        return self.support.us_45v or bool(self.credits)

    @property
    def operating_years(self) -> int:
        return self.lifetime.years or round(self.payback_years)
