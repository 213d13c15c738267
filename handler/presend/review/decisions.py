"""A moderator confirms or dismisses cases, or undoes that."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from contextlib import nullcontext
from dataclasses import dataclass, field
from typing import Literal

from presend.errors import NoSuchCaseError, PresendError, RequestError, StaleRevisionError
from presend.policy.actions import Severity
from presend.policy.settings import StrikeRules
from presend.review.cases import (
    CASE_ID,
    Case,
    Decision,
    Strike,
    Thresholds,
    Undoing,
    WelfareOutcome,
    new_action_id,
)
from presend.review.repository import case_key
from presend.review.service import ReviewService

# For each case, what it has become or why it was left alone.
Results = dict[str, Case | PresendError]

_GONE = "this case has expired or been erased"


@dataclass(frozen=True)
class Ruling:
    status: Literal["confirmed", "dismissed"]
    moderator: str
    severity: Severity | None = None
    outcome: WelfareOutcome | None = None
    action_id: str = field(default_factory=new_action_id)


def decide(
    reviews: ReviewService, case_id: str, revision: int, ruling: Ruling, rules: StrikeRules
) -> Case:
    """`revision` is the one that the moderator saw. A decided case can be decided again."""
    result = decide_all(reviews, {case_id: revision}, ruling, rules)[case_id]
    if isinstance(result, PresendError):
        raise result
    return result


def decide_all(
    reviews: ReviewService, revisions: Mapping[str, int], ruling: Ruling, rules: StrikeRules
) -> Results:
    def decided(case: Case) -> Case:
        if any(d.action_id == ruling.action_id for d in case.decisions):
            return case
        if case.revision != revisions[case.id]:
            raise StaleRevisionError(_what_happened(case))
        is_confirmed = ruling.status == "confirmed"
        # Never before the case's last event, whatever this machine's clock says.
        now = max(reviews.now(), case.created_at, case.appealed_at or 0, case.decided_at)
        decision = Decision(
            status=ruling.status,
            moderator=ruling.moderator,
            at=now,
            strike=_strike(case, ruling, rules, now) if is_confirmed else None,
            outcome=ruling.outcome if is_confirmed else None,
            thresholds=Thresholds.of(rules),
            action_id=ruling.action_id,
            status_before=case.status,
            strike_before=case.strike,
        )
        update = {"status": ruling.status, "strike": decision.strike, "revision": case.revision + 1}
        return case.model_copy(update=update | {"decisions": (*case.decisions, decision)})

    return _change_all(reviews, revisions, decided, rules)


def undo_all(
    reviews: ReviewService,
    case_ids: Iterable[str],
    action_id: str,
    moderator: str,
    rules: StrikeRules,
) -> Results:
    """Each case goes back to what it was. One that this action never decided is left as it is."""

    def undone(case: Case) -> Case:
        own = next((d for d in case.decisions if d.action_id == action_id and not d.undone), None)
        if own is None:
            return case
        if own is not case.decision or own.status != case.status:
            raise StaleRevisionError(_what_happened(case))
        undoing = Undoing(moderator=moderator, at=max(reviews.now(), own.at))
        decisions = tuple(
            each.model_copy(update={"undone": undoing}) if each is own else each
            for each in case.decisions
        )
        before = {"status": own.status_before, "strike": own.strike_before}
        return case.model_copy(
            update=before | {"decisions": decisions, "revision": case.revision + 1}
        )

    return _change_all(reviews, case_ids, undone, rules)


def _change_all(
    reviews: ReviewService,
    case_ids: Iterable[str],
    edit: Callable[[Case], Case],
    rules: StrikeRules,
) -> Results:
    def edited(case: Case | None) -> Case:
        if case is None:
            raise NoSuchCaseError(_GONE)
        return edit(case)

    results: Results = dict.fromkeys(case_ids, NoSuchCaseError(_GONE))
    by_member = defaultdict(list)
    for case in reviews.repository.cases([case_key(c) for c in results if CASE_ID.fullmatch(c)]):
        by_member[case.member_id].append(case.id)
    for member_id, own in by_member.items():
        changing = reviews.ledger.changing(member_id, rules, own) if member_id else nullcontext()
        with reviews.eraser.watching(member_id), changing:
            for case_id in own:
                try:
                    results[case_id] = reviews.change(case_id, edited)
                except (NoSuchCaseError, StaleRevisionError, RequestError) as refusal:
                    results[case_id] = refusal
    return results


def _strike(case: Case, ruling: Ruling, rules: StrikeRules, now: float) -> Strike | None:
    # That someone is a minor or in danger is no reason to punish them.
    if case.is_for_welfare or ruling.outcome:
        if ruling.severity:
            raise RequestError("invalid_request", "a welfare decision takes no severity")
        return None
    if case.member_id is None or case.finding is None:
        return None
    # A strike that comes back is the same strike, with the same expiry.
    given = [case.automatic_strike, *(each.strike for each in case.decisions if not each.undone)]
    if last := next((strike for strike in reversed(given) if strike), None):
        return Strike.of(ruling.severity, rules, last.at) if ruling.severity else last
    return Strike.of(ruling.severity or case.finding.usual_severity, rules, now)


def _what_happened(case: Case) -> str:
    if case.is_decided and case.decision:
        return f"{case.decision.moderator} has already {case.status} this case"
    if case.decisions and (undoing := case.decisions[-1].undone) and undoing.at >= case.reported_at:
        return f"{undoing.moderator} has undone a decision on this case"
    change = "appealed" if case.status == "appealed" else "reported"
    return f"this case has been {change} since you opened it"
