"""One message, folded and looked up once, for the dictionary's stage and the models' alike."""

from collections.abc import Collection
from functools import cached_property

from presend.dictionary.matcher import Dictionary, outermost
from presend.result import Match
from presend.text.clean import clean
from presend.text.english import English
from presend.text.fold import fold
from presend.text.language import is_foreign
from presend.text.mapped import MappedText


class MessageReading:
    def __init__(self, message: str, dictionary: Dictionary, english: English) -> None:
        self._english = english
        self._folded = fold(message)
        self._hits = dictionary.find(self._folded.text)
        if any(hit.entry.english_only for hit in self._hits) and self.is_foreign:
            self._hits = [hit for hit in self._hits if not hit.entry.english_only]

    @cached_property
    def is_foreign(self) -> bool:
        return is_foreign(self._folded.text, self._english)

    def matches(self, severities: Collection[str]) -> tuple[Match, ...]:
        return tuple(
            Match(
                hit.entry.term,
                hit.entry.category,
                hit.entry.severity,
                *self._folded.original_span(hit.start, hit.end),
            )
            for hit in outermost(self._hits, severities)
        )

    def cleaned(self) -> MappedText:
        """What the models read, in training and in serving."""
        unmasked = ((hit.start, hit.end, hit.plain) for hit in outermost(self._hits))
        return clean(self._folded, self._english, unmasked)
