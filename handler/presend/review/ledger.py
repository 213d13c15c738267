"""Keeps each member's standing in one record, so that a check needs one read.

The record is a cache of `replay`. A writer marks it before changing the history, and clears the
mark afterwards. Whoever finds a mark replays the history, so a crash in between is harmless.
"""

import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from presend.errors import PresendError, StorageError
from presend.policy.settings import StrikeRules
from presend.review.cases import Thresholds, owner_of
from presend.review.consequences import consequence
from presend.review.counting import count_case
from presend.review.format_1 import converted_restriction
from presend.review.history import Entry, History, keep, read_history, sanction_id
from presend.review.member_events import Topic, event_of
from presend.review.outbox import Outbox
from presend.review.replay import replay
from presend.review.repository import CaseRepository
from presend.review.standing import Standing
from presend.review.standing_record import (
    UNFINISHED,
    WRITER_SECONDS,
    Cached,
    Mark,
    Seen,
    read_standing,
    write_standing,
)
from presend.review.stores.interface import NEVER, STORE_FORMAT
from presend.runtime.retry import retry_on_conflict

_SWEPT_AT_ONCE = 1_000
# Strikes that arrive in a burst share one mark, which only time clears. With a mark each, they
# would queue up to write the record.
_SHARED, _MOST_OWN_MARKS = "shared", 2


class Ledger:
    def __init__(self, repository: CaseRepository, topic: Topic | None) -> None:
        self._repository, self._store, self._topic = repository, repository.store, topic
        self._now, self._outbox = repository.now, Outbox(repository.store, topic, repository.now)

    def standing(self, member_id: str) -> Standing:
        """One read, unless the member's history is being changed."""
        cached = read_standing(self._store, owner_of(member_id)).cached
        marks = [m for m in cached.marks.values() if not self._can_skip(cached, m.is_new_strike)]
        if marks or cached.stale_at <= self._now():
            return self._settle(member_id)
        return cached.standing

    def history(self, member_id: str, rules: StrikeRules) -> History:
        owner = owner_of(member_id)
        if (cached := read_standing(self._store, owner).cached).format == 1:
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
        until = self._now() + WRITER_SECONDS
        mark = Mark(until=until, case_ids=tuple(case_ids), is_new_strike=is_new_strike)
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
        for listed in self._store.index(UNFINISHED, "", _SWEPT_AT_ONCE):
            if member_id := read_standing(self._store, listed.key.owner).cached.member_id:
                self._settle(member_id)
            if can_publish:
                can_publish = self._outbox.empty(listed.key.owner)

    def _mark(self, member_id: str, rules: StrikeRules, token: str, mark: Mark) -> None:
        owner = owner_of(member_id)
        seen = read_standing(self._store, owner)
        if self._can_skip(seen.cached, mark.is_new_strike):
            return
        marks = seen.cached.marks
        if mark.is_new_strike and (_SHARED in marks or len(marks) >= _MOST_OWN_MARKS):
            if _SHARED in marks and marks[_SHARED].until >= mark.until:
                return
            token, mark = _SHARED, Mark(until=mark.until + WRITER_SECONDS, is_new_strike=True)
        if seen.cached.format == 1:
            self._inherit(owner, seen.cached.standing, rules)
        update = {"format": STORE_FORMAT, "marks": marks | {token: mark}, "member_id": member_id}
        write_standing(self._store, owner, seen, seen.cached.model_copy(update=update), NEVER)

    def _can_skip(self, cached: Cached, is_new_strike: bool) -> bool:
        """A strike changes nothing during a restriction, so a flood of them costs no replays."""
        is_restricted = cached.standing.restriction_at(self._now() + WRITER_SECONDS) is not None
        return is_new_strike and is_restricted and cached.format == STORE_FORMAT

    def _settle(self, member_id: str, token: str = "", is_new_strike: bool = False) -> Standing:
        owner = owner_of(member_id)

        def attempt() -> Seen:
            seen, now = read_standing(self._store, owner), self._now()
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
            new = new.model_copy(update=update)
            return write_standing(self._store, owner, seen, new, NEVER if marks else expires_at)

        cached = retry_on_conflict(attempt).cached
        if cached.unlogged:
            self._outbox.empty(owner)
        return cached.standing

    def _replayed(self, member_id: str, old: Cached, history: History, now: float) -> Cached:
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
            stale_at = now + WRITER_SECONDS
        update = {"standing": standing, "stale_at": stale_at}
        return old.model_copy(update=update | {"unsent": unsent, "unlogged": unlogged})

    def _finish(self, owner: str, history: History, abandoned: list[Mark]) -> None:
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
