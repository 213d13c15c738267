"""Read a Discord AutoMod rule, as Discord's API or discord.js writes it."""

import re
from typing import Any

from presend.dictionary.entry import MIN_WILDCARD_LETTERS
from presend.files.dialect import header_key
from presend.files.word_patterns import REGULAR_EXPRESSION
from presend.files.word_rows import WordRow, WordRows

_LISTS = ("keyword_filter", "allow_list", "regex_patterns")
_RULE_KEYS = frozenset(map(header_key, ("trigger_metadata", "trigger_type", *_LISTS)))
# Discord puts `*` on any keyword, as in "*🖕*", and here a wildcard needs a few letters.
_SHORT_WORD = rf"[^\s*]{{1,{MIN_WILDCARD_LETTERS - 1}}}"
_WILDCARD_ON_SHORT_WORD = re.compile(
    rf"^\*({_SHORT_WORD})(?:\*?$|(?=\s))|(?<!\S)({_SHORT_WORD})\*$"
)


def is_rule(item: Any) -> bool:
    return isinstance(item, dict) and not _RULE_KEYS.isdisjoint(map(header_key, item))


def read_rule(item: dict[str, Any], number: int) -> WordRows:
    rule = {header_key(key): value for key, value in item.items()}
    if isinstance(metadata := rule.get("triggermetadata"), dict):
        rule |= {header_key(key): value for key, value in metadata.items()}
    title = f"rule {rule['name']!r}" if rule.get("name") else f"rule {number}"
    if rule.get("enabled") is False:
        return WordRows(remarks=[f"The {title} is not enabled, so it was not read."])
    read = WordRows()
    if rule.get("presets"):
        read.remarks.append(f"The {title} uses Discord's own word sets, which aren't in the file.")
    elif not any(rule.get(header_key(key)) for key in _LISTS):
        read.remarks.append(f"The {title} has no keywords.")
    for key in _LISTS:
        keywords = rule.get(header_key(key)) or []
        if not isinstance(keywords, list):
            read.rows.append(WordRow(title, fault=f"{key} must be an array"))
            continue
        for index, keyword in enumerate(keywords, 1):
            read.rows.append(_row(keyword, key, f"{title}, {key} {index}", read.remarks))
    return read


def _row(keyword: Any, key: str, place: str, remarks: list[str]) -> WordRow:
    if not isinstance(keyword, str):
        return WordRow(place, fault="this is not a string")
    if key == "regex_patterns":
        return WordRow(place, {"term": keyword}, not_a_term=REGULAR_EXPRESSION)
    term = _WILDCARD_ON_SHORT_WORD.sub(r"\1\2", keyword.strip())
    if term != keyword.strip():
        remarks.append(
            f"{keyword!r} was read as {term!r}, since a word with * needs "
            f"{MIN_WILDCARD_LETTERS} letters."
        )
    return WordRow(place, {"term": term, **({"rule": "allow"} if key == "allow_list" else {})})
