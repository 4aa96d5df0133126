"""Finding a record of OpenEI's Utility Rate Database (URDB) in a file, however it was downloaded and saved."""

import ast
import csv
import gzip
import html
import io
import json
import re
import zlib
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any

from h2lib.base.encoding import text_encoding
from h2lib.base.errors import InputError
from h2lib.series.table.sheets import file_state

Record = dict[str, Any]  # Under the names that the database's API gives its fields.
MOST_BYTES = 5_000_000
_MOST_LITERAL = 200_000  # Characters. Python's own parser takes far more memory than JSON's.
_MOST_DEPTH, _MOST_NAMED = 6, 5
_CHARGES = ("energyratestructure", "flatdemandstructure", "demandratestructure")
_STRUCTURE_CELL = re.compile(r"(\w+)/period(\d{1,3})/tier(\d{1,2})([a-z]+)")
# The database's bulk download has other names for these, and shortens "structure" and "schedule".
_OTHER_NAMES = {
    "ratename": "name",
    "utilityname": "utility",
    "_id": "label",
    "demandrateunits": "demandrateunit",
    "flatdemandunits": "flatdemandunit",
    "demandreactpwrcharge": "demandreactivepowercharge",
}


def read_record(path: Path, wanted: str | None) -> Record:
    """The file's one record, or the one whose label or name is `wanted`."""
    records = _records(path, file_state(path))
    chosen = [each for each in records if wanted is None or wanted.strip().lower() in _titles(each)]
    if len(chosen) == 1:
        return chosen[0]
    listed = chosen or records
    names = "; ".join(
        f"{each.get('label', 'no label')} ({each.get('name', 'no name')})" for each in listed[:_MOST_NAMED]
    )
    found = f"holds {len(chosen)} records" if chosen else f"has no record called '{wanted}'"
    names += "; …" * (len(listed) > _MOST_NAMED)
    raise InputError(f"{path.name} {found}. Set grid.tariff.record to the label of one: {names}.")


def is_record(content: bytes) -> bool:
    """Whether a file looks like a record, and not like a series."""
    return bool(re.search(rb"(energyrate|flatdemand|demandrate)stru", content[:MOST_BYTES].replace(b"\0", b"").lower()))


def _titles(record: Record) -> set[str]:
    return {str(record[key]).strip().lower() for key in ("label", "name") if key in record}


@lru_cache(maxsize=8)
def _records(path: Path, _state: tuple[int, ...]) -> list[Record]:
    text = _text(path)
    if column := re.search(r"(?i)structure/period0/tier0", text.partition("{")[0]):
        data: Any = _rows(text[text.rfind("\n", 0, column.start()) + 1 :], path.name)
    else:
        data = _parsed(text, path.name)
    records = list(_found(data, 0))
    if records:
        return records
    if isinstance(data, dict) and (error := data.get("error") or data.get("errors")):
        raise InputError(f"{path.name} is a failed download, which says: {str(error)[:200]}. Download it again.")
    raise InputError(
        f"{path.name} holds no URDB record with charges: it has no {', '.join(_CHARGES[:2])} or {_CHARGES[2]}. "
        "Download the record with detail=full, or write the rates under grid.tariff."
    )


def _text(path: Path) -> str:
    try:
        with path.open("rb") as stream:
            content = stream.read(MOST_BYTES + 1)
        if content.startswith(b"\x1f\x8b") and len(content) <= MOST_BYTES:
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MOST_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"Cannot read {path}: {getattr(error, 'strerror', None) or error}. Check the file.") from None
    if len(content) > MOST_BYTES:
        raise InputError(
            f"{path.name} is too large for a tariff: the limit is {MOST_BYTES // 10**6} MB. Download the one record "
            "that you need, not the whole database."
        )
    if content.startswith((b"%PDF", b"PK\x03\x04")):
        raise InputError(
            f"{path.name} is a PDF, a workbook or an archive, and a tariff's file is a URDB record as JSON or CSV. "
            "Give that, or write the rates under grid.tariff."
        )
    return content.decode(text_encoding(content), errors="replace").lstrip("\ufeff")


def _parsed(text: str, name: str) -> Any:
    """JSON, also within a saved web page or a code fence, record after record, or as Python prints it."""
    if text.lstrip().startswith("<") and (shown := re.search(r"<pre[^<>]*>([^<]*)", text)):
        text = html.unescape(shown[1])
    text = text.replace("\xa0", " ")
    opening = re.search(r'^\s*(?=")|(?=[{\[])', text)
    if opening is None or text.lstrip().startswith("<"):
        found = "a web page" if "<" in text[:100] else "not JSON" if text.strip() else "empty"
        raise InputError(f"{name} is {found}. A tariff's file is a URDB record: download it as JSON.")
    decoder, values, at = json.JSONDecoder(strict=False), [], opening.end()
    try:
        while True:
            value, at = decoder.raw_decode(text, at)
            values.append(value)
            if not (following := re.compile(r"[\s,]*(?=\{)").match(text, at)):
                return values if values[1:] else value
            at = following.end()
    except (ValueError, RecursionError) as error:
        if (value := _literal(text[opening.end() :])) is not None:
            return value
        place = f", line {error.lineno}: {error.msg.lower()}" if isinstance(error, json.JSONDecodeError) else ""
        raise InputError(f"{name} is not valid JSON{place}. It may be cut short: download it again.") from None


def _literal(text: str) -> Any:
    """What Python's notation holds, which also allows a comma before a closing bracket. None if it is not that."""
    words = {"true": "True", "false": "False", "null": "None", "nan": "None"}
    text = re.sub(r"\b(true|false|null|nan)\b", lambda word: words[word[0]], re.sub(r"(?<=\d)L\b", "", text))
    try:
        return ast.literal_eval(text.strip()) if len(text) <= _MOST_LITERAL else None
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        return None


def _rows(text: str, name: str) -> list[Record]:
    """The database's CSV has a record in each row, and a column for each figure of each tier."""
    delimiter = max(",;\t", key=text.partition("\n")[0].count)
    try:
        rows = list(csv.DictReader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"{name} is not a valid table: {error}. Download the record as JSON.") from None
    records = []
    for row in rows:
        record: Record = {}
        for column, cell in row.items():
            if not (column and cell):
                continue
            if place := _STRUCTURE_CELL.fullmatch(column.strip().lower()):
                periods = record.setdefault(place[1], [])
                periods += [[] for _ in range(int(place[2]) + 1 - len(periods))]
                tiers = periods[int(place[2])]
                tiers += [{} for _ in range(int(place[3]) + 1 - len(tiers))]
                tiers[int(place[3])][place[4]] = cell
            else:
                record[column] = cell
        records.append(record)
    return records


def _found(data: Any, depth: int) -> Iterator[Record]:
    """The records at any depth: under `items` as the API has them, in a list, or inside another tool's inputs."""
    if isinstance(data, str) and depth <= 1 and data.lstrip().startswith("{"):  # Encoded twice.
        data = _literal(data) or _parsed(data, "The record")
    if isinstance(data, dict):
        record = {_field_name(key): value for key, value in data.items() if value not in (None, "", [])}
        if any(key in record for key in _CHARGES):
            yield {key: _unwrapped(value) for key, value in record.items()}
            return
        data = list(data.values())
    if isinstance(data, list) and depth < _MOST_DEPTH:
        for inner in data:
            yield from _found(inner, depth + 1)


def _field_name(key: object) -> str:
    name = re.sub(r"sched$", "schedule", str(key).strip().lower().replace("strux", "structure"))
    return _OTHER_NAMES.get(name, name)


def _unwrapped(value: Any) -> Any:
    """Without what the bulk download wraps a value in, and with a list that was stored as text read."""
    if isinstance(value, str) and value.startswith("["):
        value = _literal(value) or value
    if isinstance(value, list):
        return [_inner(each) for each in value]
    return _inner(value)


def _inner(value: Any) -> Any:
    is_wrapper = isinstance(value, dict) and len(value) == 1 and re.fullmatch(r"(?i)\$\w+|\w+tiers", str(*value))
    return next(iter(value.values())) if is_wrapper else value
