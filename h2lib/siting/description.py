"""What there is to tell of a place, for the terminal and for the app."""

from h2lib.base.notices import texts
from h2lib.economics.currency import conversion_of
from h2lib.run.permits import permit_notes
from h2lib.scenario import Scenario
from h2lib.scenario.assumptions import origin_of
from h2lib.series.places.areas import country_name
from h2lib.series.places.location import Location
from h2lib.series.places.rates import rate_source, reference_rate
from h2lib.siting.moving import YIELD

CREDIT = (
    "Places are from GeoNames (CC BY 4.0), and the time zones of coordinates from OpenStreetMap's contributors (ODbL)."
)


def facts(site: Location) -> dict[str, str]:
    """Each fact in words, by its label."""
    rate, grid, eu = reference_rate("EUR", site.currency), site.grid, site.eu_grid
    worth = f"1 EUR = {rate:,g} {site.currency}, {rate_source()}" if rate else "There is no reference rate for it"
    market = f"None: prices are by node, and {site.market} serves most of the state" if site.market else "None is known"
    unchecked = {"unchecked": ", not checked against it"}
    rows = {
        "Coordinates": f"{site.latitude:g}, {site.longitude:g}",
        "Country": f"{country_name(site.country)} ({site.country})",
        "Time zone": site.timezone,
        "Currency": "EUR" if site.currency == "EUR" else f"{site.currency}. {worth}",
        "Bidding zone": site.bidding_zone or market,
        "Grid emissions": f"{grid['g_per_kwh']} g/kWh, the mean for {grid['area']} in {grid['year']}. {grid['source']}"
        if grid
        else "Not known",
        "By the EU's rule": f"{eu['g_per_mj']:g} g/MJ, for {eu['year']}. {eu['source']}" if eu else "",
        "Credits": "; ".join(f"{each['name']} [{each['scheme']}]" for each in site.credits)
        or "None is listed, though there may be some",
        "Permits": "; ".join(
            f"From {each['kg']:,} kg on site: {each['name']} ({each['source']}{unchecked.get(each['basis'], '')})"
            for each in site.permits
        )
        or "No threshold is listed. Ask the local authority",
    }
    return {label: text for label, text in rows.items() if text}


def remarks(scenario: Scenario, site: Location) -> list[str]:
    """What moving a station there has done to its money, and what its user should now look into."""
    said = [conversion] if (conversion := conversion_of(scenario)) else []
    if scenario.currency != site.currency and not reference_rate(scenario.currency, site.currency):
        said.append(f"Money stays in {scenario.currency}. To convert it to {site.currency}, give a rate of your own.")
    if scenario.pv and scenario.pv.yield_kwh_per_kw and origin_of(scenario, YIELD).kind == "placeholder":
        said.append(
            f"The PV yield of {scenario.pv.yield_kwh_per_kw:,.0f} kWh a year for each kW is a guess from the latitude "
            "and the clear sky, and may be a fifth out. Please confirm it or replace it."
        )
    said += texts(permit_notes(scenario))
    return [*said, "Network charges, taxes, wages and the selling price do not follow the place, so check them."]
