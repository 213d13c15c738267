"""`POST /antispam/scoreText`: one yes or no, with its reasons."""

from typing import Any, Literal

from pydantic import BaseModel, Field

from presend.result import Result
from presend.service.models import CheckRequest, Id
from presend.service.recording import UNSEEN_ACTIVITY
from presend.web.routing import Context, Router

router = Router()


class ScoreTextRequest(BaseModel):
    content: str = Field(description="At most 20,480 bytes of UTF-8.")
    memberId: Id | None = None
    recipientId: Id | None = None
    messageId: Id | None = Field(default=None, description="So that a retry counts once.")
    userPublicIP: str | None = Field(default=None, description="Accepted, and never used or kept.")


class Source(BaseModel):
    name: Literal["dictionary", "models", "rules"]
    reasons: list[str]


class Confidence(BaseModel):
    score: float = Field(ge=0, le=1, description="That the text is spam or abuse.")
    sources: list[Source]


class ScoreTextAnswer(BaseModel):
    isSpam: bool = Field(description="Whether the policy's action is block or review.")
    confidence: Confidence
    storeError: str = Field(default="", description="Present if the review store failed.")


@router.documented("POST /antispam/scoreText", "Say whether to hold a text back", ScoreTextAnswer)
def score_text(context: Context, body: ScoreTextRequest) -> dict[str, Any]:
    request = CheckRequest(
        message=body.content,
        member_id=body.memberId,
        recipient_id=body.recipientId,
        message_id=body.messageId,
    )
    # Any other caller could make a member look like a spammer.
    result, missed_activity = context.service.score(request, counts=context.caller.is_a("backend"))
    reasons = {
        "dictionary": list(dict.fromkeys(f"{m.category}: {m.term}" for m in result.matches)),
        "models": _models_reasons(result),
        "rules": list(result.rules),
    }
    is_certain = result.matches or (result.action != "allow" and not reasons["models"])
    answer = {
        "isSpam": result.action in ("block", "review"),
        "confidence": {
            "score": 1.0 if is_certain else result.score,
            "sources": [{"name": name, "reasons": why} for name, why in reasons.items() if why],
        },
    }
    return answer | ({"storeError": UNSEEN_ACTIVITY} if missed_activity else {})


def _models_reasons(result: Result) -> list[str]:
    if result.verdict == "appropriate" or result.handling.is_flagged_by_rules_alone:
        return []
    matched = {match.category for match in result.matches}
    ranked = sorted(result.categories.items(), key=lambda pair: -pair[1])
    likely = [name for name, score in ranked if score >= 0.5 and name not in matched]
    return likely or ([] if matched else ["overall risk"])
