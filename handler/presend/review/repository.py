"""Cases and their excerpts, as records."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from presend.errors import ConflictError
from presend.review.cases import CASE_ID, Case, Lane
from presend.review.excerpts import Excerpt
from presend.review.stores.interface import Record, RecordKey, Store
from presend.review.times import DAY
from presend.runtime.retry import retry_on_conflict


class CaseRepository:
    """Words are kept apart from their case, so that they can expire before its strike does."""

    def __init__(self, store: Store, retention_days: float, clock: Callable[[], float]) -> None:
        self.store, self.retention, self.now = store, retention_days * DAY, clock

    def case(self, case_id: str) -> Case | None:
        record = self.store.get(_key("case", case_id)) if CASE_ID.fullmatch(case_id) else None
        return Case.model_validate_json(record.data) if record else None

    def cases_of(self, owner: str) -> list[Case]:
        """Oldest first."""
        cases = (Case.model_validate_json(r.data) for r in self.store.owned_by(owner, "case/"))
        return sorted(cases, key=lambda case: (case.created_at, case.id))

    def page(self, lane: Lane, after: str, limit: int) -> list[Case]:
        return [Case.model_validate_json(r.data) for r in self.store.page(lane, after, limit)]

    def pages(self, lane: Lane, size: int = 100) -> Iterator[list[Case]]:
        after = ""
        while cases := self.page(lane, after, size):
            yield cases
            after = cases[-1].rank

    def change(self, case_id: str, edit: Callable[[Case | None], Case]) -> tuple[Case | None, Case]:
        """The case before and after. `edit` runs again if someone else's change came first."""

        def attempt() -> tuple[Case | None, Case]:
            key = _key("case", case_id)
            record = self.store.get(key)
            before = Case.model_validate_json(record.data) if record else None
            after = edit(before)
            if after != before:
                version = record.version + 1 if record else 1
                data, expiry = after.model_dump_json(), self._expiry(after)
                self.store.put(Record(key, data, expiry, version, after.lane, after.rank))
            return before, after

        return retry_on_conflict(attempt)

    def keep(self, case_id: str, excerpt: Excerpt, author: str = "") -> None:
        """A second excerpt of the same kind and author is dropped."""
        key = _key("text", case_id, excerpt.kind, author)
        expires_at = math.ceil(excerpt.written_at + self.retention)
        with suppress(ConflictError):
            self.store.put(Record(key, excerpt.model_dump_json(), expires_at))

    def excerpts(self, case: Case) -> list[Excerpt]:
        records = self.store.owned_by(case.owner, _key("text", case.id).name + "/")
        return [excerpt for record in records if (excerpt := self._unexpired(record))]

    def messages(self, cases: Sequence[Case]) -> list[Excerpt | None]:
        keys = [_key("text", case.id, "message", "") for case in cases]
        records = self.store.get_many(keys)
        return [self._unexpired(records[key]) if key in records else None for key in keys]

    def _unexpired(self, record: Record) -> Excerpt | None:
        # The setting may have been shortened since the record was given its expiry.
        excerpt = Excerpt.model_validate_json(record.data)
        return excerpt if self.now() < excerpt.written_at + self.retention else None

    def _expiry(self, case: Case) -> int:
        events = [case.created_at, case.reported_at, case.appealed_at or 0]
        events += [decision.at for decision in case.decisions]
        strike_ends = case.strike.expires_at if case.strike else 0
        return math.ceil(max(max(events) + self.retention, strike_ends, case.kept_until))


def _key(kind: str, case_id: str, *rest: str) -> RecordKey:
    owner, _, own = case_id.partition("-")
    return RecordKey(owner, "/".join((kind, own, *rest)))
