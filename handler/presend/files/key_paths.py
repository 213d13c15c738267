"""Reach nested values by a path such as `payload.text` or `parts.0.text`."""

import re
from collections.abc import Iterator

from presend.files.dialect import header_key
from presend.files.json_values import JsonObject
from presend.files.table import REPEATED

ABSENT = object()

_INDEX = re.compile(r"[0-9]{1,9}")
_DEEPEST_LISTED = 4


def follow(value: object, path: str) -> object:
    """The value at `path`, or `ABSENT`. A null on the way is an empty value."""
    steps = re.sub(r"\[(\d+)\]", r".\1", header_key(path)).split(".")
    while steps and value is not None:
        if isinstance(value, list) and _INDEX.fullmatch(steps[0]):
            index = int(steps.pop(0))
            value = value[index] if index < len(value) else None
        elif isinstance(value, JsonObject):
            value, steps = _member(value, steps)
        else:
            return value if value is REPEATED else ABSENT
    return value


def nested_paths(record: JsonObject, prefix: str = "", depth: int = 1) -> Iterator[str]:
    """The paths to the single values inside a record's objects."""
    for key, value in record.pairs:
        if isinstance(value, JsonObject) and depth < _DEEPEST_LISTED:
            yield from nested_paths(value, f"{prefix}{key}.", depth + 1)
        elif prefix and isinstance(value, str | bool | None):
            yield prefix + key


def _member(parent: JsonObject, steps: list[str]) -> tuple[object, list[str]]:
    # A key may itself hold dots, so the longest one wins.
    for taken in range(len(steps), 0, -1):
        wanted = ".".join(steps[:taken])
        if found := [value for key, value in parent.pairs if header_key(key) == wanted]:
            return found[0] if len(found) == 1 else REPEATED, steps[taken:]
    return ABSENT, []
