"""`POST /v1/check`: the verdict, the advised action, scores, matches and redacted text."""

from typing import Any

from presend.service.models import CheckAnswer, CheckRequest
from presend.web.callers import Caller
from presend.web.routing import Context, Router

router = Router()


@router.documented(
    "POST /v1/check",
    "Check a message in detail",
    CheckAnswer,
    errors=(400, 401, 403, 413, 503),
    for_apps_too=True,
)
def check(context: Context, body: CheckRequest) -> dict[str, Any]:
    return context.service.check(authorized(body, context.caller)).to_dict()


def authorized(request: CheckRequest, caller: Caller) -> CheckRequest:
    """A member checks only their own drafts. Only a backend may say that a message was sent."""
    if caller.role == "member":
        own = {"member_id": caller.name, "stage": "draft", "sender_ip": None}
        return request.model_copy(update=own)
    if request.stage == "sent":
        caller.require("backend")
    return request
