"""What a check finds, as Python objects and as the JSON answer."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, Self

from pydantic import BaseModel, Field

from presend.dictionary.preprocessor import Match as Match
from presend.policy.actions import Action, Severity, Verdict
from presend.policy.decision import Decision, Handling
from presend.policy.decision import Notice as Notice
from presend.signals.evidence import Evidence
from presend.signals.reading import Reading
from presend.signals.signal import Signal as Signal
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
    signals: tuple[Signal, ...] = ()
    rules: tuple[str, ...] = ()
    notices: tuple[Notice, ...] = ()
    # Not part of the public API.
    handling: Handling = field(default=Handling(), repr=False)

    @property
    def redacted(self) -> str:
        characters = list(self.message)
        for part in self.matches + self.spans:
            characters[part.start : part.end] = "#" * (part.end - part.start)
        return "".join(characters)

    def to_dict(self) -> dict[str, Any]:
        """The `/v1/check` answer. Its offsets count UTF-16 units."""
        return Answer.of(self).to_dict()


def result_of(reading: Reading, evidence: Evidence, decision: Decision, bundle: str) -> Result:
    message, prediction = reading.message, reading.prediction
    is_marked = reading.is_doubted and decision.verdict != "appropriate"
    spans = (Span(*message.links.trimmed(*span)) for span in prediction.spans if is_marked)
    # A split message is scored as a whole, though offsets point only into its last part.
    scored = (reading, evidence.whole) if evidence.whole else (reading,)
    names = (name for each in scored for name in each.scores if name not in prediction.signals)
    return Result(
        message=message.text,
        verdict=decision.verdict,
        action=decision.action,
        score=max(each.prediction.risk for each in scored),
        categories={name: max(each.highest(name) for each in scored) for name in names},
        misogyny_type=prediction.misogyny_type or scored[-1].prediction.misogyny_type,
        matches=reading.matches,
        spans=tuple(span for span in spans if span.start < span.end),
        language="en" if prediction.language.is_english else "other",
        bundle=bundle,
        language_code=prediction.language.code,
        judged=prediction.language.is_judged,
        signal_scores=prediction.signals,
        signals=evidence.signals,
        rules=decision.rules,
        notices=decision.notices,
        handling=decision.handling,
    )


class WordMatch(BaseModel):
    term: str
    category: str
    severity: Severity
    start: int = Field(description="In UTF-16 units.")
    end: int = Field(description="In UTF-16 units; not included.")


class ModelSpan(BaseModel):
    start: int = Field(description="In UTF-16 units.")
    end: int = Field(description="In UTF-16 units; not included.")


def _is_none(value: object) -> bool:
    return value is None


class FoundSignal(BaseModel):
    name: str
    score: float = Field(ge=0, le=1)
    start: int | None = Field(None, description="Of a pattern, in UTF-16.", exclude_if=_is_none)
    end: int | None = Field(None, description="Not included.", exclude_if=_is_none)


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
    signals: list[FoundSignal] = Field(description="Only those that score 0.5 or more.")
    rules: list[str] = Field(description="The names of those that applied.")
    notices: list[Notice] = Field(description="For the app to show.")

    @classmethod
    def of(cls, result: Result) -> Self:
        answer = cls.model_validate(result, from_attributes=True)
        offset = utf16_offsets(result.message)
        for part in answer.matches + answer.spans + answer.signals:
            if part.start is not None and part.end is not None:
                part.start, part.end = offset(part.start), offset(part.end)
        return answer

    def to_dict(self) -> dict[str, Any]:
        return self.model_dump(exclude_unset=True)
