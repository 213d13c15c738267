"""Write CSV in which a spreadsheet finds no formula to run."""

import re
from collections.abc import Iterable
from typing import IO

# Text that already looks escaped is escaped again, which is what makes the inverse exact.
_FORMULA = re.compile(r"'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])")
# Every separator is quoted, since the program that opens the file picks its own.
_NEEDS_QUOTES = re.compile(r'[,;\t|"\r\n]|^[\s\ufeff]|\s$')


def escape_cell(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would take for a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def unescape_cell(text: str) -> str:
    """Undo `escape_cell`. Any other leading apostrophe, as in "'tis", stays."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def write_csv(stream: IO[str], rows: Iterable[Iterable[object]]) -> None:
    """Write rows that `read_rows` reads back unchanged, but for NUL, which becomes U+FFFD.

    Open a file with `newline=""`, and as "utf-8-sig" if Excel is to read it.
    """
    for row in rows:
        stream.write(",".join(map(_format_cell, row)) + "\n")


def _format_cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, int | float):
        return str(value)
    text = escape_cell(str(value).replace("\0", "\ufffd"))
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
