"""What a store must do. Each write touches one record, so no back end needs transactions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from presend.errors import StorageError

# Format 2 adds tags, members' histories and a count for each case.
STORE_FORMAT = 2
# The expiry of what is kept for good: the first day of the year 9999.
NEVER = 253_370_764_800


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
    # Words to filter and count a lane by. A record of format 1 has none.
    tags: str | None = None


class Listed(NamedTuple):
    key: RecordKey
    rank: str
    tags: str | None


class Store(Protocol):
    """Any method raises StorageError if the store fails."""

    def get(self, key: RecordKey) -> Record | None: ...

    def get_many(self, keys: Sequence[RecordKey]) -> dict[RecordKey, Record]: ...

    def put(self, record: Record) -> None:
        """Raise ConflictError unless this is the version after the stored one.

        If its reply is lost, it may conflict with a later write and still have been stored.
        """

    def owned_by(self, owner: str, prefix: str) -> Iterator[Record]:
        """The records whose names start with `prefix`, in order of name."""

    def page(self, lane: str, after: str, limit: int) -> list[Record]:
        """The next in order of rank. It may lag a moment behind writes."""

    def index(self, lane: str, after: str, limit: int) -> list[Listed]:
        """As `page`, but without the records' data."""

    def counters(self, owner: str, first_name: str) -> dict[str, dict[str, int]]:
        """Each set of counters that format 1 kept, from that name on."""

    def erase(self, owner: str) -> int:
        """Delete an owner's records, expired ones too, and say how many."""

    def close(self) -> None: ...


def require_format(found: int, where: str) -> None:
    if not 1 <= found <= STORE_FORMAT:
        raise StorageError(
            f"{where} has store format {found}, and this release reads up to {STORE_FORMAT}. "
            "Upgrade presend"
        )
