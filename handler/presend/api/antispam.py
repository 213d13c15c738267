"""`POST /antispam/scoreText`: one yes or no, with its reasons."""

from typing import Any, Literal

from pydantic import BaseModel, Field

from presend.result import Result
from presend.service.models import Id
from presend.web.routing import Context, Router

router = Router()


class ScoreTextRequest(BaseModel):
    content: str = Field(description="At most 20,480 bytes of UTF-8.")
    memberId: Id | None = None
    userPublicIP: str | None = Field(default=None, description="Accepted, and never used or kept.")


class Source(BaseModel):
    name: Literal["dictionary", "models"]
    reasons: list[str]


class Confidence(BaseModel):
    score: float = Field(ge=0, le=1, description="That the text is spam or abuse.")
    sources: list[Source]


class ScoreTextAnswer(BaseModel):
    isSpam: bool = Field(description="Whether the policy's action is block or review.")
    confidence: Confidence


@router.documented("POST /antispam/scoreText", "Say whether to hold a text back", ScoreTextAnswer)
def score_text(context: Context, body: ScoreTextRequest) -> dict[str, Any]:
    result = context.service.score(body.content, body.memberId)
    reasons = {
        "dictionary": list(dict.fromkeys(f"{m.category}: {m.term}" for m in result.matches)),
        "models": _models_reasons(result),
    }
    return {
        "isSpam": result.action in ("block", "review"),
        "confidence": {
            "score": 1.0 if result.matches else result.score,
            "sources": [{"name": name, "reasons": why} for name, why in reasons.items() if why],
        },
    }


def _models_reasons(result: Result) -> list[str]:
    if result.verdict == "appropriate":
        return []
    matched = {match.category for match in result.matches}
    ranked = sorted(result.categories.items(), key=lambda pair: -pair[1])
    likely = [name for name, score in ranked if score >= 0.5 and name not in matched]
    return likely or ([] if matched else ["overall risk"])
