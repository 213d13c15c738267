"""`flag_words.csv` in a bundle. It loads whole or not at all, and no term is left out."""

import io
from collections.abc import Iterable

from presend.dictionary.entry import Entry
from presend.errors import InputFileError
from presend.files.decoding import decode
from presend.files.spreadsheet import write_csv
from presend.files.word_lines import read_lines
from presend.files.word_rows import COLUMNS, WordRow, WordRows, as_name, other_spellings
from presend.files.word_table import read_table, split_text

DEFAULTS = Entry("default")


def read_entries(data: bytes, name: str) -> list[Entry]:
    entries: dict[object, tuple[str, Entry]] = {}
    for row in read_text(decode(data, name), name).rows:
        try:
            entry = entry_from_row(row, DEFAULTS)
        except InputFileError as error:
            raise InputFileError(f"{name}, {row.place}: {error}") from None
        first_place, first = entries.setdefault(entry.key, (row.place, entry))
        if (first.settings, first.also) != (entry.settings, entry.also):
            raise InputFileError(
                f"{name}, {row.place}: {entry.term!r} is also on {first_place}, "
                "with other settings. Keep one of the two"
            )
    return [entry for _, entry in entries.values()]


def read_text(text: str, name: str) -> WordRows:
    return read_table(split_text(text), name) or read_lines(text, name)


def entry_from_row(row: WordRow, defaults: Entry) -> Entry:
    """What the row leaves unsaid comes from `defaults`."""
    cells = row.cells
    if row.fault or not cells.get("term"):
        raise InputFileError(row.fault or "the term is empty")
    language = as_name(cells.get("language", "english" if defaults.english_only else ""))
    if language not in ("", "english"):
        raise InputFileError(f"the language {language!r} must be english, or empty for any")
    # A team's own columns are kept, in the note.
    extras = [
        f"{column}: {cell}" for column, cell in cells.items() if cell and column not in COLUMNS
    ]
    return Entry(
        term=cells["term"],
        category=as_name(cells.get("category", "")) or defaults.category,
        severity=as_name(cells.get("severity", "")) or defaults.severity,
        rule=as_name(cells.get("rule", defaults.rule)) or "flag",
        also=other_spellings(cells.get("also", "")),
        note="; ".join(filter(None, [cells.get("note"), *extras])),
        english_only=bool(language),
    )


def write_entries(entries: Iterable[Entry]) -> bytes:
    stream = io.StringIO(newline="")
    write_csv(stream, [COLUMNS, *map(_cells, entries)])
    # Without the byte order mark, Excel misreads emoji and accents.
    return stream.getvalue().encode("utf-8-sig")


def _cells(entry: Entry) -> tuple[str, ...]:
    category, severity = ("", "") if entry.rule == "allow" else (entry.category, entry.severity)
    rule = "" if entry.rule == "flag" else entry.rule
    language = "english" if entry.english_only else ""
    return entry.term, category, severity, rule, " | ".join(entry.also), language, entry.note
