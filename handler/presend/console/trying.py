"""The try-a-message box."""

from typing import Any

from presend.explanation import explain
from presend.moderator import judge
from presend.reader import Reader
from presend.review.excerpts import marks_of
from presend.service.models import InConversation
from presend.text.message import validate_message
from presend.web.routing import Context, Router

router = Router()


class TryRequest(InConversation):
    message: str


@router.route("POST /console/api/try")
def try_message(context: Context, body: TryRequest) -> dict[str, Any]:
    reader = Reader(context.service.bundle, body.policy)
    result = judge(reader, validate_message(body.message), body.turns)
    return result.to_dict() | {
        "message": {"text": result.message, "marks": [m.model_dump() for m in marks_of(result)]},
        "explanation": explain(reader, result),
    }
