"""Open a file or standard input, and hand it to the reader of its format."""

import io
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain
from pathlib import Path
from typing import IO, cast

from presend.errors import InputFileError
from presend.files.archives import is_named_as_whatsapp, open_gzip, open_zipped, seekable
from presend.files.decoding import decode_lines
from presend.files.delimited import SAMPLE_LINES
from presend.files.json_table import is_json, read_json_table
from presend.files.sheet_table import read_sheet_table
from presend.files.table import Table, Wanted
from presend.files.text_table import TABLE_SUFFIXES, read_text_table
from presend.files.whatsapp import read_whatsapp
from presend.files.workbook import read_sheets

_ZIP_SIGNATURE = b"PK\x03\x04"
_GZIP_SIGNATURE = b"\x1f\x8b"
# Text could start with "PAR1" too, but not with the byte that follows it.
_PARQUET_SIGNATURE = b"PAR1\x15"
_MARKUP = ("<?xml", "<!doctype html", "<html", "<table")


@contextmanager
def open_table(path: Path, wanted: Wanted) -> Iterator[Table]:
    """The file's table, whose records can be read until the block ends."""
    is_stdin = str(path) == "-"
    name = "standard input" if is_stdin else str(path)
    try:
        with ExitStack() as stack:
            stream = sys.stdin.buffer if is_stdin else stack.enter_context(path.open("rb"))
            yield _read_table(stream, name, path, wanted, stack)
    except OSError as error:
        raise InputFileError(f"{name}: can't be read ({error.strerror or error}).") from None


def _read_table(
    stream: IO[bytes], name: str, path: Path, wanted: Wanted, stack: ExitStack
) -> Table:
    # A pipe can't be rewound, so the signature is only peeked at.
    if not isinstance(stream, io.BufferedReader):
        stream = io.BufferedReader(cast(io.RawIOBase, stream))
    if stream.peek().startswith(_GZIP_SIGNATURE):
        stream = open_gzip(stream, name)
    # A browser may unpack a download and leave its name.
    suffix = (Path(path.stem) if path.suffix.lower() in (".gz", ".gzip") else path).suffix.lower()
    signature = stream.peek()
    if signature.startswith(b"PAR" if suffix == ".parquet" else _PARQUET_SIGNATURE):
        from presend.files.parquet_table import read_parquet_table

        return read_parquet_table(seekable(stream, stack), name, wanted)
    if not signature.startswith(_ZIP_SIGNATURE):
        return _read_text(stream, name, suffix, wanted)
    archive = seekable(stream, stack)
    if zipped := open_zipped(archive, name, stack):
        return _read_text(zipped[0], name, zipped[1], wanted)
    archive.seek(0)
    return read_sheet_table(read_sheets(archive.read(), name), name, wanted)


def _read_text(stream: IO[bytes], name: str, suffix: str, wanted: Wanted) -> Table:
    rest = decode_lines(stream, name)
    start = _first_lines(rest)
    opening = next((line.strip() for line in start if line.strip()), "")
    if not opening:
        raise InputFileError(f"{name}: the file is empty.")
    if suffix == ".xlsx" or (suffix != ".txt" and opening.lower().startswith(_MARKUP)):
        raise InputFileError(
            f"{name}: this is neither a real workbook nor CSV. Save it as one, "
            "or if it is a chat, export it as JSON."
        )
    lines = chain(start, rest)
    if is_json(start, suffix):
        return read_json_table(lines, start, name, wanted)
    could_be_chat = not wanted.labels and suffix not in TABLE_SUFFIXES
    if could_be_chat and (chat := read_whatsapp(lines, start, name, is_named_as_whatsapp(name))):
        return chat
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
