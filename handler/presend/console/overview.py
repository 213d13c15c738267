"""Who is signed in, the charts' figures, and the try-a-message box."""

from typing import Any

from pydantic import BaseModel

from presend.api.call import Router
from presend.review.excerpts import marks_of
from presend.review.tally import daily_counts

router = Router()

_CHARTED_DAYS = 30


class Trial(BaseModel):
    message: str


@router.get("/console/api/session")
def session() -> dict[str, Any]:
    call = router.call
    return {
        "moderator": call.caller.name,
        "has_key": call.caller.role != "local",
        "is_recording": call.recorder is not None,
        "can_edit_words": call.bundles.home.is_editable,
        "bundle": call.bundle.manifest.version,
        "strikes": call.bundle.policy.strikes.model_dump(),
    }


@router.get("/console/api/counts")
def counts() -> dict[str, Any]:
    return {"days": daily_counts(router.call.desk().archive, _CHARTED_DAYS)}


@router.post("/console/api/try")
def try_message(body: Trial) -> dict[str, Any]:
    result = router.call.moderator().check(body.message)
    marks = [mark.model_dump() for mark in marks_of(result)]
    return result.to_dict() | {"message": {"text": result.message, "marks": marks}}
