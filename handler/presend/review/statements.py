"""A statement of reasons: what a case cost a member, why, and how they can contest it.

It names no moderator and no reporter.
"""

from typing import Literal

from pydantic import BaseModel, Field

from presend.errors import NoSuchCaseError
from presend.policy.settings import StrikeRules
from presend.review.cases import Case, Finding
from presend.review.excerpts import Excerpt
from presend.review.history import History
from presend.review.replay import Account, replay
from presend.review.service import ReviewService
from presend.review.standing import Restriction
from presend.review.times import timestamp

_NO_COST = "this case has cost no member anything, so it has no statement"
_MeasureType = Literal[
    "message_blocked", "message_held", "strike", "warning", "restriction", "ban", "age_suspension"
]


class Measure(BaseModel):
    type: _MeasureType
    automated: bool = Field(description="Whether it was taken before any person had looked.")
    since: str
    until: str | None = Field(default=None, description="Null where it has no end.")
    state: Literal["stands", "ended", "reversed"]
    points: int | None = Field(default=None, description="Of a strike.")


class Facts(BaseModel):
    source: Literal["own_initiative", "notice"]
    content: Literal["text", "image"]
    recorded_at: str
    message_id: str | None
    text: str | None = Field(description="With contact details masked. Null once it has expired.")
    language_code: str | None


class Ground(BaseModel):
    type: Literal["terms_of_service"] = "terms_of_service"
    flag_words: list[str] = Field(description="Empty once the text has expired.")
    categories: list[str]
    rules: list[str]
    policy: str | None
    bundle: str | None


class Automation(BaseModel):
    detection: bool
    decision: Literal["fully", "partially", "not_automated"]
    reviewed_by_a_person: bool


class Redress(BaseModel):
    appeal: dict[str, str] | None = Field(description="The body for POST /v1/appeals, or null.")
    appeal_outcome: Literal["pending", "upheld", "rejected"] | None


class Statement(BaseModel):
    case_id: str
    member_id: str
    measures: list[Measure]
    facts: Facts
    ground: Ground
    automation: Automation
    redress: Redress


def statement_of(reviews: ReviewService, case_id: str, rules: StrikeRules) -> Statement:
    if (case := reviews.repository.case(case_id)) is None:
        raise NoSuchCaseError
    if case.member_id is None:
        raise NoSuchCaseError(_NO_COST)
    history, now = reviews.ledger.history(case.member_id, rules), reviews.now()
    account = replay(history.entries, now)
    measures = [*_on_the_message(case, account, now), *_on_the_member(case, history, account, now)]
    if not measures:
        raise NoSuchCaseError(_NO_COST)
    (excerpt,), finding = reviews.repository.messages([case]), case.finding
    automated = {measure.automated for measure in measures}
    is_detected = case.was_flagged or case.kind == "pattern"
    return Statement(
        case_id=case.id,
        member_id=case.member_id,
        measures=measures,
        facts=Facts(
            source="notice" if case.source == "reports" else "own_initiative",
            content="image" if finding and finding.photo else "text",
            recorded_at=timestamp(case.created_at),
            message_id=case.message_id,
            text=excerpt.text if excerpt else None,
            language_code=finding.language if finding else None,
        ),
        ground=_ground(finding, excerpt),
        automation=Automation(
            detection=is_detected,
            decision="not_automated"
            if automated == {False}
            else "partially"
            if case.decision or False in automated
            else "fully",
            reviewed_by_a_person=bool(case.decision) or False in automated,
        ),
        redress=Redress(
            appeal=_appeal(case, case.member_id, history, account),
            appeal_outcome=case.appeal_outcome,
        ),
    )


def _on_the_message(case: Case, account: Account, now: float) -> list[Measure]:
    measures = []
    if case.was_flagged and case.finding and case.finding.action in ("block", "review"):
        stopped = Measure(
            type="message_blocked" if case.finding.action == "block" else "message_held",
            automated=True,
            since=timestamp(case.created_at),
            state="reversed" if case.status == "dismissed" else "stands",
        )
        measures.append(stopped)
    for strike in case.strikes_given[-1:]:
        is_reversed = case.strike is None or case.id in account.pardoned
        struck = Measure(
            type="strike",
            automated=strike == case.automatic_strike,
            since=timestamp(strike.at),
            until=timestamp(strike.expires_at),
            state="reversed" if is_reversed else "stands" if now < strike.expires_at else "ended",
            points=strike.points,
        )
        measures.append(struck)
    return measures


def _on_the_member(case: Case, history: History, account: Account, now: float) -> list[Measure]:
    undone, measures = {entry.undoes for entry in history.entries}, []
    restrictions: list[Restriction] = []
    for entry in history.entries:
        if entry.warned_until and entry.case_id == case.id:
            state = "stands" if now < entry.warned_until else "ended"
            warning = {"since": timestamp(entry.at), "until": timestamp(entry.warned_until)}
            warning |= {"type": "warning", "state": "reversed" if entry.id in undone else state}
            measures.append(Measure.model_validate(warning | {"automated": False}))
        made = entry.restriction
        if made and made.cause == case.id and not any(map(made.is_same_as, restrictions)):
            restrictions.append(made)
    types: dict[str, _MeasureType] = {"ban": "ban", "underage": "age_suspension"}
    return measures + [
        Measure(
            type=types.get(each.kind, "restriction"),
            automated=each.moderator is None,
            since=timestamp(each.since),
            until=None if each.is_permanent else timestamp(each.until),
            state="stands" if each.is_same_as(account.standing.restriction) else "ended",
        )
        for each in restrictions
    ]


def _ground(finding: Finding | None, excerpt: Excerpt | None) -> Ground:
    marks = excerpt.marks if excerpt else ()
    return Ground(
        flag_words=list(dict.fromkeys(mark.term for mark in marks if mark.term)),
        categories=list(finding.categories) if finding else [],
        rules=list(finding.rules) if finding else [],
        policy=finding.policy if finding else None,
        bundle=finding.bundle if finding else None,
    )


def _appeal(
    case: Case, member_id: str, history: History, account: Account
) -> dict[str, str] | None:
    """A restriction that stands is appealed first, since upholding that appeal always lifts it."""
    restriction = account.standing.restriction
    if restriction and restriction.cause == case.id:
        appeals = (each for each in history.cases if each.kind == "restriction")
        if all(each.created_at < restriction.since for each in appeals):
            return {"member_id": member_id}
    is_open_to_appeal = case.appealed_at is None and case.status != "dismissed"
    if is_open_to_appeal and (case.was_flagged or case.strike):
        return {"member_id": member_id, "case_id": case.id}
    return None
