"""`POST /v1alpha1/comments:suggestscore`: feedback, filed as a case for the moderators."""

from typing import Any

from presend.api.perspective.analyze import detected_languages, unknown_attribute
from presend.api.perspective.attributes import current_name
from presend.api.perspective.messages import (
    KEY_SCHEMES,
    SuggestCommentScoreRequest,
    SuggestCommentScoreResponse,
)
from presend.review.intake import record_feedback
from presend.web.envelopes import CommentError, GoogleErrorAnswer
from presend.web.routing import Context, Router

router = Router()


@router.documented(
    "POST /v1alpha1/comments:suggestscore",
    "Suggest a better score, as to Perspective",
    SuggestCommentScoreResponse,
    errors=(400, 403, 409, 503),
    envelope=GoogleErrorAnswer,
    schemes=KEY_SCHEMES,
)
def suggest_score(context: Context, body: SuggestCommentScoreRequest) -> dict[str, Any]:
    context.caller.require("backend")
    text, scores = body.comment.checkable_text(), {}
    for attribute, given in body.attribute_scores.items():
        if (name := current_name(attribute)) is None:
            if context.service.resources.drops_unknown_attributes:
                continue
            raise unknown_attribute(attribute)
        if given.summary_score or given.span_scores:
            of_spans = (span.score.value for span in given.span_scores)
            scores[name] = given.summary_score.value if given.summary_score else max(of_spans)
    if not scores:
        raise CommentError("INVALID_REQUEST", '"attributeScores" holds no score')
    reviews, result = context.service.reviews(), context.service.inspect(text)
    record_feedback(reviews, result, scores)
    answer = {
        "detectedLanguages": detected_languages(result),
        "requestedLanguages": body.stated_languages,
    }
    return answer | body.echo
