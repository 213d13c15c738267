"""Turn objects or bare strings, from JSON or Parquet, into records."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from presend.files.delimited import SAMPLE_LINES
from presend.files.dialect import header_key
from presend.files.id_columns import is_nested_id
from presend.files.json_values import JsonObject, to_cell
from presend.files.key_paths import ABSENT, follow, nested_paths
from presend.files.table import REPEATED, Record, Table, Unreadable, Wanted


def object_table(
    name: str, unit: str, values: Iterator[tuple[int, object]], wanted: Wanted, whole: bool = False
) -> Table:
    """The columns are the keys of the first values, or of all of them if `whole`."""
    # Labelled files are held in memory anyway, and a category may first appear late.
    sample = list(values if whole or wanted.labels else islice(values, SAMPLE_LINES))
    columns = {header_key(key): key.strip() for _, value in sample for key, _ in _pairs(value)}
    objects = [value for _, value in sample if isinstance(value, JsonObject)]
    nested = list(dict.fromkeys(chain.from_iterable(map(nested_paths, objects[:SAMPLE_LINES]))))
    asked = [
        path
        for path in (wanted.text_column, wanted.label_column)
        if path and _leads_to_values(path, objects, nested)
    ]
    paths = [path for path in asked if "." in path or "[" in path]
    paths += filter(is_nested_id, nested)
    records = _records(chain(sample, values), paths)
    columns |= {header_key(path): path for path in asked if header_key(path) not in columns}
    unlisted = [path for path in nested if header_key(path) not in columns]
    return Table(name, unit, list(columns.values()), records, nested=unlisted)


def _leads_to_values(path: str, objects: Sequence[JsonObject], nested: Sequence[str]) -> bool:
    # An index past every array's end would otherwise give a file of empty messages.
    filled = any(follow(value, path) not in (ABSENT, None) for value in objects)
    return filled or header_key(path) in map(header_key, nested)


def _pairs(value: object) -> list[tuple[str, object]]:
    if isinstance(value, JsonObject):
        return value.pairs
    return [("message", value)] if isinstance(value, str) else []


def _records(values: Iterable[tuple[int, object]], paths: Sequence[str]) -> Iterator[Record]:
    for number, value in values:
        if isinstance(value, Unreadable):
            yield Record(number, {}, value.reason)
        elif not isinstance(value, JsonObject | str | None):
            yield Record(number, {}, "expected a JSON object or a string.")
        # Unlike a blank line, a record with an empty message is written on purpose.
        elif cells := _cells(value, paths):
            yield Record(number, cells)


def _cells(value: object, paths: Sequence[str]) -> dict[str, str | Unreadable]:
    cells: dict[str, str | Unreadable] = {}
    for key, member in _pairs(value):
        cells[header_key(key)] = REPEATED if header_key(key) in cells else to_cell(member)
    for path in paths if cells else ():
        if (member := follow(value, path)) is not ABSENT:
            cells[header_key(path)] = to_cell(member)
    return cells
