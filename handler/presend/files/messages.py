"""Read the messages of a file, one for each row."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from presend.errors import InputFileError
from presend.files.bad_rows import count_rows
from presend.files.column_names import TEXT_NAMES
from presend.files.columns import choose_text_column
from presend.files.dialect import header_key
from presend.files.formats import open_table
from presend.files.id_columns import is_kept, is_nested_id
from presend.files.json_values import Integer
from presend.files.table import Record, Table, Wanted

_LONGEST_INTEGER = 40


@dataclass(frozen=True, slots=True)
class MessageRow:
    # As an editor or spreadsheet numbers it. In a JSON array, the item's place from 1.
    row: int
    text: str
    # By column. Every row of a file has the same keys, with None for an empty cell.
    ids: Mapping[str, str | int | None] = field(default_factory=dict)


def read_messages(
    path: Path, column: str | None = None, note: Callable[[str], None] | None = None
) -> Iterator[MessageRow]:
    """Stream the messages of a file, or of standard input for `-`.

    A row with other cells but no message gives "", so that answers line up with rows.
    `note` is told of such rows, and of a column that was guessed.
    """
    with open_table(path, Wanted(text_column=column)) as opened:
        table, text_column = choose_text_column(opened, column)
        if note and not column and header_key(text_column) not in TEXT_NAMES:
            note(f"{table.name}: Read messages from {text_column!r}. Choose another with --column.")
        id_columns = [name for name in _id_columns(table) if name != text_column]
        record, empty = None, 0
        for record in table.records:
            ids = {name: _id(record, name) for name in id_columns}
            text = table.message(record, text_column)
            empty += not text.strip()
            yield MessageRow(record.number, text, ids)
        if record is None:
            raise InputFileError(f"{table.name}: the file has no messages.")
        if note and empty:
            note(f"{table.name}: Answered as empty messages: {count_rows(empty)} with no text.")


def _id_columns(table: Table) -> list[str]:
    parents = {path.partition(".")[0] for path in table.nested}
    own = [column for column in table.columns if is_kept(column) and column not in parents]
    return own + [path for path in table.nested if is_nested_id(path)]


def _id(record: Record, column: str) -> str | int | None:
    value = record.text(column)
    if isinstance(value, Integer) and len(value) <= _LONGEST_INTEGER:
        return int(value)
    return value or None
