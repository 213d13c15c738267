"""`POST /antispam/scoreText` and `scoreImage`: one yes or no, with its reasons."""

from typing import Any

from pydantic import BaseModel, Field

from presend.api.photos import ERRORS
from presend.policy.actions import Action
from presend.result import Result
from presend.service.models import CheckRequest, Id, Source, plain_address
from presend.service.photos import PhotoRequest, check_photo
from presend.service.recording import UNSEEN_ACTIVITY
from presend.web.routing import Context, Router

router = Router()


class Sender(BaseModel):
    memberId: Id | None = None
    recipientId: Id | None = None
    messageId: Id | None = Field(default=None, description="So that a retry counts once.")
    userPublicIP: str | None = Field(default=None, description="It is never kept or logged.")

    @property
    def fields(self) -> dict[str, Any]:
        """As the service names them."""
        return {
            "member_id": self.memberId,
            "recipient_id": self.recipientId,
            "message_id": self.messageId,
            "sender_ip": plain_address(self.userPublicIP or ""),
        }


class ScoreTextRequest(Sender):
    content: str = Field(description="At most 20,480 bytes of UTF-8.")


class ScoreImageRequest(Sender):
    mediaUrl: str = Field(description="At a listed origin, or a data: URL.")


class Confidence(BaseModel):
    score: float = Field(ge=0, le=1, description="That it is spam or abuse.")
    sources: list[Source]


class ScoreTextAnswer(BaseModel):
    isSpam: bool = Field(description="Whether the policy's action is block or review.")
    confidence: Confidence
    storeError: str = Field(default="", description="Present if the review store failed.")
    providerError: str = Field(default="", description="Present if a provider failed.")


class ScoreImageAnswer(ScoreTextAnswer):
    caseId: str = Field(default="", description="Present if a case was recorded.")


@router.documented("POST /antispam/scoreText", "Say whether to hold a text back", ScoreTextAnswer)
def score_text(context: Context, body: ScoreTextRequest) -> dict[str, Any]:
    # Any other caller could make a member look like a spammer.
    result, missed_activity, consulted = context.service.score(
        CheckRequest(message=body.content, **body.fields),
        counts=context.caller.is_a("backend"),
        consults=True,
    )
    reasons = {
        "dictionary": list(dict.fromkeys(f"{m.category}: {m.term}" for m in result.matches)),
        "models": _models_reasons(result, is_vendors_spam=bool(consulted.outside.is_spam)),
        **({consulted.vendor.name: consulted.vendor.reasons} if consulted.vendor else {}),
        "rules": list(result.rules),
    }
    is_certain = result.matches or (result.action != "allow" and not reasons["models"])
    sources = [Source(name=name, reasons=why) for name, why in reasons.items() if why]
    return _answer(
        result.action,
        Confidence(score=1.0 if is_certain else result.score, sources=sources),
        storeError=UNSEEN_ACTIVITY if missed_activity else "",
        providerError=_provider_error(context, body, consulted.error),
    )


@router.documented(
    "POST /antispam/scoreImage", "Say whether to hold a photo back", ScoreImageAnswer, errors=ERRORS
)
def score_image(context: Context, body: ScoreImageRequest) -> dict[str, Any]:
    stage = {"stage": "sent" if context.caller.is_a("backend") else "draft"}
    request = PhotoRequest.model_validate(body.fields | stage | {"url": body.mediaUrl})
    found = check_photo(context.service, request, blocks_restricted=False)
    is_certain = found.rules and found.action != "allow"
    return _answer(
        found.action,
        Confidence(
            score=1.0 if is_certain else max(found.categories.values()), sources=found.sources
        ),
        caseId=found.case_id,
        storeError=found.store_error,
        providerError=_provider_error(context, body, found.provider_error),
    )


def _answer(action: Action, confidence: Confidence, **if_present: str) -> dict[str, Any]:
    answer = {"isSpam": action in ("block", "review"), "confidence": confidence.model_dump()}
    return answer | {name: value for name, value in if_present.items() if value}


def _provider_error(context: Context, sender: Sender, error: str) -> str:
    """These routes have always taken any text as an address, so a bad one is no 400."""
    providers = context.service.resources.providers
    is_unread = sender.userPublicIP and not sender.fields["sender_ip"]
    if not (providers and providers.reads_addresses and is_unread):
        return error
    return "; ".join(
        filter(None, (error, "userPublicIP is not an IP address, so it was not judged"))
    )


def _models_reasons(result: Result, *, is_vendors_spam: bool) -> list[str]:
    if result.verdict == "appropriate" or result.handling.is_flagged_by_rules_alone:
        return []
    others = {match.category for match in result.matches} | ({"spam"} if is_vendors_spam else set())
    ranked = sorted(result.categories.items(), key=lambda pair: -pair[1])
    likely = [name for name, score in ranked if score >= 0.5 and name not in others]
    return likely or ([] if others else ["overall risk"])
