"""Read a word list in JSON: an array of terms or of objects, or one such value on each line."""

import json
import re
from typing import Any

from presend.errors import InputFileError
from presend.files.word_discord import is_rule, read_rule
from presend.files.word_patterns import REGULAR_EXPRESSION
from presend.files.word_rows import WordRow, WordRows, other_spellings
from presend.files.word_table import column_names, names_terms

# A plain list may begin with a regular expression, such as `[a4]ss`.
_START = re.compile(r'\s*(\[\s*(["\[{\]]|(-?\d+|null|true|false)\s*,)|\{\s*["}]|[\[{]\s*\n)')
_SPACE = re.compile(r"\s*")
_NOT_FLAG_WORDS = re.compile(r"allow|white|safe|except|ignore|regex|pattern", re.IGNORECASE)
_REPEAT_MARK = re.compile(r"(?<=\w)\*")


def looks_like_json(text: str) -> bool:
    return bool(_START.match(text))


def read_json(text: str, name: str) -> WordRows:
    read = WordRows()
    items = [item for value in _values(text, name) for item in _items(value, name, read.remarks)]
    for number, item in enumerate(items, 1):
        if is_rule(item):
            rule = read_rule(item, number)
            read.rows += rule.rows
            read.remarks += rule.remarks
        elif item != "":
            read.rows.append(_row(item, f"item {number}"))
    return read


def _values(text: str, name: str) -> list[Any]:
    # Numbers stay as they were typed, since a term may be one.
    decoder = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=str)
    values, position = [], 0
    try:
        while (space := _SPACE.match(text, position)) and space.end() < len(text):
            value, position = decoder.raw_decode(text, space.end())
            values.append(value)
    except json.JSONDecodeError as error:
        raise InputFileError(
            f"{name}, line {error.lineno}: this isn't valid JSON at column {error.colno}: "
            f"{error.msg}"
        ) from None
    except RecursionError:
        raise InputFileError(f"{name}: the JSON is nested too deeply") from None
    return values


def _items(value: Any, name: str, remarks: list[str]) -> list[Any]:
    if isinstance(value, list):
        return value
    if not isinstance(value, dict) or is_rule(value) or not _row(value, "").fault:
        return [value]
    arrays = [key for key in value if isinstance(value[key], list)]
    chosen = [key for key in arrays if names_terms(key)] or arrays
    if len(chosen) != 1 or _NOT_FLAG_WORDS.search(chosen[0]):
        keys = ", ".join(map(repr, list(value)[:10])) or "none"
        raise InputFileError(
            f"{name}: it isn't clear which key holds the terms (its keys: {keys}). "
            'Give an array of terms, alone or under the key "words"'
        )
    remarks += [f"The array {key!r} was not read." for key in arrays if key not in chosen]
    return list(value[chosen[0]])


def _cells(item: dict[str, Any]) -> dict[str, Any]:
    return dict(zip(column_names(list(item)), item.values(), strict=True))


def _row(item: Any, place: str) -> WordRow:
    if isinstance(item, str):
        return WordRow(place, {"term": item.strip()})
    cells = _cells(item) if isinstance(item, dict) else {}
    more: list[str] = []
    if "term" not in cells and isinstance(cells.get("match"), str):
        # In dsojevic/profanity-list's format, `a*` means that the "a" may repeat, which any
        # letter may here. Its exceptions are longer words, which word boundaries already spare.
        cells["term"], *more = other_spellings(_REPEAT_MARK.sub("", cells["match"])) or [""]
        cells = {key: cells[key] for key in cells if key not in ("id", "match", "exceptions")}
    if not isinstance(cells.get("term"), str):
        fault = 'this is neither a term nor an object with one under "term", "word" or "text"'
        return WordRow(place, fault=fault)
    is_regex = any(cells.get(key) is True for key in ("regex", "is_regex", "isregex"))
    return WordRow(
        place,
        {column: _text(value) for column, value in cells.items()},
        not_a_term=REGULAR_EXPRESSION if is_regex else "",
        more_spellings=tuple(more),
    )


def _text(value: Any) -> str:
    parts = value if isinstance(value, list) else [value]
    return " | ".join(str(part).strip() for part in parts if part is not None)
