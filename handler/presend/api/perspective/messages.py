"""Perspective's requests and answers."""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field, model_validator
from pydantic.alias_generators import to_camel

from presend.text.message import validate_message
from presend.web.envelopes import CommentError

KEY_SCHEMES = ("queryKey", "bearerKey", "headerKey")


class _Message(BaseModel):
    """As in all of Google's JSON, a name may be in snake case, and null means absent."""

    model_config = ConfigDict(alias_generator=to_camel, populate_by_name=True)

    @model_validator(mode="before")
    @classmethod
    def _without_nulls(cls, given: Any) -> Any:
        if given is None or isinstance(given, dict):
            return {name: value for name, value in (given or {}).items() if value is not None}
        return given


class TextEntry(_Message):
    text: str = Field(default="", description="At most 20,480 bytes of UTF-8.")
    type: Literal["PLAIN_TEXT", "TEXT_TYPE_UNSPECIFIED"] = "PLAIN_TEXT"

    def checkable_text(self) -> str:
        if not self.text:
            raise CommentError("COMMENT_EMPTY", '"comment.text" is missing or empty')
        return validate_message(self.text)


class AttributeParameters(_Message):
    score_type: Literal["PROBABILITY", "SCORE_TYPE_UNSPECIFIED"] = "PROBABILITY"
    score_threshold: float = Field(default=0, ge=0, le=1)


class _CommentRequest(_Message):
    comment: TextEntry = TextEntry()
    languages: list[str] | str = Field(default_factory=list)
    client_token: str = ""

    @property
    def stated_languages(self) -> list[str]:
        return [self.languages] if isinstance(self.languages, str) else self.languages

    @property
    def echo(self) -> dict[str, Any]:
        return {"clientToken": self.client_token} if self.client_token else {}


class AnalyzeCommentRequest(_CommentRequest):
    requested_attributes: dict[str, AttributeParameters] = Field(default_factory=dict)
    span_annotations: bool = False
    drop_unsupported_attributes: bool = False
    do_not_store: bool = Field(default=False, description="This route never stores anything.")


class Score(_Message):
    value: float = Field(default=0, ge=0, le=1)
    type: str = "PROBABILITY"


class SpanScore(_Message):
    begin: int = 0
    end: int = 0
    score: Score


class AttributeScores(_Message):
    summary_score: Score | None = None
    span_scores: list[SpanScore] = Field(default_factory=list)


class AnalyzeCommentResponse(_Message):
    attribute_scores: dict[str, AttributeScores]
    languages: list[str]
    detected_languages: list[str]
    client_token: str = ""


class SuggestCommentScoreRequest(_CommentRequest):
    attribute_scores: dict[str, AttributeScores] = Field(default_factory=dict)


class SuggestCommentScoreResponse(_Message):
    detected_languages: list[str]
    requested_languages: list[str]
    client_token: str = ""
