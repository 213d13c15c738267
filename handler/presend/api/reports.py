"""`POST /v1/reports`: the backend passes on a recipient's report."""

from typing import Any, Literal

from pydantic import BaseModel, Field

from presend.api.call import Router
from presend.api.fields import Id, Reason
from presend.review.intake import record_report

router = Router()


class ReportRequest(BaseModel):
    message: str = Field(min_length=1, description="At most 20,480 bytes of UTF-8.")
    member_id: Id | None = Field(default=None, description="Who sent it.")
    message_id: Id | None = None
    reporter_id: Id | None = None
    reason: Reason | None = None


class ReportAnswer(BaseModel):
    case_id: str
    status: Literal["open", "appealed", "confirmed", "dismissed"]


@router.documented(
    "POST /v1/reports", "Report a message", ReportAnswer, errors=(400, 401, 403, 409, 413, 503)
)
def report(body: ReportRequest) -> dict[str, Any]:
    router.call.caller.require("backend")
    desk = router.call.desk()
    result = router.call.moderator().check(body.message)
    ids = body.member_id, body.message_id, body.reporter_id
    case = record_report(desk, result, *ids, body.reason or "")
    return {"case_id": case.id, "status": case.status}
