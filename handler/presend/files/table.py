"""What every format is read into: records whose cells are found by column name."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from presend.errors import InputFileError
from presend.files.dialect import header_key


@dataclass(frozen=True, slots=True)
class Unreadable:
    """A cell that is an error only if its column is used."""

    reason: str


REPEATED = Unreadable("is there twice. Remove or rename one")


@dataclass(frozen=True, slots=True)
class Record:
    number: int
    # Keyed by `header_key`.
    cells: Mapping[str, str | Unreadable]


@dataclass(frozen=True, slots=True)
class Table:
    name: str
    # What `Record.number` counts: "line", "row" or "item".
    unit: str
    columns: list[str]
    records: Iterator[Record]
    notes: tuple[str, ...] = ()

    def cell(self, record: Record, column: str) -> str:
        value = record.cells.get(header_key(column), "")
        if isinstance(value, Unreadable):
            raise self.fault(record, f"{column!r} {value.reason}.")
        return value

    def message(self, record: Record, column: str) -> str:
        """Like `cell`, but an absent key is an error: the text may be under another one."""
        if header_key(column) not in record.cells:
            raise self.fault(record, f"there is no {column!r} key. Give every record one.")
        return self.cell(record, column)

    def fault(self, record: Record, cause: str) -> InputFileError:
        return InputFileError(f"{self.name}, {self.unit} {record.number}: {cause}")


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
