"""Read flag words to import: `flag_words.csv`'s columns, or a plain list, as text or a workbook."""

from collections.abc import Sequence
from pathlib import Path

from presend.dictionary.entry import Entry
from presend.errors import InputFileError
from presend.files.word_file import entries_from_rows, read_entries
from presend.files.workbook import read_sheets


def read_word_list(path: Path, plain: Entry, listed: Sequence[Entry]) -> list[Entry]:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputFileError(f"{path}: can't be read ({error.strerror}).") from None
    if not data.startswith(b"PK\x03\x04"):
        return read_entries(data, str(path), plain, listed)
    sheets = read_sheets(data, str(path))
    if len(sheets) != 1:
        raise InputFileError(
            f"{path}: the words must be on one sheet, and {len(sheets)} are in use."
        )
    return entries_from_rows(next(iter(sheets.values())), str(path), plain, listed)
