"""Keeps each member's standing in step with their cases, and the backend in step with both."""

import math
from collections.abc import Callable
from contextlib import suppress

from pydantic import BaseModel

from presend.errors import ConflictError, NoSuchCaseError, StaleRevisionError, StorageError
from presend.policy.settings import StrikeRules
from presend.review.cases import Case, case_id, owner_of
from presend.review.member_events import MemberEvent, Topic, event_of
from presend.review.repository import CaseRepository
from presend.review.standing import Restriction, Standing, compute_standing
from presend.review.stores.interface import Record, RecordKey
from presend.review.times import DAY, HOUR
from presend.runtime.retry import retry_on_conflict
from presend.runtime.telemetry import report_undelivered

_UNSENT = "unsent"
_SWEPT_AT_ONCE = 100


class _Entry(BaseModel, frozen=True):
    standing: Standing = Standing()
    # Written with the change that they tell of, so that a failure of SNS can't lose one.
    unsent: tuple[MemberEvent, ...] = ()


class Ledger:
    def __init__(self, repository: CaseRepository, topic: Topic | None) -> None:
        self._repository, self._topic = repository, topic

    def standing(self, member_id: str) -> Standing:
        """One read."""
        return _entry(self._repository.store.get(_key(member_id))).standing

    def update_standing(self, member_id: str, rules: StrikeRules) -> Standing:
        """Call it after any change to a member's cases. Calling it again does no harm."""
        owner = owner_of(member_id)

        def computed(standing: Standing) -> Standing:
            cases = self._repository.cases_of(owner)
            cases += self._pattern_among(cases, member_id, rules)
            return compute_standing(standing, cases, rules, self._repository.now())

        # A case may have changed while we wrote, so look again until there is nothing to write.
        while True:
            before, after = self._change(member_id, rules, computed)
            if after == before:
                return after

    def restrict(
        self, member_id: str, rules: StrikeRules, moderator: str, hours: int, cause: str | None
    ) -> Standing:
        now = self._repository.now()
        made = Restriction(since=now, until=now + hours * HOUR, moderator=moderator, cause=cause)

        def restricted(standing: Standing) -> Standing:
            if (current := standing.restriction_at(now)) and current != made:
                maker = current.moderator or "the system"
                raise StaleRevisionError(f"{maker} has already restricted this member")
            return standing.model_copy(update={"restriction": made, "lifted_by": None})

        if cause and self._repository.case(cause) is None:
            raise NoSuchCaseError("this case has expired or been erased")
        return self._change(member_id, rules, restricted)[1]

    def lift(self, member_id: str, rules: StrikeRules, moderator: str) -> Standing:
        self._change(member_id, rules, lambda old: old.lifted(self._repository.now(), moderator))
        return self.update_standing(member_id, rules)

    def deliver_unsent(self) -> None:
        for listed in self._repository.store.page(_UNSENT, "", _SWEPT_AT_ONCE):
            if (record := self._repository.store.get(listed.key)) and not self._deliver(record):
                return

    def _change(
        self, member_id: str, rules: StrikeRules, edit: Callable[[Standing], Standing]
    ) -> tuple[Standing, Standing]:
        def attempt() -> tuple[Standing, Standing]:
            key = _key(member_id)
            record = self._repository.store.get(key)
            entry = _entry(record)
            standing, now = edit(entry.standing), self._repository.now()
            if standing != entry.standing:
                event = event_of(member_id, entry.standing, standing, now)
                unsent = (*entry.unsent, event) if event and self._topic else entry.unsent
                ends = standing.restriction.until if standing.restriction else 0
                expiry = math.ceil(max(now, ends, standing.warned_until) + rules.expire_days * DAY)
                record = self._write(key, _Entry(standing=standing, unsent=unsent), expiry, record)
                self._deliver(record)
            return entry.standing, standing

        return retry_on_conflict(attempt)

    def _write(self, key: RecordKey, entry: _Entry, expires_at: int, seen: Record | None) -> Record:
        place = (_UNSENT, key.owner) if entry.unsent else (None, None)
        version = seen.version + 1 if seen else 1
        record = Record(key, entry.model_dump_json(), expires_at, version, *place)
        self._repository.store.put(record)
        return record

    def _deliver(self, record: Record) -> bool:
        entry = _entry(record)
        if self._topic is None or not entry.unsent:
            return True
        try:
            for event in entry.unsent:
                self._topic.publish(event)
        except StorageError as error:
            report_undelivered(error)
            return False
        # Whoever changed the record meanwhile sends these again, under the same ids.
        with suppress(ConflictError):
            self._write(record.key, _Entry(standing=entry.standing), record.expires_at, record)
        return True

    def _pattern_among(self, cases: list[Case], member_id: str, rules: StrikeRules) -> list[Case]:
        """Flags without a strike never restrict. Enough of them open a case about the member."""
        now = self._repository.now()
        last = next((case for case in reversed(cases) if case.kind == "pattern"), None)
        if last and not last.is_decided:
            return []
        since = max(now - rules.expire_days * DAY, last.decisions[-1].at if last else 0)
        flagged = [
            case
            for case in cases
            if case.was_flagged
            and not (case.strike or case.is_decided)
            and case.created_at > since
            and not (case.finding and case.finding.is_excused)
        ]
        if len(flagged) < rules.doubts_for_review:
            return []
        new_id = case_id(owner_of(member_id), "pattern", last.id if last else None)
        new = Case(id=new_id, kind="pattern", created_at=now, member_id=member_id)
        return [self._repository.change(new_id, lambda existing: existing or new)[1]]


def _key(member_id: str) -> RecordKey:
    return RecordKey(owner_of(member_id), "standing")


def _entry(record: Record | None) -> _Entry:
    return _Entry.model_validate_json(record.data) if record else _Entry()
