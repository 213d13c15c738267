"""Deciding one case or many, and undoing that."""

from typing import Any, Literal

from pydantic import BaseModel, Field

from presend.console.parameters import ActionId
from presend.console.views import restriction_view, summary
from presend.errors import PresendError
from presend.policy.actions import Severity
from presend.review.cases import WelfareOutcome, new_action_id
from presend.review.decisions import Results, Ruling, decide, decide_all, undo_all
from presend.web.routing import Context, Router

router = Router()

# So that a request stays far inside the gateway's time limit. The page sends as many as it needs.
_MOST_CASES = 50


class RulingRequest(BaseModel):
    status: Literal["confirmed", "dismissed"]
    severity: Severity | None = None
    outcome: WelfareOutcome | None = None
    action_id: ActionId = Field(default_factory=new_action_id)

    def by(self, moderator: str) -> Ruling:
        return Ruling(self.status, moderator, self.severity, self.outcome, self.action_id)


class DecisionRequest(RulingRequest):
    revision: int


class BulkRequest(RulingRequest):
    revisions: dict[str, int] = Field(max_length=_MOST_CASES)


class UndoRequest(BaseModel):
    undoes: ActionId
    case_ids: list[str] = Field(max_length=_MOST_CASES)


@router.route("POST /console/api/cases/<case_id>/decision")
def decide_case(context: Context, case_id: str, body: DecisionRequest) -> dict[str, Any]:
    reviews, rules = context.service.reviews(), context.service.bundle.policy.strikes
    case = decide(reviews, case_id, body.revision, body.by(context.caller.name), rules)
    standing = reviews.ledger.standing(case.member_id) if case.member_id else None
    return summary(case) | {
        "member_status": standing and standing.status(reviews.now()),
        "restriction": standing and restriction_view(standing.restriction_at(reviews.now())),
    }


@router.route("POST /console/api/decisions")
def decide_cases(context: Context, body: BulkRequest) -> dict[str, Any]:
    reviews, rules = context.service.reviews(), context.service.bundle.policy.strikes
    return _refusals(decide_all(reviews, body.revisions, body.by(context.caller.name), rules))


@router.route("POST /console/api/decisions/undo")
def undo_decisions(context: Context, body: UndoRequest) -> dict[str, Any]:
    reviews, rules = context.service.reviews(), context.service.bundle.policy.strikes
    return _refusals(undo_all(reviews, body.case_ids, body.undoes, context.caller.name, rules))


def _refusals(results: Results) -> dict[str, Any]:
    refused = {name: str(each) for name, each in results.items() if isinstance(each, PresendError)}
    return {"refused": refused}
