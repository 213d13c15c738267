"""A moderator restricts a member, or lifts a restriction."""

from typing import Any

from pydantic import BaseModel, Field

from presend.service.models import Id
from presend.web.routing import Context, Router

router = Router()


class LiftRequest(BaseModel):
    member_id: Id


class RestrictRequest(LiftRequest):
    hours: int = Field(ge=1, le=87_600)
    # Dismissing this case later lifts the restriction.
    case_id: Id | None = None


@router.route("POST /console/api/restrict")
def restrict(context: Context, body: RestrictRequest) -> dict[str, Any]:
    reviews, rules = context.service.reviews(), context.service.bundle.policy.strikes
    standing = reviews.ledger.restrict(
        body.member_id, rules, context.caller.name, body.hours, body.case_id
    )
    return standing.to_dict(reviews.now())


@router.route("POST /console/api/lift")
def lift(context: Context, body: LiftRequest) -> dict[str, Any]:
    reviews, rules = context.service.reviews(), context.service.bundle.policy.strikes
    return reviews.ledger.lift(body.member_id, rules, context.caller.name).to_dict(reviews.now())
