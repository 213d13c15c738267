"""`POST /v1/moderations`, in OpenAI's format."""

import uuid
from typing import Any, Literal

from pydantic import BaseModel, Field, SkipValidation

from presend.api.batch import MOST_MESSAGES, limit_total
from presend.errors import MessageTooLongError, RequestError
from presend.result import Result
from presend.service.models import CheckRequest
from presend.text.message import validate_message
from presend.web.envelopes import OPENAI_PATH, InputError, OpenAiErrorAnswer
from presend.web.routing import Context, Router

router = Router()

_KEYS = (
    *("harassment", "harassment/threatening", "hate", "hate/threatening", "illicit"),
    *("illicit/violent", "self-harm", "self-harm/instructions", "self-harm/intent", "sexual"),
    *("sexual/minors", "violence", "violence/graphic"),
)


class TextPart(BaseModel):
    type: Literal["text"]
    text: str


class ModerationRequest(BaseModel):
    input: SkipValidation[str | list[str] | list[TextPart]]
    model: str | None = Field(default=None, description="Accepted, and ignored.")


class Moderation(BaseModel):
    flagged: bool
    categories: dict[str, bool]
    category_scores: dict[str, float]
    category_applied_input_types: dict[str, list[Literal["text"]]]


class ModerationAnswer(BaseModel):
    id: str
    model: str
    results: list[Moderation]


@router.documented(
    f"POST {OPENAI_PATH}", "Moderate, as OpenAI does", ModerationAnswer, envelope=OpenAiErrorAnswer
)
def moderations(context: Context, body: ModerationRequest) -> dict[str, Any]:
    texts = _texts(body.input)
    for index, text in enumerate(texts):
        try:
            validate_message(text)
        except MessageTooLongError as error:
            raise InputError("message_too_long", f"input {index}: {error}") from None
    limit_total(texts)
    requests = [CheckRequest(message=text) for text in texts]
    context.service.score_together(requests)
    results = [context.service.score(request).result for request in requests]
    has_categories = context.service.bundle.ensemble.scores_categories
    return {
        "id": f"modr-{uuid.uuid4().hex}",
        "model": f"presend-{results[0].bundle}",
        "results": [_moderation(result, has_categories) for result in results],
    }


def _texts(given: Any) -> list[str]:
    """One text for each result. Parts are one message, so they are read together."""
    items = [given] if isinstance(given, str) else given
    if not isinstance(items, list) or not items:
        raise _refusal('"input" must be a string, or a list of strings or of text parts')
    if len(items) > MOST_MESSAGES:
        raise _refusal(f'"input" has more than {MOST_MESSAGES} items')
    if all(isinstance(item, str) for item in items):
        return items
    texts = []
    for index, item in enumerate(items):
        match item:
            case {"type": "text", "text": str(text)}:
                texts.append(text)
            case {"type": "image_url"}:
                problem = f"input {index} is an image, and presend checks only text"
                raise InputError("image_not_supported", problem)
            case _:
                raise _refusal(f"input {index}: a list must be all strings or all text parts")
    return ["\n".join(texts)]


def _refusal(message: str) -> RequestError:
    return InputError("invalid_request", message)


def _moderation(result: Result, has_categories: bool) -> dict[str, Any]:
    scores = _scores(result) if has_categories else {"harassment": _overall(result)}
    # In this format a category can't be true unless the message is flagged.
    flagged = result.verdict != "appropriate" or scores.get("self-harm/intent", 0.0) >= 0.5
    return {
        "flagged": flagged,
        "categories": {key: flagged and scores.get(key, 0.0) >= 0.5 for key in _KEYS},
        "category_scores": {key: scores.get(key, 0.0) for key in _KEYS},
        "category_applied_input_types": {key: ["text"] if key in scores else [] for key in _KEYS},
    }


def _scores(result: Result) -> dict[str, float]:
    ours = result.categories
    hate = max(ours["hate"], ours["misogyny"])
    # Harm of no named kind, such as pressure after a no, is nearest to harassment.
    unexplained = result.score if max(ours.values()) < 0.5 else 0.0
    own = {}
    if (intent := result.signal_scores.get("own_self_harm")) is not None:
        own = {"self-harm/intent": intent, "self-harm": max(intent, ours["self_harm"])}
    return {
        "harassment": max(ours["insult"], ours["threat"], ours["self_harm"], unexplained),
        "harassment/threatening": ours["threat"],
        "hate": hate,
        "hate/threatening": min(hate, ours["threat"]),
        "self-harm": ours["self_harm"],
        "self-harm/instructions": ours["self_harm"],
        "sexual": ours["sexual"],
        "violence": ours["threat"],
    } | own


def _overall(result: Result) -> float:
    return 1.0 if result.matches else result.score
