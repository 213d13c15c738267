"""What every format is read into: records whose cells are found by column name."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from presend.errors import InputFileError
from presend.files.dialect import header_key


@dataclass(frozen=True, slots=True)
class Unreadable:
    """A cell that is an error only if its column is used."""

    reason: str


REPEATED = Unreadable("is there twice. Remove or rename one")


class RowError(InputFileError):
    """A fault in one row, after which the others can still be read."""

    def __init__(self, name: str, unit: str, number: int, cause: str) -> None:
        super().__init__(f"{name}, {unit} {number}: {cause}")
        self.unit, self.number, self.cause = unit, number, cause


@dataclass(frozen=True, slots=True)
class Record:
    number: int
    # Keyed by `header_key`.
    cells: Mapping[str, str | Unreadable]
    # Why the row couldn't be split into cells, if it couldn't.
    fault: str | None = None

    def text(self, column: str) -> str:
        """The cell, or "" if it can't be read. For judging a column, not for reading it."""
        value = self.cells.get(header_key(column))
        return value if isinstance(value, str) else ""


@dataclass(frozen=True, slots=True)
class Table:
    name: str
    # What `Record.number` counts: "line", "row" or "item".
    unit: str
    columns: list[str]
    records: Iterator[Record]
    notes: tuple[str, ...] = ()
    has_header: bool = True
    # Paths to nested values, which are columns only when they are asked for.
    nested: Sequence[str] = ()

    def cell(self, record: Record, column: str) -> str:
        if record.fault:
            raise self.fault(record, record.fault)
        value = record.cells.get(header_key(column), "")
        if isinstance(value, Unreadable):
            raise self.fault(record, f"{column!r} {value.reason}.")
        return value

    def message(self, record: Record, column: str) -> str:
        """Like `cell`, but an absent key is an error: the text may be under another one."""
        if not record.fault and header_key(column) not in record.cells:
            raise self.fault(record, f"there is no {column!r} key. Give every record one.")
        return self.cell(record, column)

    def fault(self, record: Record, cause: str) -> RowError:
        return RowError(self.name, self.unit, record.number, cause)


@dataclass(frozen=True, slots=True)
class Wanted:
    """What the caller is after, which settles how some files are read."""

    labels: bool = False
    text_column: str | None = None
    label_column: str | None = None
    # In the form of `label_key`.
    harmful_labels: frozenset[str] = frozenset()

    @property
    def named_columns(self) -> set[str]:
        return {header_key(name) for name in (self.text_column, self.label_column) if name}
