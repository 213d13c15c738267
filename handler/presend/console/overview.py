"""Who is signed in, the charts' figures, and the try-a-message box."""

from typing import Any

from pydantic import BaseModel

from presend.review.daily_counts import daily_counts
from presend.review.excerpts import marks_of
from presend.web.routing import Context, Router

router = Router()

_CHARTED_DAYS = 30


class TryRequest(BaseModel):
    message: str


@router.route("GET /console/api/session")
def session(context: Context) -> dict[str, Any]:
    return {
        "moderator": context.caller.name,
        "has_key": context.caller.role != "local",
        "is_recording": context.service.resources.reviews is not None,
        "can_edit_words": context.service.resources.bundles.location.is_editable,
        "bundle": context.service.bundle.manifest.version,
        "strikes": context.service.bundle.policy.strikes.model_dump(),
    }


@router.route("GET /console/api/counts")
def counts(context: Context) -> dict[str, Any]:
    return {"days": daily_counts(context.service.reviews().repository, _CHARTED_DAYS)}


@router.route("POST /console/api/try")
def try_message(context: Context, body: TryRequest) -> dict[str, Any]:
    result = context.service.inspect(body.message)
    marks = [mark.model_dump() for mark in marks_of(result)]
    return result.to_dict() | {"message": {"text": result.message, "marks": marks}}
