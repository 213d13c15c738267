"""The review loop's parts, put together from the settings."""

import time
from collections.abc import Callable

from presend.review.archive import Archive
from presend.review.cases import Case
from presend.review.ledger import Ledger
from presend.review.notices import Topic
from presend.review.stores.homes import open_store
from presend.review.stores.interface import Store
from presend.review.tally import count_change
from presend.settings import location_setting, retention_days


class Desk:
    def __init__(
        self,
        store: Store,
        topic: Topic | None = None,
        retention: float = 30,
        clock: Callable[[], float] = time.time,
    ) -> None:
        self.archive = Archive(store, retention, clock)
        self.ledger = Ledger(self.archive, topic)
        self.now = clock

    def change(self, case_id: str, edit: Callable[[Case | None], Case]) -> Case:
        before, after = self.archive.change(case_id, edit)
        count_change(self.archive, before, after)
        return after


def open_desk(location: str | None = None, *, impatient: bool = False) -> Desk | None:
    """None where recording is off."""
    if not (location := location or location_setting("PRESEND_STORE")):
        return None
    arn = location_setting("PRESEND_TOPIC")
    topic = Topic(arn, impatient=impatient) if arn else None
    return Desk(open_store(location, impatient=impatient), topic, retention_days())
