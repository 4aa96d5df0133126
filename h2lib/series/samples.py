"""The catalogue of bundled samples."""

from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from h2lib.base.bundled import SAMPLES
from h2lib.base.errors import InputError, suggest
from h2lib.scenario.yaml_file import read_yaml


@dataclass(frozen=True)
class Sample:
    """A set of series from one place. `files` gives the unit of each column of each file."""

    name: str
    title: str
    timezone: str
    credit: str
    licence: str
    caveat: str
    files: dict[str, dict[str, str]]
    heights_m: dict[str, float] = field(default_factory=dict)
    clock: str = ""  # How its stamps were read, which matters to an analyst and not to a client.
    latitude: float | None = None  # Of its sunlight.
    longitude: float | None = None

    @property
    def units(self) -> dict[str, str]:
        """The unit of each column."""
        return {column: unit for columns in self.files.values() for column, unit in columns.items()}

    def path(self, column: str) -> Path:
        """The file that holds a column."""
        return next(SAMPLES / name for name, columns in self.files.items() if column in columns)


@cache
def samples() -> dict[str, Sample]:
    """The bundled samples by name."""
    return {name: Sample(name, **entry) for name, entry in read_yaml(SAMPLES / "samples.yaml").items()}


def find_sample(name: str, section: str) -> Sample:
    if sample := samples().get(name.strip().lower()):
        return sample
    raise InputError(f"{section}.sample: there is no sample '{name}'. {suggest(name, samples())}")
