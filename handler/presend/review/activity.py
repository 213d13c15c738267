"""Each member's recent activity, in one record that is erased with them. It holds no text."""

import hashlib
import secrets
import uuid
from collections.abc import Callable

from pydantic import BaseModel, Field

from presend.errors import StorageError
from presend.review.cases import digest, owner_of
from presend.review.records import readable
from presend.review.stores.interface import Record, RecordKey, Store
from presend.review.times import HOUR
from presend.runtime.retry import retry_on_conflict
from presend.signals.activity import Activity, Sent, count_activity, keyed_hash, sketch

_FORMAT = 1
# A write drops older entries, and the record outlasts its last write by as long: a day in all.
_WINDOW = 12 * HOUR
_MOST_ENTRIES = 100


class _History(BaseModel):
    format: int = _FORMAT
    # With a salt for each member, the same text or recipient can't be matched across members.
    salt: str = Field(default_factory=lambda: secrets.token_hex(16))
    sent: list[Sent] = Field(default_factory=list)


class ActivityLog:
    def __init__(self, store: Store, secret: str, clock: Callable[[], float]) -> None:
        self._store, self._secret, self._now = store, secret, clock

    def record(
        self,
        member_id: str,
        text: str,
        recipient_id: str | None,
        message_id: str | None,
        *,
        is_first_contact: bool,
    ) -> Activity:
        """A retry counts once, and gets the counts of its first try.

        With no `recipient_id`, each message is taken to go to someone else.
        """
        place, unique = RecordKey(owner_of(member_id), "activity"), uuid.uuid4().hex

        def attempt() -> Activity:
            record, now = self._store.get(place), int(self._now())
            history = readable(_History, record) or _History()
            if history.format != _FORMAT:
                raise StorageError("a newer release wrote this member's activity")
            key = hashlib.sha256((self._secret + history.salt).encode()).digest()
            message = keyed_hash(key, digest(message_id or unique, recipient_id, text))
            sent = [each for each in history.sent if now - each.at < _WINDOW]
            for number, each in enumerate(sent, 1):
                if each.message == message:
                    return count_activity(sent[:number])
            recipient = keyed_hash(key, recipient_id or unique)
            sent.append(Sent(now, message, recipient, sketch(key, text), is_first_contact))
            history.sent = sent[-_MOST_ENTRIES:]
            version = record.version + 1 if record else 1
            self._store.put(Record(place, history.model_dump_json(), now + _WINDOW, version))
            return count_activity(history.sent)

        return retry_on_conflict(attempt)
