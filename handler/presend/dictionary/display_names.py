"""Reads a display name, which has its own disguises and may be a real person's name."""

from collections.abc import Iterator
from weakref import WeakKeyDictionary

from presend.dictionary.entry import Entry
from presend.dictionary.hits import Hit
from presend.dictionary.matcher import Dictionary
from presend.dictionary.names.lexicon import Lexicon
from presend.dictionary.names.matching import innocent_ranges, name_hits
from presend.dictionary.names.people import (
    GIVEN_ONLY_APART,
    UNSPLIT,
    is_name_like,
    is_person,
    is_real_name_at,
)
from presend.dictionary.names.splitting import Word, plain_words, typed_words
from presend.dictionary.names.staff import poses_as_staff
from presend.dictionary.preprocessor import PreparedMessage
from presend.text.cleaners import Cleaner
from presend.text.fold import fold
from presend.text.mapped import MappedText

__all__ = ["PreparedName", "poses_as_staff"]

# Splitting is slow, so the rest of a longer text is read only as a message is.
LONGEST_NAME = 64

_CHANCE_LENGTH = 4
_NEVER_BY_CHANCE = ("fuck", "cunt", "slut")
_STAFF = Entry("poses as staff", "spam")
_lexicons: WeakKeyDictionary[Dictionary, Lexicon] = WeakKeyDictionary()


class PreparedName(PreparedMessage):
    def __init__(self, text: str, dictionary: Dictionary) -> None:
        if dictionary not in _lexicons:
            _lexicons[dictionary] = Lexicon(dictionary.entries, dictionary.english)
        name = text[:LONGEST_NAME]
        folded = fold(name)
        self._typed = typed_words(name, folded)
        self._words = plain_words(name, folded, _lexicons[dictionary])
        self._plain = _joined(self._words)
        self._innocent = list(innocent_ranges(self._words))
        super().__init__(text, dictionary)

    @property
    def is_foreign(self) -> bool:
        """A name is too short to tell, and "slut" beside an unknown word is no Swedish."""
        return False

    def cleaned(self, cleaner: Cleaner) -> MappedText:
        """The name as plain words. Empty for one word or a person, which the models misjudge."""
        if len(self.text) > LONGEST_NAME:
            return super().cleaned(cleaner)
        words = [word for word in self._plain.text.split() if not word.isdigit()]
        ordinary = [word for word in words if not is_name_like(word, self._english)]
        if len(ordinary) < 2 or self._innocent or self._is_person:
            return MappedText.aligned("")
        return cleaner(self.text, self._plain, self._english, ())

    @property
    def _is_person(self) -> bool:
        return is_person([word.text for word in self._typed], self._english)

    def _find_all(self, dictionary: Dictionary) -> Iterator[Hit]:
        hits = [*super()._find_all(dictionary), *name_hits(self.text[:LONGEST_NAME], self._words)]
        for hit in dictionary.find_all(self._plain.text):
            start, end = self._plain.original_span(hit.start, hit.end)
            hits.append(hit._replace(start=start, end=end))
        if poses_as_staff(self.text):
            hits.append(Hit(0, len(self.text), _STAFF, _STAFF.term, 0, frozenset(), False))
        return (hit for hit in hits if hit.entry.rule == "allow" or not self._is_honest(hit))

    def _is_honest(self, hit: Hit) -> bool:
        if any(start <= hit.start and hit.end <= end for start, end in self._innocent):
            return True
        words = [word.text for word in self._typed]
        for place, word in enumerate(self._typed):
            if word.start <= hit.start and hit.end <= word.end:
                if _may_be_chance(hit, word) and self._is_person:
                    return True
                if word.text in GIVEN_ONLY_APART and self.text[word.end : word.end + 1].isalpha():
                    return False
                return word.text in UNSPLIT or is_real_name_at(words, place, self._english)
        return False


def _may_be_chance(hit: Hit, word: Word) -> bool:
    """A few letters come up inside many surnames, as in "Nordyke"."""
    is_short_part = hit.end - hit.start <= min(_CHANCE_LENGTH, len(word.text) - 1)
    return is_short_part and not hit.decoded and hit.entry.term not in _NEVER_BY_CHANCE


def _joined(words: list[Word]) -> MappedText:
    """A word's letters keep their own places where they are as many as were typed."""
    text, starts, ends = "", list[int](), list[int]()
    for word, start, end in words:
        if text:
            text += " "
            starts.append(ends[-1])
            ends.append(max(start, ends[-1]))
        is_aligned = len(word) == end - start
        text += word
        starts += range(start, end) if is_aligned else [start] * len(word)
        ends += range(start + 1, end + 1) if is_aligned else [end] * len(word)
    return MappedText(text, starts, ends)
