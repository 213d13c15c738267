"""`word_history.json`: each change to the live flag words, with the rows before and after.

It lies beside the bundle and is no part of it, so a rollback adds to it like any other change.
A change is noted before it goes live, and counts once its words are seen to be live. So a crash
between the two writes neither loses a change nor invents one.
"""

import logging
import time
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict
from itertools import accumulate
from typing import NamedTuple, Self

from pydantic import BaseModel, ValidationError

from presend.bundle.contents import Contents
from presend.bundle.manifest import FLAG_WORDS, read_versioned_json
from presend.dictionary.entry import Entry
from presend.errors import BundleError, InputFileError, PresendError
from presend.files.word_file import read_entries

WORD_HISTORY = "word_history.json"
_FORMAT = 1
# The oldest changes are dropped past either.
_MOST_CHANGES, _MOST_ROWS = 2_000, 50_000
_AWAITED_SECONDS = 3_600


class Author(NamedTuple):
    # None for the command line.
    moderator: str | None = None
    action_id: str | None = None


COMMAND_LINE = Author()


class Row(BaseModel, frozen=True):
    """An `Entry` that has not been checked, since that is slow."""

    term: str
    category: str = "profanity"
    severity: str = "strong"
    rule: str = "flag"
    also: tuple[str, ...] = ()
    note: str = ""
    english_only: bool = False

    @classmethod
    def of(cls, entry: Entry) -> Self:
        return cls(**asdict(entry))

    def entry(self) -> Entry:
        return Entry(**dict(self))


class RowChange(BaseModel, frozen=True):
    old: Row | None = None
    new: Row | None = None


class Change(BaseModel, frozen=True):
    id: str
    at: float
    moderator: str | None = None
    # Empty if the file was edited in place, so that the old rows were gone.
    rows: tuple[RowChange, ...] = ()
    # The digest of the words that it makes, until they have been seen live.
    awaits: str | None = None


class _File(BaseModel):
    format: int
    # Newest first.
    changes: list[Change]


def differences(before: Sequence[Entry], after: Sequence[Entry]) -> tuple[RowChange, ...]:
    old, new = set(before), set(after)
    dropped = {entry.key: Row.of(entry) for entry in before if entry not in new}
    changes = [
        RowChange(old=dropped.pop(e.key, None), new=Row.of(e)) for e in after if e not in old
    ]
    return *changes, *(RowChange(old=row) for row in dropped.values())


def change_between(before: Contents, after: Contents, author: Author) -> Change | None:
    if before.manifest.files[FLAG_WORDS] == (words := after.manifest.files[FLAG_WORDS]):
        return None
    rows: tuple[RowChange, ...] = ()
    with suppress(BundleError, InputFileError):
        old, new = (read_entries(each.read(FLAG_WORDS), FLAG_WORDS) for each in (before, after))
        if not (rows := differences(old, new)):
            return None
    identity = author.action_id or uuid.uuid4().hex
    return Change(id=identity, at=time.time(), moderator=author.moderator, rows=rows, awaits=words)


def read_changes(data: bytes | None, live: Contents) -> list[Change]:
    return [change for change in _confirmed(data, live) if not change.awaits]


def with_change(data: bytes | None, live: Contents, change: Change) -> bytes:
    earlier = [
        each
        for each in _confirmed(data, live)
        if each.id != change.id and not (each.awaits and each.at < change.at - _AWAITED_SECONDS)
    ][: _MOST_CHANGES - 1]
    rows = accumulate(len(each.rows) for each in earlier)
    kept = [each for each, total in zip(earlier, rows, strict=True) if total <= _MOST_ROWS]
    return (
        _File(format=_FORMAT, changes=[change, *kept])
        .model_dump_json(exclude_defaults=True)
        .encode()
    )


def _confirmed(data: bytes | None, live: Contents) -> list[Change]:
    """The latest change that awaits the live words is the one that made them."""
    if data is None:
        return []
    try:
        changes = _File.model_validate(read_versioned_json(data, WORD_HISTORY, _FORMAT)).changes
    except ValidationError:
        raise BundleError(f"{WORD_HISTORY} is damaged; move it away to start a new one") from None
    words = live.manifest.files[FLAG_WORDS]
    maker = next((each for each in changes if each.awaits == words), None)
    return [
        each.model_copy(update={"awaits": None}) if each is maker else each
        for each in changes
        if each is maker or each.awaits != words
    ]


@contextmanager
def warning_of_failure() -> Iterator[None]:
    """A history that can't be written must not keep a word from being blocked."""
    try:
        yield
    except (PresendError, OSError) as error:
        logging.getLogger(__name__).warning("This change is left out of the history: %s", error)
