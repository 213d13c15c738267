"""Turn rows of cells into records, given the names of their columns."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from presend.files.delimited import BadRow, Row
from presend.files.dialect import header_key
from presend.files.table import REPEATED, Record, Table, Unreadable


def grid_table(
    name: str, unit: str, columns: Sequence[str], rows: Iterable[Row], has_header: bool
) -> Table:
    names = [column.strip() for column in columns if column.strip()]
    notes = () if has_header else (_describe_guess(columns),)
    return Table(name, unit, names, _records(columns, rows), notes, has_header)


def _records(columns: Sequence[str], rows: Iterable[Row]) -> Iterator[Record]:
    keys = [header_key(column) for column in columns]
    repeated = {key: REPEATED for key in keys if keys.count(key) > 1}
    # Joined exports repeat their header. In one column, that could as well be a message.
    header_can_recur = sum(map(bool, keys)) > 1
    for row in rows:
        if isinstance(row, BadRow):
            yield Record(row.number, {}, row.cause)
            continue
        cells = row.cells[: len(keys)]
        if header_can_recur and all(
            header_key(cell) == key for cell, key in zip_longest(cells, keys, fillvalue="")
        ):
            continue
        by_key: dict[str, str | Unreadable] = dict(zip_longest(keys, cells, fillvalue=""))
        yield Record(row.number, by_key | repeated)


def _describe_guess(columns: Sequence[str]) -> str:
    places = (f"{name}s from column {place}" for place, name in enumerate(columns, 1) if name)
    return f"No header was found: read {' and '.join(places)}."
