"""Read JSON Lines, or a JSON array, of objects or bare strings, or a chat app's JSON export."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence

from presend.files.json_values import JsonObject, decode_values
from presend.files.json_wrappers import wrapped_records
from presend.files.messenger import messenger_messages, repair_encoding
from presend.files.object_table import object_table
from presend.files.table import RowError, Table, Unreadable, Wanted
from presend.files.telegram import join_entities, telegram_messages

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
    if _is_json_lines([line.strip() for line in start if line.strip()]):
        return _table(name, "line", _line_values(lines, name), wanted)
    values = list(decode_values("".join(lines), name, 1))
    document = values[0][1] if len(values) == 1 else None
    messages = messenger_messages(document)
    if messages is None and isinstance(document, JsonObject):
        messages = telegram_messages(document)
    if messages is not None:
        return object_table(name, "item", enumerate(messages, 1), wanted, whole=True)
    if isinstance(document, JsonObject):
        document = wrapped_records(document, wanted)
    if isinstance(document, list):
        return _table(name, "item", enumerate(document, 1), wanted)
    return _table(name, "line", values, wanted)


def _table(name: str, unit: str, values: Iterable[tuple[int, object]], wanted: Wanted) -> Table:
    # People also take an export's messages out of their wrapping, with jq for example.
    plain = ((number, join_entities(repair_encoding(value))) for number, value in values)
    return object_table(name, unit, plain, wanted)


def _is_json_lines(lines: Sequence[str]) -> bool:
    first, *others = lines
    if not others or first.startswith("[") or first.endswith(("[", "{")):
        return bool(others) and _is_whole_value(first)
    # The first line may be the broken one.
    return _is_whole_value(first) or all(
        line.startswith("{") and _is_whole_value(line) for line in others[:2]
    )


def _is_whole_value(line: str) -> bool:
    try:
        json.loads(line, parse_int=str)
    except (ValueError, RecursionError):
        return False
    return True


def _line_values(lines: Iterable[str], name: str) -> Iterator[tuple[int, object]]:
    for number, line in enumerate(lines, 1):
        try:
            yield from list(decode_values(line, name, number))
        except RowError as fault:
            yield number, Unreadable(fault.cause)
