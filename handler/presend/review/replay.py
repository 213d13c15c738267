"""Works out a member's standing from their history, and from nothing else.

No step is ever taken back by hand. An undone entry is left out, and the rest are played again.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from presend.review.cases import Strike, Thresholds
from presend.review.history import Entry
from presend.review.standing import Restriction, Standing
from presend.review.times import HOUR


class Account(NamedTuple):
    standing: Standing
    # Those that count, by case.
    strikes: dict[str, Strike]
    # The cases whose strikes an upheld appeal has cancelled.
    pardoned: set[str]

    @property
    def points(self) -> int:
        return sum(strike.points for strike in self.strikes.values())


def replay(entries: Sequence[Entry], now: float) -> Account:
    """`entries` are oldest first."""
    state, undone = _State(), {entry.undoes for entry in entries}
    for entry in entries:
        # Even an undone entry shows which thresholds were in force.
        state.thresholds = entry.thresholds or state.thresholds
        if not (entry.is_consequence or entry.undoes or entry.id in undone):
            state.apply(entry)
    return state.account(now)


@dataclass
class _Term:
    """A restriction whose time is not up. It stops holding while its grounds are gone."""

    restriction: Restriction
    # The points that an automatic restriction rests on.
    needs: int = 0
    holds: bool = True


class _State:
    def __init__(self) -> None:
        self.thresholds: Thresholds | None = None
        self._strikes: dict[str, Strike] = {}
        self._ever_given: set[tuple[str, float]] = set()
        # The points of each strike for which a restriction has been served, or lifted.
        self._served: dict[tuple[str, float], int] = {}
        self._upheld: dict[str, Entry] = {}
        self._terms: list[_Term] = []
        self._warned_until = 0.0

    def apply(self, entry: Entry) -> None:
        self._end([term for term in self._terms if term.restriction.until <= entry.at])
        if not entry.is_sanction:
            self._apply_to_case(entry, entry.case_id or "")
        elif entry.kind == "warned":
            self._warned_until = max(self._warned_until, entry.warned_until)
        elif entry.kind == "restriction_lifted":
            self._end(self._terms)
        elif restriction := entry.restriction:
            is_automatic = restriction.moderator is None
            needs = entry.thresholds.restrict_at if entry.thresholds and is_automatic else 0
            self._terms = [_Term(restriction, needs)]

    def account(self, now: float) -> Account:
        strikes = dict(reversed(list(self._counting(now))))
        warned_until = self._warned_until
        if self.thresholds:
            reached = _reached_until(strikes.values(), self.thresholds.warn_at)
            warned_until = max(warned_until, reached)
        standing = Standing(warned_until=warned_until, restriction=self._restriction(now))
        until = self._pardoned_until()
        return Account(standing, strikes, {c for c, s in self._strikes.items() if s.at <= until})

    def _apply_to_case(self, entry: Entry, case_id: str) -> None:
        is_new_strike = False
        if entry.appealed_at is not None:
            change = int(self._upheld.pop(case_id, None) is not None)
            if entry.kind == "upheld":
                self._upheld[case_id] = entry
                change -= 1
        else:
            earlier = self._strikes.pop(case_id, None)
            change = -earlier.points if earlier else 0
            if strike := entry.strike:
                self._strikes[case_id] = strike
                is_new_strike = (case_id, strike.at) not in self._ever_given
                self._ever_given.add((case_id, strike.at))
                # An id that is opened again has nothing to do with its expired strike.
                change = strike.points + (0 if is_new_strike else change)
            self._apply_suspension(entry)
        # A new strike earns a whole restriction, and not the rest of one that was lifted.
        may_return = change > 0 and not is_new_strike
        for term in self._terms:
            if (change < 0) if term.holds else may_return:
                term.holds = self._is_founded(term)
        if change > 0 and entry.thresholds and not self._restriction(entry.at):
            self._restrict_if_due(entry, entry.thresholds)

    def _apply_suspension(self, entry: Entry) -> None:
        """A suspension for age lasts for as long as its case is decided that way."""
        self._terms = [
            term
            for term in self._terms
            if not (term.restriction.is_for_age and term.restriction.cause == entry.case_id)
        ]
        if entry.restriction:
            self._terms.append(_Term(entry.restriction))

    def _restrict_if_due(self, entry: Entry, thresholds: Thresholds) -> None:
        # Strikes that have been paid for add up, but don't start a restriction by themselves.
        if self._reaches(thresholds.restrict_at, entry.at) and any(
            strike.points > self._served.get((case_id, strike.at), 0)
            for case_id, strike in self._counting(entry.at)
        ):
            until = entry.at + thresholds.restrict_hours * HOUR
            restriction = Restriction(since=entry.at, until=until, cause=entry.case_id)
            self._terms.append(_Term(restriction, thresholds.restrict_at))

    def _end(self, ending: list[_Term]) -> None:
        if any(term.holds for term in ending):
            self._served |= {(case, s.at): s.points for case, s in self._strikes.items()}
        self._terms = [term for term in self._terms if term not in ending]

    def _restriction(self, now: float) -> Restriction | None:
        held = (t.restriction for t in self._terms if t.holds and now < t.restriction.until)
        return max(held, key=lambda restriction: restriction.until, default=None)

    def _is_founded(self, term: _Term) -> bool:
        since = term.restriction.since
        if any(since <= (appeal.appealed_at or 0) for appeal in self._upheld.values()):
            return False
        # As of its start: strikes that have expired since then don't shorten it.
        return not term.needs or self._reaches(term.needs, since)

    def _reaches(self, threshold: int, time: float) -> bool:
        points = 0
        return any((points := points + s.points) >= threshold for _, s in self._counting(time))

    def _counting(self, time: float) -> Iterator[tuple[str, Strike]]:
        """Latest first."""
        pardoned = self._pardoned_until()
        for case_id, strike in reversed(self._strikes.items()):
            if pardoned < strike.at and time < strike.expires_at:
                yield case_id, strike

    def _pardoned_until(self) -> float:
        return max((appeal.pardons_until for appeal in self._upheld.values()), default=0)


def _reached_until(strikes: Iterable[Strike], threshold: int) -> float:
    """When enough strikes will have expired to leave the points under the threshold."""
    points = 0
    for strike in sorted(strikes, key=lambda strike: -strike.expires_at):
        points += strike.points
        if points >= threshold:
            return strike.expires_at
    return 0
