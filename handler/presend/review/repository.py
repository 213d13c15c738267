"""Cases and their excerpts, as records."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from presend.errors import ConflictError
from presend.review.cases import CASE_ID, Case, Lane
from presend.review.excerpts import Excerpt
from presend.review.format_1 import converted_case
from presend.review.records import parse, readable
from presend.review.stores.interface import Record, RecordKey, Store
from presend.review.times import DAY
from presend.runtime.retry import retry_on_conflict


class CaseRepository:
    """Words are kept apart from their case, so that they can expire before its strike does.

    A list leaves out a damaged case, and asking for that one case raises DamagedRecordError.
    """

    def __init__(self, store: Store, retention_days: float, clock: Callable[[], float]) -> None:
        self.store, self.retention, self.now = store, retention_days * DAY, clock

    def case(self, case_id: str) -> Case | None:
        record = self.store.get(case_key(case_id)) if CASE_ID.fullmatch(case_id) else None
        return _case(record) if record else None

    def cases(self, keys: Sequence[RecordKey]) -> list[Case]:
        records = self.store.get_many(keys)
        return readable_cases(records[key] for key in keys if key in records)

    def cases_of(self, owner: str) -> list[Case]:
        """Oldest first."""
        cases = readable_cases(self.store.owned_by(owner, "case/"))
        return sorted(cases, key=lambda case: (case.created_at, case.id))

    def page(self, lane: Lane, after: str, limit: int) -> list[Case]:
        return readable_cases(self.store.page(lane, after, limit))

    def pages(self, lane: Lane, size: int = 100) -> Iterator[list[Case]]:
        after = ""
        while records := self.store.page(lane, after, size):
            yield readable_cases(records)
            after = records[-1].rank or ""

    def change(self, case_id: str, edit: Callable[[Case | None], Case]) -> Case:
        """`edit` runs again if someone else's change came first."""

        def attempt() -> Case:
            record = self.store.get(case_key(case_id))
            before = _case(record) if record else None
            if (case := edit(before)) != before:
                case = case.model_copy(update={"edits": case.edits + 1})
                version = record.version + 1 if record else 1
                self.store.put(_record(case, self._expiry(case), version))
            return case

        return retry_on_conflict(attempt)

    def rewrite(self, record: Record, case: Case) -> None:
        """In today's format. Any change that comes first does the same."""
        with suppress(ConflictError):
            rewritten = _record(case, record.expires_at, record.version + 1)
            self.store.put(replace(rewritten, key=record.key))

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
        return [self._unexpired(records.get(key)) for key in keys]

    def _unexpired(self, record: Record | None) -> Excerpt | None:
        # The setting may have been shortened since the record was given its expiry.
        excerpt = readable(Excerpt, record)
        return excerpt if excerpt and self.now() < excerpt.written_at + self.retention else None

    def _expiry(self, case: Case) -> int:
        events = [case.created_at, case.reported_at, case.appealed_at or 0]
        events += [each.undone.at if each.undone else each.at for each in case.decisions]
        # Even one that was taken back: after a crash, only the case may yet say so.
        strike_ends = max((strike.expires_at for strike in case.strikes_given), default=0)
        return math.ceil(max(max(events) + self.retention, strike_ends, case.kept_until))


def case_key(case_id: str) -> RecordKey:
    return _key("case", case_id)


def readable_cases(records: Iterable[Record]) -> list[Case]:
    found = ((readable(Case, record), record) for record in records)
    return [_in_todays_format(case, record) for case, record in found if case]


def _case(record: Record) -> Case:
    return _in_todays_format(parse(Case, record), record)


def _in_todays_format(case: Case, record: Record) -> Case:
    return converted_case(case) if record.tags is None else case


def _record(case: Case, expires_at: int, version: int) -> Record:
    data = case.model_dump_json(exclude_defaults=True)
    place = case.lane, case.rank, " ".join(case.tags)
    return Record(case_key(case.id), data, expires_at, version, *place)


def _key(kind: str, case_id: str, *rest: str) -> RecordKey:
    owner, _, own = case_id.partition("-")
    return RecordKey(owner, "/".join((kind, own, *rest)))
