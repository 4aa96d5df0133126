"""The keys that say where a time series comes from and how to read it."""

from pathlib import Path
from typing import Any, Literal

from pydantic import field_validator

from h2lib.scenario.fields import Section, setting


class _Conditions(dict[str, str]):
    """A `where` mapping that leaves its section hashable."""

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))


class ReadOptions(Section):
    """How to read a file. These are also the keywords of `read_series` and the flags of `h2 inspect`."""

    column: str | None = setting(None, "The column to read, by name or number. Needed where there is more than one.")
    unit: str | None = setting(None, "The column's unit, where its header does not give it.")
    timezone: str | None = setting(None, "The time zone of the file's stamps, where the file does not give it.")
    where: dict[str, str] | None = setting(None, "Keep only the rows that hold a value in a column: COLUMN=VALUE.")
    sheet: str | None = setting(
        None, "Which sheet of a workbook, table in JSON or file in an archive, where they differ."
    )
    date_order: Literal["day-first", "month-first", "year-first"] | None = setting(
        None, "How to read a date such as 01/02/2024, where the file leaves it open."
    )
    decimal: Literal["point", "comma"] | None = setting(None, "The decimal mark, where the file leaves it open.")
    stamps: Literal["start", "end", "events"] | None = setting(
        None, "What a stamp marks: the start of an interval, its end, or an event such as one car's fill."
    )
    first_stamp: str | None = setting(None, "The time of the first row, for a table that has no stamps.")
    interval_minutes: float | None = setting(
        None,
        "The step of a table that has no stamps, or the interval to gather uneven stamps into.",
        "min",
        ge=1,
        le=1440,
    )
    max_gap_hours: float | None = setting(
        None, "Fill gaps up to this length and refuse longer ones. A scenario fills 3 hours unless told.", "h", ge=0
    )
    running_total: bool | None = setting(
        None, "Whether the column is a meter's running total. If left out, one that only rises is."
    )

    @field_validator("where", mode="before")
    @classmethod
    def _from_pairs(cls, value: Any) -> Any:
        pairs = [value] if isinstance(value, str) else value
        if not isinstance(pairs, list | tuple):
            return value
        if not all(isinstance(pair, str) and "=" in pair for pair in pairs):
            raise ValueError("write COLUMN=VALUE, such as Region=DK1")
        conditions = {name.strip(): wanted.strip() for name, wanted in (pair.split("=", 1) for pair in pairs)}
        if len(conditions) < len(pairs):
            raise ValueError("a column is named twice. Give one value for each column")
        return conditions

    @field_validator("where")
    @classmethod
    def _hashable(cls, value: dict[str, str] | None) -> dict[str, str] | None:
        return _Conditions(value) if value else None

    @field_validator("decimal", mode="before")
    @classmethod
    def _from_mark(cls, value: Any) -> Any:
        return {".": "point", ",": "comma"}.get(value, value) if isinstance(value, str) else value

    @field_validator("first_stamp", mode="before")
    @classmethod
    def _from_date(cls, value: Any) -> Any:
        return value.isoformat() if hasattr(value, "isoformat") else value


class Source(ReadOptions):
    """A column of a file or of a bundled sample. Price, wind and demand share these keys."""

    file: Path | None = setting(None, "A table with a time column. The path is relative to the scenario file.")
    sample: str | None = setting(None, "The name of a bundled sample, in place of a file.")
    exchange_rate: float | None = setting(
        None, "What one unit of a price file's currency is worth in the scenario's currency.", gt=0
    )
    map_year: bool = setting(False, "Lay the series on the period by calendar date, whatever its own year.")
    match_weekdays: bool = setting(False, "With map_year: move it by up to three days, so that Sundays stay Sundays.")
    credit: str | None = setting(None, "Whose data the file holds, and on what terms. Reports cite it.", max_length=600)
