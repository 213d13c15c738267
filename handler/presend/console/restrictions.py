"""A moderator restricts a member, or lifts a restriction."""

from typing import Any

from pydantic import BaseModel, Field

from presend.api.call import Router
from presend.api.fields import Id

router = Router()


class Lifting(BaseModel):
    member_id: Id


class Restricting(Lifting):
    hours: int = Field(ge=1, le=87_600)
    # Dismissing this case later lifts the restriction.
    case_id: Id | None = None


@router.post("/console/api/restrict")
def restrict(body: Restricting) -> dict[str, Any]:
    call = router.call
    desk, rules = call.desk(), call.bundle.policy.strikes
    standing = desk.ledger.restrict(
        body.member_id, rules, call.caller.name, body.hours, body.case_id
    )
    return standing.to_dict(desk.now())


@router.post("/console/api/lift")
def lift(body: Lifting) -> dict[str, Any]:
    call = router.call
    desk, rules = call.desk(), call.bundle.policy.strikes
    return desk.ledger.lift(body.member_id, rules, call.caller.name).to_dict(desk.now())
