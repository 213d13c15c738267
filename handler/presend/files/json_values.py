"""Parse JSON without changing what was typed, and name the line of any fault."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass

from presend.files.table import RowError, Unreadable
from presend.text.message import replace_surrogates


@dataclass(frozen=True, slots=True)
class JsonObject:
    """An object's members in order: a dict would hide a repeated key."""

    pairs: list[tuple[str, object]]

    def get(self, key: str) -> object:
        return next((value for name, value in self.pairs if name == key), None)

    def array(self, key: str) -> list[object]:
        value = self.get(key)
        return value if isinstance(value, list) else []

    def with_defaults(self, **defaults: object) -> "JsonObject":
        present = {key for key, _ in self.pairs}
        return JsonObject(
            self.pairs + [item for item in defaults.items() if item[0] not in present]
        )


class Integer(str):
    """The digits of a number that wasn't in quotes, so that an id can be written back as one."""


# Numbers stay as typed: 1e5 is a message, and Python refuses very long integers.
_DECODER = json.JSONDecoder(
    object_pairs_hook=JsonObject,
    parse_int=Integer,
    parse_float=str,
    parse_constant=lambda constant: None if constant == "NaN" else constant,
    strict=False,
)
_NEXT_VALUE = re.compile(r"[^\s,]")
_LINE_BREAK = re.compile(r"\r\n?|\n")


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
            raise RowError(name, "line", line, f"this isn't valid JSON ({cause}).") from None
        except RecursionError:
            raise RowError(name, "line", line, "the JSON is nested too deeply.") from None
        yield line, value


def to_cell(value: object) -> str | Unreadable:
    if value is None:
        return ""
    if isinstance(value, bool):
        return json.dumps(value)
    if isinstance(value, str):
        # Apps that cut text leave half an emoji, which can't be encoded again.
        return replace_surrogates(value)
    if isinstance(value, Unreadable):
        return value
    if isinstance(value, list):
        return Unreadable(
            "holds an array, not one text or number. Name an item, as in --column a.0"
        )
    return Unreadable("holds an object, not one text or number. Name a key, as in --column a.b")
