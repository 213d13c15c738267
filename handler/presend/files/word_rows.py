"""What every format of word list is read into, before its rows become entries."""

import re
from dataclasses import dataclass, field

COLUMNS = ("term", "category", "severity", "rule", "also", "language", "note")


@dataclass(slots=True)
class WordRow:
    # Such as "line 3" or "item 3".
    place: str
    # By column. A name that is not in `COLUMNS` is one of the file's own.
    cells: dict[str, str] = field(default_factory=dict)
    # Why the row can't be read.
    fault: str = ""
    # What the row is, where the file says that it is not a term in use.
    not_a_term: str = ""
    # To add to those that a listed term has. The `also` column replaces them.
    more_spellings: tuple[str, ...] = ()


@dataclass(slots=True)
class WordRows:
    rows: list[WordRow] = field(default_factory=list)
    # How the file was understood, for the person who imports it.
    remarks: list[str] = field(default_factory=list)


def as_name(cell: str) -> str:
    return re.sub(r"[\s-]+", "_", cell.strip().lower())


def other_spellings(cell: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, cell.split("|"))))
