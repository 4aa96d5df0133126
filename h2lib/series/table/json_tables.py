"""The tables in JSON that was saved from an API: records, parallel arrays, rows, or values keyed by their time."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain, islice
from typing import Any, NamedTuple

from h2lib.base.encoding import text_encoding
from h2lib.series.clock.dates import counts_time, is_date
from h2lib.series.limits import CUT_IT, MAX_CELLS, MAX_COLUMNS, MAX_JSON_BYTES, MAX_LEVELS, MAX_WORKBOOK_CELLS
from h2lib.series.request import LINES_A_SHEET, Request, quoted
from h2lib.series.table.cells import SITE_KEY, Row, Sheet, is_number, words
from h2lib.series.units import parse_unit, unit_in

Record = dict[str, str]
_UNIT_KEY = re.compile(r"(\w+ )?units?|unit of measure|uom|currency")
_NAME_KEYS = ("name", "title", "label", "id")
_HEADER_KEYS = ("columns", "fields", "header", "headers", "column_names")
_MOST_TABLES, _MOST_TITLES, _LONGEST_NAME = 20, 200, 100
_NESTED = (dict, list)
_SPACE = re.compile(r"\s*")


class _Part(NamedTuple):
    """The rows at one place in a document."""

    path: tuple[str, ...]  # Its keys, without positions in lists: parts with one path are one table.
    around: tuple[dict[str, Any], ...]  # The objects that hold it, outermost first.
    records: list[Record]


def json_sheets(content: bytes, request: Request) -> list[Sheet]:
    """The longest tables, each named by the keys that lead to it."""
    document, values = _parsed(content, request)
    tables: dict[tuple[str, ...], list[_Part]] = {}
    for part in _parts(document, (), (), request):
        tables.setdefault(part.path, []).append(part)
    longest = sorted(tables.values(), key=_length, reverse=True)[:_MOST_TABLES]
    if not longest:
        start = quoted(json.dumps(document)) if values < 50 else "with no list of times and values"
        raise request.error(f"this JSON, {start}, holds no series. It may be a failed download.")
    facts = list(islice(_facts(document, ()), 20 * _MOST_TITLES))
    return [_sheet(parts, facts, at, values * (at == 0), request) for at, parts in enumerate(longest)]


def _length(parts: list[_Part]) -> int:
    return sum(len(part.records) for part in parts)


def _parsed(content: bytes, request: Request) -> tuple[Any, int]:
    """The document with its numbers as written, and a count of its values. Documents in a row make a list."""
    values = sum(map(content.count, (b",", b"[", b"{")))
    if len(content) > MAX_JSON_BYTES or values > MAX_WORKBOOK_CELLS:
        limits = f"{MAX_JSON_BYTES // 10**6} MB or {MAX_WORKBOOK_CELLS:,} values"
        raise request.error(f"the JSON is past the limit of {limits}. {CUT_IT}")
    text = content.decode(text_encoding(content), errors="replace").strip("\ufeff\0\x1a \t\r\n")
    decoder = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str, strict=False)
    documents, at = [], 0
    try:
        while at < len(text):
            document, at = decoder.raw_decode(text, at)
            documents.append(document)
            at = space.end() if (space := _SPACE.match(text, at)) else at
    except json.JSONDecodeError as error:
        cause = f"the JSON is cut short or damaged at character {error.colno:,}. Download it again."
        raise request.error(cause, error.lineno) from error
    except RecursionError:
        raise _too_deep(request) from None
    level = list(filter(_is_nested, documents))
    for _ in range(MAX_LEVELS):
        level = [inner for node in level for inner in _children(node) if isinstance(inner, _NESTED)]
    if level:
        raise _too_deep(request)
    return documents[0] if len(documents) == 1 else documents, values


def _too_deep(request: Request) -> Exception:
    return request.error(f"the JSON is nested past the limit of {MAX_LEVELS} levels. Save the series alone.")


def _is_nested(node: Any) -> bool:
    return isinstance(node, _NESTED)


def _children(node: dict[str, Any] | list[Any]) -> Iterable[Any]:
    return node.values() if isinstance(node, dict) else node


def _is_array(node: Any) -> bool:
    return isinstance(node, list) and bool(node) and not any(map(_is_nested, node))


def _is_keyed(node: Any) -> bool:
    """Whether an object's keys are times or row numbers."""
    keys = (next(iter(node)), next(reversed(node))) if isinstance(node, dict) and node else ("",)
    return all(key[:1].isdecimal() and (key.isdecimal() or is_date(key) or counts_time(key)) for key in keys)


def _text(value: Any) -> str:
    return "" if value is None else str(value)


def _parts(node: Any, path: tuple[str, ...], around: tuple[dict[str, Any], ...], request: Request) -> Iterator[_Part]:
    if _is_keyed(node):
        if any(isinstance(inner, list) for inner in node.values()):  # A list for each day.
            for key, inner in node.items():
                yield from _parts(inner, path, (*around, {"date": key}), request)
        else:
            name = path[-1] if path else "value"
            rows = ((key, _flat(inner) if _is_nested(inner) else {name: _text(inner)}) for key, inner in node.items())
            yield _Part(path, around, [{"time": key, **cells} for key, cells in rows])
    elif isinstance(node, dict):
        keyed = {key: inner for key, inner in node.items() if _is_keyed(inner) and _is_array(list(inner.values()))}
        if records := _by_key(keyed) or _side_by_side(node, request):
            yield _Part(path, (*around, node), records)
        for key, inner in node.items():
            if _is_nested(inner) and key not in keyed:
                yield from _parts(inner, (*path, key), (*around, node), request)
    elif _is_array(node):
        if not path:
            yield _Part(path, around, [{"value": _text(value)} for value in node])
    elif isinstance(node, list) and node and all(map(_is_array, node)):
        yield _Part(path, around, _headed(node, around[-1] if around else {}))
    elif isinstance(node, list):
        if all(isinstance(inner, dict) and set(map(type, inner.values())) <= {str} for inner in node):
            yield from [_Part(path, around, node)] * bool(node)  # Plain records, which need no copy.
            return
        if records := [_flat(inner) for inner in node if isinstance(inner, dict)]:
            yield _Part(path, around, records)
        for inner in node:
            if isinstance(inner, list) or (isinstance(inner, dict) and any(map(_is_nested, inner.values()))):
                yield from _parts(inner, path if isinstance(inner, list) else (*path, ""), around, request)


def _flat(node: Any, prefix: str = "") -> Record:
    """An object's single values, those of the objects within it under dotted names."""
    record = {}
    for key, inner in node.items() if isinstance(node, dict) else ():
        if not isinstance(inner, _NESTED):
            record[prefix + key] = _text(inner)
        elif not _is_keyed(inner):
            record |= _flat(inner, f"{prefix}{key}."[-_LONGEST_NAME:])
    return record


def _by_key(columns: dict[str, dict[str, Any]]) -> list[Record]:
    """Records from columns that each map a time, or a row number, to a value."""
    records: dict[str, Record] = {}
    for name, column in columns.items():
        for key, value in column.items():
            index = "index" if key.isdecimal() and len(key) < 8 else "time"
            records.setdefault(key, {index: key})[name] = _text(value)
    return list(records.values())


def _side_by_side(node: dict[str, Any], request: Request) -> list[Record]:
    """Records from an array of times and the arrays of its length beside it, or one level down."""
    own = {key: inner for key, inner in node.items() if _is_array(inner)}
    times = [array for array in own.values() if is_date(first := _text(array[0])) or counts_time(first)]
    if not own:
        return []
    count, arrays = len(max(times or own.values(), key=len)), dict(own)
    for key, inner in node.items():
        if isinstance(inner, dict):
            arrays |= {name: array for name, array in inner.items() if _is_array(array) and name not in own}
        for entry in inner if isinstance(inner, list) and key not in own else ():
            found = list(filter(_is_array, entry.values())) if isinstance(entry, dict) else []
            if len(found) == 1 and (name := next(filter(None, map(entry.get, _NAME_KEYS)), None)):
                arrays[_text(next(iter(_children(name)), "") if _is_nested(name) else name)] = found[0]
    for name, array in own.items() if times else ():
        if len(array) != count and len(array) > max(count / 2, 3):
            raise request.error(f"{quoted(name)} has {len(array):,} values for {count:,} times. Download it again.")
    arrays = {name: array for name, array in arrays.items() if len(array) == count}
    rows = zip(*arrays.values(), strict=True) if len(arrays) > 1 or (count > 3 and not times) else ()
    return [dict(zip(arrays, map(_text, row), strict=True)) for row in rows]


def _headed(rows: list[list[Any]], holder: dict[str, Any]) -> list[Record]:
    """Records from rows, named by a list beside them, by the first row, or by their position."""
    beside: list[Any] = next((holder[key] for key in _HEADER_KEYS if isinstance(holder.get(key), list)), [])
    names = [_text(next(iter(name.values()), "") if isinstance(name, dict) else name) for name in beside]
    if not names and not any(is_number(cell) or is_date(cell) for cell in map(_text, rows[0])):
        names, rows = list(map(_text, rows[0])), rows[1:]
    names += [f"column {at + 1}" for at in range(len(names), max(map(len, rows), default=0))]
    records = [dict(zip(names, map(_text, row), strict=False)) for row in rows]
    if _is_array(index := holder.get("index")) and len(index or ()) == len(records):
        return [{"index": _text(key), **record} for key, record in zip(index or (), records, strict=True)]
    return records


def _facts(node: Any, path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], str]]:
    """The single values outside the tables, with the keys that lead to each."""
    if isinstance(node, list) and path[-1:] == ("coordinates",) and _is_array(node):  # GeoJSON.
        yield from zip([("longitude",), ("latitude",)], map(_text, node), strict=False)
    elif isinstance(node, list) and len(node) == 1:
        yield from _facts(node[0], path)
    elif isinstance(node, dict) and not _is_keyed(node):
        for key, inner in node.items():
            yield from _facts(inner, (*path, key)) if _is_nested(inner) else [((*path, key), _text(inner))]


def _sheet(
    parts: list[_Part], facts: list[tuple[tuple[str, ...], str]], number: int, values: int, request: Request
) -> Sheet:
    names = list(dict.fromkeys(chain.from_iterable(record for part in parts for record in part.records)))
    labels = _labels(parts, names)
    header, length = [*names, *labels], _length(parts)
    if len(header) > MAX_COLUMNS or len(header) * length > MAX_CELLS:
        raise request.error(f"a table is past the limit of {MAX_COLUMNS:,} columns or {MAX_CELLS:,} cells. {CUT_IT}")
    if len(parts) > 1 and parts[0].around and not facts:  # A list of answers, such as one for each site.
        facts = [fact for fact in islice(_facts(parts[0].around[0], ()), _MOST_TITLES) if fact[0][-1] not in labels]
    units = _units(names, parts[0], facts)
    titles = [
        (keys[-2] if keys[-1] == "value" and len(keys) > 1 else keys[-1], value[:_LONGEST_NAME])
        for keys, value in facts
        if keys and not any(_UNIT_KEY.fullmatch(words(key)) for key in keys[-2:]) and keys[-1] != "description"
    ]
    above = [[name[:_LONGEST_NAME] for name in header], *([units] if any(units) else [])]
    rows = partial(_rows, parts, names, labels, above, number * LINES_A_SHEET)
    name = ".".join(filter(None, parts[0].path))[-_LONGEST_NAME:] or "top"
    return Sheet(name, rows, titles=tuple(titles[:_MOST_TITLES]), header_rows=len(above), length=length, cells=values)


def _labels(parts: list[_Part], names: list[str]) -> dict[str, list[str]]:
    """Columns for what tells a table's parts apart, such as an area, and for a date that its rows lack."""
    if len(parts) * sum(map(len, parts[0].around)) > MAX_CELLS:
        return {}
    own = [{key: value for holder in part.around for key, value in holder.items()} for part in parts]
    keys = [key for key, value in own[0].items() if key not in names and not _is_nested(value)]
    found = {key: [_text(each.get(key))[:_LONGEST_NAME] for each in own] for key in keys[:_MOST_TITLES]}
    has_dates = any(
        is_date(cell) or counts_time(cell) for part in parts[:1] for row in part.records[:1] for cell in row.values()
    )
    dates = {key: cells for key, cells in found.items() if is_date(cells[0])}
    varying = {key: cells for key, cells in found.items() if key not in dates and len(set(cells)) > 1}
    texts = {key: cells for key, cells in varying.items() if not is_number(cells[0]) or SITE_KEY.fullmatch(key)}
    return texts if has_dates else texts | dates


def _units(names: list[str], part: _Part, facts: list[tuple[tuple[str, ...], str]]) -> list[str]:
    """Each column's unit: one given under its name, or else one given for all that an object holds."""
    named: dict[str, str] = {}
    for keys, value in sorted(facts, key=lambda fact: not any(key in " ".join(fact[0]) for key in part.path[-1:])):
        if len(keys) > 1 and _UNIT_KEY.fullmatch(words(keys[-1])):
            named.setdefault(keys[-2], value)
        if len(keys) > 1 and _UNIT_KEY.fullmatch(words(keys[-2])):
            named.setdefault(keys[-1], value)
    shared = []
    for holder in reversed(part.around):
        for key, value in sorted(holder.items(), key=lambda item: item[0] == "currency"):
            if isinstance(value, dict) and _UNIT_KEY.fullmatch(words(key)):
                named = _flat(value) | named
            elif isinstance(value, str) and _UNIT_KEY.fullmatch(words(key)) and (parse_unit(value) or unit_in(value)):
                shared.append(value)
    sample = Counter(name for record in part.records[:50] for name, cell in record.items() if _is_measure(cell))
    return [named.get(name) or (shared[0] if shared and sample[name] else "") for name in names]


def _is_measure(cell: str) -> bool:
    return is_number(cell) and not is_date(cell)


def _rows(
    parts: list[_Part], names: list[str], labels: dict[str, list[str]], above: list[list[str]], line: int
) -> Iterator[Row]:
    yield from ((line, cells) for cells in above)
    for at, part in enumerate(parts):
        own = [cells[at] for cells in labels.values()]
        for record in part.records:
            line += 1
            yield line, [record.get(name, "") for name in names] + own
