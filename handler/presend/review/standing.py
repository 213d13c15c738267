"""Whether a member is warned or restricted."""

from typing import Any, Literal

from pydantic import BaseModel

from presend.review.stores.interface import NEVER
from presend.review.times import timestamp


class Restriction(BaseModel, frozen=True):
    since: float
    until: float
    # None where the system made it.
    moderator: str | None = None
    # The case that it was made for, if there is one.
    cause: str | None = None
    # The member is under age, and has done no wrong.
    is_for_age: bool = False

    @property
    def is_permanent(self) -> bool:
        return self.until >= NEVER

    @property
    def kind(self) -> Literal["automatic", "manual", "ban", "underage"]:
        if self.is_permanent:
            return "underage" if self.is_for_age else "ban"
        return "manual" if self.moderator else "automatic"

    def is_same_as(self, other: "Restriction | None") -> bool:
        """Strikes that arrive at once can move an automatic restriction's start by a moment."""
        if other and self.kind == other.kind == "automatic":
            return abs(self.since - other.since) < 1
        return self == other

    def to_dict(self) -> dict[str, Any]:
        maker = "system" if self.moderator is None else "moderator"
        times = {"since": timestamp(self.since), "until": timestamp(self.until)}
        return {"by": maker, **times} | ({"permanent": True} if self.is_permanent else {})


class Standing(BaseModel, frozen=True):
    warned_until: float = 0
    # It may have ended since.
    restriction: Restriction | None = None

    def restriction_at(self, now: float) -> Restriction | None:
        return self.restriction if self.restriction and now < self.restriction.until else None

    def status(self, now: float) -> Literal["good", "warned", "restricted"]:
        if self.restriction_at(now):
            return "restricted"
        return "warned" if now < self.warned_until else "good"

    def to_dict(self, now: float) -> dict[str, Any]:
        restriction = self.restriction_at(now)
        return {"status": self.status(now), "restriction": restriction and restriction.to_dict()}
