"""The review loop's parts, put together from the settings."""

import time
from collections.abc import Callable

from presend.review.activity import ActivityLog
from presend.review.cases import Case
from presend.review.counting import count_case
from presend.review.erasure import Eraser
from presend.review.history import entries_of, keep
from presend.review.ledger import Ledger
from presend.review.member_events import Topic
from presend.review.repository import CaseRepository
from presend.review.stores.interface import RecordKey, Store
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
        self.store, self.now = store, clock
        self.repository = CaseRepository(store, retention, clock)
        self.ledger = Ledger(self.repository, topic)
        self.eraser = Eraser(self.repository)
        self.activity = ActivityLog(store, activity_secret(), clock)

    def probe(self) -> None:
        """Raises StorageError, with the cause, if the store can't be opened."""
        self.store.get(RecordKey("store", "probe"))

    def change(self, case_id: str, edit: Callable[[Case | None], Case]) -> Case:
        case = self.repository.change(case_id, edit)
        self.follow_up(case)
        return case

    def follow_up(self, case: Case) -> None:
        """Writes what outlasts the case: its count, and its entries in the member's history."""
        count_case(self.store, case)
        for entry in entries_of(case):
            keep(self.store, case.owner, entry)


def open_reviews(location: str | None = None, *, fail_fast: bool = False) -> ReviewService | None:
    """None where recording is off."""
    if not (location := location or location_setting("PRESEND_STORE")):
        return None
    arn = location_setting("PRESEND_TOPIC")
    topic = Topic(arn, fail_fast=fail_fast) if arn else None
    return ReviewService(open_store(location, fail_fast=fail_fast), topic, retention_days())
