"""`POST /v1alpha1/comments:analyze`."""

import re
from collections.abc import Callable
from typing import Any

from presend.api.perspective.attributes import scorer
from presend.api.perspective.messages import (
    KEY_SCHEMES,
    AnalyzeCommentRequest,
    AnalyzeCommentResponse,
)
from presend.api.perspective.sentences import sentences
from presend.models.categories import LANGUAGES
from presend.result import Result
from presend.service.models import CheckRequest
from presend.text.message import utf16_offsets
from presend.web.envelopes import CommentError, GoogleErrorAnswer
from presend.web.routing import Context, Router

router = Router()

_TAG = re.compile(r"([a-z]{2})([-_][a-z0-9-]{1,20})?", re.IGNORECASE)
# An error repeats what the caller sent only where it is plainly a name, and not chat.
_ATTRIBUTE = re.compile(r"[A-Z][A-Z0-9_@]{0,59}")
_LANGUAGE = re.compile(r"[a-zA-Z]{2,3}([-_][a-zA-Z0-9]{2,8}){0,2}")


@router.documented(
    "POST /v1alpha1/comments:analyze",
    "Score a comment, as Perspective does",
    AnalyzeCommentResponse,
    errors=(400, 403, 503),
    envelope=GoogleErrorAnswer,
    schemes=KEY_SCHEMES,
)
def analyze(context: Context, body: AnalyzeCommentRequest) -> dict[str, Any]:
    text = body.comment.checkable_text()
    languages = body.stated_languages
    scorers = _scorers(context, body, languages)
    whole = context.service.score(CheckRequest(message=text)).result
    parts = {(0, len(text)): whole}
    if body.span_annotations and scorers and len(ranges := sentences(whole)) > 1:
        parts = {(start, end): context.service.inspect(text[start:end]) for start, end in ranges}

    offset, scores = utf16_offsets(text), {}
    for name, score in scorers.items():
        least = body.requested_attributes[name].score_threshold
        if score(whole) >= least:
            spans = [
                {"begin": offset(start), "end": offset(end), "score": _probability(score(part))}
                for (start, end), part in parts.items()
                if score(part) >= least
            ]
            scores[name] = {"spanScores": spans, "summaryScore": _probability(score(whole))}
    answer = {
        "attributeScores": scores,
        "languages": languages or [whole.language_code if whole.language_code != "und" else "en"],
        "detectedLanguages": detected_languages(whole),
    }
    return answer | body.echo


def detected_languages(result: Result) -> list[str]:
    return ["en" if result.language == "en" else result.language_code]


def _scorers(
    context: Context, body: AnalyzeCommentRequest, languages: list[str]
) -> dict[str, Callable[[Result], float]]:
    if not body.requested_attributes:
        raise CommentError("NO_REQUESTED_ATTRIBUTES", '"requestedAttributes" is missing or empty')
    ensemble = context.service.bundle.ensemble
    known = set(LANGUAGES) - {"und"} if ensemble.is_multilingual else {"en"}
    foreign = [
        language if _LANGUAGE.fullmatch(language) else "und"
        for language in languages
        if not ((tag := _TAG.fullmatch(language)) and tag[1].lower() in known)
    ]
    scorers = {}
    for name in body.requested_attributes:
        score = scorer(name, ensemble)
        if score and not foreign:
            scorers[name] = score
        elif not body.drop_unsupported_attributes:
            if score:
                raise _wrong_language(name, foreign)
            # An answer with no score at all would read as a harmless comment.
            has_others = any(scorer(other, ensemble) for other in body.requested_attributes)
            if not (has_others and context.service.resources.drops_unknown_attributes):
                raise unknown_attribute(name)
    return scorers


def unknown_attribute(name: str) -> CommentError:
    shown = name if _ATTRIBUTE.fullmatch(name) else "one that is not in capitals"
    return CommentError("INVALID_REQUEST", f"Unknown requested attribute: {shown}")


def _wrong_language(name: str, languages: list[str]) -> CommentError:
    return CommentError(
        "LANGUAGE_NOT_SUPPORTED_BY_ATTRIBUTE",
        f"Attribute {name} does not support request languages: {', '.join(languages)}",
        languageNotSupportedByAttributeError={"detectedLanguages": languages, "attribute": name},
    )


def _probability(value: float) -> dict[str, Any]:
    return {"value": value, "type": "PROBABILITY"}
