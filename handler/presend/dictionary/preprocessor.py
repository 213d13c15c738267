"""Folds a message and finds its flag words once, for the verdict and for the models' input."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

from presend.dictionary.matcher import Dictionary, outermost
from presend.text.clean import lemmatize
from presend.text.cleaners import Cleaner
from presend.text.fold import fold
from presend.text.language import is_foreign
from presend.text.mapped import MappedText


@dataclass(frozen=True, slots=True)
class Match:
    """A dictionary entry in the message. Offsets are half-open and count code points."""

    term: str
    category: str
    severity: str
    start: int
    end: int


class PreparedMessage:
    def __init__(self, text: str, dictionary: Dictionary) -> None:
        self.text, self._english = text, dictionary.english
        self._folded = fold(text)
        self._hits = dictionary.find(self._folded.text)
        if any(hit.entry.english_only for hit in self._hits) and self.is_foreign:
            self._hits = [hit for hit in self._hits if not hit.entry.english_only]

    @cached_property
    def is_foreign(self) -> bool:
        return is_foreign(self._folded.text, self._english)

    def matches(self, severities: Collection[str]) -> tuple[Match, ...]:
        return tuple(
            Match(entry.term, entry.category, entry.severity, *self._folded.original_span(*span))
            for *span, entry, _ in outermost(self._hits, severities)
        )

    def cleaned(self, cleaner: Cleaner) -> MappedText:
        unmasked = ((hit.start, hit.end, hit.plain) for hit in outermost(self._hits))
        return cleaner(self._folded, self._english, unmasked)


@dataclass(frozen=True, slots=True)
class Preprocessor:
    """Gives training the same text that a bundle's models read when they serve."""

    dictionary: Dictionary
    cleaner: Cleaner

    def clean(self, text: str) -> MappedText:
        return PreparedMessage(text, self.dictionary).cleaned(self.cleaner)

    def lemmas(self, text: str) -> str:
        return lemmatize(self.clean(text).text, self.dictionary.english)
