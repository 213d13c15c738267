"""The store's periodic work: finishing what crashes left, and converting format 1."""

import time
from collections.abc import Callable
from contextlib import suppress
from typing import get_args

from pydantic import BaseModel

from presend.errors import ConflictError
from presend.policy.settings import StrikeRules
from presend.review.cases import Case, Lane
from presend.review.records import readable
from presend.review.repository import readable_cases
from presend.review.service import ReviewService
from presend.review.stores.interface import NEVER, Record, RecordKey, Store

_PROGRESS = RecordKey("store", "conversion")
_BATCH = 100


class _Progress(BaseModel):
    lanes: list[Lane] = list(get_args(Lane))
    after: str = ""


def sweep(reviews: ReviewService) -> None:
    reviews.eraser.sweep()
    reviews.ledger.sweep()


def is_converted(store: Store) -> bool:
    return not _progress(store.get(_PROGRESS)).lanes


def convert(reviews: ReviewService, rules: Callable[[], StrikeRules], seconds: float) -> bool:
    """Gives format-1 cases their tags, history and counts. Whether all now have them.

    Until then they can be read and decided, but no filter finds them.
    """
    deadline, record = time.monotonic() + seconds, reviews.store.get(_PROGRESS)
    progress = _progress(record)
    if not progress.lanes:
        return True
    while progress.lanes and time.monotonic() < deadline:
        batch = reviews.store.page(progress.lanes[0], progress.after, _BATCH)
        for each in batch:
            if each.tags is None:
                if time.monotonic() > deadline:
                    break
                for case in readable_cases([each]):
                    _convert_case(reviews, each, case, rules)
            progress.after = each.rank or ""
        if not batch:
            progress = _Progress(lanes=progress.lanes[1:])
    with suppress(ConflictError):
        version = record.version + 1 if record else 1
        reviews.store.put(Record(_PROGRESS, progress.model_dump_json(), NEVER, version))
    return not progress.lanes


def _convert_case(
    reviews: ReviewService, record: Record, case: Case, rules: Callable[[], StrikeRules]
) -> None:
    member_id = case.member_id
    with reviews.eraser.watching(member_id):
        # The member may have been erased since the list was read.
        if reviews.store.get(record.key) is None:
            return
        reviews.follow_up(case)
        # A crash under format 1 could leave a restriction that this decision should have lifted.
        is_dismissed = member_id and case.status == "dismissed"
        if member_id and is_dismissed and reviews.ledger.standing(member_id).restriction:
            with reviews.ledger.changing(member_id, rules()):
                pass
        reviews.repository.rewrite(record, case)


def _progress(record: Record | None) -> _Progress:
    return readable(_Progress, record) or _Progress()
