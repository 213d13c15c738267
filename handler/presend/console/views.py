"""Cases and members as the page gets them."""

from collections.abc import Sequence
from typing import Any

from presend.review.cases import Case
from presend.review.excerpts import Excerpt
from presend.review.history import History
from presend.review.replay import replay
from presend.review.service import ReviewService
from presend.review.standing import Restriction
from presend.review.waves import can_be_decided_in_bulk

_PREVIEW_CHARACTERS = 300


def summary(case: Case) -> dict[str, Any]:
    return case.model_dump(mode="json", exclude={"reporters", "counted_before"}) | {
        "reports": len(case.reporters),
        "priority": case.priority,
        "rank": case.rank,
        "usual_severity": case.finding and case.finding.usual_severity,
        "appeal_outcome": case.appeal_outcome,
        "outcome": case.decision.outcome if case.decision and case.is_decided else None,
    }


def preview(case: Case, message: Excerpt | None) -> dict[str, Any]:
    shown = message and message.around_first_mark(_PREVIEW_CHARACTERS).model_dump()
    return summary(case) | {"message": shown}


def previews(reviews: ReviewService, cases: Sequence[Case]) -> list[dict[str, Any]]:
    return list(map(preview, cases, reviews.repository.messages(cases)))


def member_view(
    reviews: ReviewService, history: History, shown: Sequence[Case]
) -> tuple[dict[str, Any], set[str]]:
    """Also the cases that are pardoned."""
    now = reviews.now()
    account = replay(history.entries, now)
    view = {
        "status": account.standing.status(now),
        "restriction": restriction_view(account.standing.restriction),
        "points": account.points,
        "case_count": len(history.cases),
        "open_count": sum(map(can_be_decided_in_bulk, history.cases)),
        "cases": [
            each | {"is_pardoned": each["id"] in account.pardoned}
            for each in previews(reviews, shown)
        ],
    }
    return view, account.pardoned


def restriction_view(restriction: Restriction | None) -> dict[str, Any] | None:
    return restriction.model_dump() | {"kind": restriction.kind} if restriction else None
