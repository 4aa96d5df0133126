"""Power purchase agreements."""

from typing import Any, Literal

from pydantic import SerializerFunctionWrapHandler, field_validator, model_serializer

from h2lib.scenario.fields import setting, share
from h2lib.scenario.generators import Baseload, Generator, Pv, Turbine, Wind

KINDS: dict[str, type[Generator]] = {"wind": Wind, "pv": Pv, "baseload": Baseload}
CONTRACTED = {"wind": "wind", "pv": "solar power", "baseload": "baseload"}  # What a sentence calls each kind.
TERMS = ("name", "kind", "rated_kw", "price_per_mwh", "renewable", "built_year", "subsidised")


class Contract(Pv, Turbine):
    """A power purchase agreement (PPA). Its power comes through the grid, and all of it is paid for.

    What the station does not use is sold at the market's price.
    """

    SERIES_KEYS = (*Pv.SERIES_KEYS, *Turbine.SERIES_KEYS)

    name: str | None = setting(None, "What tables and charts call it.", min_length=1, max_length=60)
    kind: Literal["wind", "pv", "baseload"] = setting(
        ..., "wind and pv take the keys of those sections for their output. baseload delivers rated_kw at all times."
    )
    rated_kw: float = setting(..., "The rated power that is contracted.", "kW", ge=0)
    price_per_mwh: float = setting(..., "Paid on all that it delivers. Grid fees come on top.", "currency/MWh", ge=0)
    renewable: bool = setting(True, "Whether its power is renewable and comes with the certificates that prove it.")
    built_year: int | None = setting(
        None, "The year in which the generator began to run. If left out, it is taken to be new.", ge=1900, le=2200
    )
    subsidised: bool = setting(False, "Whether the generator has had a grant or operating aid.")
    losses: float | None = share(None, "If left out, as for a wind or a pv section.")  # type: ignore[assignment]

    @field_validator("kind", mode="before")
    @classmethod
    def _solar_is_pv(cls, kind: Any) -> Any:
        return "pv" if isinstance(kind, str) and kind.strip().lower() == "solar" else kind

    @model_serializer(mode="wrap")
    def _without_other_kinds(self, serialise: SerializerFunctionWrapHandler) -> dict[str, Any]:
        """A saved file spells out every default, but not those of keys that this kind does not read."""
        fields, foreign = type(self).model_fields, self.foreign_keys
        return {
            key: value
            for key, value in serialise(self).items()
            if key not in foreign or getattr(self, key) != fields[key].default
        }

    @property
    def origins(self) -> tuple[str, ...]:
        return KINDS[self.kind].ORIGINS

    @property
    def foreign_keys(self) -> list[str]:
        """Those that only another kind of contract reads."""
        own = {*TERMS, *(KINDS[self.kind].model_fields if self.origins else ())}
        return [key for key in type(self).model_fields if key not in own]

    @property
    def generator(self) -> Generator:
        """Its output, as a station's own generator of that kind would state it."""
        kind, left_out = KINDS[self.kind], {*self.foreign_keys, "price_per_mwh"}
        stated = {key: value for key, value in self if key in kind.model_fields and key not in left_out}
        return kind.model_construct(**{key: value for key, value in stated.items() if value is not None})
