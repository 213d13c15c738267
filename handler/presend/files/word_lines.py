"""Read a word list with no header: one term on each line, or terms between commas."""

import csv
import io
import re
from collections.abc import Sequence
from itertools import zip_longest

from presend.dictionary.entry import SEVERITIES
from presend.errors import InputFileError
from presend.files.delimited import Row, without_declaration
from presend.files.spreadsheet import unescape_cell
from presend.files.word_rows import WordRow, WordRows, as_name
from presend.models.categories import CATEGORIES

_SEPARATORS = ",;\t"
# The comma of `\d{3,4}` or `[.,]` separates nothing. Decoded text has no NUL, so it can stand in.
_BRACKETED = re.compile(r"\{\d*,\d*\}|\[[^\[\]]{1,40}\]")
_COMMENT = re.compile(r"\s*(#+|//)(\s|$)")
_BULLET = re.compile(r"^\s*([-*•]|\d+[.)])\s+")
_SINGLE_QUOTED = re.compile(r"'[^']+'|‘[^‘’]+’|“[^“”]+”")
_SETTING = re.compile("|".join([*SEVERITIES, *CATEGORIES, r"true|false|\d(\.\d+)?"]))
_LEAST_TABLE_ROWS = 4
_MOST_TABLE_COLUMNS = 4


def read_lines(text: str, name: str) -> WordRows:
    lines = {
        number: line.strip("\r\n")
        for number, line in enumerate(without_declaration(io.StringIO(text, newline="")), 1)
        if line.strip() and not _COMMENT.match(line)
    }
    if sum(bool(_BULLET.match(line)) for line in lines.values()) > len(lines) / 2:
        lines = {number: _BULLET.sub("", line) for number, line in lines.items()}
    counts = {sign: sum(sign in line for line in lines.values()) for sign in _SEPARATORS}
    separator = max(counts, key=lambda sign: (counts[sign], text.count(sign)))
    if counts[separator] < len(lines) / 2:
        separator = ","
    return read_cells([_split(*line, separator) for line in lines.items()], name)


def read_cells(rows: Sequence[Row | WordRow], name: str) -> WordRows:
    filled = {
        row.number: cells
        for row in rows
        if isinstance(row, Row)
        and (cells := [cell.strip() for cell in row.cells if cell.strip()])
        and not _COMMENT.match(cells[0])
    }
    wide = [number for number, cells in filled.items() if len(cells) > 1]
    is_list_of_cells = bool(wide) and len(wide) >= len(filled) / 2
    if is_list_of_cells and _is_table(list(filled.values())):
        raise InputFileError(
            f"{name}, line {wide[0]}: this looks like a table, but no header names a column term, "
            "word or text. Begin with a line such as term,category,severity. If every cell is a "
            "term, put one on each line"
        )
    read = WordRows(remarks=["Each cell was read as a term."] if is_list_of_cells else [])
    for row in rows:
        if isinstance(row, WordRow):
            read.rows.append(row)
            continue
        place, cells = f"line {row.number}", filled.get(row.number, [])
        if len(cells) > 1 and not is_list_of_cells:
            fault = (
                f"this row has {len(cells)} cells, and most have one. Give each term its own "
                "line, or put quotes around a term that holds the separator"
            )
            read.rows.append(WordRow(place, fault=fault))
        else:
            read.rows += [WordRow(place, {"term": _unquoted(cell)}) for cell in cells]
    return read


def _unquoted(cell: str) -> str:
    return cell[1:-1] if _SINGLE_QUOTED.fullmatch(cell) else cell


def _split(number: int, line: str, separator: str) -> Row | WordRow:
    protected = _BRACKETED.sub(lambda found: found[0].replace(separator, "\0"), line.rstrip(" "))
    try:
        [cells] = csv.reader([protected], delimiter=separator, skipinitialspace=True, strict=True)
    except csv.Error:
        fault = "a term is far too long, or opens with a quote that isn't closed at its end"
        return WordRow(f"line {number}", fault=fault)
    return Row(number, [unescape_cell(cell.replace("\0", separator)) for cell in cells])


def _is_table(rows: list[list[str]]) -> bool:
    """Whether the cells after the first say something about it, and are not terms themselves."""
    widths = set(map(len, rows))
    if len(rows) >= _LEAST_TABLE_ROWS and len(widths) == 1 and max(widths) <= _MOST_TABLE_COLUMNS:
        return True
    for column in list(zip_longest(*(row[:_MOST_TABLE_COLUMNS] for row in rows)))[1:]:
        cells = [as_name(cell) for cell in column if cell]
        settings = sum(bool(_SETTING.fullmatch(cell)) for cell in cells)
        # In one long line, "sexual" or "spam" is a term like any other.
        is_one_long_line = len(rows) == 1 and max(widths) > 3
        if (settings >= len(rows) / 2 and not is_one_long_line) or (
            len(set(cells)) <= len(cells) * 2 / 3
        ):
            return True
    return False
