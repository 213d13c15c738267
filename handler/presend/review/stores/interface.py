"""What a store must do. Each write touches one record, so no back end needs transactions."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from presend.errors import StorageError

STORE_FORMAT = 1


class RecordKey(NamedTuple):
    # All that concerns one member has one owner, so that it can be read and erased together.
    owner: str
    name: str


@dataclass(frozen=True, slots=True)
class Record:
    key: RecordKey
    data: str
    # Seconds since 1970. From then on no read returns the record.
    expires_at: int
    # 1 for a new record, and one more with each change.
    version: int = 1
    # A list that the record is in, and its place there.
    lane: str | None = None
    rank: str | None = None


class Store(Protocol):
    """Any method raises StorageError if the store fails."""

    def get(self, key: RecordKey) -> Record | None: ...

    def get_many(self, keys: Sequence[RecordKey]) -> dict[RecordKey, Record]: ...

    def put(self, record: Record) -> None:
        """Raise ConflictError unless this is the version after the stored one."""

    def owned_by(self, owner: str, prefix: str) -> Iterator[Record]:
        """The records whose names start with `prefix`, in order of name."""

    def page(self, lane: str, after: str, limit: int) -> list[Record]:
        """The next in order of rank. It may lag a moment behind writes."""

    def add(self, key: RecordKey, amounts: Mapping[str, int], expires_at: int) -> None:
        """Add to a set of counters."""

    def counters(self, owner: str, first_name: str) -> dict[str, dict[str, int]]:
        """Each set of counters, from that name on."""

    def erase(self, owner: str) -> int:
        """Delete an owner's records, expired ones too, and say how many."""


def require_format(found: int, where: str) -> None:
    if found != STORE_FORMAT:
        raise StorageError(
            f"{where} has store format {found}, and this release reads {STORE_FORMAT}. "
            "Upgrade presend"
        )
