"""`/v1/members/{member_id}`: a member's standing, and their erasure."""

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


@router.documented("GET /v1/members/<member_id>", "See a member", MemberAnswer, errors=_ERRORS)
def read_member(context: Context, member_id: str) -> dict[str, Any]:
    context.caller.require("backend")
    reviews, member_id = context.service.reviews(), unquote(member_id)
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


@router.documented(
    "DELETE /v1/members/<member_id>", "Erase a member", ErasureAnswer, errors=_ERRORS
)
def erase_member(context: Context, member_id: str) -> dict[str, Any]:
    return _erase(context, unquote(member_id))


# An HTTP API decodes a path before we see it, which garbles an id that holds ?, # or %.
@router.documented("DELETE /v1/members", "Erase a member of any id", ErasureAnswer, errors=_ERRORS)
def erase_member_by_query(
    context: Context, member_id: Annotated[str, Query(min_length=1)]
) -> dict[str, Any]:
    return _erase(context, member_id)


def _erase(context: Context, member_id: str) -> dict[str, Any]:
    context.caller.require("backend")
    return {"erased_records": context.service.reviews().eraser.erase(member_id)}
