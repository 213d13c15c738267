"""Read JSON Lines, or a JSON array, of objects or bare strings."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from presend.errors import InputFileError
from presend.files.column_names import TEXT_NAMES
from presend.files.delimited import SAMPLE_LINES
from presend.files.dialect import header_key
from presend.files.json_values import JsonObject, decode_values, to_cell
from presend.files.table import REPEATED, Record, Table, Unreadable, Wanted

_JSON_SUFFIXES = (".json", ".jsonl", ".ndjson")
_OPENS_RECORDS = re.compile(
    r'\s*(?:(?:\[\s*)?\{\s*"[^"\n]*"\s*:|\[\s*"(?:[^"\\\n]|\\.)*+"\s*[,\]])'
)


def is_json(start: Sequence[str], suffix: str) -> bool:
    if suffix in _JSON_SUFFIXES:
        return True
    lines = [line.strip() for line in start if line.strip()]
    if _OPENS_RECORDS.match("\n".join(lines)):
        return sum(line[0] in '[]{}",' for line in lines) > len(lines) / 2
    # With no suffix to go by, lines that are all JSON strings are taken for that.
    return not suffix and all(line[0] == '"' and _is_whole_value(line) for line in lines)


def read_json_table(lines: Iterable[str], start: Sequence[str], name: str, wanted: Wanted) -> Table:
    """`lines` is the whole file, and `start` a copy of its first lines."""
    first, *others = (line.strip() for line in start if line.strip())
    values: Iterator[tuple[int, object]]
    if others and _is_whole_value(first):
        unit, values = "line", _line_values(lines, name)
    else:
        unit, values = _document_values("".join(lines), name)
    # Labelled files are held in memory anyway, and a category may first appear late.
    sample = list(values if wanted.labels else islice(values, SAMPLE_LINES))
    columns = {header_key(key): key.strip() for _, value in sample for key, _ in _pairs(value)}
    records = _records(chain(sample, values), name, unit)
    return Table(name, unit, list(columns.values()), records)


def _is_whole_value(line: str) -> bool:
    try:
        json.loads(line, parse_int=str)
    except (ValueError, RecursionError):
        return False
    return True


def _line_values(lines: Iterable[str], name: str) -> Iterator[tuple[int, object]]:
    for number, line in enumerate(lines, 1):
        yield from decode_values(line, name, number)


def _document_values(text: str, name: str) -> tuple[str, Iterator[tuple[int, object]]]:
    values = list(decode_values(text, name, 1))
    if len(values) == 1:
        document = values[0][1]
        # An export often wraps its records: {"messages": [...]}.
        if isinstance(document, JsonObject):
            arrays = [value for _, value in document.pairs if isinstance(value, list)]
            if len(arrays) == 1 and (len(document.pairs) == 1 or _holds_objects(arrays[0])):
                document = document if _has_message(document) else arrays[0]
        if isinstance(document, list):
            return "item", enumerate(document, 1)
    return "line", iter(values)


def _holds_objects(array: list[object]) -> bool:
    return bool(array) and all(isinstance(item, JsonObject) for item in array)


def _has_message(record: JsonObject) -> bool:
    return any(header_key(k) in TEXT_NAMES and isinstance(v, str) for k, v in record.pairs)


def _pairs(value: object) -> list[tuple[str, object]]:
    if isinstance(value, JsonObject):
        return value.pairs
    return [("message", value)] if isinstance(value, str) else []


def _records(values: Iterable[tuple[int, object]], name: str, unit: str) -> Iterator[Record]:
    for number, value in values:
        if not isinstance(value, JsonObject | str | None):
            raise InputFileError(f"{name}, {unit} {number}: expected a JSON object or a string.")
        cells: dict[str, str | Unreadable] = {}
        for key, member in _pairs(value):
            cells[header_key(key)] = REPEATED if header_key(key) in cells else to_cell(member)
        # Unlike a blank line, a record with an empty message is written on purpose.
        if cells:
            yield Record(number, cells)
