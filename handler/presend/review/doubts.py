"""Flags without a strike never restrict. Enough of them open a case about the member."""

from contextlib import suppress

from presend.errors import ConflictError, DamagedRecordError
from presend.policy.settings import StrikeRules
from presend.review.cases import Case, case_id, owner_of
from presend.review.service import ReviewService
from presend.review.stores.interface import Record, RecordKey
from presend.review.times import DAY


def is_doubt(case: Case) -> bool:
    is_excused = case.finding and case.finding.is_excused
    return case.was_flagged and not (case.strike or case.is_decided or is_excused)


def review_if_often_doubted(reviews: ReviewService, member_id: str, rules: StrikeRules) -> None:
    owner, now = owner_of(member_id), reviews.now()
    # It names the open case, so that a flood of doubts doesn't read every case each time.
    key = RecordKey(owner, "under_review")
    if (pointer := reviews.store.get(key)) and _is_open(reviews, pointer.data):
        return
    cases = reviews.repository.cases_of(owner)
    last = next((case for case in reversed(cases) if case.kind == "pattern"), None)
    if last is None or last.is_decided:
        since = max(now - rules.expire_days * DAY, last.decided_at if last else 0)
        if sum(is_doubt(c) and c.created_at > since for c in cases) < rules.doubts_for_review:
            return
        new_id = case_id(owner, "pattern", last.id if last else None)
        new = Case(id=new_id, kind="pattern", created_at=now, member_id=member_id)
        last = reviews.repository.change(new_id, lambda existing: existing or new)
    with suppress(ConflictError):
        version = pointer.version + 1 if pointer else 1
        reviews.store.put(Record(key, last.id, int(now + DAY), version))


def _is_open(reviews: ReviewService, pattern_id: str) -> bool:
    with suppress(DamagedRecordError):
        case = reviews.repository.case(pattern_id)
        return case is not None and not case.is_decided
    return True
