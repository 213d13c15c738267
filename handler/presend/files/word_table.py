"""Read a word list that has a header row."""

import csv
import io
import re
from collections.abc import Sequence
from difflib import get_close_matches

from presend.errors import InputFileError
from presend.files.delimited import SAMPLE_LINES, Row, without_declaration
from presend.files.dialect import find_dialect, header_key
from presend.files.spreadsheet import unescape_cell
from presend.files.word_rows import COLUMNS, WordRow, WordRows, as_name

_SYNONYMS = {
    **{column: column for column in COLUMNS},
    **dict.fromkeys(("terms", "word", "words", "phrase", "flag_word", "flag_words"), "term"),
    **dict.fromkeys(("notes", "comment"), "note"),
}
# These hold the terms only where no column above does.
_OTHER_TERM_HEADERS = re.compile(
    r"text|phrases|(key|(bad|banned|blocked|swear)_?)(word|term|phrase)s?"
)
_MOST_TITLE_ROWS = 5
_BAD_QUOTE = (
    "a cell is too long, or opens with a quote that isn't closed at the cell's end. "
    'Put quotes around the whole cell, and double each quote inside it ("")'
)


def names_terms(header: str) -> bool:
    name = as_name(header)
    return _SYNONYMS.get(name) == "term" or bool(_OTHER_TERM_HEADERS.fullmatch(name))


def column_names(headers: Sequence[str]) -> list[str]:
    """Our name for each header, or its own if we have none."""
    columns = [_SYNONYMS.get(name, name) for name in map(as_name, headers)]
    if "term" not in columns and (found := next(filter(names_terms, columns), None)):
        columns[columns.index(found)] = "term"
    return columns


def split_text(text: str) -> list[Row | WordRow]:
    """The rows that aren't empty. A badly quoted one is a `WordRow` with its fault."""
    lines = io.StringIO(text, newline="").readlines()
    dialect = find_dialect(lines[:SAMPLE_LINES], [*_SYNONYMS, "text", "keyword"])
    lines = list(without_declaration(lines))
    rows: list[Row | WordRow] = []
    done = 0
    while done < len(lines):
        start = done
        reader = csv.reader(
            map(lines.__getitem__, range(start, len(lines))),
            delimiter=dialect.separator,
            skipinitialspace=dialect.spaced,
            strict=True,
        )
        try:
            for cells in reader:
                if "".join(cells).strip():
                    rows.append(Row(done + 1, [unescape_cell(cell) for cell in cells]))
                done = start + reader.line_num
        except csv.Error:
            done += 1
            rows.append(WordRow(f"line {done}", fault=_BAD_QUOTE))
    return rows


def read_table(rows: Sequence[Row | WordRow], name: str) -> WordRows | None:
    """None if there is no header."""
    for index, header in enumerate(rows[: _MOST_TITLE_ROWS + 1]):
        if isinstance(header, Row) and _is_header(header, index == 0, len(rows) == 1):
            columns = column_names(header.cells)
            _check_columns(columns, f"{name}, line {header.number}")
            return WordRows(
                [
                    _named(row, columns) if isinstance(row, Row) else row
                    for row in rows[index + 1 :]
                    if row.cells != header.cells
                ]
            )
    return None


def _is_header(row: Row, is_first: bool, is_alone: bool) -> bool:
    columns = [column for column in column_names(row.cells) if column]
    if "term" not in columns or row.cells[0].startswith("# "):
        return False
    if is_alone:
        # "word" or "text" may be one of the terms in a comma list.
        return len(columns) == 1 or sum(column.startswith(COLUMNS) for column in columns) > 1
    # Further down a plain list, "word" is a word, and the lines above it must not be lost.
    return is_first or len(columns) > 1


def _check_columns(columns: list[str], where: str) -> None:
    missing = [column for column in COLUMNS if column not in columns]
    for column in filter(None, columns):
        if columns.count(column) > 1:
            raise InputFileError(f"{where}: the column {column!r} is there twice")
        # "category_1" is a column of the file's own, but "severty" would lose every severity.
        is_own = any(ours in header_key(column) for ours in COLUMNS)
        if not is_own and (meant := get_close_matches(column, missing, 1, 0.8)):
            raise InputFileError(
                f"{where}: the column {column!r} is unknown. Did you mean {meant[0]!r}?"
            )


def _named(row: Row, columns: list[str]) -> WordRow:
    named = WordRow(f"line {row.number}")
    for index, cell in enumerate(map(str.strip, row.cells)):
        if index < len(columns) and columns[index]:
            named.cells[columns[index]] = cell
        # pandas and R write row numbers in a first column that has no header.
        elif cell and not (index == 0 and cell.isdigit()):
            named.fault = (
                f"{cell!r} is in a column with no header. "
                "Put quotes around a term that holds the separator"
            )
    return named
