"""The queues, one case with its member's history, and deciding it."""

from typing import Annotated, Any, Literal

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import BaseModel

from presend.api.call import Router
from presend.errors import NoSuchCaseError
from presend.policy.rules import Severity
from presend.review.cases import Case, Lane
from presend.review.decisions import decide
from presend.review.desk import Desk
from presend.review.standing import points_in

router = Router()

_PAGE = 50
_HISTORY = 20
_PREVIEW_CHARACTERS = 300


class Ruling(BaseModel):
    status: Literal["confirmed", "dismissed"]
    revision: int
    severity: Severity | None = None


@router.get("/console/api/cases")
def list_cases(
    lane: Lane = "open", after: Annotated[str, Query(pattern=r"^[0-9a-f-]{0,100}$")] = ""
) -> dict[str, Any]:
    desk = router.call.desk()
    cases = desk.archive.page(lane, after, _PAGE + 1)
    following = cases[_PAGE - 1].rank if len(cases) > _PAGE else None
    return {"cases": _previews(desk, cases[:_PAGE]), "next": following}


@router.get("/console/api/cases/<case_id>")
def read_case(case_id: str) -> dict[str, Any]:
    desk = router.call.desk()
    if (case := desk.archive.case(case_id)) is None:
        raise NoSuchCaseError("this case has expired or been erased")
    excerpts = desk.archive.excerpts(case)
    return _summary(case) | {
        "message": next((e.model_dump() for e in excerpts if e.kind == "message"), None),
        "notes": [excerpt.model_dump() for excerpt in excerpts if excerpt.kind != "message"],
        "member": _member(desk, case, case.member_id) if case.member_id else None,
    }


@router.post("/console/api/cases/<case_id>/decision")
def decide_case(case_id: str, body: Ruling) -> dict[str, Any]:
    call = router.call
    rules, moderator = call.bundle.policy.strikes, call.caller.name
    desk = call.desk()
    case = decide(desk, case_id, body.status, moderator, body.revision, rules, body.severity)
    standing = desk.ledger.standing(case.member_id).status(desk.now()) if case.member_id else None
    return _summary(case) | {"member_status": standing}


def _member(desk: Desk, case: Case, member_id: str) -> dict[str, Any]:
    cases, standing, now = (
        desk.archive.cases_of(case.owner),
        desk.ledger.standing(member_id),
        desk.now(),
    )
    others = [other for other in reversed(cases) if other.id != case.id]
    restriction = standing.restriction_at(now)
    return {
        "status": standing.status(now),
        "restriction": restriction and restriction.model_dump(),
        "points": points_in(cases, now),
        "other_cases": len(others),
        "history": _previews(desk, others[:_HISTORY]),
    }


def _previews(desk: Desk, cases: list[Case]) -> list[dict[str, Any]]:
    return [
        _summary(case)
        | {"message": text and text.model_dump() | {"text": text.text[:_PREVIEW_CHARACTERS]}}
        for case, text in zip(cases, desk.archive.messages(cases), strict=True)
    ]


def _summary(case: Case) -> dict[str, Any]:
    return case.model_dump(mode="json", exclude={"reporters"}) | {
        "reports": len(case.reporters),
        "priority": case.priority,
        "usual_severity": case.finding and case.finding.usual_severity,
    }
