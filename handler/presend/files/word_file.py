"""`flag_words.csv`, as a spreadsheet saves it, or a plain list of one word a line."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from difflib import get_close_matches

from presend.dictionary.entry import Entry, words_of
from presend.errors import InputFileError
from presend.files.decoding import decode
from presend.files.delimited import Row, read_rows
from presend.files.spreadsheet import write_csv

COLUMNS = ("term", "category", "severity", "rule", "also", "language", "note")

_HEADERS = {
    **{column: column for column in COLUMNS},
    **dict.fromkeys(("terms", "word", "words", "phrase", "flag_word", "flag_words"), "term"),
    **dict.fromkeys(("notes", "comment"), "note"),
}
_MOST_TITLE_ROWS = 5
_PLAIN = Entry("word")


def read_entries(
    data: bytes, name: str, plain: Entry = _PLAIN, listed: Sequence[Entry] = ()
) -> list[Entry]:
    """What a row leaves unsaid comes from its term's row in `listed`, or else from `plain`."""
    rows = list(read_rows(decode(data, name), name, _HEADERS))
    return entries_from_rows(rows, name, plain, listed)


def entries_from_rows(
    rows: list[Row], name: str, plain: Entry, listed: Sequence[Entry]
) -> list[Entry]:
    flagged = {words_of(entry.term): entry for entry in listed if entry.rule != "allow"}
    entries: dict[object, tuple[int, Entry]] = {}
    for number, cells in _named_cells(rows, name):
        try:
            entry = _entry(cells, flagged.get(words_of(cells.get("term", "")), plain))
        except InputFileError as error:
            raise InputFileError(f"{name}, line {number}: {error}") from None
        first_number, first = entries.setdefault(entry.key, (number, entry))
        if _meaning(first) != _meaning(entry):
            raise InputFileError(
                f"{name}, line {number}: {entry.term!r} is also on line {first_number}, "
                "with other settings. Keep one of the two"
            )
    return [entry for _, entry in entries.values()]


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


def _meaning(entry: Entry) -> tuple[object, ...]:
    return entry.category, entry.severity, entry.rule, entry.also, entry.english_only


def _entry(cells: dict[str, str], plain: Entry) -> Entry:
    if not cells.get("term"):
        raise InputFileError("the term is empty")
    language = _as_name(cells.get("language", "english" if plain.english_only else ""))
    if language not in ("", "english"):
        raise InputFileError(f"the language {language!r} must be english, or empty for any")
    # A team's own columns are kept, in the note.
    extras = [
        f"{column}: {cell}" for column, cell in cells.items() if cell and column not in COLUMNS
    ]
    return Entry(
        term=cells["term"],
        category=_as_name(cells.get("category", "")) or plain.category,
        severity=_as_name(cells.get("severity", "")) or plain.severity,
        rule=_as_name(cells.get("rule", plain.rule)) or "flag",
        also=tuple(filter(None, map(str.strip, cells.get("also", "").split("|")))),
        note="; ".join(filter(None, [cells.get("note"), *extras])),
        english_only=bool(language),
    )


def _as_name(cell: str) -> str:
    return re.sub(r"[\s-]+", "_", cell.strip().lower())


def _named_cells(rows: list[Row], name: str) -> Iterator[tuple[int, dict[str, str]]]:
    header_at = _find_header(rows)
    if header_at is None:
        yield from _plain_list(rows, name)
        return
    header = rows[header_at]
    columns = [_HEADERS.get(_as_name(cell), _as_name(cell)) for cell in header.cells]
    for column in filter(None, columns):
        where = f"{name}, line {header.number}: the column {column!r}"
        if columns.count(column) > 1:
            raise InputFileError(f"{where} is there twice")
        if column not in COLUMNS and (meant := get_close_matches(column, COLUMNS, 1, 0.75)):
            raise InputFileError(f"{where} is unknown. Did you mean {meant[0]!r}?")
    for row in rows[header_at + 1 :]:
        if row.cells == header.cells:
            continue
        cells = {}
        for index, cell in enumerate(map(str.strip, row.cells)):
            column = columns[index] if index < len(columns) else ""
            if cell and not column:
                raise InputFileError(
                    f"{name}, line {row.number}: {cell!r} is in a column with no header. "
                    "Put quotes around a term that holds the separator"
                )
            cells[column] = cell
        yield row.number, cells


def _find_header(rows: list[Row]) -> int | None:
    for index, row in enumerate(rows[: _MOST_TITLE_ROWS + 1]):
        names = [_HEADERS.get(_as_name(cell)) for cell in row.cells if cell.strip()]
        # Further down a plain list, "word" is a word, and the lines above it must not be lost.
        if "term" in names and (index == 0 or len(names) > 1):
            return index
    return None


def _plain_list(rows: list[Row], name: str) -> Iterator[tuple[int, dict[str, str]]]:
    for row in rows:
        cells = [cell.strip() for cell in row.cells if cell.strip()]
        if cells[0].startswith("# ") or cells[0] == "#":
            continue
        if len(cells) > 1:
            raise InputFileError(
                f"{name}, line {row.number}: this row has {len(cells)} cells but the file has no "
                f"header. Put one term on each line, or begin with the line {','.join(COLUMNS[:3])}"
            )
        yield row.number, {"term": cells[0]}
