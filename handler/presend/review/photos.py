"""How a flagged photo becomes a case. It holds the address and the findings, never the bytes."""

from collections.abc import Callable

from presend.policy.settings import StrikeRules
from presend.review.cases import Case, Finding, message_case_id
from presend.review.doubts import is_doubt, review_if_often_doubted
from presend.review.excerpts import Excerpt
from presend.review.service import ReviewService


def record_photo(
    reviews: ReviewService,
    finding: Finding,
    address: str | None,
    rules: StrikeRules,
    member_id: str | None,
    message_id: str | None,
    on_stored: Callable[[Case], None],
) -> Case:
    """Only a moderator gives a strike for a photo."""
    assert finding.photo
    identity = message_case_id(member_id, message_id, finding.photo.sha256)
    ids = {"id": identity, "member_id": member_id, "message_id": message_id}
    own = {"kind": "message", "created_at": reviews.now(), "finding": finding, "was_flagged": True}
    new = Case.model_validate(ids | own)
    with reviews.eraser.watching(member_id):
        if address:
            kept = Excerpt(kind="photo", text=address, written_at=new.created_at)
            reviews.repository.keep(identity, kept)
        case = reviews.repository.change(identity, lambda existing: existing or new)
        on_stored(case)
        reviews.follow_up(case)
        if member_id and is_doubt(case):
            review_if_often_doubted(reviews, member_id, rules)
    return case


def address_of(excerpts: list[Excerpt]) -> str | None:
    return next((excerpt.text for excerpt in excerpts if excerpt.kind == "photo"), None)
