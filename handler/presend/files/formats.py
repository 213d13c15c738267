"""Open a file or standard input, and hand it to the reader of its format."""

import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from itertools import chain
from pathlib import Path
from typing import IO, cast

from presend.errors import InputFileError
from presend.files.decoding import decode_lines
from presend.files.delimited import SAMPLE_LINES
from presend.files.json_table import is_json, read_json_table
from presend.files.sheet_table import read_sheet_table
from presend.files.table import Table, Wanted
from presend.files.text_table import read_text_table
from presend.files.workbook import read_sheets

_ZIP_SIGNATURE = b"PK\x03\x04"
_MARKUP = ("<?xml", "<!doctype html", "<html", "<table")


@contextmanager
def open_table(path: Path, wanted: Wanted) -> Iterator[Table]:
    """The file's table, whose records can be read until the block ends."""
    is_stdin = str(path) == "-"
    name = "standard input" if is_stdin else str(path)
    try:
        with nullcontext(sys.stdin.buffer) if is_stdin else path.open("rb") as stream:
            yield _read_table(stream, name, path.suffix.lower(), wanted)
    except OSError as error:
        raise InputFileError(f"{name}: can't be read ({error.strerror or error}).") from None


def _read_table(stream: IO[bytes], name: str, suffix: str, wanted: Wanted) -> Table:
    # A pipe can't be rewound, so the signature is only peeked at.
    if not isinstance(stream, io.BufferedReader):
        stream = io.BufferedReader(cast(io.RawIOBase, stream))
    if stream.peek().startswith(_ZIP_SIGNATURE):
        return read_sheet_table(read_sheets(stream.read(), name), name, wanted)

    rest = decode_lines(stream, name)
    start = _first_lines(rest)
    opening = next((line.strip() for line in start if line.strip()), "")
    if not opening:
        raise InputFileError(f"{name}: the file is empty.")
    if suffix == ".xlsx" or (suffix != ".txt" and opening.lower().startswith(_MARKUP)):
        raise InputFileError(f"{name}: this is neither a real workbook nor CSV. Save it as one.")
    lines = chain(start, rest)
    if is_json(start, suffix):
        return read_json_table(lines, start, name, wanted)
    return read_text_table(lines, start, name, suffix, wanted)


def _first_lines(lines: Iterator[str]) -> list[str]:
    """Enough lines to tell the layout by. Blank ones don't count."""
    start, seen = [], 0
    for line in lines:
        start.append(line)
        seen += bool(line.strip())
        if seen == SAMPLE_LINES:
            break
    return start
