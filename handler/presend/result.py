"""What a check finds, as Python objects and as the JSON answer."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, Self

from pydantic import BaseModel, Field

from presend.dictionary.preprocessor import Match as Match
from presend.policy.rules import Action, Severity, Verdict
from presend.text.message import utf16_offsets

VERDICT_NAMES: dict[Verdict, str] = {
    "appropriate": "Appropriate",
    "potentially_inappropriate": "Potentially Inappropriate",
    "inappropriate": "Inappropriate",
}


@dataclass(frozen=True, slots=True)
class Span:
    """A stretch that the models object to. Offsets are half-open and count code points."""

    start: int
    end: int


@dataclass(frozen=True, slots=True)
class Signal:
    """A fact about a message. It blames nobody, and doesn't change the verdict."""

    name: str
    score: float


@dataclass(frozen=True, slots=True, kw_only=True)
class Result:
    message: str
    verdict: Verdict
    action: Action
    score: float
    categories: Mapping[str, float]
    misogyny_type: str | None
    matches: tuple[Match, ...]
    spans: tuple[Span, ...]
    language: Literal["en", "other"]
    bundle: str
    language_code: str = "und"
    judged: bool = True
    # For every signal that the models score, present or not.
    signal_scores: Mapping[str, float] = field(default_factory=dict)

    @property
    def signals(self) -> tuple[Signal, ...]:
        return tuple(Signal(*pair) for pair in self.signal_scores.items() if pair[1] >= 0.5)

    @property
    def redacted(self) -> str:
        characters = list(self.message)
        for part in self.matches + self.spans:
            characters[part.start : part.end] = "#" * (part.end - part.start)
        return "".join(characters)

    def to_dict(self) -> dict[str, Any]:
        """The `/v1/check` answer. Its offsets count UTF-16 units."""
        return Answer.of(self).to_dict()


class WordMatch(BaseModel):
    term: str
    category: str
    severity: Severity
    start: int = Field(description="In UTF-16 units.")
    end: int = Field(description="In UTF-16 units; not included.")


class ModelSpan(BaseModel):
    start: int = Field(description="In UTF-16 units.")
    end: int = Field(description="In UTF-16 units; not included.")


class Answer(BaseModel):
    """The one definition of the answer's keys. Each is read from the `Result` attribute."""

    verdict: Verdict
    action: Action
    score: float = Field(ge=0, le=1, description="The models' risk; 0.5 is the default threshold.")
    categories: dict[str, float]
    misogyny_type: str | None = Field(description="Set where misogyny scores 0.5 or more.")
    matches: list[WordMatch]
    spans: list[ModelSpan]
    redacted: str
    language: Literal["en", "other"]
    bundle: str
    language_code: str = Field(description='An ISO 639-1 code, or "und".')
    judged: bool = Field(description="False where the models can't read the language.")
    signals: list[Signal] = Field(description="Only those that score 0.5 or more.")

    @classmethod
    def of(cls, result: Result) -> Self:
        answer = cls.model_validate(result, from_attributes=True)
        offset = utf16_offsets(result.message)
        for part in answer.matches + answer.spans:
            part.start, part.end = offset(part.start), offset(part.end)
        return answer

    def to_dict(self) -> dict[str, Any]:
        return self.model_dump(exclude_unset=True)
