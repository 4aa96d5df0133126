"""Where an input's value comes from."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field


class Origin(BaseModel):
    """It speaks for a key only while the key has this value. A value that someone has changed is their own."""

    model_config = ConfigDict(frozen=True, extra="forbid", coerce_numbers_to_str=True)

    kind: Literal["own", "sourced", "placeholder"] = "sourced"
    source: str = Field(default="", max_length=300)
    year: int | None = Field(default=None, ge=1900, le=2200)
    value: Any = None
    currency: str | None = Field(default=None, pattern="^[A-Z]{3}$")  # Of the value, if that is a sum of money.

    def __str__(self) -> str:
        cited = ", ".join(filter(None, [self.source, str(self.year or "")]))
        name = {"own": "Your own", "sourced": "Sourced", "placeholder": "Placeholder"}[self.kind]
        return cited if cited and self.kind == "sourced" else f"{name} ({cited})" if cited else name


@dataclass(frozen=True)
class Origins:
    """Two scenarios with the same values are equal, wherever the values came from."""

    by_key: dict[str, Origin] = field(default_factory=dict, compare=False)


@dataclass(frozen=True)
class AsSaved:
    """What a scenario's file said of its own saving. It plays no part in comparing scenarios either."""

    release: str = field(default="", compare=False)  # An earlier one, whose figures may have been corrected.
    digests: dict[Path, str] = field(default_factory=dict, compare=False)
    copies: dict[Path, str] = field(default_factory=dict, compare=False)  # Within the result's folder.
    namesakes: dict[Path, Path] = field(default_factory=dict, compare=False)  # In a copied study, its own files.
