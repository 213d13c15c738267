"""The words that a display name may be split into, and how rare each is."""

import re
from collections.abc import Iterable

from presend.dictionary.entry import Entry, words_of
from presend.dictionary.names.people import COMMON_NAMES, UNSPLIT
from presend.dictionary.names.terms import INNOCENT, PAIRS, TERMS, listed
from presend.text.english import English

LONGEST_WORD = 24

_STRETCH = re.compile(r"(.)\1{2,}")
_SHORT_WORDS = listed("""
    am an as at be by do go he hi if im in is it me mr dr my no of on or to up ur us we lil
""")
_LISTED_BITS, _SHORT_WORD_BITS = 15, 11
# People's names split into short, rare words, so the shorter a part, the commoner it must be.
_MOST_BITS = {1: 0, 2: 0, 3: 15, 4: 17, 5: 19}
_MOST_BITS_OF_A_LONG_WORD = 24


class Lexicon:
    def __init__(self, entries: Iterable[Entry], english: English) -> None:
        self._english = english
        phrases = [words_of(spelling) for entry in entries for spelling in entry.spellings]
        for table in (INNOCENT, *(terms.spellings for terms in TERMS)):
            phrases += (tuple(spelling.split("-")) for spelling in table)
        # A phrase is known only whole, since a pun's parts are no words.
        self._phrases = {"".join(words): " ".join(words) for words in phrases}
        sides = (side for pair in PAIRS for side in pair.first | pair.second)
        self._phrases |= {side.replace("-", ""): side.replace("-", " ") for side in sides}
        self._listed = COMMON_NAMES | UNSPLIT

    def read(self, letters: str) -> tuple[str, int] | None:
        """The plain spelling and its rarity in bits, if these letters may be part of a name."""
        if letters in _SHORT_WORDS:
            return letters, _SHORT_WORD_BITS
        spellings = [letters]
        if _STRETCH.search(letters):
            spellings += _STRETCH.sub(r"\1\1", letters), _STRETCH.sub(r"\1", letters)
        return next(filter(None, map(self._read, spellings)), None)

    def cost_alone(self, letters: str) -> int | None:
        """The rarity of any known word, even one too rare to cut out of a longer one."""
        return self._english.bits(letters) if letters in self._english else None

    def _read(self, word: str) -> tuple[str, int] | None:
        bits = self.cost_alone(word)
        if len(word) > 2 and (word in self._phrases or word in self._listed):
            plain = word if bits else self._phrases.get(word, word)
            return plain, min(bits or _LISTED_BITS, _LISTED_BITS)
        if bits and bits <= _MOST_BITS.get(len(word), _MOST_BITS_OF_A_LONG_WORD):
            return word, bits
        return None
