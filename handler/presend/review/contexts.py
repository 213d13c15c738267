"""The earlier messages that a case keeps. Each member's lines are stored under that member."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from pydantic import BaseModel

from presend.errors import ConflictError
from presend.review.cases import digest, owner_of
from presend.review.masking import mask_contacts
from presend.review.records import readable
from presend.review.repository import CaseRepository
from presend.review.stores.interface import Record, RecordKey
from presend.signals.context import Speaker, Turn

_PREFIX = "context/"


class Conversation(NamedTuple):
    turns: Sequence[Turn] = ()
    recipient_id: str | None = None
    policy: str | None = None


class Line(BaseModel, frozen=True):
    speaker: Speaker
    # None where the line is stored under its author, or has been erased with them.
    text: str | None


class _Lines(BaseModel, frozen=True):
    written_at: float
    lines: tuple[Line, ...]
    recipients_record: RecordKey | None = None


def keep_context(repository: CaseRepository, case_id: str, conversation: Conversation) -> None:
    """A case keeps the first context that it is given."""
    if not conversation.turns or repository.store.get(_key(case_id)):
        return
    now, elsewhere = repository.now(), None
    lines = tuple(Line(speaker=s, text=mask_contacts(text).text) for s, text in conversation.turns)
    if conversation.recipient_id and any(line.speaker == "recipient" for line in lines):
        name = f"quoted/{digest(case_id)[:32]}"
        elsewhere = RecordKey(owner_of(conversation.recipient_id), name)
        _put(repository, elsewhere, _Lines(written_at=now, lines=_only("recipient", lines)))
        lines = _only("sender", lines)
    _put(
        repository, _key(case_id), _Lines(written_at=now, lines=lines, recipients_record=elsewhere)
    )


def context_of(repository: CaseRepository, case_id: str) -> list[Line]:
    own = _get(repository, _key(case_id))
    if own is None:
        return []
    others = own.recipients_record and _get(repository, own.recipients_record)
    if not others or len(others.lines) != len(own.lines):
        return list(own.lines)
    return [b if a.text is None else a for a, b in zip(own.lines, others.lines, strict=True)]


def erase_quoted_lines(repository: CaseRepository, owner: str) -> None:
    """Blanks what other members said in this owner's cases."""
    for record in list(repository.store.owned_by(owner, _PREFIX)):
        lines = readable(_Lines, record)
        key = lines.recipients_record if lines else None
        if key and (quoted := repository.store.get(key)):
            with suppress(ConflictError):
                expiry = int(repository.now())
                blank = replace(quoted, data="{}", expires_at=expiry, version=quoted.version + 1)
                repository.store.put(blank)


def _only(speaker: Speaker, lines: Sequence[Line]) -> tuple[Line, ...]:
    return tuple(
        line if line.speaker == speaker else Line(speaker=line.speaker, text=None) for line in lines
    )


def _put(repository: CaseRepository, key: RecordKey, lines: _Lines) -> None:
    expires_at = math.ceil(lines.written_at + repository.retention)
    with suppress(ConflictError):
        repository.store.put(Record(key, lines.model_dump_json(), expires_at))


def _get(repository: CaseRepository, key: RecordKey) -> _Lines | None:
    lines = readable(_Lines, repository.store.get(key))
    # The setting may have been shortened since the record was given its expiry.
    return lines if lines and repository.now() < lines.written_at + repository.retention else None


def _key(case_id: str) -> RecordKey:
    owner, _, own = case_id.partition("-")
    return RecordKey(owner, _PREFIX + own)
