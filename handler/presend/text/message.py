"""What counts as a message, and how offsets into one are counted."""

import re
from collections.abc import Callable, Iterable
from itertools import accumulate

from presend.errors import MessageTooLongError

MAX_MESSAGE_BYTES = 20_480

_SURROGATE = re.compile("[\ud800-\udfff]")


def replace_surrogates(text: str) -> str:
    """Put U+FFFD in place of half an emoji, which apps send when they cut text."""
    return text if text.isascii() else _SURROGATE.sub("\ufffd", text)


def validate_message(message: str) -> str:
    """The message without lone surrogates, or an error if it can't be checked whole."""
    if not isinstance(message, str):
        raise TypeError(f"a message must be a str, not {type(message).__name__}")
    message = replace_surrogates(message)
    size = len(message.encode())
    if size > MAX_MESSAGE_BYTES:
        raise MessageTooLongError(
            f"the message is {size:,} bytes of UTF-8; the limit is {MAX_MESSAGE_BYTES:,}"
        )
    return message


def validate_messages(messages: Iterable[str]) -> list[str]:
    if isinstance(messages, str):
        raise TypeError("pass a list of messages, not one str")
    valid = []
    for index, message in enumerate(messages):
        try:
            valid.append(validate_message(message))
        except (TypeError, MessageTooLongError) as error:
            raise type(error)(f"message {index}: {error}") from None
    return valid


def utf16_offsets(text: str) -> Callable[[int], int]:
    """A function from a code point offset in `text` to the same place in UTF-16 units."""
    if text.isascii() or max(text) <= "\uffff":
        return int
    return [0, *accumulate(2 if character > "\uffff" else 1 for character in text)].__getitem__
