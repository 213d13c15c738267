"""Read text that isn't JSON: a delimited table, or one message to a line."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from presend.files.column_names import KNOWN_NAMES
from presend.files.delimited import Row, split_rows, without_declaration
from presend.files.dialect import Dialect, find_dialect
from presend.files.grid import grid_table
from presend.files.header import filled, find_header, known_names
from presend.files.headerless import infer_columns, no_header_error
from presend.files.message_values import is_datum
from presend.files.ragged import whole_rows
from presend.files.stray_quotes import quote_stray_marks
from presend.files.table import Record, Table, Wanted

TABLE_SUFFIXES = (".csv", ".tsv", ".tab", ".psv")
# Decoded text never holds NUL, so this reads quoted cells and splits nothing.
_ONE_COLUMN = Dialect("\0")


def read_text_table(
    lines: Iterable[str], start: Sequence[str], name: str, suffix: str, wanted: Wanted
) -> Table:
    """`lines` is the whole file, and `start` a copy of its first lines."""
    dialect = _choose_dialect(start, wanted)
    sample = _skim(start, dialect)
    expects_table = suffix in TABLE_SUFFIXES or wanted.labels or bool(wanted.named_columns)
    if not sample:
        return grid_table(name, "line", ["message"], split_rows(lines, name, dialect), True)
    if not expects_table and not _is_surely_table(sample, dialect, suffix, wanted):
        return Table(name, "line", ["message"], _whole_lines(lines))

    header = find_header(sample, wanted, name, "line")
    columns = header.cells if header else _headerless_columns(sample, dialect, wanted, name)
    skipped = header.number if header else 0
    tabbed = dialect.separator == "\t" or (len(columns) == 1 and suffix == ".tsv")
    lines, start = _blank_top(lines, skipped), list(_blank_top(start, skipped))
    if tabbed:
        lines = quote_stray_marks(lines, start, len(columns))
        start = list(quote_stray_marks(start, start, len(columns)))
    if len(columns) == 1:
        dialect = _ONE_COLUMN
    rows = split_rows(lines, name, dialect)
    rows = whole_rows(rows, columns, _skim(start, dialect), wanted)
    return grid_table(name, "line", columns, rows, has_header=header is not None)


def _choose_dialect(start: Sequence[str], wanted: Wanted) -> Dialect:
    # A stray quote can hide the tabs from a reader that honours quotes.
    if all("\t" in line.strip() for line in start if line.strip()):
        return Dialect("\t")
    return find_dialect(start, KNOWN_NAMES | wanted.named_columns)


def _skim(start: Sequence[str], dialect: Dialect) -> list[Row]:
    """The first rows, forgiving bad quoting: the strict pass reports it."""
    lines = list(without_declaration(start))
    tab_counts = {line.count("\t") for line in lines if line.strip()}
    if dialect.separator == "\t" and len(tab_counts) == 1:
        lines = list(quote_stray_marks(lines, lines, tab_counts.pop() + 1))
    reader = csv.reader(lines, delimiter=dialect.separator, skipinitialspace=dialect.spaced)
    rows, number = [], 1
    with suppress(csv.Error):
        for cells in reader:
            rows.append(Row(number, cells))
            number = reader.line_num + 1
    return [row for row in rows if filled(row)]


def _is_surely_table(sample: Sequence[Row], dialect: Dialect, suffix: str, wanted: Wanted) -> bool:
    """Whether text that could be plain lines shows a header or labels that prose wouldn't."""
    split = [row for row in sample if len(filled(row)) > 1]
    if len(split) >= len(sample) / 2 and any(len(known_names(row, wanted)) > 1 for row in split):
        return True
    even = len(sample) > 1 and len({len(row.cells) for row in sample}) == 1
    deliberate = dialect.separator == "\t" or not (suffix == ".txt" or _is_prose(sample, dialect))
    if split and even and _is_data_under_names(sample):
        return True
    if not (split and even and deliberate):
        return False
    return bool(known_names(sample[0], wanted) or infer_columns(sample, wanted))


def _is_data_under_names(sample: Sequence[Row]) -> bool:
    named = all(cell.isidentifier() for cell in sample[0].cells)
    return named and all(is_datum(cell) for row in sample[1:] for cell in filled(row))


def _is_prose(sample: Sequence[Row], dialect: Dialect) -> bool:
    """Whether the separators are punctuation: missing from many rows, or followed by a space."""
    if dialect.separator == "\t":
        return sum(len(row.cells) > 1 for row in sample) < len(sample) / 2
    tight = sum(any(not cell.startswith(" ") for cell in row.cells[1:]) for row in sample)
    return dialect.spaced or tight <= len(sample) / 2


def _headerless_columns(
    sample: Sequence[Row], dialect: Dialect, wanted: Wanted, name: str
) -> list[str]:
    if not wanted.named_columns:
        if not wanted.labels and _is_prose(sample, dialect):
            return ["message"]
        columns = infer_columns(sample, wanted)
        if columns and ("label" in columns or not wanted.labels):
            return columns
    raise no_header_error(name, "line", sample[0], wanted)


def _blank_top(lines: Iterable[str], count: int) -> Iterator[str]:
    """Blank the titles and the header, which keeps the numbers of the lines below."""
    return ("\n" if number <= count else line for number, line in enumerate(lines, 1))


def _whole_lines(lines: Iterable[str]) -> Iterator[Record]:
    for number, line in enumerate(lines, 1):
        if line.strip():
            yield Record(number, {"message": line.rstrip("\r\n")})
