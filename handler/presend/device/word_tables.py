"""The dictionary as tables to look up. The server's own matcher has confirmed every key."""

import re
from collections.abc import Collection
from itertools import islice
from typing import Any

from presend.device.candidates import candidates
from presend.device.guards import Guards
from presend.device.text import fold_table, fold_with, letters_of, symbols, tokens_of
from presend.dictionary.entry import Entry, words_of
from presend.dictionary.hits import Hit, outermost
from presend.dictionary.matcher import Dictionary
from presend.text.english import English
from presend.text.small_words import ENGLISH, OTHER_LANGUAGES

# These bound the time to build the file, and its size, for a list of any length.
_MOST_CANDIDATES, _MOST_WILDCARDS, _COMMON_WORDS = 25_000, 200, 12_000


def word_tables(dictionary: Dictionary, severities: Collection[str]) -> dict[str, Any]:
    entries = [
        each for each in dictionary.entries if each.rule != "allow" and each.severity in severities
    ]
    allowed = [
        words_of(s) for each in dictionary.entries if each.rule == "allow" for s in each.spellings
    ]
    common, terms = _common_words(dictionary.english), dict[Entry, int]()
    tables: dict[str, dict[str, list[Any]]] = {"phrases": {}, "masked": {}, "wildcards": {}}

    def hit_of(text: str) -> Hit | None:
        hits = outermost(dictionary.find(text), severities)
        return next((hit for hit in hits if (hit.start, hit.end) == (0, len(text))), None)

    def row(hit: Hit, near: set[int]) -> list[Any]:
        term = terms.setdefault(hit.entry, len(terms))
        return [term, letters_of(hit.plain), *sorted(near)] if near else [term]

    guards, guesses = Guards(allowed), candidates(entries, dictionary.english, common)
    for guess in list(dict.fromkeys(islice(guesses, 4 * _MOST_CANDIDATES)))[:_MOST_CANDIDATES]:
        key = " ".join(fold_with(guess, fold_table()).text.split())
        if (hit := hit_of(key)) and (table := _table_for(key, hit)):
            # A phrase that covers the hit covers its longest word, as typed, meant or listed.
            texts = (
                key,
                hit.plain,
                *(" ".join(words_of(each)) for each in hit.entry.spellings if " " in each),
            )
            longest = {max(re.split(r"[\s'-]", each), key=len) for each in texts}
            tables[table][key] = row(hit, set().union(*map(guards.of_word, longest)))
    patterns = [
        words[0]
        for each in entries
        for words in map(words_of, each.spellings)
        if _is_wildcard(words)
    ]
    for pattern in patterns[-_MOST_WILDCARDS:]:
        # A filling that no other entry is likely to match, so that the hit is the pattern's own.
        if hit := hit_of(pattern.replace("*", "qzq")):
            tables["wildcards"][pattern] = row(hit._replace(plain=""), guards.of_wildcard(pattern))
    return tables | {
        "terms": [[each.term, each.category, each.severity, each.english_only] for each in terms],
        # Without a last "y", the plural in "ies" is covered too.
        "allowed": [
            "*".join(map(letters_of, "".join(words).split("*"))).removesuffix("y")
            for words in allowed
        ],
        "english": " ".join(sorted(common)),
    }


def _table_for(key: str, hit: Hit) -> str | None:
    """A phrase matches wherever its tokens do. A masked word must stand between spaces."""
    tokens = tokens_of(key, symbols())
    is_whole = bool(tokens) and (tokens[0][0], tokens[-1][1]) == (0, len(key))
    if is_whole and (
        len(tokens) == 1 or (not hit.decoded and len(tokens) == len(hit.plain.split()))
    ):
        return "phrases"
    return "masked" if re.fullmatch(r"[a-z0-9*@$!]+", key) and not key.endswith("!") else None


def _is_wildcard(words: tuple[str, ...]) -> bool:
    return len(words) == 1 and "*" in words[0] and bool(re.fullmatch(r"[a-z*]+", words[0]))


def _common_words(english: English) -> list[str]:
    """Words that the server is sure to count as English."""
    known = (
        w
        for w in english
        if len(w) > 1 and w.isascii() and w.isalpha() and w not in OTHER_LANGUAGES
    )
    return [
        *sorted(ENGLISH),
        *(w for w in sorted(known, key=english.bits)[:_COMMON_WORDS] if w not in ENGLISH),
    ]
