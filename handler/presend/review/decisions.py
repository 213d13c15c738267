"""A moderator confirms or dismisses a case."""

from typing import Literal

from presend.errors import NoSuchCaseError, StaleRevisionError
from presend.policy.actions import Severity
from presend.policy.settings import StrikeRules
from presend.review.cases import CASE_ID, Case, Decision, Strike
from presend.review.intake import strike_for
from presend.review.service import ReviewService


def decide(
    reviews: ReviewService,
    case_id: str,
    status: Literal["confirmed", "dismissed"],
    moderator: str,
    revision: int,
    rules: StrikeRules,
    severity: Severity | None = None,
) -> Case:
    """`revision` is the one that the moderator saw. A decided case can be decided again."""

    def decided(case: Case | None) -> Case:
        if case is None:
            raise NoSuchCaseError
        if case.revision != revision:
            raise StaleRevisionError(_what_happened(case))
        now = reviews.now()
        decisions = (*case.decisions, Decision(status=status, moderator=moderator, at=now))
        strike = _strike(case, severity, rules, now) if status == "confirmed" else None
        update = {"status": status, "decisions": decisions, "strike": strike}
        return case.model_copy(update=update | {"revision": revision + 1})

    if not CASE_ID.fullmatch(case_id):
        raise NoSuchCaseError
    try:
        case = reviews.change(case_id, decided)
    except StaleRevisionError:
        # This may be a retry of a decision that was stored without updating the standing.
        _update_standing(reviews, reviews.repository.case(case_id), rules)
        raise
    _update_standing(reviews, case, rules)
    return case


def _update_standing(reviews: ReviewService, case: Case | None, rules: StrikeRules) -> None:
    if case and case.member_id:
        reviews.ledger.update_standing(case.member_id, rules)


def _strike(case: Case, severity: Severity | None, rules: StrikeRules, now: float) -> Strike | None:
    if case.member_id is None or case.finding is None:
        return None
    # Confirming that someone is a minor or in danger is no reason to punish them.
    if case.finding.is_for_welfare and not (severity or case.strike):
        return None
    if case.strike:
        return strike_for(severity, rules, case.strike.at) if severity else case.strike
    return strike_for(severity or case.finding.usual_severity, rules, now)


def _what_happened(case: Case) -> str:
    if case.is_decided:
        return f"{case.decisions[-1].moderator} has already {case.status} this case"
    change = "appealed" if case.status == "appealed" else "reported"
    return f"this case has been {change} since you opened it"
