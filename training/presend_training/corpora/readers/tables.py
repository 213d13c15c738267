"""Read a corpus's CSV or TSV file."""

import csv
from collections.abc import Iterator, Sequence
from pathlib import Path


def records(
    path: Path, *, delimiter: str = ",", columns: Sequence[str] | None = None
) -> Iterator[tuple[int, dict[str, str]]]:
    """Yield each record with its spreadsheet row number. Name `columns` if there is no header."""
    # One set cuts its tweets short in the middle of a character.
    with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
        reader = csv.DictReader(file, columns, delimiter=delimiter)
        yield from enumerate(reader, start=1 if columns else 2)


def records_with_stray_returns(path: Path) -> Iterator[tuple[int, dict[str, str]]]:
    """Like `records`, for a file with unquoted carriage returns, which would end a record early."""
    with path.open(encoding="utf-8-sig", newline="\n") as file:
        lines = (line.rstrip("\r\n").replace("\r", " ") + "\n" for line in file)
        yield from enumerate(csv.DictReader(lines), start=2)


def tab_separated(path: Path) -> Iterator[tuple[int, list[str]]]:
    """Yield each line's number and cells, for a file whose quotation marks are only text."""
    with path.open(encoding="utf-8-sig", newline="\n") as lines:
        for number, line in enumerate(lines, start=1):
            yield number, line.rstrip("\r\n").split("\t")
