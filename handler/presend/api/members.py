"""`/v1/members`: a member's standing, and their erasure."""

from typing import Annotated, Any
from urllib.parse import unquote

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import BaseModel, Field

from presend.review.cases import owner_of
from presend.review.history import read_history
from presend.review.replay import replay
from presend.review.times import timestamp
from presend.service.models import StandingAnswer
from presend.web.routing import Context, Router

router = Router()

_ERRORS = 400, 401, 403, 404, 409, 503
_MemberId = Annotated[str, Query(min_length=1)]
# An HTTP API decodes a path before we see it, so a call for "a%3Fb" reaches the member "a".
_ONLY = " whose id has no ?, # or %"


class StrikeAnswer(BaseModel):
    case_id: str
    severity: str
    points: int
    expires_at: str


class MemberAnswer(StandingAnswer):
    points: int
    strikes: list[StrikeAnswer]
    case_id: str = Field(default="", description="Present if a case led to the restriction.")


class ErasureAnswer(BaseModel):
    erased_records: int


@router.documented("GET /v1/members", "See a member", MemberAnswer, errors=_ERRORS)
def read_member_by_query(context: Context, member_id: _MemberId) -> dict[str, Any]:
    return _read(context, member_id)


@router.documented("DELETE /v1/members", "Erase a member", ErasureAnswer, errors=_ERRORS)
def erase_member_by_query(context: Context, member_id: _MemberId) -> dict[str, Any]:
    return _erase(context, member_id)


@router.documented(
    "GET /v1/members/<member_id>", f"See a member{_ONLY}", MemberAnswer, errors=_ERRORS
)
def read_member(context: Context, member_id: str) -> dict[str, Any]:
    return _read(context, unquote(member_id))


@router.documented(
    "DELETE /v1/members/<member_id>", f"Erase a member{_ONLY}", ErasureAnswer, errors=_ERRORS
)
def erase_member(context: Context, member_id: str) -> dict[str, Any]:
    return _erase(context, unquote(member_id))


def _read(context: Context, member_id: str) -> dict[str, Any]:
    context.caller.require("backend")
    reviews = context.service.reviews()
    standing, now = reviews.ledger.standing(member_id), reviews.now()
    history = read_history(reviews.repository, owner_of(member_id))
    account, opened = replay(history.entries, now), {c.id: c.created_at for c in history.cases}
    strikes = sorted(account.strikes.items(), key=lambda each: opened.get(each[0], each[1].at))
    restriction = standing.restriction_at(now)
    return {
        **standing.to_dict(now),
        **({"case_id": restriction.cause} if restriction and restriction.cause else {}),
        "points": account.points,
        "strikes": [
            {
                "case_id": case_id,
                "severity": strike.severity,
                "points": strike.points,
                "expires_at": timestamp(strike.expires_at),
            }
            for case_id, strike in strikes
        ],
    }


def _erase(context: Context, member_id: str) -> dict[str, Any]:
    context.caller.require("backend")
    return {"erased_records": context.service.reviews().eraser.erase(member_id)}
