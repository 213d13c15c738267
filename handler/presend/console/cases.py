"""The queues, one case with its member's history, and deciding it."""

from typing import Annotated, Any, Literal

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import BaseModel

from presend.errors import NoSuchCaseError
from presend.policy.actions import Severity
from presend.review.cases import Case, Lane
from presend.review.contexts import context_of
from presend.review.decisions import decide
from presend.review.service import ReviewService
from presend.review.standing import points_in
from presend.web.routing import Context, Router

router = Router()

_PAGE = 50
_HISTORY = 20
_PREVIEW_CHARACTERS = 300


class DecisionRequest(BaseModel):
    status: Literal["confirmed", "dismissed"]
    revision: int
    severity: Severity | None = None


@router.route("GET /console/api/cases")
def list_cases(
    context: Context,
    lane: Lane = "open",
    after: Annotated[str, Query(pattern=r"^[0-9a-f-]{0,100}$")] = "",
) -> dict[str, Any]:
    reviews = context.service.reviews()
    cases = reviews.repository.page(lane, after, _PAGE + 1)
    following = cases[_PAGE - 1].rank if len(cases) > _PAGE else None
    return {"cases": _previews(reviews, cases[:_PAGE]), "next": following}


@router.route("GET /console/api/cases/<case_id>")
def read_case(context: Context, case_id: str) -> dict[str, Any]:
    reviews = context.service.reviews()
    if (case := reviews.repository.case(case_id)) is None:
        raise NoSuchCaseError("this case has expired or been erased")
    excerpts = reviews.repository.excerpts(case)
    return _summary(case) | {
        "message": next((e.model_dump() for e in excerpts if e.kind == "message"), None),
        "context": [line.model_dump() for line in context_of(reviews.repository, case.id)],
        "notes": [excerpt.model_dump() for excerpt in excerpts if excerpt.kind != "message"],
        "member": _member(reviews, case, case.member_id) if case.member_id else None,
    }


@router.route("POST /console/api/cases/<case_id>/decision")
def decide_case(context: Context, case_id: str, body: DecisionRequest) -> dict[str, Any]:
    rules, moderator = context.service.bundle.policy.strikes, context.caller.name
    reviews = context.service.reviews()
    case = decide(reviews, case_id, body.status, moderator, body.revision, rules, body.severity)
    standing = (
        reviews.ledger.standing(case.member_id).status(reviews.now()) if case.member_id else None
    )
    return _summary(case) | {"member_status": standing}


def _member(reviews: ReviewService, case: Case, member_id: str) -> dict[str, Any]:
    cases, now = reviews.repository.cases_of(case.owner), reviews.now()
    standing = reviews.ledger.standing(member_id)
    others = [other for other in reversed(cases) if other.id != case.id]
    restriction = standing.restriction_at(now)
    return {
        "status": standing.status(now),
        "restriction": restriction and restriction.model_dump(),
        "points": points_in(cases, now),
        "other_cases": len(others),
        "history": _previews(reviews, others[:_HISTORY]),
    }


def _previews(reviews: ReviewService, cases: list[Case]) -> list[dict[str, Any]]:
    return [
        _summary(case)
        | {"message": text and text.model_dump() | {"text": text.text[:_PREVIEW_CHARACTERS]}}
        for case, text in zip(cases, reviews.repository.messages(cases), strict=True)
    ]


def _summary(case: Case) -> dict[str, Any]:
    return case.model_dump(mode="json", exclude={"reporters"}) | {
        "reports": len(case.reporters),
        "priority": case.priority,
        "usual_severity": case.finding and case.finding.usual_severity,
    }
