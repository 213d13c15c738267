"""Reads one typed word as the dictionary words that it could be.

Every way of reading it is tried, whatever the others find. So listing one more word can add a
reading, and never takes one away.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from presend.dictionary.form_index import FormIndex
from presend.dictionary.inflections import (
    COMPOUND_PARTS,
    inflections,
    inflects_an_ordinary_word,
    is_another_word,
)
from presend.dictionary.wildcards import Wildcards
from presend.text.english import English
from presend.text.lookalikes import leet_readings

LONGEST_DISGUISE = 48
SHORTEST_PART = 4

_BREAKS = re.compile(r"(?<=\w)['*._-](?=\w)")
_DOUBLED = re.compile(r"(.)\1")
_STRETCH = re.compile(r"([^*])\1{2,}")
_SWAPPABLE = re.compile(r"(?<=.)[vlix]|ph")
_SWAPS = {"v": "u", "l": "i", "i": "l", "x": "aeiou", "ph": "f"}
# "f#%k" and "f--k" hide a letter under each sign, as stars do.
_MASK_RUN = re.compile(r"(?=[@$!?]*[*#%&])[*#%&@$!?]{2,}|[_-]{2,}|#|@[$!]|[$!]@")
_INNER_MASK_RUN = re.compile(r"[*#%&]{2,}|[_-]{2,}|#")
_MOST_STARS = 12
_MOST_GUESSES = 8


class Reading(NamedTuple):
    word: str
    # What the writer meant, for the models to read.
    plain: str
    # Not the word itself, but the word with an ending or inside a compound.
    extended: bool = False
    # Written with digits or signs for letters, which shows what was meant.
    masked: bool = False
    # Its letters are not the ones that were typed.
    decoded: bool = False
    # Some of its letters are hidden, so other words may fit as well.
    guessed: bool = False
    # One of several words that were typed without spaces.
    inner: bool = False


class Speller:
    def __init__(self, words: Sequence[str], roots: Collection[str], english: English) -> None:
        """`words` come most important first; `roots` are those that form compounds."""
        self._english, self._roots = english, roots
        self._rank = {word: rank for rank, word in enumerate(words)}
        self._wildcards = Wildcards(word for word in words if "*" in word)
        self.forms: dict[str, list[str]] = defaultdict(list)
        for word in words:
            for form in (word.replace("*", ""), *sorted(inflections(word))):
                self.forms[form].append(word)
        self._index = FormIndex(self.forms)
        self._cached_readings = lru_cache(maxsize=20_000)(self._readings)

    def read(self, typed: str) -> tuple[Reading, ...]:
        """Likeliest first."""
        if len(typed) <= LONGEST_DISGUISE:
            return self._cached_readings(typed)
        shortened = _STRETCH.sub(r"\1\1\1", typed)
        if len(shortened) <= LONGEST_DISGUISE:
            return (*self.as_listed(typed), *self._cached_readings(shortened))
        return (*self.as_listed(typed), *self._by_wildcard(shortened))

    def as_listed(self, form: str) -> list[Reading]:
        """The words that `form` spells letter for letter, with or without an ending."""
        readings = []
        for word in self.forms.get(form, ()):
            extended = form != word.replace("*", "")
            if not (extended and is_another_word(form, word, self._english)):
                readings.append(Reading(word, form, extended))
        return sorted(readings, key=lambda reading: reading.extended)

    def _readings(self, typed: str) -> tuple[Reading, ...]:
        found = self.as_listed(typed)
        if not typed.isalpha():
            found += [r._replace(masked=True, decoded=True) for r in self._masked(typed)]
        else:
            found += self._by_wildcard(typed)
            if typed not in self._english:
                found += [r._replace(decoded=True) for r in self._misspelled(typed)]
                found += self._compounds(typed)
        return tuple(found)

    def _by_wildcard(self, typed: str) -> list[Reading]:
        return [Reading(pattern, typed) for pattern in self._wildcards.matching(typed)]

    def _misspelled(self, typed: str) -> list[Reading]:
        """Stretched letters, or one letter for another: "fvck"."""
        doubled = _STRETCH.sub(r"\1\1", typed)
        if doubled in self._english:
            return self.as_listed(doubled)  # "noooob" stretches "noob", whatever else it could be.
        forms = [form for form in _swaps(typed) if form in self.forms]
        if forms and inflects_an_ordinary_word(typed, self._english):
            forms = []
        if _DOUBLED.search(typed):
            forms += self._index.forms_of(typed)
        # One slip turns many a name into a three-letter word, so those need a real stretch.
        found = self._ranked([form for form in forms if len(form) > 3 or doubled != typed], typed)
        if doubled != typed:
            found += self._as_part(_STRETCH.sub(r"\1", typed)) + self._as_part(doubled)
        return found

    def _masked(self, typed: str) -> list[Reading]:
        letters = sum(map(str.isalpha, typed))
        # "455" is a room, "a55" a phone and "5h17" a time.
        if letters < (2 if any(map(str.isdigit, typed)) else 1):
            return []
        unbroken = _BREAKS.sub("", typed)
        if len(unbroken) >= 4 and unbroken in self._english:
            # An ordinary word with signs put in is still that word: "Shi'ite", "b*a*t*h".
            return self.as_listed(unbroken)
        forms: list[str] = []
        is_hidden = False
        for pattern in dict.fromkeys(_star_masks(typed)):
            if (stars := pattern.count("*")) <= _MOST_STARS:
                is_hidden |= stars > 1
                shortest = 3 if not stars or pattern.endswith("**") else 4
                # Stars may stand for nothing only between enough letters: "fu*ck", but not "a**s".
                forms += self._index.forms_of(pattern, max(shortest, min(len(typed), 4)))
        if letters == 1:
            # "n***" can hint only at a word that everybody knows.
            forms = [form for form in forms if form in self._english]
        if is_hidden:
            forms = sorted(set(forms), key=self._form_rank)[:_MOST_GUESSES]
        found = [r._replace(guessed=is_hidden) for r in self._ranked(forms, typed)]
        for plain in leet_readings(typed):
            if plain.isalpha():
                found += self._as_part(plain)
        return found + (self._by_wildcard(typed) if typed.isalnum() else [])

    def _form_rank(self, form: str) -> tuple[int, str]:
        return self._rank[self.forms[form][0]], form

    def _ranked(self, forms: list[str], typed: str) -> list[Reading]:
        readings = [reading for form in dict.fromkeys(forms) for reading in self.as_listed(form)]
        is_stretched = "*" not in typed and _DOUBLED.search(typed)
        return sorted(
            readings,
            key=lambda reading: (
                not is_stretched and len(reading.plain) != len(typed),
                self._rank[reading.word],
                reading.extended,
            ),
        )

    def _as_part(self, word: str) -> list[Reading]:
        return self._by_wildcard(word) + ([] if word in self._english else self._compounds(word))

    def _compounds(self, word: str) -> list[Reading]:
        """A word made only of listed words and the usual other parts: "shitlord", not "shitake"."""
        # For each place that the parts can reach, the listed words among those parts.
        reached: dict[int, dict[str, None]] = {0: {}}
        for start in range(len(word)):
            if start not in reached:
                continue
            for end in range(start + 2, len(word) + (start > 0)):
                part = word[start:end]
                roots = self._roots_of(part) if part in self.forms else {}
                if roots or part in COMPOUND_PARTS:
                    reached[end] = reached.get(end, {}) | reached[start] | roots
        return [Reading(root, word, extended=True) for root in reached.get(len(word), ())]

    def _roots_of(self, part: str) -> dict[str, None]:
        words = (reading.word for reading in self.as_listed(part))
        return dict.fromkeys(w for w in words if w in self._roots and len(w) >= SHORTEST_PART)


def _swaps(typed: str) -> Iterator[str]:
    for swap in _SWAPPABLE.finditer(typed):
        for letter in _SWAPS[swap[0]]:
            yield typed[: swap.start()] + letter + typed[swap.end() :]


def _star_masks(typed: str) -> Iterator[str]:
    """`typed` with its masking signs as stars: once with `@$!` as letters, once as masks."""
    for masks in (_INNER_MASK_RUN, _MASK_RUN):
        yield masks.sub(lambda run: "*" * len(run[0]), typed)
