"""Turn a file's bytes into text, or say on which line they stop being text."""

import codecs
import io
from collections.abc import Iterable, Iterator
from typing import IO

from presend.errors import InputFileError
from presend.files.encodings import (
    WINDOWS_1252,
    encoding_from_start,
    find_utf8,
    utf8_or_windows_1252,
)

_BLOCK_BYTES = 1 << 16
_BYTE_ORDER_MARK = "\ufeff"
_DOS_END_OF_FILE = "\x1a"

_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive or a workbook",
    b"\xd0\xcf\x11\xe0": "an old Office file, such as .xls, or a password-protected one",
    b"\x1f\x8b": "a gzip archive",
    b"BZh91AY&SY": "a bzip2 archive",
    b"\xfd7zXZ\x00": "an xz archive",
    b"\x28\xb5\x2f\xfd": "a Zstandard archive",
    b"%PDF-": "a PDF",
    b"{\\rtf": "a Rich Text document",
}


class _NotText(Exception):
    """Raised once all the text before the fault is out, so that the line count is right."""


def decode(data: bytes, name: str) -> str:
    """The text of a whole file, without its byte order mark."""
    return "".join(decode_lines(io.BytesIO(data), name))


def decode_lines(stream: IO[bytes], name: str) -> Iterator[str]:
    """The lines of a buffered stream with their endings, in constant memory."""
    number = 1
    try:
        for line in _lines(_decode_blocks(stream)):
            if "\0" in line:
                raise _NotText("there is a NUL byte, so this is binary data")
            # Files joined with `cat` have a mark at the start of each part.
            yield line.lstrip(_BYTE_ORDER_MARK)
            number += 1
    except _NotText as fault:
        raise InputFileError(f"{name}, line {number}: {fault}. Save it as UTF-8 text.") from None


def _decode_blocks(stream: IO[bytes]) -> Iterator[str]:
    block = stream.read(_BLOCK_BYTES)
    for signature, kind in _NOT_TEXT.items():
        if block.startswith(signature):
            raise _NotText(f"this is {kind}, not plain text")
    encoding = encoding_from_start(block)
    # ASCII reads the same either way, so the choice waits for the first other byte.
    while encoding is None and block and block.isascii():
        yield block.decode("ascii")
        block = stream.read(_BLOCK_BYTES)
    if encoding is None:
        block += stream.read(_BLOCK_BYTES)
        encoding = utf8_or_windows_1252(block)

    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        while block:
            if encoding == WINDOWS_1252 and (offset := find_utf8(block)) is not None:
                yield decoder.decode(block[: offset + 1])
                raise _NotText("this line is UTF-8, but earlier ones are Windows-1252")
            yield decoder.decode(block)
            block = stream.read(_BLOCK_BYTES)
        yield decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        # The placeholder completes a line that ends in a bare CR just before the fault.
        yield error.object[: error.start].decode(encoding) + "?"
        raise _NotText(f"byte 0x{error.object[error.start]:02X} isn't valid {encoding}") from None


def _lines(blocks: Iterable[str]) -> Iterator[str]:
    """Split at CR, LF and CRLF only: `str.splitlines` would also cut a message at U+2028."""
    unfinished: list[str] = []
    for block in blocks:
        for piece in io.StringIO(block, newline=""):
            if unfinished and unfinished[-1].endswith("\r") and piece != "\n":
                yield "".join(unfinished)
                unfinished.clear()
            unfinished.append(piece)
            if piece.endswith("\n"):
                yield "".join(unfinished)
                unfinished.clear()
    if last := "".join(unfinished).removesuffix(_DOS_END_OF_FILE):
        yield last
