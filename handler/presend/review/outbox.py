"""Logs and publishes the changes that a standing record holds.

An event is claimed before it is sent, so that of several servers only one sends it.
"""

import uuid
from collections.abc import Callable

from presend.errors import StorageError
from presend.review.counting import count_consequence
from presend.review.history import keep
from presend.review.member_events import MemberEvent, Topic
from presend.review.standing_record import WRITER_SECONDS, Claim, read_standing, write_standing
from presend.review.stores.interface import Store
from presend.runtime.retry import retry_on_conflict
from presend.runtime.telemetry import report_undelivered


class Outbox:
    def __init__(self, store: Store, topic: Topic | None, clock: Callable[[], float]) -> None:
        self._store, self._topic, self._now = store, topic, clock

    def empty(self, owner: str) -> bool:
        """False if SNS refused an event, which is then kept for the next sweep."""
        token, done = uuid.uuid4().hex[:12], set[str]()
        for entry in read_standing(self._store, owner).cached.unlogged:
            count_consequence(self._store, entry)
            keep(self._store, owner, entry)
            done.add(entry.id)
        events = retry_on_conflict(lambda: self._claim(owner, token)) if self._topic else []
        sent = self._publish(events)
        retry_on_conflict(lambda: self._release(owner, token, done | sent))
        return len(sent) == len(events)

    def _claim(self, owner: str, token: str) -> list[MemberEvent]:
        seen, now = read_standing(self._store, owner), self._now()
        others = {n: c for n, c in seen.cached.claims.items() if now < c.until and c.token != token}
        events = [event for event in seen.cached.unsent if event["id"] not in others]
        own = {event["id"]: Claim(token=token, until=now + WRITER_SECONDS) for event in events}
        claimed = seen.cached.model_copy(update={"claims": others | own})
        write_standing(self._store, owner, seen, claimed)
        return events

    def _publish(self, events: list[MemberEvent]) -> set[str]:
        sent = set()
        try:
            for event in events:
                assert self._topic
                self._topic.publish(event)
                sent.add(event["id"])
        except StorageError as error:
            report_undelivered(error)
        return sent

    def _release(self, owner: str, token: str, done: set[str]) -> None:
        seen = read_standing(self._store, owner)
        rest = {
            "unsent": tuple(event for event in seen.cached.unsent if event["id"] not in done),
            "unlogged": tuple(entry for entry in seen.cached.unlogged if entry.id not in done),
            "claims": {n: claim for n, claim in seen.cached.claims.items() if claim.token != token},
        }
        write_standing(self._store, owner, seen, seen.cached.model_copy(update=rest))
