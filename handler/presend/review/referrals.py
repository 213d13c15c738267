"""A case about a member whom `presend risk` ranks high. It gives no strike and no restriction."""

from collections.abc import Sequence

from presend.review.cases import Case, Referral, case_id, owner_of
from presend.review.excerpts import Excerpt
from presend.review.service import ReviewService


def refer(
    reviews: ReviewService, member_id: str, referral: Referral, messages: Sequence[str]
) -> bool:
    """Whether a case was opened. A member who has one, decided or not, gets no second."""
    identity, now = case_id(owner_of(member_id), "risk"), reviews.now()
    if reviews.repository.case(identity):
        return False
    new = Case(id=identity, kind="pattern", created_at=now, member_id=member_id, referral=referral)
    with reviews.eraser.watching(member_id):
        for number, text in enumerate(messages):
            reviews.repository.keep(identity, Excerpt.of_reason("evidence", text, now), str(number))
        return reviews.change(identity, lambda existing: existing or new).created_at == now
