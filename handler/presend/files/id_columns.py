"""Which columns identify a message, its sender or its time, so that `scan` keeps them."""

import re

from presend.files.column_names import SENDER_AND_TIME_NAMES
from presend.files.dialect import header_key, header_words

_ID_WORDS = {"id", "uuid", "guid"}
# Ending in "id" is not enough: "paid" and "valid" do too.
_JOINED_ID = re.compile(
    r"(?:message|msg|user|member|sender|author|recipient|chat|channel|thread|post|comment|u)id"
)


def is_id(column: str) -> bool:
    words = header_words(column)
    if words and (words[0] == "id" or words[-1] in _ID_WORDS):
        return True
    return bool(_JOINED_ID.fullmatch(header_key(column)))


def is_nested_id(path: str) -> bool:
    """As `author.id` is. Deeper ids belong to other things, such as a quoted message."""
    return path.count(".") == 1 and is_id(path.partition(".")[2])


def is_kept(column: str) -> bool:
    return is_id(column) or header_key(column) in SENDER_AND_TIME_NAMES
