"""Keeps each member's standing in one record, so that a check needs one read.

The record is a cache of `replay`. A writer marks it before changing the history, and clears the
mark afterwards. Whoever finds a mark replays the history, so a crash in between is harmless.
"""

import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import NamedTuple

from pydantic import BaseModel, Field

from presend.errors import ConflictError, PresendError, StorageError
from presend.policy.settings import StrikeRules
from presend.review.cases import Thresholds, owner_of
from presend.review.consequences import consequence
from presend.review.counting import count_case, count_consequence
from presend.review.format_1 import converted_restriction
from presend.review.history import Entry, History, keep, read_history, sanction_id
from presend.review.member_events import MemberEvent, Topic, event_of
from presend.review.records import readable
from presend.review.replay import replay
from presend.review.repository import CaseRepository
from presend.review.standing import Standing
from presend.review.stores.interface import NEVER, STORE_FORMAT, Record, RecordKey
from presend.runtime.retry import retry_on_conflict
from presend.runtime.telemetry import report_undelivered

# Format 1's name for the lane of records with work left to do.
_UNFINISHED = "unsent"
_SWEPT_AT_ONCE = 100
# No function runs for this long, so by then a writer has finished or died.
_WRITER_SECONDS = 120
# Strikes that arrive in a burst share one mark, which only time clears. With a mark each, they
# would queue up to write the record.
_SHARED, _MOST_OWN_MARKS = "shared", 2


class _Mark(BaseModel, frozen=True):
    until: float
    case_ids: tuple[str, ...] = ()
    is_new_strike: bool = False


class _Cached(BaseModel, frozen=True):
    format: int = 1
    standing: Standing = Standing()
    # From then on the history must be replayed.
    stale_at: float = NEVER
    marks: dict[str, _Mark] = Field(default_factory=dict)
    # For the sweep, and only while there are marks.
    member_id: str | None = None
    # Both are written with the change that they tell of, so that no failure can lose one.
    unsent: tuple[MemberEvent, ...] = ()
    unlogged: tuple[Entry, ...] = ()


class _Seen(NamedTuple):
    cached: _Cached
    version: int = 0
    expires_at: int = NEVER


class Ledger:
    def __init__(self, repository: CaseRepository, topic: Topic | None) -> None:
        self._repository, self._store, self._topic = repository, repository.store, topic
        self._now = repository.now

    def standing(self, member_id: str) -> Standing:
        """One read, unless the member's history is being changed."""
        cached = self._read(owner_of(member_id)).cached
        marks = [m for m in cached.marks.values() if not self._can_skip(cached, m.is_new_strike)]
        if marks or cached.stale_at <= self._now():
            return self._settle(member_id)
        return cached.standing

    def history(self, member_id: str, rules: StrikeRules) -> History:
        owner = owner_of(member_id)
        if (cached := self._read(owner).cached).format == 1:
            self._inherit(owner, cached.standing, rules)
        return read_history(self._repository, owner)

    @contextmanager
    def changing(
        self,
        member_id: str,
        rules: StrikeRules,
        case_ids: Sequence[str] = (),
        *,
        is_new_strike: bool = False,
    ) -> Iterator[None]:
        """Every write that can change the member's standing goes inside this."""
        token = uuid.uuid4().hex[:12]
        until = self._now() + _WRITER_SECONDS
        mark = _Mark(until=until, case_ids=tuple(case_ids), is_new_strike=is_new_strike)
        retry_on_conflict(lambda: self._mark(member_id, rules, token, mark))
        try:
            yield
        except PresendError as error:
            if not isinstance(error, StorageError):
                self._settle(member_id, token)
            raise
        self._settle(member_id, token, is_new_strike)

    def sweep(self) -> None:
        """Finishes what crashed writers left, and sends the events that SNS refused."""
        can_publish = True
        for listed in self._store.index(_UNFINISHED, "", _SWEPT_AT_ONCE):
            if member_id := self._read(listed.key.owner).cached.member_id:
                self._settle(member_id)
            if can_publish:
                can_publish = self._deliver(listed.key.owner, self._read(listed.key.owner))

    def _mark(self, member_id: str, rules: StrikeRules, token: str, mark: _Mark) -> None:
        owner = owner_of(member_id)
        seen = self._read(owner)
        if self._can_skip(seen.cached, mark.is_new_strike):
            return
        marks = seen.cached.marks
        if mark.is_new_strike and (_SHARED in marks or len(marks) >= _MOST_OWN_MARKS):
            if _SHARED in marks and marks[_SHARED].until >= mark.until:
                return
            token, mark = _SHARED, _Mark(until=mark.until + _WRITER_SECONDS, is_new_strike=True)
        if seen.cached.format == 1:
            self._inherit(owner, seen.cached.standing, rules)
        update = {"format": STORE_FORMAT, "marks": marks | {token: mark}, "member_id": member_id}
        self._write(owner, seen, seen.cached.model_copy(update=update), NEVER)

    def _can_skip(self, cached: _Cached, is_new_strike: bool) -> bool:
        """A strike changes nothing during a restriction, so a flood of them costs no replays."""
        is_restricted = cached.standing.restriction_at(self._now() + _WRITER_SECONDS) is not None
        return is_new_strike and is_restricted and cached.format == STORE_FORMAT

    def _settle(self, member_id: str, token: str = "", is_new_strike: bool = False) -> Standing:
        owner = owner_of(member_id)

        def attempt() -> _Seen:
            seen, now = self._read(owner), self._now()
            old, expires_at = seen.cached, seen.expires_at
            if self._can_skip(old, is_new_strike):
                new, marks = old, old.marks
            else:
                history = read_history(self._repository, owner)
                marks = {name: mark for name, mark in old.marks.items() if now < mark.until}
                self._finish(owner, history, [m for n, m in old.marks.items() if n not in marks])
                new = self._replayed(member_id, old, history, now)
                expires_at = NEVER if history.entries else int(now)
            marks = {name: mark for name, mark in marks.items() if name != token}
            update = {"marks": marks, "member_id": member_id if marks else None}
            if (new := new.model_copy(update=update)) == old:
                return seen
            written = self._write(owner, seen, new, NEVER if marks else expires_at)
            self._deliver(owner, written)
            return written

        return retry_on_conflict(attempt).cached.standing

    def _replayed(self, member_id: str, old: _Cached, history: History, now: float) -> _Cached:
        standing = replay(history.entries, now).standing
        stale_at = old.stale_at if now < old.stale_at else NEVER
        unsent, unlogged = old.unsent, old.unlogged
        # With no history, the member has been erased, and no event tells of that.
        if history.entries and (
            change := consequence(old.standing, standing, history.entries, now)
        ):
            unlogged += (change,)
            unsent += (event_of(member_id, change, standing),) if self._topic else ()
        if standing.restriction:
            stale_at = standing.restriction.until
        elif old.standing.restriction_at(now):
            # A strike that was on its way has left no mark, since the member was restricted.
            stale_at = now + _WRITER_SECONDS
        update = {"standing": standing, "stale_at": stale_at}
        return old.model_copy(update=update | {"unsent": unsent, "unlogged": unlogged})

    def _finish(self, owner: str, history: History, abandoned: list[_Mark]) -> None:
        """Makes the writes that were left undone after a case was stored."""
        for entry in history.unwritten if abandoned else ():
            keep(self._store, owner, entry)
        case_ids = {case_id for mark in abandoned for case_id in mark.case_ids}
        for case in history.cases:
            if case.id in case_ids:
                count_case(self._store, case)

    def _inherit(self, owner: str, standing: Standing, rules: StrikeRules) -> None:
        restriction = converted_restriction(standing, self._repository.cases_of(owner))
        entry = Entry(
            id=sanction_id(0),
            kind="inherited",
            at=restriction.since if restriction else self._now(),
            moderator=restriction.moderator if restriction else None,
            restriction=restriction,
            thresholds=Thresholds.of(rules),
        )
        keep(self._store, owner, entry)

    def _deliver(self, owner: str, seen: _Seen) -> bool:
        """False if SNS refused an event."""
        unsent, was_refused = seen.cached.unsent, False
        for entry in seen.cached.unlogged:
            count_consequence(self._store, entry)
            keep(self._store, owner, entry)
        try:
            while self._topic and unsent:
                self._topic.publish(unsent[0])
                unsent = unsent[1:]
        except StorageError as error:
            report_undelivered(error)
            was_refused = True
        rest = seen.cached.model_copy(update={"unsent": unsent, "unlogged": ()})
        if rest != seen.cached:
            # Whoever changed the record meanwhile sends these again, under the same ids.
            with suppress(ConflictError):
                self._write(owner, seen, rest, seen.expires_at)
        return not was_refused

    def _read(self, owner: str) -> _Seen:
        if (record := self._store.get(RecordKey(owner, "standing"))) is None:
            return _Seen(_Cached(format=STORE_FORMAT))
        cached = readable(_Cached, record) or _Cached(format=STORE_FORMAT, stale_at=0)
        return _Seen(cached, record.version, record.expires_at)

    def _write(self, owner: str, seen: _Seen, cached: _Cached, expires_at: int) -> _Seen:
        is_unfinished = cached.marks or cached.unsent or cached.unlogged
        place = (_UNFINISHED, owner) if is_unfinished else (None, None)
        written = _Seen(cached, seen.version + 1, expires_at)
        data = cached.model_dump_json(exclude_defaults=True)
        key = RecordKey(owner, "standing")
        self._store.put(Record(key, data, expires_at, written.version, *place))
        return written
