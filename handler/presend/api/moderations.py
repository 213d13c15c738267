"""`POST /v1/moderations`, in OpenAI's format."""

import uuid
from typing import Any, Literal, NamedTuple

from pydantic import BaseModel, Field, SkipValidation

from presend.api.batch import MOST_MESSAGES, limit_total
from presend.errors import MessageTooLongError, RequestError
from presend.result import Result
from presend.service.models import CheckRequest
from presend.service.photos import PhotoAnswer, PhotoRequest, check_photo
from presend.text.message import validate_message
from presend.web.envelopes import OPENAI_PATH, InputError, OpenAiErrorAnswer
from presend.web.routing import Context, Router

router = Router()

_KEYS = (
    *("harassment", "harassment/threatening", "hate", "hate/threatening", "illicit"),
    *("illicit/violent", "self-harm", "self-harm/instructions", "self-harm/intent", "sexual"),
    *("sexual/minors", "violence", "violence/graphic"),
)


_OF_PHOTOS = {"nudity": "sexual", "violence": "violence", "hate_symbols": "hate"}


class _Judged(NamedTuple):
    is_flagged: bool
    scores: dict[str, float]


class TextPart(BaseModel):
    type: Literal["text"]
    text: str


class ImageUrl(BaseModel):
    url: str


class ImagePart(BaseModel):
    type: Literal["image_url"]
    image_url: ImageUrl | None = None


class ModerationRequest(BaseModel):
    input: SkipValidation[str | list[str] | list[TextPart | ImagePart]]
    model: str | None = Field(default=None, description="Accepted, and ignored.")


class Moderation(BaseModel):
    flagged: bool
    categories: dict[str, bool]
    category_scores: dict[str, float]
    category_applied_input_types: dict[str, list[Literal["text", "image"]]]


class ModerationAnswer(BaseModel):
    id: str
    model: str
    results: list[Moderation]


@router.documented(
    f"POST {OPENAI_PATH}", "Moderate, as OpenAI does", ModerationAnswer, envelope=OpenAiErrorAnswer
)
def moderations(context: Context, body: ModerationRequest) -> dict[str, Any]:
    texts, photo = _parts(body.input, takes_photos=bool(context.service.resources.scanner))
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
    found = [_moderation(text=_of_text(result, has_categories)) for result in results]
    if photo is not None:
        words = {"text": _of_text(results[0], has_categories)} if results else {}
        image = _of_photo(check_photo(context.service, PhotoRequest(url=photo)))
        found = [_moderation(**words, image=image)]
    return {
        "id": f"modr-{uuid.uuid4().hex}",
        "model": f"presend-{context.service.bundle.manifest.version}",
        "results": found,
    }


def _parts(given: Any, *, takes_photos: bool) -> tuple[list[str], str | None]:
    """One text for each result, and any photo. Parts are one message, and are read together."""
    items = [given] if isinstance(given, str) else given
    if not isinstance(items, list) or not items:
        raise _refusal('"input" must be a string, or a list of strings or of parts')
    if len(items) > MOST_MESSAGES:
        raise _refusal(f'"input" has more than {MOST_MESSAGES} items')
    if all(isinstance(item, str) for item in items):
        return items, None
    texts, photos = [], []
    for index, item in enumerate(items):
        match item:
            case {"type": "text", "text": str(text)}:
                texts.append(text)
            case {"type": "image_url"} if not takes_photos:
                problem = f"input {index} is an image, and no image provider is set"
                raise InputError("image_not_supported", problem)
            case {"type": "image_url", "image_url": {"url": str(url)}}:
                photos.append(url)
            case _:
                raise _refusal(f"input {index}: a list must be all strings or all parts")
    if len(photos) > 1:
        raise InputError("too_many_images", "a request may hold only one image")
    return ["\n".join(texts)] if texts else [], photos[0] if photos else None


def _refusal(message: str) -> RequestError:
    return InputError("invalid_request", message)


def _of_text(result: Result, has_categories: bool) -> _Judged:
    scores = _scores(result) if has_categories else {"harassment": _overall(result)}
    is_flagged = result.verdict != "appropriate" or scores.get("self-harm/intent", 0.0) >= 0.5
    return _Judged(is_flagged, scores)


def _of_photo(photo: PhotoAnswer) -> _Judged:
    scores = {
        key: photo.categories[ours] for ours, key in _OF_PHOTOS.items() if ours in photo.categories
    }
    return _Judged(photo.verdict != "appropriate", scores)


def _moderation(**by_type: _Judged) -> dict[str, Any]:
    parts = by_type.values()
    return {
        "flagged": any(part.is_flagged for part in parts),
        # In this format a category can't be true unless the message is flagged.
        "categories": {
            key: any(part.is_flagged and part.scores.get(key, 0.0) >= 0.5 for part in parts)
            for key in _KEYS
        },
        "category_scores": {key: max(part.scores.get(key, 0.0) for part in parts) for key in _KEYS},
        "category_applied_input_types": {
            key: [kind for kind, part in by_type.items() if key in part.scores] for key in _KEYS
        },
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
