"""Read CSV and its relatives strictly: a fault names its line, and swallows no rows."""

import csv
import io
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice

from presend.errors import InputFileError
from presend.files.dialect import Dialect, declared_separator, find_dialect
from presend.files.spreadsheet import unescape_cell

SAMPLE_LINES = 200


@dataclass(frozen=True, slots=True)
class Row:
    # The line on which the row starts, counted from 1.
    number: int
    cells: list[str]


@dataclass(frozen=True, slots=True)
class BadRow(Row):
    cause: str


def read_rows(text: str, name: str, known_headers: Collection[str] = ()) -> Iterator[Row]:
    """The rows that aren't empty, with `escape_cell` undone and nothing trimmed."""
    return stream_rows(io.StringIO(text, newline=""), name, known_headers)


def stream_rows(
    lines: Iterable[str], name: str, known_headers: Collection[str] = ()
) -> Iterator[Row]:
    """`read_rows` for lines that keep their endings, in constant memory."""
    rest = iter(lines)
    sample = list(islice(rest, SAMPLE_LINES))
    for row in split_rows(chain(sample, rest), name, find_dialect(sample, known_headers)):
        if isinstance(row, BadRow):
            raise InputFileError(f"{name}, line {row.number}: {row.cause}")
        yield row


def split_rows(lines: Iterable[str], name: str, dialect: Dialect) -> Iterator[Row]:
    """The rows in a known dialect. A fault that stays within one line gives a `BadRow`."""
    last_line = ""

    def remembering() -> Iterator[str]:
        nonlocal last_line
        for line in without_declaration(lines):
            last_line = line
            yield line

    reader = csv.reader(
        remembering(), delimiter=dialect.separator, skipinitialspace=dialect.spaced, strict=True
    )
    while True:
        number = reader.line_num + 1
        try:
            cells = next(reader)
        except StopIteration:
            return
        except csv.Error as error:
            # After an open quote, there is no telling where the next row starts.
            if reader.line_num > number or last_line.count('"') % 2:
                raise InputFileError(f"{name}, line {number}: {_explain(error)}") from None
            yield BadRow(number, [], _explain(error))
        else:
            if any(cell.strip() for cell in cells):
                yield Row(number, [unescape_cell(cell) for cell in cells])


def without_declaration(lines: Iterable[str]) -> Iterator[str]:
    """Blank Excel's `sep=` line, which keeps the numbers of the lines after it."""
    rest = iter(lines)
    for first in islice(rest, 1):
        yield "\n" if declared_separator(first) else first
    yield from rest


def _explain(error: csv.Error) -> str:
    if "field limit" in str(error):
        return (
            f"a cell is over {csv.field_size_limit():,} characters long, or its opening quote "
            "is never closed. Shorten the cell or close the quote."
        )
    return (
        "a cell opens with a quote that isn't closed at the cell's end. "
        'Put quotes around the whole cell, and double each quote inside it ("").'
    )
