"""Fuel credits: what a station earns for each kilogram that replaces petrol or diesel."""

from typing import Literal, Self

from pydantic import model_validator

from h2lib.scenario.fields import Section, setting, share


class Credit(Section):
    """A fuel credit. It is paid on the kilograms dispensed that qualify, and enters the cash flow."""

    scheme: Literal["de_thg", "ca_lcfs", "uk_rtfo", "own"] = setting(
        "own", "Germany's THG quota, California's LCFS, the UK's RTFO, or one that you define here."
    )
    price: float = setting(
        ...,
        "For a tonne of CO₂e under de_thg and ca_lcfs, a certificate under uk_rtfo, and a unit of your own. It is not "
        "indexed to inflation.",
        "currency",
        ge=0,
    )
    kept_share: float = share(1, "The share of the price that the station keeps, after brokers and customers.")
    name: str | None = setting(None, "What tables and charts call it.", min_length=1, max_length=60)
    last_year: int | None = setting(None, "The last year in which it is paid, if it ends early.", ge=1900, le=2300)
    units_per_kg: float = setting(1, "For your own scheme: the units that a kilogram earns.", gt=0)
    rule: Literal["eu_rfnbo", "us_45v", "uk_standard", "none"] = setting(
        "eu_rfnbo",
        "For your own scheme: the rule by which a kilogram qualifies. With none, all that is dispensed does.",
    )

    @model_validator(mode="after")
    def _a_scheme_has_its_own_terms(self) -> Self:
        fields = type(self).model_fields
        for key in ("units_per_kg", "rule") if self.scheme != "own" else ():
            if getattr(self, key) != fields[key].default:
                raise ValueError(f"{self.scheme} sets {key} itself. Remove that key, or set scheme to own")
        return self
