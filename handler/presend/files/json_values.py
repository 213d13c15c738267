"""Parse JSON without changing what was typed, and name the line of any fault."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass

from presend.errors import InputFileError
from presend.files.table import Unreadable


@dataclass(frozen=True, slots=True)
class JsonObject:
    """An object's members in order: a dict would hide a repeated key."""

    pairs: list[tuple[str, object]]


# Numbers stay as typed: 1e5 is a message, and Python refuses very long integers.
_DECODER = json.JSONDecoder(
    object_pairs_hook=JsonObject,
    parse_int=str,
    parse_float=str,
    parse_constant=lambda constant: None if constant == "NaN" else constant,
    strict=False,
)
_NEXT_VALUE = re.compile(r"[^\s,]")
_LINE_BREAK = re.compile(r"\r\n?|\n")
_HALF_CHARACTER = re.compile("[\ud800-\udfff]")


def decode_values(text: str, name: str, line: int) -> Iterator[tuple[int, object]]:
    """Each value in `text`, which starts on `line`, with the line that the value starts on."""
    counted = end = 0
    while found := _NEXT_VALUE.search(text, end):
        line += len(_LINE_BREAK.findall(text, counted, found.start()))
        counted = found.start()
        try:
            value, end = _DECODER.raw_decode(text, counted)
        except json.JSONDecodeError as error:
            line += len(_LINE_BREAK.findall(text, counted, min(error.pos, len(text.rstrip()))))
            cause = error.msg.removesuffix(" at").removesuffix(" starting")
            raise InputFileError(f"{name}, line {line}: this isn't valid JSON ({cause}).") from None
        except RecursionError:
            raise InputFileError(f"{name}, line {line}: the JSON is nested too deeply.") from None
        yield line, value


def to_cell(value: object) -> str | Unreadable:
    if value is None:
        return ""
    if isinstance(value, bool):
        return json.dumps(value)
    if isinstance(value, str):
        # Apps that cut text leave half an emoji, which can't be encoded again.
        return _HALF_CHARACTER.sub("\ufffd", value)
    return Unreadable("holds an array or an object. It should hold one text or number")
