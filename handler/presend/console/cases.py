"""The queues with their counts, and one case with its member."""

from contextlib import suppress
from typing import Annotated, Any

from aws_lambda_powertools.event_handler.openapi.params import Query

from presend.console.parameters import After, Tags, tag_set
from presend.console.views import member_view, previews, summary
from presend.errors import NoSuchCaseError, UnknownPolicyError
from presend.policy.wording import sentence_of
from presend.review import listing
from presend.review.cases import Case, Lane
from presend.review.contexts import context_of
from presend.review.photos import address_of
from presend.review.statement_text import statement_text
from presend.review.statements import statement_of
from presend.web.routing import Context, Router

router = Router()

_OTHER_CASES = 10


@router.route("GET /console/api/cases")
def list_cases(
    context: Context,
    lane: Lane = "open",
    tags: Tags = "",
    after: After = "",
    limit: Annotated[int, Query(ge=1, le=500)] = 50,
) -> dict[str, Any]:
    reviews = context.service.reviews()
    page = listing.page(reviews.repository, lane, tag_set(tags), after, limit)
    cases = previews(reviews, page.cases)
    return {"cases": cases, "next": page.next or None, "damaged": page.damaged}


@router.route("GET /console/api/totals")
def totals(context: Context, lane: Lane, tags: Tags = "", after: After = "") -> dict[str, Any]:
    return listing.totals(context.service.reviews().store, lane, tag_set(tags), after)._asdict()


@router.route("GET /console/api/cases/<case_id>")
def read_case(context: Context, case_id: str) -> dict[str, Any]:
    reviews = context.service.reviews()
    if (case := reviews.repository.case(case_id)) is None:
        raise NoSuchCaseError("this case has expired or been erased")
    excerpts, member, pardoned = reviews.repository.excerpts(case), None, set[str]()
    if case.member_id:
        history = reviews.ledger.history(case.member_id, context.service.bundle.policy.strikes)
        others = [other for other in reversed(history.cases) if other.id != case.id]
        member, pardoned = member_view(reviews, history, others[:_OTHER_CASES])
    return summary(case) | {
        "message": next((e.model_dump() for e in excerpts if e.kind == "message"), None),
        "context": [line.model_dump() for line in context_of(reviews.repository, case.id)],
        "notes": [
            excerpt.model_dump() for excerpt in excerpts if excerpt.kind in ("report", "appeal")
        ],
        "evidence": [excerpt.text for excerpt in excerpts if excerpt.kind == "evidence"],
        "photo_address": address_of(excerpts),
        "rules": _rules(context, case),
        "is_pardoned": case.id in pardoned,
        "member": member,
    }


@router.route("GET /console/api/cases/<case_id>/statement")
def read_statement(context: Context, case_id: str) -> dict[str, Any]:
    reviews, rules = context.service.reviews(), context.service.bundle.policy.strikes
    return {"text": statement_text(statement_of(reviews, case_id, rules))}


def _rules(context: Context, case: Case) -> dict[str, str | None]:
    """Each rule that applied, with what the live policy says of it, if it still has that rule."""
    if case.finding is None:
        return {}
    live = {}
    with suppress(UnknownPolicyError):
        policy = context.service.bundle.policies.named(case.finding.policy)
        live = {rule.name: rule for rule in policy.rules}
    return {name: sentence_of(live[name]) if name in live else None for name in case.finding.rules}
