"""Find how a delimited file separates its cells."""

import csv
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

# Prose is full of commas, so on equal evidence a rarer character is the separator.
SEPARATORS = ("\t", "|", ";", ",")

_EXCEL_DECLARATION = re.compile(r'"?sep=([^"\r\n])"?[,;\t ]*[\r\n]*', re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Dialect:
    separator: str = ","
    # A space follows each separator, as in `a, "b"`.
    spaced: bool = False


def declared_separator(line: str) -> str | None:
    """The separator that Excel's `sep=;` line names."""
    found = _EXCEL_DECLARATION.fullmatch(line)
    return found[1] if found else None


def header_key(cell: str) -> str:
    """A header in comparable form: ` Comment Text`, `comment_text` and `commentText` agree."""
    return re.sub(r"[\s_-]+", "", cell.casefold())


def header_words(cell: str) -> list[str]:
    """The words of `senderId`, `Sender ID` or `sender.id`, in lower case."""
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell).casefold())


def find_dialect(sample: Sequence[str], known_headers: Collection[str] = ()) -> Dialect:
    """The dialect that best explains a file's first lines."""
    known = {header_key(header) for header in known_headers}
    declared = declared_separator(sample[0]) if sample else None
    lines = sample[1:] if declared else sample
    tables = {separator: list(skim(lines, separator)) for separator in declared or SEPARATORS}
    evidence = {separator: _evidence(rows, known) for separator, rows in tables.items()}
    separator = max(evidence, key=evidence.__getitem__)
    if not declared and not any(evidence[separator]):
        return Dialect()
    return Dialect(separator, _is_spaced(tables[separator]))


def skim(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    """The rows that aren't empty, forgiving bad quoting: a sample may end inside a cell."""
    with suppress(csv.Error):
        yield from (row for row in csv.reader(lines, delimiter=separator) if "".join(row).strip())


def _evidence(rows: list[list[str]], known: set[str]) -> tuple[int, float]:
    """The most known headers in one row, then the share of rows that split alike."""
    split = [row for row in rows if len(row) > 1]
    widths = Counter(map(len, split))
    # A header is no narrower than its table, unlike a message that starts "text; me".
    usual_width = Counter(map(len, rows)).most_common(1)[0][0] if rows else 0
    candidates = [row for row in split if usual_width > 1 or row is rows[0] or row is rows[-1]]
    headers = max((len(known.intersection(map(header_key, row))) for row in candidates), default=0)
    share = max(widths.values()) / len(rows) if split else 0.0
    return headers, share if headers or len(split) >= len(rows) / 2 else 0.0


def _is_spaced(rows: list[list[str]]) -> bool:
    later_cells = [cell for row in rows for cell in row[1:] if cell]
    return sum(cell.startswith(" ") for cell in later_cells) > len(later_cells) / 2
