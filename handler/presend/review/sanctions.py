"""A moderator warns, restricts or bans a member, lifts a restriction, or undoes one of these."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from presend.errors import NoSuchCaseError, StaleRevisionError
from presend.policy.settings import StrikeRules
from presend.review.cases import Thresholds, new_action_id, owner_of
from presend.review.history import Entry, History, append, read_history
from presend.review.replay import replay
from presend.review.service import ReviewService
from presend.review.standing import Restriction
from presend.review.stores.interface import NEVER
from presend.review.times import DAY, HOUR
from presend.runtime.retry import retry_on_conflict

# From the history and the time, the fields of the entry to add, if there is one to add.
_Fields = Callable[[History, float], dict[str, Any] | None]


@dataclass(frozen=True)
class Sanctions:
    """One action on one member. `seen` is the start of the restriction that the moderator saw."""

    reviews: ReviewService
    rules: StrikeRules
    member_id: str
    moderator: str
    action_id: str = field(default_factory=new_action_id)

    def warn(self, case_id: str | None) -> None:
        def fields(history: History, now: float) -> dict[str, Any]:
            _require_case(history, case_id)
            until = now + self.rules.expire_days * DAY
            return {"kind": "warned", "case_id": case_id, "warned_until": until}

        self._add(fields)

    def restrict(self, hours: int | None, case_id: str | None, seen: float | None) -> None:
        """It replaces any restriction that there is. Without `hours` it is a ban."""

        def fields(history: History, now: float) -> dict[str, Any]:
            _require_case(history, case_id)
            _require_seen(history, now, seen)
            until = NEVER if hours is None else now + hours * HOUR
            made = Restriction(since=now, until=until, moderator=self.moderator, cause=case_id)
            return {"kind": "restricted", "case_id": case_id, "restriction": made}

        self._add(fields)

    def lift(self, seen: float) -> None:
        def fields(history: History, now: float) -> dict[str, Any]:
            _require_seen(history, now, seen)
            return {"kind": "restriction_lifted"}

        self._add(fields)

    def undo(self, action_id: str) -> None:
        """Nothing happens if that action was never saved, or has been undone."""

        def fields(history: History, _: float) -> dict[str, Any] | None:
            undone = {entry.undoes for entry in history.entries}
            live = [e for e in history.entries if e.is_sanction and not e.undoes]
            live = [entry for entry in live if entry.id not in undone]
            if all(entry.action_id != action_id for entry in live):
                return None
            if live[-1].action_id != action_id:
                raise StaleRevisionError(f"{live[-1].moderator} has acted on this member since")
            return {"kind": "undone", "undoes": live[-1].id}

        self._add(fields)

    def _add(self, fields: _Fields) -> None:
        reviews, owner = self.reviews, owner_of(self.member_id)

        def attempt() -> None:
            history = read_history(reviews.repository, owner)
            if any(e.action_id == self.action_id for e in history.entries):
                return
            # Never before the last entry, whatever this machine's clock says.
            now = max([reviews.now(), *(entry.at for entry in history.entries[-1:])])
            if own := fields(history, now):
                entry = Entry(
                    id=history.next_sanction_id,
                    at=now,
                    moderator=self.moderator,
                    action_id=self.action_id,
                    thresholds=Thresholds.of(self.rules),
                    **own,
                )
                append(reviews.store, owner, entry)

        with (
            reviews.eraser.watching(self.member_id),
            reviews.ledger.changing(self.member_id, self.rules),
        ):
            retry_on_conflict(attempt)


def _require_case(history: History, case_id: str | None) -> None:
    if case_id and all(case.id != case_id for case in history.cases):
        raise NoSuchCaseError("this case has expired or been erased")


def _require_seen(history: History, now: float, seen: float | None) -> None:
    current = replay(history.entries, now).standing.restriction
    if current is None:
        if seen is not None:
            raise StaleRevisionError("that restriction has already ended")
    elif seen is None or not current.is_same_as(current.model_copy(update={"since": seen})):
        maker = current.moderator or "the system"
        raise StaleRevisionError(f"{maker} has restricted this member since you looked")
