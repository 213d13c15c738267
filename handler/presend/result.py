"""What a check finds."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from typing import Any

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


@dataclass(frozen=True, slots=True, kw_only=True)
class Result:
    message: str
    verdict: Verdict
    action: Action
    score: float
    categories: Mapping[str, float]
    matches: tuple[Match, ...]
    bundle: str

    @property
    def redacted(self) -> str:
        return _masked(self.message, ((match.start, match.end) for match in self.matches))

    def to_dict(self) -> dict[str, Any]:
        """The `/v1/check` answer. Its offsets count UTF-16 units."""
        offset = utf16_offsets(self.message)
        return {
            "verdict": self.verdict,
            "action": self.action,
            "score": self.score,
            "categories": dict(self.categories),
            "matches": [
                asdict(match) | {"start": offset(match.start), "end": offset(match.end)}
                for match in self.matches
            ],
            "redacted": self.redacted,
            "bundle": self.bundle,
        }


def _masked(message: str, ranges: Iterable[tuple[int, int]]) -> str:
    characters = list(message)
    for start, end in ranges:
        characters[start:end] = "#" * (end - start)
    return "".join(characters)
