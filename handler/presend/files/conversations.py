"""Read messages with the ones before them: whole conversations, or bodies of `/v1/check`."""

import json
from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from presend.errors import ContextError, InputFileError
from presend.files.decoding import decode, decode_lines
from presend.files.messages import read_messages
from presend.signals.context import MOST_TURNS, Turn, validate_context, within_limits
from presend.text.message import replace_surrogates


class MessageInContext(NamedTuple):
    place: str
    text: str
    context: tuple[Turn, ...] = ()


def read_conversations(
    path: Path, column: str | None, note: Callable[[str], None]
) -> Iterator[MessageInContext]:
    """Any other file of messages gives each with no context."""
    values = _json_values(path)
    try:
        first = next(values, None) if column is None else None
    except InputFileError:
        first = None
    if first is None or not _has_earlier_messages(first[1]):
        rows = read_messages(path, column, note)
        yield from (MessageInContext(f"row {row.row}", row.text) for row in rows)
        return
    for place, value in chain([first], values):
        try:
            yield from _messages(place, value)
        except ContextError as error:
            raise InputFileError(f"{path.name}, {place}: {error}") from None


def read_context(path: Path) -> tuple[Turn, ...]:
    """A JSON array of earlier messages, as `/v1/check` takes them."""
    try:
        return validate_context(_parsed(decode(path.read_bytes(), path.name), path.name))
    except ContextError as error:
        raise InputFileError(f"{path.name}: {error}") from None


def _json_values(path: Path) -> Iterator[tuple[str, Any]]:
    if path.suffix.lower() not in (".json", ".jsonl", ".ndjson"):
        return
    with path.open("rb") as stream:
        lines = (pair for pair in enumerate(decode_lines(stream, path.name), 1) if pair[1].strip())
        number, line = next(lines, (0, ""))
        if line.lstrip().startswith("{") and line.rstrip().endswith("}"):
            for each, text in chain([(number, line)], lines):
                yield f"line {each}", _parsed(text, f"{path.name}, line {each}")
            return
        whole = _parsed(line + "".join(text for _, text in lines), path.name)
    for number, value in enumerate(whole if isinstance(whole, list) else [whole], 1):
        yield f"item {number}", value


def _parsed(text: str, where: str) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputFileError(f"{where} is not valid JSON: {error}") from None


def _has_earlier_messages(value: Any) -> bool:
    if not isinstance(value, dict):
        return False
    if isinstance(messages := value.get("messages"), list):
        # A chat export has more keys, and may hold entries that are no message.
        is_ours = value.keys() == {"messages"} and any(map(_is_turn, messages))
        return is_ours or all(map(_is_turn, messages))
    return isinstance(value.get("context"), list) and "message" in value


def _is_turn(value: Any) -> bool:
    return isinstance(value, dict) and "from" in value and isinstance(value.get("text"), str)


def _messages(place: str, value: Any) -> Iterator[MessageInContext]:
    fields = value if isinstance(value, dict) else {}
    if isinstance(message := fields.get("message"), str):
        yield MessageInContext(place, message, validate_context(fields.get("context")))
        return
    if not isinstance(messages := fields.get("messages"), list):
        raise ContextError('it needs a list of "messages", or a "message" with its "context"')
    earlier: list[tuple[Any, str]] = []
    for number, each in enumerate(messages, 1):
        if not _is_turn(each):
            raise ContextError(f'message {number} needs a "from", and a "text" that is a string')
        turns = (
            Turn("sender" if speaker == each["from"] else "recipient", text)
            for speaker, text in earlier[-MOST_TURNS:]
        )
        yield MessageInContext(f"{place}, message {number}", each["text"], within_limits(turns))
        earlier.append((each["from"], replace_surrogates(each["text"])))
