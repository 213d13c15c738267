"""What a check finds."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from typing import Any, Literal

from presend.policy.rules import Action, Verdict
from presend.text.message import utf16_offsets

VERDICT_NAMES: dict[Verdict, str] = {
    "appropriate": "Appropriate",
    "potentially_inappropriate": "Potentially Inappropriate",
    "inappropriate": "Inappropriate",
}


@dataclass(frozen=True, slots=True)
class Match:
    """A dictionary entry in the message. Offsets are half-open and count code points."""

    term: str
    category: str
    severity: str
    start: int
    end: int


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

    @property
    def redacted(self) -> str:
        return _masked(self.message, (*self.matches, *self.spans))

    def to_dict(self) -> dict[str, Any]:
        """The `/v1/check` answer. Its offsets count UTF-16 units."""
        offset = utf16_offsets(self.message)
        return {
            "verdict": self.verdict,
            "action": self.action,
            "score": self.score,
            "categories": dict(self.categories),
            "misogyny_type": self.misogyny_type,
            "matches": [
                asdict(match) | {"start": offset(match.start), "end": offset(match.end)}
                for match in self.matches
            ],
            "spans": [
                {"start": offset(span.start), "end": offset(span.end)} for span in self.spans
            ],
            "redacted": self.redacted,
            "language": self.language,
            "bundle": self.bundle,
        }


def _masked(message: str, parts: Iterable[Match | Span]) -> str:
    characters = list(message)
    for part in parts:
        characters[part.start : part.end] = "#" * (part.end - part.start)
    return "".join(characters)
