"""Find the array of records that a JSON object wraps, as in `{"messages": [...]}`."""

from presend.files.column_names import TEXT_NAMES
from presend.files.dialect import header_key
from presend.files.json_values import JsonObject
from presend.files.key_paths import ABSENT, follow
from presend.files.table import Wanted

_DEEPEST = 4


def wrapped_records(document: JsonObject, wanted: Wanted) -> list[object] | None:
    """The records, or None if the object is itself one."""
    path = wanted.text_column or ""
    if "." in path or "[" in path:
        if isinstance(follow(document, path), str):
            return None
        if (records := _records_on_path(document, path, wanted)) is not None:
            return records
    return _only_records(document, _DEEPEST)


def _records_on_path(document: JsonObject, path: str, wanted: Wanted) -> list[object] | None:
    """For `data.items.body`, the items, each with its `body` also under that whole path."""
    steps = path.split(".")
    for taken in range(1, len(steps)):
        prefix = ".".join(steps[:taken])
        if isinstance(items := follow(document, prefix), list):
            named = [path, wanted.label_column or ""]
            inner = {n: n[len(prefix) + 1 :] for n in named if n.startswith(f"{prefix}.")}
            return [_with_paths(item, inner) for item in items]
    return None


def _with_paths(item: object, inner: dict[str, str]) -> object:
    if not isinstance(item, JsonObject):
        return item
    found = ((whole, follow(item, path)) for whole, path in inner.items())
    return JsonObject(item.pairs + [pair for pair in found if pair[1] is not ABSENT])


def _only_records(document: JsonObject, depth: int) -> list[object] | None:
    if _has_message(document):
        return None
    arrays = [(key, value) for key, value in document.pairs if isinstance(value, list)]
    if len(arrays) == 1 and (len(document.pairs) == 1 or _holds_objects(arrays[0][1])):
        return arrays[0][1]
    found = [array for key, array in arrays if header_key(key) == "messages"]
    if not found and depth:
        inner = (value for _, value in document.pairs if isinstance(value, JsonObject))
        candidates = [array for _, array in arrays] + [_only_records(v, depth - 1) for v in inner]
        found = [array for array in candidates if array and _holds_messages(array)]
    return found[0] if len(found) == 1 else None


def _holds_objects(array: list[object]) -> bool:
    return bool(array) and all(isinstance(item, JsonObject) for item in array)


def _holds_messages(array: list[object]) -> bool:
    return any(isinstance(item, JsonObject) and _has_message(item) for item in array)


def _has_message(record: JsonObject) -> bool:
    return any(header_key(k) in TEXT_NAMES and isinstance(v, str) for k, v in record.pairs)
