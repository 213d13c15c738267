"""A member's standing, worked out from their cases.

Nothing is counted up or down. So strikes that arrive at once can't lose each other, a retry can't
count twice, and dismissing a case undoes whatever followed from it.
"""

from collections.abc import Sequence
from typing import Any, Literal

from pydantic import BaseModel

from presend.policy.settings import StrikeRules
from presend.review.cases import Case, Strike, case_id
from presend.review.times import DAY, HOUR, timestamp


class Restriction(BaseModel, frozen=True):
    since: float
    until: float
    # None where the system made it.
    moderator: str | None = None
    # The case that a moderator restricted for, if they named one.
    cause: str | None = None

    def appeal_id(self, owner: str) -> str:
        return case_id(owner, "restriction", repr(self.since))

    def to_dict(self) -> dict[str, Any]:
        maker = "system" if self.moderator is None else "moderator"
        return {"by": maker, "since": timestamp(self.since), "until": timestamp(self.until)}


class Standing(BaseModel, frozen=True):
    warned_until: float = 0
    # The latest, which may have ended.
    restriction: Restriction | None = None
    # The moderator who ended it early.
    lifted_by: str | None = None
    # A case about the member is open. It could expire unseen, so this holds only for the day.
    under_review_until: float = 0

    def restriction_at(self, now: float) -> Restriction | None:
        return self.restriction if self.restriction and now < self.restriction.until else None

    def status(self, now: float) -> Literal["good", "warned", "restricted"]:
        if self.restriction_at(now):
            return "restricted"
        return "warned" if now < self.warned_until else "good"

    def to_dict(self, now: float) -> dict[str, Any]:
        restriction = self.restriction_at(now)
        return {"status": self.status(now), "restriction": restriction and restriction.to_dict()}

    def lifted(self, now: float, moderator: str | None) -> "Standing":
        if not (restriction := self.restriction_at(now)):
            return self
        ended = restriction.model_copy(update={"until": now})
        return self.model_copy(update={"restriction": ended, "lifted_by": moderator})


def strikes_in(cases: Sequence[Case], now: float) -> dict[str, Strike]:
    """Those that count, by case."""
    pardoned = max((case.pardons_until for case in cases if case.status == "dismissed"), default=0)
    return {
        case.id: case.strike
        for case in cases
        if case.strike and case.strike.at > pardoned and now < case.strike.expires_at
    }


def points_in(cases: Sequence[Case], now: float) -> int:
    return sum(strike.points for strike in strikes_in(cases, now).values())


def compute_standing(
    standing: Standing, cases: Sequence[Case], rules: StrikeRules, now: float
) -> Standing:
    if (current := standing.restriction_at(now)) and (
        moderator := _lifted_by(current, cases, rules)
    ):
        standing = standing.lifted(now, moderator)
    strikes = list(strikes_in(cases, now).values())
    # Strikes from before the last restriction ended add up, but don't start another by themselves.
    served_until = standing.restriction.until if standing.restriction else 0
    is_fresh = any(strike.at > served_until for strike in strikes)
    if is_fresh and served_until <= now and points_in(cases, now) >= rules.restrict_at:
        restriction = Restriction(since=now, until=now + rules.restrict_hours * HOUR)
        standing = standing.model_copy(update={"restriction": restriction, "lifted_by": None})
    is_under_review = any(case.kind == "pattern" and not case.is_decided for case in cases)
    return standing.model_copy(
        update={
            "warned_until": _reached_until(strikes, rules.warn_at),
            "under_review_until": (now // DAY + 1) * DAY if is_under_review else 0,
        }
    )


def _lifted_by(restriction: Restriction, cases: Sequence[Case], rules: StrikeRules) -> str | None:
    """The moderator whose decision took away the restriction's grounds, if one did."""
    decided = [c for c in cases if c.is_decided and c.decisions[-1].at >= restriction.since]
    decided.sort(key=lambda case: case.decisions[-1].at, reverse=True)
    for case in decided:
        is_ground = case.id in (restriction.cause, restriction.appeal_id(case.owner))
        if is_ground and case.status == "dismissed":
            return case.decisions[-1].moderator
    # As of its start: strikes that have expired since then don't shorten it.
    is_unfounded = points_in(cases, restriction.since) < rules.restrict_at
    if decided and restriction.moderator is None and is_unfounded:
        return decided[0].decisions[-1].moderator
    return None


def _reached_until(strikes: list[Strike], threshold: int) -> float:
    """When enough strikes will have expired to leave the points under the threshold."""
    points = 0
    for strike in sorted(strikes, key=lambda strike: -strike.expires_at):
        points += strike.points
        if points >= threshold:
            return strike.expires_at
    return 0
