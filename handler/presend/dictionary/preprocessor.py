"""Folds a message and finds its flag words once, for the verdict and for the models' input."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property

from presend.dictionary.hits import Hit, outermost, without_allowed
from presend.dictionary.links import Links
from presend.dictionary.matcher import Dictionary
from presend.text.camel_case import split_camel_case
from presend.text.clean import lemmatize
from presend.text.cleaners import Cleaner
from presend.text.fold import fold
from presend.text.language import is_foreign
from presend.text.mapped import MappedText
from presend.text.markup import without_markup
from presend.text.upside_down import turned_upright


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
        self.folded = fold(text)
        hits = without_allowed(self._find_all(dictionary))
        self._hits = [hit for hit in hits if not self.links.is_accident(hit)]
        if any(hit.entry.english_only for hit in self._hits) and self.is_foreign:
            self._hits = [hit for hit in self._hits if not hit.entry.english_only]

    @cached_property
    def links(self) -> Links:
        return Links(self.text, self._english)

    @cached_property
    def is_foreign(self) -> bool:
        return is_foreign(self.folded.text, self._english)

    def matches(self, severities: Collection[str]) -> tuple[Match, ...]:
        matches = (
            Match(entry.term, entry.category, entry.severity, *self.links.widened(start, end))
            for start, end, entry, *_ in outermost(self._hits, severities)
        )
        return tuple(dict.fromkeys(matches))

    def cleaned(self, cleaner: Cleaner) -> MappedText:
        hits = outermost(self._hits)
        unmasked = ((*self.folded.own_span(hit.start, hit.end), hit.plain) for hit in hits)
        return cleaner(self.text, self.folded, self._english, (e for e in unmasked if e[0] < e[1]))

    def _find_all(self, dictionary: Dictionary) -> Iterator[Hit]:
        """In the text as typed and as a reader would see it, with offsets into the message."""
        typed = MappedText.aligned(self.text)
        shown = typed.edited(without_markup(self.text))
        shown = shown.edited(split_camel_case(shown.text))
        for view in (typed, *([] if shown is typed else [shown]), *turned_upright(self.text)):
            folded = self.folded if view is typed else fold(view.text)
            for hit in dictionary.find_all(folded.text):
                first, last = folded.original_span(hit.start, hit.end)
                # An upside-down view runs backwards.
                start = min(view.starts[first], view.starts[last - 1])
                yield hit._replace(start=start, end=max(view.ends[first], view.ends[last - 1]))


@dataclass(frozen=True, slots=True)
class Preprocessor:
    """Gives training the same text that a bundle's models read when they serve."""

    dictionary: Dictionary
    cleaner: Cleaner

    def clean(self, text: str) -> MappedText:
        return PreparedMessage(text, self.dictionary).cleaned(self.cleaner)

    def lemmas(self, text: str) -> str:
        return lemmatize(self.clean(text).text, self.dictionary.english)
