"""A member's recent messages as keyed hashes, and the counts that they give."""

import hashlib
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from presend.text.fold import fold

_MINUTE, _HOUR = 60, 3_600
_NOT_A_LETTER = re.compile(r"[\W\d_]+")
# Anyone may send "hey, how are you?" to many people.
_LEAST_LETTERS, _MOST_CHARACTERS = 24, 400
_SHINGLE, _SLOTS, _LEAST_EQUAL_SLOTS = 4, 24, 13


class Sent(NamedTuple):
    at: int
    # Keyed hashes. The last is empty for a text that is too short to compare.
    message: str
    recipient: str
    sketch: str
    # The recipient had not written to them.
    is_first_contact: bool


class Activity(NamedTuple):
    """Each count takes in the message being checked."""

    messages_per_minute: int = 0
    new_recipients: int = 0
    copies: int = 0


def keyed_hash(key: bytes, text: str) -> str:
    return hashlib.blake2b(text.encode(), key=key, digest_size=4).hexdigest()


def sketch(key: bytes, text: str) -> str:
    """A MinHash, of which only a byte of each slot is kept. Similar texts share most slots."""
    letters = _NOT_A_LETTER.sub("", fold(text[:_MOST_CHARACTERS]).text)
    if len(letters) < _LEAST_LETTERS:
        return ""
    shingles = {letters[i : i + _SHINGLE] for i in range(len(letters) - _SHINGLE + 1)}
    hashes = b"".join(
        hashlib.blake2b(each.encode(), key=key, digest_size=2 * _SLOTS).digest()
        for each in shingles
    )
    lowest = np.frombuffer(hashes, "<u2").reshape(-1, _SLOTS).min(axis=0)
    return bytes(lowest.astype(np.uint8)).hex()


def count_activity(history: Sequence[Sent]) -> Activity:
    """As of the last message of `history`."""
    last = history[-1]
    first_messages = {each.recipient: each for each in reversed(history)}.values()
    slots = bytes.fromhex(last.sketch)
    copies = {each.recipient for each in history if _is_alike(slots, each.sketch)}
    return Activity(
        messages_per_minute=sum(last.at - each.at < _MINUTE for each in history),
        new_recipients=sum(
            each.is_first_contact and last.at - each.at < _HOUR for each in first_messages
        ),
        copies=max(len(copies), 1),
    )


def _is_alike(slots: bytes, other: str) -> bool:
    pairs = zip(slots, bytes.fromhex(other), strict=False)
    return sum(a == b for a, b in pairs) >= _LEAST_EQUAL_SLOTS
