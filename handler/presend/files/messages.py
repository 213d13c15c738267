"""Read the messages of a file, one for each row."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from presend.errors import InputFileError
from presend.files.columns import choose_text_column
from presend.files.formats import open_table
from presend.files.table import Wanted


@dataclass(frozen=True, slots=True)
class MessageRow:
    # As an editor or spreadsheet numbers it. In a JSON array, the item's place from 1.
    row: int
    text: str


def read_messages(path: Path, column: str | None = None) -> Iterator[MessageRow]:
    """Stream the messages of a file, or of standard input for `-`.

    A row with other cells but no message gives "", so that answers line up with rows.
    """
    with open_table(path, Wanted(text_column=column)) as table:
        text_column = choose_text_column(table, column)
        record = None
        for record in table.records:
            yield MessageRow(record.number, table.message(record, text_column))
        if record is None:
            raise InputFileError(f"{table.name}: the file has no messages.")
