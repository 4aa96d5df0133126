"""Where a fuel credit pays less than it seems to, or may not be paid at all."""

from collections.abc import Iterator

from h2lib.base.notices import Notice, verbatim
from h2lib.base.wording import money
from h2lib.economics.accounts import Accounts
from h2lib.economics.credits import Claim, name_of, scheme_of
from h2lib.economics.eligibility import eligibility_notices
from h2lib.economics.policy import policy, site_areas
from h2lib.scenario import Scenario
from h2lib.series.places.areas import country_name
from h2lib.series.places.rates import reference_rate

RATE_TOLERANCE = 0.05  # A price that was converted at another day's rate may pass the cap by this share.


def credit_notices(accounts: Accounts) -> list[Notice]:
    scenario, found = accounts.scenario, list[Notice]()
    for at, claim in enumerate(accounts.claims):
        key, rule = f"economics.credits.{at}", scheme_of(claim.credit)["rule"]
        found += [*_unpaid(accounts, claim, key), *_elsewhere(scenario, claim, key), *_above_cap(accounts, claim, key)]
        for stage in accounts.stages if rule != "none" else ():
            found += eligibility_notices(stage.scenario, rule)
    is_uncertified = any(stage.scenario.trailer and not stage.scenario.trailer.certified for stage in accounts.stages)
    if (
        is_uncertified
        and accounts.yearly.deliveries.any()
        and any(one.credit.rule != "none" for one in accounts.claims)
    ):
        what = "Delivered hydrogen earns no fuel credit, as it is not certified as renewable."
        found.append(Notice(what, "If it is, set <trailer.certified> to true."))
    return list(dict.fromkeys(found))


def _unpaid(accounts: Accounts, claim: Claim, key: str) -> Iterator[Notice]:
    name, years = verbatim(name_of(claim.credit)), accounts.calendar_year[accounts.opening :]
    is_in_force = claim.units_per_kg > 0
    if not is_in_force.any():
        yield Notice(
            f"{name} earns nothing, as it has no rate in any year from {years[0]} to {years[-1]}.",
            f"Check <economics.lifetime.first_year> and <{key}.last_year>.",
            kind="no credit",
        )
    elif not claim.share[is_in_force].any():
        yield Notice(
            f"{name} earns nothing, as none of the hydrogen qualifies.",
            "It must be made from renewable power: add some under <contracts>, or set <control.hourly_matching> to "
            "true if the station has some already.",
            kind="no credit",
            about=(key,),
        )
    elif not is_in_force[0]:
        yield Notice(
            f"{name} has no rate before {years[is_in_force][0]}, so the years from {years[0]} earn nothing from it.",
            "Check <economics.lifetime.first_year>.",
        )


def _elsewhere(scenario: Scenario, claim: Claim, key: str) -> Iterator[Notice]:
    if claim.credit.scheme == "own":
        return
    listed, name, site = policy("places")["credits"][claim.credit.scheme], name_of(claim.credit), scenario.site
    if site.country is None:
        what = f"The site's country is not given, so {verbatim(name)} is taken to apply, on the scenario's own grid."
        yield Notice(what, "Set <site.country>, and the rule's own figures for that grid are used.", "analyst")
    elif listed["area"] not in site_areas(scenario):
        is_open = listed["area"].startswith(site.country) and not site.region
        place = country_name(site.country) + f" ({site.region})" * bool(site.region)
        where = "may not apply, as the site's state is not given" if is_open else f"does not apply in {place}"
        yield Notice(
            f"{listed['name']} {where}. It is counted all the same, so the cost after credits may be out of reach.",
            f"Correct <site.{'region' if is_open else 'country'}>, or remove <{key}>.",
            kind="credit from elsewhere",
        )


def _above_cap(accounts: Accounts, claim: Claim, key: str) -> Iterator[Notice]:
    scheme, currency = scheme_of(claim.credit), accounts.scenario.currency
    if not (cap := scheme.get("cap")) or not claim.units_per_kg.any():
        return
    rate = 1.0 if cap["currency"] == currency else reference_rate(cap["currency"], currency)
    highest = claim.credit.price * accounts.figures["credits_path"][accounts.opening :][claim.units_per_kg > 0].max()
    if rate and highest > cap["price"] * rate * (1 + (1e-9 if rate == 1 else RATE_TOLERANCE)):
        yield Notice(
            f"{verbatim(name_of(claim.credit))} is priced at {'up to ' * bool(highest != claim.credit.price)}"
            f"{money(highest, currency)} a {scheme['unit']}, above its cap of {money(cap['price'], cap['currency'])}, "
            f"which is {cap['what']}. No buyer need pay more, so the credits are overstated.",
            f"Lower <{key}.price>.",
            kind="credit above its cap",
        )
