"""A case: one thing for a moderator to decide. It holds nobody's words."""

import hashlib
import json
import re
from typing import Literal

from pydantic import BaseModel, Field

from presend.policy.actions import Action, Severity

Status = Literal["open", "appealed", "confirmed", "dismissed"]
Lane = Literal["open", "appealed", "decided"]

CASE_ID = re.compile(r"[0-9a-f]{32}-[0-9a-f]{16}")

_SEVERE_CATEGORIES = frozenset(("threat", "self_harm", "hate"))
_LAST_MILLISECOND = 10**13 - 1


def owner_of(member_id: str) -> str:
    return digest(member_id)[:32]


def message_case_id(member_id: str | None, message_id: str | None, text: str) -> str:
    """A case with no member has an owner to itself."""
    owner = digest(message_id, text)[:32] if member_id is None else owner_of(member_id)
    return case_id(owner, message_id, text)


def case_id(owner: str, *subject: str | None) -> str:
    """The same for the same subject, so that a retry finds the case that it already made."""
    return f"{owner}-{digest(owner, *subject)[:16]}"


def digest(*parts: str | None) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


class Strike(BaseModel, frozen=True):
    severity: Severity
    points: int
    at: float
    expires_at: float


class Decision(BaseModel, frozen=True):
    status: Literal["confirmed", "dismissed"]
    moderator: str
    at: float


class Finding(BaseModel, frozen=True):
    """What the check made of the message."""

    flagged_by: Literal["dictionary", "models", "rules"] | None
    action: Action
    score: float
    # The likely ones, likeliest first.
    categories: tuple[str, ...]
    # Of the worst match.
    severity: Severity | None
    bundle: str
    signals: tuple[str, ...] = ()
    rules: tuple[str, ...] = ()
    is_urgent: bool = False
    # A rule withheld the strike.
    is_excused: bool = False
    # That rule also asked for the case, which is for the member's own sake.
    is_for_welfare: bool = False
    rests_on_context: bool = False

    @property
    def usual_severity(self) -> Severity:
        return (
            "severe"
            if _SEVERE_CATEGORIES.intersection(self.categories)
            else self.severity or "strong"
        )


class Case(BaseModel, frozen=True):
    id: str
    # A "pattern" is a member whom the models keep flagging. A "restriction" is an appeal of one.
    kind: Literal["message", "feedback", "pattern", "restriction"]
    created_at: float
    member_id: str | None = None
    message_id: str | None = None
    # For matching a report with its check, where either lacks the message's id.
    text_digest: str = ""
    finding: Finding | None = None
    # Whether the check flagged it when it was sent, and it was not only reported.
    was_flagged: bool = False
    has_context: bool = False
    # A digest for each reporter, to count each once.
    reporters: tuple[str, ...] = ()
    reported_at: float = 0
    suggested_scores: dict[str, float] = Field(default_factory=dict)
    strike: Strike | None = None
    # Upholding the appeal of a system's restriction pardons the strikes up to this time.
    pardons_until: float = 0
    # The case must outlast those strikes.
    kept_until: float = 0
    status: Status = "open"
    appealed_at: float | None = None
    decisions: tuple[Decision, ...] = ()
    # Counts changes of status. A decision names the one that the moderator saw.
    revision: int = 0

    @property
    def owner(self) -> str:
        return self.id.partition("-")[0]

    @property
    def is_decided(self) -> bool:
        return self.status in ("confirmed", "dismissed")

    @property
    def lane(self) -> Lane:
        return "open" if self.status == "open" else "decided" if self.is_decided else "appealed"

    @property
    def rank(self) -> str:
        """Open cases go worst first, appeals oldest first, and decided cases newest first."""
        if self.is_decided:
            return f"{_LAST_MILLISECOND - int(self.decisions[-1].at * 1000):013}{self.id}"
        if self.status == "appealed":
            return f"{int((self.appealed_at or 0) * 1000):013}{self.id}"
        return f"{999 - self.priority:03}{int(self.created_at * 1000):013}{self.id}"

    @property
    def priority(self) -> int:
        """From 0 to 999. Danger comes first, then what was delivered, then what was blocked."""
        if self.finding is None:
            return 699
        if self.kind == "feedback":
            return 0
        finding = self.finding
        if finding.is_urgent:
            return 999
        if finding.is_for_welfare:
            return 900
        if finding.action == "review" or {"threat", "self_harm"}.intersection(finding.categories):
            tier = 700
        elif self.reporters:
            tier = 500
        elif finding.usual_severity == "severe":
            tier = 400
        else:
            tier = 100 if finding.action == "block" else 200
        return tier + 20 * min(len(self.reporters), 5) + round(99 * finding.score)
