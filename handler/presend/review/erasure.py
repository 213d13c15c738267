"""Erases a member, even while something is being written about them.

An erasure leaves a tombstone for a short while. A writer looks at it before and after writing, and
deletes again if an erasure came in between.
"""

import uuid
from collections.abc import Iterator
from contextlib import contextmanager

from presend.review.cases import digest, owner_of
from presend.review.contexts import erase_quoted_lines
from presend.review.repository import CaseRepository
from presend.review.stores.interface import NEVER, Record, RecordKey
from presend.runtime.retry import retry_on_conflict

_UNFINISHED = "erasing"
# Longer than any writer runs.
_TOMBSTONE_SECONDS = 900
_MOST_ROUNDS = 5
_SWEPT_AT_ONCE = 100


class Eraser:
    def __init__(self, repository: CaseRepository) -> None:
        self._repository, self._store = repository, repository.store

    def erase(self, member_id: str) -> int:
        """All that is kept of a member, and of what they said in others' cases."""
        owner = owner_of(member_id)
        self._leave_tombstone(owner, is_finished=False)
        return self._finish(owner)

    @contextmanager
    def watching(self, member_id: str | None) -> Iterator[None]:
        """What is written inside stays whole, or goes with the member."""
        if member_id is None:
            yield
            return
        owner = owner_of(member_id)
        before = self._store.get(_key(owner))
        try:
            yield
        finally:
            after = self._store.get(_key(owner))
            if after and (after != before or after.lane):
                self._delete(owner)

    def sweep(self) -> None:
        """Finishes the erasures that a crash cut short."""
        for listed in self._store.index(_UNFINISHED, "", _SWEPT_AT_ONCE):
            # The index may lag.
            if (tombstone := self._store.get(listed.key)) and tombstone.lane:
                self._finish(listed.rank)

    def _finish(self, owner: str) -> int:
        count = self._delete(owner)
        self._leave_tombstone(owner, is_finished=True)
        return count

    def _delete(self, owner: str) -> int:
        count = 0
        for _ in range(_MOST_ROUNDS):
            erase_quoted_lines(self._repository, owner)
            if not (deleted := self._store.erase(owner)):
                break
            count += deleted
        return count

    def _leave_tombstone(self, owner: str, *, is_finished: bool) -> None:
        def attempt() -> None:
            key, data = _key(owner), uuid.uuid4().hex
            version = old.version + 1 if (old := self._store.get(key)) else 1
            if is_finished:
                expires_at = int(self._repository.now() + _TOMBSTONE_SECONDS)
                self._store.put(Record(key, data, expires_at, version))
            else:
                self._store.put(Record(key, data, NEVER, version, _UNFINISHED, owner))

        retry_on_conflict(attempt)


def _key(owner: str) -> RecordKey:
    return RecordKey(digest("tombstone", owner)[:32], "tombstone")
