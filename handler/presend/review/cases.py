"""A case: one thing for a moderator to decide. It holds nobody's words."""

import hashlib
import json
import re
import uuid
from typing import Literal, Self

from pydantic import BaseModel, Field, model_validator

from presend.policy.actions import Action, Severity
from presend.policy.settings import StrikeRules
from presend.review.times import DAY

Status = Literal["open", "appealed", "confirmed", "dismissed"]
Lane = Literal["open", "appealed", "decided"]
# What a moderator did for a member who is at risk or under age. None of these is a strike.
WelfareOutcome = Literal["supported", "escalated", "underage", "suspended"]

CASE_ID = re.compile(r"[0-9a-f]{32}-[0-9a-f]{16}")

_SEVERE_CATEGORIES = frozenset(("threat", "self_harm", "hate", "hate_symbols"))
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


def new_action_id() -> str:
    """With one, a write that was stored but seemed to fail is recognised when it is tried again."""
    return uuid.uuid4().hex


def digest(*parts: str | None) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


class Strike(BaseModel, frozen=True):
    severity: Severity
    points: int
    at: float
    expires_at: float

    @classmethod
    def of(cls, severity: Severity, rules: StrikeRules, at: float) -> Self:
        expires_at = at + rules.expire_days * DAY
        return cls(severity=severity, points=getattr(rules, severity), at=at, expires_at=expires_at)


class Thresholds(BaseModel, frozen=True):
    """Kept with each event, so that a change of policy never rewrites the past."""

    warn_at: int
    restrict_at: int
    restrict_hours: float

    @classmethod
    def of(cls, rules: StrikeRules) -> Self:
        return cls.model_validate(rules, from_attributes=True)


class Undoing(BaseModel, frozen=True):
    moderator: str
    at: float


class Decision(BaseModel, frozen=True):
    status: Literal["confirmed", "dismissed"]
    moderator: str
    at: float
    strike: Strike | None = None
    outcome: WelfareOutcome | None = None
    thresholds: Thresholds | None = None
    # The console's id for the click. It makes a resent request harmless, and names what to undo.
    action_id: str | None = None
    status_before: Status = "open"
    strike_before: Strike | None = None
    undone: Undoing | None = None


class Photo(BaseModel, frozen=True):
    provider: str
    scores: dict[str, float]
    labels: tuple[str, ...]
    # To tell whether its address still holds the same file.
    sha256: str


FlaggedBy = Literal["dictionary", "models", "rules", "photos", "vendor"]


class Finding(BaseModel, frozen=True):
    """What the check made of the message."""

    flagged_by: FlaggedBy | None
    action: Action
    score: float
    # The likely ones, likeliest first.
    categories: tuple[str, ...]
    # Of the worst match.
    severity: Severity | None
    bundle: str
    language: str = "und"
    is_judged: bool = True
    # The one that the check asked for, if it named one.
    policy: str | None = None
    signals: tuple[str, ...] = ()
    rules: tuple[str, ...] = ()
    is_urgent: bool = False
    # A rule withheld the strike.
    is_excused: bool = False
    # That rule also asked for the case, which is for the member's own sake.
    is_for_welfare: bool = False
    rests_on_context: bool = False
    photo: Photo | None = None

    @property
    def is_dangerous(self) -> bool:
        return not {"threat", "self_harm"}.isdisjoint(self.categories)

    @property
    def usual_severity(self) -> Severity:
        return (
            "severe"
            if _SEVERE_CATEGORIES.intersection(self.categories)
            else self.severity or "strong"
        )


class Referral(BaseModel, frozen=True):
    """Why `presend risk` ranks a member high."""

    risk: float
    reasons: tuple[str, ...]
    ring_id: str | None = None


class Case(BaseModel, frozen=True):
    id: str
    # A "pattern" is a member who is often flagged, or is referred. A "restriction" is an appeal.
    kind: Literal["message", "feedback", "pattern", "restriction"]
    created_at: float
    member_id: str | None = None
    message_id: str | None = None
    # For matching a report with its check, where either lacks the message's id.
    text_digest: str = ""
    finding: Finding | None = None
    referral: Referral | None = None
    # Whether the check flagged it when it was sent, and it was not only reported.
    was_flagged: bool = False
    has_context: bool = False
    # A digest for each reporter, to count each once.
    reporters: tuple[str, ...] = ()
    reported_at: float = 0
    suggested_scores: dict[str, float] = Field(default_factory=dict)
    strike: Strike | None = None
    # The strike that the check gave, whatever moderators made of it later.
    automatic_strike: Strike | None = None
    thresholds: Thresholds | None = None
    # Upholding the appeal of a system's restriction pardons the strikes up to this time.
    pardons_until: float = 0
    # The case must outlast those strikes.
    kept_until: float = 0
    status: Status = "open"
    appealed_at: float | None = None
    decisions: tuple[Decision, ...] = ()
    # Counts changes of status. A decision names the one that the moderator saw.
    revision: int = 0
    # Counts every change.
    edits: int = 0
    # The daily counters of store format 1 that already take in this case.
    counted_before: tuple[str, ...] = ()

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if not CASE_ID.fullmatch(self.id) or (self.is_decided and self.decision is None):
            raise ValueError("the case has no valid id, or lacks its decision")
        return self

    @property
    def decision(self) -> Decision | None:
        """The latest that was not undone."""
        return next((each for each in reversed(self.decisions) if not each.undone), None)

    @property
    def decided_at(self) -> float:
        return self.decision.at if self.decision else 0

    @property
    def strikes_given(self) -> list[Strike]:
        """Each that it has had, with any that it has now last."""
        given = self.automatic_strike, *(each.strike for each in self.decisions), self.strike
        return [strike for strike in given if strike]

    @property
    def appeal_outcome(self) -> Literal["pending", "upheld", "rejected"] | None:
        if self.appealed_at is None:
            return None
        if not self.is_decided:
            return "pending"
        return "upheld" if self.status == "dismissed" else "rejected"

    @property
    def source(self) -> str:
        """What opened the case."""
        if self.kind != "message":
            return self.kind
        return (self.was_flagged and self.finding and self.finding.flagged_by) or "reports"

    @property
    def is_for_welfare(self) -> bool:
        return bool(self.finding and self.finding.is_for_welfare)

    @property
    def tags(self) -> list[str]:
        """What the queue can be filtered by."""
        tags = [f"source:{self.source}"]
        if self.reporters and self.source != "reports":
            tags.append("source:reports")
        if finding := self.finding:
            tags += (f"category:{name}" for name in finding.categories)
            tags += (f"signal:{name}" for name in finding.signals)
            tags += (f"rule:{name}" for name in finding.rules)
            tags.append(f"language:{finding.language}")
        return tags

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
            return f"{_LAST_MILLISECOND - int(self.decided_at * 1000):013}{self.id}"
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
        if finding.action == "review" or finding.is_dangerous:
            tier = 700
        elif self.reporters:
            tier = 500
        elif finding.usual_severity == "severe":
            tier = 400
        else:
            tier = 100 if finding.action == "block" else 200
        return tier + 20 * min(len(self.reporters), 5) + round(99 * finding.score)
