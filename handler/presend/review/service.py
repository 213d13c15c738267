"""The review loop's parts, put together from the settings."""

import time
from collections.abc import Callable

from presend.review.activity import ActivityLog
from presend.review.cases import Case, owner_of
from presend.review.contexts import erase_quoted_lines
from presend.review.daily_counts import count_change
from presend.review.ledger import Ledger
from presend.review.member_events import Topic
from presend.review.repository import CaseRepository
from presend.review.stores.interface import Store
from presend.review.stores.locations import open_store
from presend.runtime.settings import activity_secret, location_setting, retention_days


class ReviewService:
    def __init__(
        self,
        store: Store,
        topic: Topic | None = None,
        retention: float = 30,
        clock: Callable[[], float] = time.time,
    ) -> None:
        self.repository = CaseRepository(store, retention, clock)
        self.ledger = Ledger(self.repository, topic)
        self.activity = ActivityLog(store, activity_secret(), clock)
        self.now = clock

    def change(self, case_id: str, edit: Callable[[Case | None], Case]) -> Case:
        before, after = self.repository.change(case_id, edit)
        count_change(self.repository, before, after)
        return after

    def erase(self, member_id: str) -> int:
        """All that is kept of a member, and of what they said in others' cases."""
        erase_quoted_lines(self.repository, owner_of(member_id))
        return self.repository.store.erase(owner_of(member_id))


def open_reviews(location: str | None = None, *, fail_fast: bool = False) -> ReviewService | None:
    """None where recording is off."""
    if not (location := location or location_setting("PRESEND_STORE")):
        return None
    arn = location_setting("PRESEND_TOPIC")
    topic = Topic(arn, fail_fast=fail_fast) if arn else None
    return ReviewService(open_store(location, fail_fast=fail_fast), topic, retention_days())
