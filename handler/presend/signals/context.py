"""The earlier messages of a conversation, as the caller passes them."""

from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple

from presend.errors import ContextError
from presend.text.message import MAX_MESSAGE_BYTES, replace_surrogates

MOST_TURNS = 20

Speaker = Literal["sender", "recipient"]


class Turn(NamedTuple):
    speaker: Speaker
    text: str


def validate_context(context: Iterable[Mapping[str, str]] | None) -> tuple[Turn, ...]:
    if context is None:
        return ()
    if isinstance(context, str | bytes | Mapping) or not isinstance(context, Iterable):
        raise ContextError('context must be a list, such as [{"from": "recipient", "text": "hi"}]')
    return within_limits(_turn(each, index) for index, each in enumerate(context))


def within_limits(turns: Iterable[Turn]) -> tuple[Turn, ...]:
    """Past the limits, the oldest are left out."""
    kept, size = [], 0
    for turn in reversed(list(turns)[-MOST_TURNS:]):
        size += len(turn.text.encode())
        if size > MAX_MESSAGE_BYTES:
            break
        kept.append(turn)
    return tuple(reversed(kept))


def _turn(given: Mapping[str, str], index: int) -> Turn:
    if not isinstance(given, Mapping) or not isinstance(given.get("text"), str):
        raise ContextError(f'context[{index}] must have a "text" that is a string')
    if given.get("from") not in ("sender", "recipient"):
        raise ContextError(f'context[{index}] must have a "from" of "sender" or "recipient"')
    speaker: Speaker = "sender" if given["from"] == "sender" else "recipient"
    return Turn(speaker, replace_surrogates(given["text"]))
