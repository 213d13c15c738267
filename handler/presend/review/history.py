"""A member's history: every strike, decision and sanction, kept until the member is erased.

An entry is written once and never changed. It holds nobody's words.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

from pydantic import BaseModel

from presend.errors import ConflictError
from presend.review.cases import Case, Decision, Strike, Thresholds, WelfareOutcome
from presend.review.records import readable
from presend.review.repository import CaseRepository
from presend.review.standing import Restriction
from presend.review.stores.interface import NEVER, Record, RecordKey, Store

_PREFIX = "history/"
_SANCTION = "sanction/"

Kind = Literal[
    # What happened to a case.
    "struck",
    "confirmed",
    "regraded",
    "dismissed",
    "upheld",
    "rejected",
    # What happened to the member.
    "warned",
    "warning_lifted",
    "restricted",
    "restriction_lifted",
    # The standing that store format 1 held.
    "inherited",
    "undone",
]


class Entry(BaseModel, frozen=True):
    id: str
    kind: Kind
    at: float
    moderator: str | None = None
    action_id: str | None = None
    thresholds: Thresholds | None = None
    case_id: str | None = None
    # The case's strike from then on.
    strike: Strike | None = None
    outcome: WelfareOutcome | None = None
    restriction: Restriction | None = None
    warned_until: float = 0
    # Of an appeal against a restriction: when it was filed, and the strikes that it can pardon.
    appealed_at: float | None = None
    pardons_until: float = 0
    undoes: str | None = None
    # It tells of a change that other entries caused, so the standing doesn't depend on it.
    is_consequence: bool = False
    follows: str | None = None

    @property
    def is_sanction(self) -> bool:
        return self.id.startswith(_SANCTION)


@dataclass(frozen=True)
class History:
    # Both oldest first.
    entries: list[Entry]
    cases: list[Case]
    # Sanctions are numbered, so that of two written at once only one is stored.
    next_sanction_id: str
    # The entries that so far only their cases hold.
    unwritten: list[Entry]
    damaged: int


def read_history(repository: CaseRepository, owner: str) -> History:
    cases = repository.cases_of(owner)
    found = {
        record.key.name.removeprefix(_PREFIX): readable(Entry, record)
        for record in repository.store.owned_by(owner, _PREFIX)
    }
    of_cases = {entry.id: entry for case in cases for entry in entries_of(case)}
    whole = {name: entry for name, entry in found.items() if entry}
    damaged = {name for name in found.keys() - whole.keys() if name.startswith(_SANCTION)}
    # A damaged sanction is read from its consequence, so that it can't end a ban unnoticed.
    copies = {
        name: entry.model_copy(update={"id": name, "is_consequence": False, "follows": None})
        for entry in whole.values()
        if (name := entry.follows) and name in damaged
    }
    entries = copies | of_cases | whole
    return History(
        entries=sorted(entries.values(), key=lambda entry: (entry.at, entry.id)),
        cases=cases,
        next_sanction_id=sanction_id(sum(name.startswith(_SANCTION) for name in found)),
        unwritten=[entry for name, entry in of_cases.items() if name not in found],
        damaged=len(found.keys() - entries.keys()),
    )


def sanction_id(number: int) -> str:
    return f"{_SANCTION}{number:06}"


def append(store: Store, owner: str, entry: Entry) -> None:
    """Raises ConflictError if there is an entry with this id."""
    data = entry.model_dump_json(exclude_defaults=True)
    store.put(Record(RecordKey(owner, _PREFIX + entry.id), data, NEVER))


def keep(store: Store, owner: str, entry: Entry) -> None:
    with suppress(ConflictError):
        append(store, owner, entry)


def entries_of(case: Case) -> Iterator[Entry]:
    if case.member_id is None:
        return
    # The same id can be opened again once its case has expired.
    name = f"case/{case.id.partition('-')[2]}/{int(case.created_at)}"
    if strike := case.automatic_strike:
        yield Entry(
            id=name,
            kind="struck",
            at=strike.at,
            case_id=case.id,
            strike=strike,
            thresholds=case.thresholds,
        )
    for number, decision in enumerate(case.decisions):
        entry = _of_decision(f"{name}/{number:04}", case, decision)
        yield entry
        if undoing := decision.undone:
            yield Entry(
                id=f"{entry.id}/undone",
                kind="undone",
                at=undoing.at,
                moderator=undoing.moderator,
                case_id=case.id,
                undoes=entry.id,
            )


def _of_decision(name: str, case: Case, decision: Decision) -> Entry:
    suspension = Restriction(
        since=decision.at, until=NEVER, moderator=decision.moderator, cause=case.id, is_for_age=True
    )
    return Entry(
        id=name,
        kind=_kind_of(case, decision),
        at=decision.at,
        moderator=decision.moderator,
        thresholds=decision.thresholds,
        case_id=case.id,
        strike=decision.strike,
        outcome=decision.outcome,
        restriction=suspension if decision.outcome == "suspended" else None,
        appealed_at=case.created_at if case.kind == "restriction" else None,
        pardons_until=case.pardons_until,
    )


def _kind_of(case: Case, decision: Decision) -> Kind:
    is_appeal = case.appealed_at is not None and case.appealed_at <= decision.at
    if decision.status == "dismissed":
        return "upheld" if is_appeal else "dismissed"
    if decision.status_before == "confirmed" and decision.strike:
        return "regraded"
    return "rejected" if is_appeal else "confirmed"
