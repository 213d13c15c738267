"""A member contests a block, a strike or a restriction, and sees what came of it."""

import math
from typing import Any

from presend.errors import NoSuchCaseError
from presend.review.cases import Case, owner_of
from presend.review.cases import case_id as make_case_id
from presend.review.excerpts import Excerpt
from presend.review.service import ReviewService
from presend.review.times import timestamp

_OUTCOMES = {"confirmed": "rejected", "dismissed": "upheld"}


def appeal(
    reviews: ReviewService, member_id: str, case_id: str | None, message_id: str | None, reason: str
) -> Case:
    """With neither id it is the restriction that is appealed. A second appeal finds the first."""
    with reviews.eraser.watching(member_id):
        if case_id is not None:
            subject = own_case(reviews, member_id, case_id)
        elif message_id is not None:
            subject = _case_of_message(reviews, member_id, message_id)
        else:
            subject = _case_of_restriction(reviews, member_id)
        return reviews.change(subject.id, lambda case: _appealed(reviews, case or subject, reason))


def _appealed(reviews: ReviewService, case: Case, reason: str) -> Case:
    # A dismissed case needs no appeal, and keeps the right to one in case that changes.
    if case.appealed_at is not None or case.status == "dismissed":
        return case
    now = max(reviews.now(), case.created_at, math.nextafter(case.decided_at, math.inf))
    if reason:
        reviews.repository.keep(case.id, Excerpt.of_reason("appeal", reason, now))
    update = {"status": "appealed", "appealed_at": now, "revision": case.revision + 1}
    return case.model_copy(update=update)


def own_case(reviews: ReviewService, member_id: str, case_id: str) -> Case:
    """Someone else's case looks the same as none."""
    case = (
        reviews.repository.case(case_id) if case_id.startswith(owner_of(member_id) + "-") else None
    )
    if case is None or not _is_appealable(case):
        raise NoSuchCaseError
    return case


def appeals_of(reviews: ReviewService, member_id: str) -> list[Case]:
    return [case for case in reviews.repository.cases_of(owner_of(member_id)) if case.appealed_at]


def members_view(case: Case) -> dict[str, Any]:
    """It names no moderator and no reporter."""
    return {
        "case_id": case.id,
        "about": case.kind,
        "message_id": case.message_id,
        "outcome": _OUTCOMES.get(case.status, "pending"),
        "appealed_at": timestamp(case.appealed_at or case.created_at),
        "decided_at": timestamp(case.decided_at) if case.is_decided else None,
    }


def _is_appealable(case: Case) -> bool:
    """A report that has cost the sender nothing is not theirs to know of."""
    return bool(case.was_flagged or case.strike or case.appealed_at)


def _case_of_message(reviews: ReviewService, member_id: str, message_id: str) -> Case:
    for case in reversed(reviews.repository.cases_of(owner_of(member_id))):
        if case.message_id == message_id and _is_appealable(case):
            return case
    raise NoSuchCaseError


def _case_of_restriction(reviews: ReviewService, member_id: str) -> Case:
    now = reviews.now()
    restriction = reviews.ledger.standing(member_id).restriction_at(now)
    if restriction is None:
        raise NoSuchCaseError('the member is not restricted; name a "case_id" or a "message_id"')
    owner = owner_of(member_id)
    cases = reviews.repository.cases_of(owner)
    for case in cases:
        if case.kind == "restriction" and case.created_at >= restriction.since:
            return case
    return Case(
        id=make_case_id(owner, "restriction", repr(restriction.since)),
        kind="restriction",
        created_at=max(now, restriction.since),
        member_id=member_id,
        pardons_until=0 if restriction.moderator else restriction.since,
        kept_until=max((case.strike.expires_at for case in cases if case.strike), default=0),
    )
