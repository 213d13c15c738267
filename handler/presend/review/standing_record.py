"""The one record that a check reads: a member's standing, and the work left to do on it."""

from typing import NamedTuple

from pydantic import BaseModel, Field

from presend.review.history import Entry
from presend.review.member_events import MemberEvent
from presend.review.records import readable
from presend.review.standing import Standing
from presend.review.stores.interface import NEVER, STORE_FORMAT, Record, RecordKey, Store

# Format 1's name for the lane of records with work left to do.
UNFINISHED = "unsent"
# No function runs for this long, so by then a writer has finished or died.
WRITER_SECONDS = 120


class Mark(BaseModel, frozen=True):
    """Someone is changing the member's history."""

    until: float
    case_ids: tuple[str, ...] = ()
    is_new_strike: bool = False


class Claim(BaseModel, frozen=True):
    """Someone is sending an event."""

    token: str
    until: float


class Cached(BaseModel, frozen=True):
    format: int = 1
    standing: Standing = Standing()
    # From then on the history must be replayed.
    stale_at: float = NEVER
    marks: dict[str, Mark] = Field(default_factory=dict)
    # For the sweep, and only while there are marks.
    member_id: str | None = None
    # Both are written with the change that they tell of, so that no failure can lose one.
    unsent: tuple[MemberEvent, ...] = ()
    unlogged: tuple[Entry, ...] = ()
    # By the event's id.
    claims: dict[str, Claim] = Field(default_factory=dict)


class Seen(NamedTuple):
    cached: Cached
    version: int = 0
    expires_at: int = NEVER


def read_standing(store: Store, owner: str) -> Seen:
    if (record := store.get(RecordKey(owner, "standing"))) is None:
        return Seen(Cached(format=STORE_FORMAT))
    cached = readable(Cached, record) or Cached(format=STORE_FORMAT, stale_at=0)
    return Seen(cached, record.version, record.expires_at)


def write_standing(
    store: Store, owner: str, seen: Seen, cached: Cached, expires_at: int | None = None
) -> Seen:
    """Raises ConflictError if the record has changed since it was `seen`."""
    if cached == seen.cached:
        return seen
    is_unfinished = cached.marks or cached.unsent or cached.unlogged
    place = (UNFINISHED, owner) if is_unfinished else (None, None)
    written = Seen(cached, seen.version + 1, expires_at or seen.expires_at)
    data = cached.model_dump_json(exclude_defaults=True)
    key = RecordKey(owner, "standing")
    store.put(Record(key, data, written.expires_at, written.version, *place))
    return written
