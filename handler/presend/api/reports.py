"""`POST /v1/reports`: the backend passes on a recipient's report."""

from typing import Any, Literal

from pydantic import BaseModel, Field

from presend.review.contexts import Conversation
from presend.review.intake import record_report
from presend.service.models import Id, InConversation, Reason
from presend.web.routing import Context, Router

router = Router()


class ReportRequest(InConversation):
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
def report(context: Context, body: ReportRequest) -> dict[str, Any]:
    context.caller.require("backend")
    reviews = context.service.reviews()
    result = context.service.inspect(body.message, body)
    ids = body.member_id, body.message_id, body.reporter_id
    conversation = Conversation(body.turns, body.recipient_id or body.reporter_id, body.policy)
    case = record_report(reviews, result, *ids, body.reason or "", conversation)
    return {"case_id": case.id, "status": case.status}
