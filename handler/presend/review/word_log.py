"""Who changed which word in the console."""

import json
import uuid
from itertools import islice
from typing import Any

from presend.review.archive import Archive
from presend.review.stores.interface import Key, Record
from presend.review.times import DAY

_OWNER = "words"
_KEPT_DAYS = 400
_SHOWN = 30


def note_word_change(archive: Archive, moderator: str, change: str, term: str) -> None:
    now = archive.now()
    # Named so that the newest sorts first.
    key = Key(_OWNER, f"change/{10**13 - int(now * 1000)}/{uuid.uuid4().hex[:8]}")
    data = json.dumps({"moderator": moderator, "change": change, "term": term, "at": now})
    archive.store.put(Record(key, data, int(now + _KEPT_DAYS * DAY)))


def word_changes(archive: Archive) -> list[dict[str, Any]]:
    records = islice(archive.store.owned_by(_OWNER, "change/"), _SHOWN)
    return [json.loads(record.data) for record in records]
