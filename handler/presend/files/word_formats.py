"""Choose the reader for a word list."""

from presend.errors import InputFileError
from presend.files.decoding import decode
from presend.files.word_file import read_entries, read_text, write_entries
from presend.files.word_json import looks_like_json, read_json
from presend.files.word_lines import read_cells
from presend.files.word_rows import WordRows
from presend.files.word_table import read_table
from presend.files.workbook import read_sheets


def read_word_rows(data: bytes, name: str) -> WordRows:
    if data.startswith(b"PK\x03\x04"):
        return _read_workbook(data, name)
    text = decode(data, name)
    is_named_json = name.lower().endswith((".json", ".jsonl")) and text.lstrip()[:1] in "[{/"
    if is_named_json or looks_like_json(text):
        return read_json(text, name)
    return read_text(text, name)


def is_export(data: bytes, name: str) -> bool:
    """Whether a file is just as `words list` writes it, but for its encoding and line endings."""
    try:
        written = write_entries(read_entries(data, name))
        return decode(data, name).splitlines() == decode(written, name).splitlines()
    except InputFileError:
        return False


def _read_workbook(data: bytes, name: str) -> WordRows:
    sheets = read_sheets(data, name)
    if len(sheets) == 1:
        [rows] = sheets.values()
        return read_table(rows, name) or read_cells(rows, name)
    tables = {title: table for title, rows in sheets.items() if (table := read_table(rows, name))}
    if len(tables) != 1:
        raise InputFileError(
            f"{name}: the words must be on one sheet, and {len(sheets)} are in use."
        )
    [(title, table)] = tables.items()
    table.remarks.append(f"Only the sheet {title!r} was read, since no other has a term column.")
    return table
