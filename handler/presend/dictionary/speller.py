"""Reads one typed word as the dictionary words that it could be."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from presend.dictionary.inflections import (
    GLUE,
    inflections,
    inflects_an_ordinary_word,
    is_another_word,
)
from presend.dictionary.trie import SpellingTrie
from presend.dictionary.wildcards import Wildcards
from presend.text.english import English
from presend.text.lookalikes import leet_readings

_LONGEST_DISGUISE = 48
_SHORTEST_COMPOUND_PART = 4

_BREAKS = re.compile(r"(?<=\w)['*._-](?=\w)")
_DOUBLED = re.compile(r"(.)\1")
_STRETCH = re.compile(r"([^*])\1{2,}")
_SWAPPABLE = re.compile(r"(?<=.)[vlix]|ph")
_SWAPS = {"v": "u", "l": "i", "i": "l", "x": "aeiou", "ph": "f"}
# "f#%k" and "f--k" hide a letter under each sign, as stars do.
_MASK_RUN = re.compile(r"(?=[@$!?]*[*#%&])[*#%&@$!?]{2,}|[_-]{2,}|#|@[$!]|[$!]@")
_INNER_MASK_RUN = re.compile(r"[*#%&]{2,}|[_-]{2,}|#")


class Reading(NamedTuple):
    word: str
    # What the writer meant, for the models to read.
    plain: str
    # Not the word itself, but the word with an ending or inside a compound.
    extended: bool = False
    # Written with digits or signs for letters, which shows what was meant.
    masked: bool = False


class Speller:
    def __init__(self, words: Sequence[str], roots: Collection[str], english: English) -> None:
        """`words` come most important first; `roots` are those that form compounds."""
        self._english = english
        self._roots = roots
        self._rank = {word: rank for rank, word in enumerate(words)}
        self._wildcards = Wildcards(word for word in words if "*" in word)
        self._forms: dict[str, list[str]] = defaultdict(list)
        for word in words:
            for form in {word.replace("*", ""), *inflections(word)}:
                self._forms[form].append(word)
        self._trie = SpellingTrie(self._forms)
        self._cached_readings = lru_cache(maxsize=20_000)(self._readings)

    def read(self, typed: str) -> tuple[Reading, ...]:
        """Likeliest first."""
        if len(typed) > _LONGEST_DISGUISE:
            typed = _STRETCH.sub(r"\1\1\1", typed)
            if len(typed) > _LONGEST_DISGUISE:
                return tuple(self._spelled_out(typed) or self._by_wildcard(typed))
        return self._cached_readings(typed)

    def is_listed_as(self, typed: str, reading: Reading) -> bool:
        """Whether `typed` is the reading's word letter for letter, with or without an ending."""
        return reading.word in self._forms.get(typed, ())

    def _readings(self, typed: str) -> tuple[Reading, ...]:
        found = self._spelled_out(typed)
        if typed.isalpha():
            found += self._by_wildcard(typed)
            if not found and typed not in self._english:
                found = self._misspelled(typed) or self._compound(typed)
        elif not found:
            found = self._masked(typed)
        return tuple(found)

    def _spelled_out(self, form: str) -> list[Reading]:
        readings = []
        for word in self._forms.get(form, ()):
            extended = form != word.replace("*", "")
            if not (extended and is_another_word(form, word, self._english)):
                readings.append(Reading(word, form, extended))
        return sorted(readings, key=lambda reading: reading.extended)

    def _by_wildcard(self, typed: str) -> list[Reading]:
        return [Reading(pattern, typed) for pattern in self._wildcards.matching(typed)]

    def _misspelled(self, typed: str) -> list[Reading]:
        """Stretched letters, or one letter for another: "fvck"."""
        doubled = _STRETCH.sub(r"\1\1", typed)
        if doubled in self._english and not self._spelled_out(doubled):
            return []  # "noooob" stretches "noob", whatever else it could be.
        forms = [form for form in _swaps(typed) if form in self._forms]
        if forms and inflects_an_ordinary_word(typed, self._english):
            forms = []
        if _DOUBLED.search(typed):
            forms += self._trie.spellings_of(typed)
        # One slip turns many a name into a three-letter word, so those need a real stretch.
        forms = [form for form in forms if len(form) > 3 or doubled != typed]
        if found := self._ranked(forms, typed):
            return found
        if doubled == typed:
            return []
        single = _STRETCH.sub(r"\1", typed)
        return self._glued(single) or self._glued(doubled)

    def _masked(self, typed: str) -> list[Reading]:
        letters = sum(sign.isalpha() for sign in typed)
        has_digit = any(sign.isdigit() for sign in typed)
        # "455" is a room, "a55" a phone and "5h17" a time.
        if letters < (2 if has_digit else 1):
            return []
        unbroken = _BREAKS.sub("", typed)
        if len(unbroken) >= 4 and unbroken in self._english:
            # An ordinary word with signs put in is still that word: "Shi'ite", "b*a*t*h".
            return [reading._replace(masked=True) for reading in self._spelled_out(unbroken)]
        forms = []
        for pattern in dict.fromkeys(_star_masks(typed)):
            shortest = 3 if "*" not in pattern or pattern.endswith("**") else 4
            forms += [form for form in self._trie.spellings_of(pattern) if len(form) >= shortest]
        # Stars may stand for nothing only between enough letters: "fu*ck", but not "a**s".
        forms = [form for form in forms if len(form) >= min(len(typed), 4)]
        if letters == 1:
            # "n***" can hint only at a word that everybody knows.
            forms = [form for form in forms if form in self._english]
        found = self._ranked(forms, typed)
        for plain in leet_readings(typed):
            if not found and plain.isalpha():
                found = self._glued(plain)
        if not found and typed.isalnum():
            found = self._by_wildcard(typed)
        return [reading._replace(masked=True) for reading in found]

    def _ranked(self, forms: list[str], typed: str) -> list[Reading]:
        readings = [reading for form in forms for reading in self._spelled_out(form)]
        is_stretched = "*" not in typed and _DOUBLED.search(typed)
        return sorted(
            readings,
            key=lambda reading: (
                not is_stretched and len(reading.plain) != len(typed),
                self._rank[reading.word],
                reading.extended,
            ),
        )

    def _glued(self, word: str) -> list[Reading]:
        return self._by_wildcard(word) or ([] if word in self._english else self._compound(word))

    def _compound(self, word: str) -> list[Reading]:
        """A word made of nothing but listed words and glue: "shitlord", never "shitake"."""
        # For each place that the parts can reach, a listed word among those parts.
        reached: dict[int, str | None] = {0: None}
        for start in range(len(word)):
            if start not in reached:
                continue
            for end in range(start + 2, len(word) + 1):
                part = word[start:end]
                root = self._root_of(part) if part in self._forms else None
                if root or part in GLUE:
                    reached[end] = reached.get(end) or reached[start] or root
        root = reached.get(len(word))
        return [Reading(root, word, extended=True)] if root else []

    def _root_of(self, part: str) -> str | None:
        words = (reading.word for reading in self._spelled_out(part))
        return next(
            (w for w in words if w in self._roots and len(w) >= _SHORTEST_COMPOUND_PART), None
        )


def _swaps(typed: str) -> Iterator[str]:
    for swap in _SWAPPABLE.finditer(typed):
        for letter in _SWAPS[swap[0]]:
            yield typed[: swap.start()] + letter + typed[swap.end() :]


def _star_masks(typed: str) -> Iterator[str]:
    """`typed` with its masking signs as stars: once with `@$!` as letters, once as masks."""
    for masks in (_INNER_MASK_RUN, _MASK_RUN):
        yield masks.sub(lambda run: "*" * len(run[0]), typed)
