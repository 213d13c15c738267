"""Who changed which word in the console."""

import json
import uuid
from itertools import islice
from typing import Any

from presend.review.repository import CaseRepository
from presend.review.stores.interface import Record, RecordKey
from presend.review.times import DAY

_OWNER = "words"
_KEPT_DAYS = 400
_SHOWN = 30


def note_word_change(repository: CaseRepository, moderator: str, change: str, term: str) -> None:
    now = repository.now()
    # Named so that the newest sorts first.
    key = RecordKey(_OWNER, f"change/{10**13 - int(now * 1000)}/{uuid.uuid4().hex[:8]}")
    data = json.dumps({"moderator": moderator, "change": change, "term": term, "at": now})
    repository.store.put(Record(key, data, int(now + _KEPT_DAYS * DAY)))


def word_changes(repository: CaseRepository) -> list[dict[str, Any]]:
    records = islice(repository.store.owned_by(_OWNER, "change/"), _SHOWN)
    return [json.loads(record.data) for record in records]
