"""The three ways in which a message becomes a case: flagged when sent, reported, or as feedback."""

import uuid
from collections.abc import Callable, Iterable, Mapping
from contextlib import AbstractContextManager, nullcontext
from typing import cast

from presend.dictionary.entry import SEVERITIES
from presend.policy.actions import Severity
from presend.policy.settings import Policy
from presend.result import Result
from presend.review.cases import (
    Case,
    Finding,
    FlaggedBy,
    Strike,
    Thresholds,
    case_id,
    digest,
    message_case_id,
    owner_of,
)
from presend.review.contexts import Conversation, keep_context
from presend.review.doubts import is_doubt, review_if_often_doubted
from presend.review.excerpts import Excerpt
from presend.review.service import ReviewService

_MOST_REPORTERS = 50
_NO_CONVERSATION = Conversation()


def record_flagged(
    reviews: ReviewService,
    result: Result,
    policy: Policy,
    member_id: str | None,
    message_id: str | None,
    conversation: Conversation = _NO_CONVERSATION,
    on_stored: Callable[[Case], None] = lambda _: None,
) -> Case:
    """`on_stored` is told as soon as the case is safe, since a later write may yet fail."""
    # Only a blocked word is sure enough to strike for before a person has looked.
    blocked = _worst(
        match.severity
        for match in result.matches
        if getattr(policy.words, match.severity) == result.action == "block"
        and result.handling.may_strike
    )
    rules = policy.strikes

    def flagged(case: Case) -> Case:
        if case.was_flagged or case.is_decided:
            return case
        update: dict[str, object] = {"was_flagged": True, "finding": new.finding}
        if blocked and member_id:
            strike, thresholds = Strike.of(blocked, rules, reviews.now()), Thresholds.of(rules)
            update |= {"strike": strike, "automatic_strike": strike, "thresholds": thresholds}
        return case.model_copy(update=update)

    # Without an id, the same words again can't be told from a retry, and count again.
    identity = message_case_id(member_id, message_id or uuid.uuid4().hex, result.message)
    new = _new(reviews, identity, result, member_id, message_id, conversation)
    changing: AbstractContextManager[None] = nullcontext()
    if member_id and blocked and getattr(rules, blocked):
        changing = reviews.ledger.changing(member_id, rules, [identity], is_new_strike=True)
    with reviews.eraser.watching(member_id), changing:
        case = _file(reviews, new, result, conversation, flagged, on_stored)
        if member_id and is_doubt(case):
            review_if_often_doubted(reviews, member_id, rules)
    return case


def record_report(
    reviews: ReviewService,
    result: Result,
    member_id: str | None,
    message_id: str | None,
    reporter_id: str | None,
    reason: str,
    conversation: Conversation = _NO_CONVERSATION,
) -> Case:
    """A report never strikes, whatever the message holds: only a moderator's decision does."""
    identity = _reported_case_id(reviews, member_id, message_id, result.message)
    # With no id, only a different reason tells a new reporter from a retry.
    reporter = digest(identity, reporter_id, None if reporter_id else reason)[:12]

    def reported(case: Case) -> Case:
        if reporter in case.reporters or len(case.reporters) >= _MOST_REPORTERS:
            return case
        now = reviews.now()
        if case is not new:
            reviews.repository.keep(identity, Excerpt.of_message(result, now))  # If it has expired.
        if reason:
            reviews.repository.keep(identity, Excerpt.of_reason("report", reason, now), reporter)
        # Whoever dismissed it had not heard from this recipient.
        if case.status == "dismissed":
            status = "appealed" if case.appealed_at else "open"
            case = case.model_copy(update={"status": status, "revision": case.revision + 1})
        return case.model_copy(
            update={"reporters": (*case.reporters, reporter), "reported_at": now}
        )

    new = _new(reviews, identity, result, member_id, message_id, conversation)
    with reviews.eraser.watching(member_id):
        return _file(reviews, new, result, conversation, reported)


def _reported_case_id(
    reviews: ReviewService, member_id: str | None, message_id: str | None, text: str
) -> str:
    """The check's own case where there is one, so that one message can't strike twice."""
    exact = message_case_id(member_id, message_id, text)
    alike = [
        case.id
        for case in (reviews.repository.cases_of(owner_of(member_id)) if member_id else ())
        if case.text_digest == _text_digest(member_id, text)
        and (message_id is None or case.message_id in (None, message_id))
    ]
    return alike[-1] if alike and exact not in alike else exact


def _text_digest(member_id: str | None, text: str) -> str:
    return digest(member_id, text)[:12]


def record_feedback(reviews: ReviewService, result: Result, scores: Mapping[str, float]) -> Case:
    identity = case_id(digest("feedback", result.message)[:32], "feedback")
    new = _new(reviews, identity, result, None, None, _NO_CONVERSATION)
    new = new.model_copy(update={"kind": "feedback"})

    def suggested(case: Case) -> Case:
        return case.model_copy(update={"suggested_scores": dict(scores)})

    return _file(reviews, new, result, _NO_CONVERSATION, suggested)


def _file(
    reviews: ReviewService,
    new: Case,
    result: Result,
    conversation: Conversation,
    edit: Callable[[Case], Case],
    on_stored: Callable[[Case], None] = lambda _: None,
) -> Case:
    def filed(case: Case | None) -> Case:
        # The words go first, so that a failure between the two leaves no case without them.
        if case is None:
            reviews.repository.keep(new.id, Excerpt.of_message(result, new.created_at))
        case = edit(case or new)
        if conversation.turns and not case.has_context:
            keep_context(reviews.repository, new.id, conversation)
            case = case.model_copy(update={"has_context": True})
        return case

    case = reviews.repository.change(new.id, filed)
    on_stored(case)
    reviews.follow_up(case)
    return case


def _new(
    reviews: ReviewService,
    identity: str,
    result: Result,
    member_id: str | None,
    message_id: str | None,
    conversation: Conversation,
) -> Case:
    return Case(
        id=identity,
        kind="message",
        created_at=reviews.now(),
        member_id=member_id,
        message_id=message_id,
        text_digest=_text_digest(member_id, result.message),
        finding=_finding(result, conversation.policy),
    )


def _finding(result: Result, policy: str | None) -> Finding:
    ranked = sorted(result.categories.items(), key=lambda pair: -pair[1])
    handling = result.handling
    return Finding(
        flagged_by=_flagged_by(result),
        action=result.action,
        score=result.score,
        categories=tuple(name for name, score in ranked if score >= 0.5),
        severity=_worst(match.severity for match in result.matches),
        bundle=result.bundle,
        language=result.language_code,
        is_judged=result.judged,
        policy=policy,
        signals=tuple(dict.fromkeys(signal.name for signal in result.signals)),
        rules=result.rules,
        is_urgent=handling.case == "urgent",
        is_excused=not handling.may_strike,
        is_for_welfare=not handling.may_strike and handling.case in ("requested", "urgent"),
        rests_on_context=handling.rests_on_context,
    )


def _flagged_by(result: Result) -> FlaggedBy | None:
    if result.matches:
        return "dictionary"
    if result.handling.case == "none":
        return None
    if result.handling.is_flagged_by_vendor:
        return "vendor"
    return "rules" if result.handling.is_flagged_by_rules_alone else "models"


def _worst(severities: Iterable[str]) -> Severity | None:
    return cast(Severity | None, max(severities, key=SEVERITIES.index, default=None))
