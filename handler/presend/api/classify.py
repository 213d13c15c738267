"""`POST /classify`: one of three answers, and the flag word."""

from typing import Any, Literal

from pydantic import BaseModel, Field

from presend.result import VERDICT_NAMES
from presend.service.models import Id
from presend.web.routing import Context, Router

router = Router()

_CODES = {"appropriate": 400, "potentially_inappropriate": 401, "inappropriate": 402}


class ClassifyRequest(BaseModel):
    message: str = Field(description="At most 20,480 bytes of UTF-8.")
    member_id: Id | None = Field(default=None, description="Only to choose a canary's members.")


class ClassifyAnswer(BaseModel):
    Code: Literal[400, 401, 402]
    Message: str
    Value: Literal["Appropriate", "Potentially Inappropriate", "Inappropriate"]
    Flag_word: str = Field(default="", description="Present only with code 402.")


@router.documented("POST /classify", "Classify a message", ClassifyAnswer, for_apps_too=True)
def classify(context: Context, body: ClassifyRequest) -> dict[str, Any]:
    caller = context.caller
    member_id = caller.name if caller.role == "member" else body.member_id
    verdict, flag_word = context.service.classify(body.message, member_id)
    answer = {"Code": _CODES[verdict], "Message": body.message, "Value": VERDICT_NAMES[verdict]}
    return answer if flag_word is None else answer | {"Flag_word": flag_word}
