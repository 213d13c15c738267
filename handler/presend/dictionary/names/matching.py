"""Finds the terms, pairs and symbols that are rude only in a name."""

import re
from collections.abc import Iterator, Sequence

from presend.dictionary.entry import Entry
from presend.dictionary.hits import Hit
from presend.dictionary.names.people import UNSPLIT
from presend.dictionary.names.splitting import Word
from presend.dictionary.names.terms import FILLERS, INNOCENT, PAIRS, TERMS


def _unhyphenated(spellings: frozenset[str]) -> frozenset[str]:
    return frozenset(spelling.replace("-", "") for spelling in spellings)


_LONGEST_PHRASE, _LONGEST_SIDE, _SHORTEST_JOINED = 6, 3, 7
# Category, severity and spelling, by the spelling without its hyphens.
_TERMS = {
    spelling.replace("-", ""): (category, severity, spelling.replace("-", " "))
    for category, severity, spellings in TERMS
    for spelling in spellings
}
_PAIRS = [
    pair._replace(first=_unhyphenated(pair.first), second=_unhyphenated(pair.second))
    for pair in PAIRS
]
_INNOCENT = _unhyphenated(INNOCENT)
_SYMBOLS = (
    # The swastika that turns the other way is a common Buddhist sign.
    (re.compile("卐|ϟϟ|ᛋᛋ|ᛊᛊ"), Entry("nazi symbol", "hate", "severe")),
    (re.compile(r"\({3}[^()]{1,40}\){3}"), Entry("echo brackets", "hate", "severe")),
    (re.compile(r"[8B]={2,30}[D>]|\( ?\. ?\) ?\( ?\. ?\)"), Entry("lewd drawing", "sexual")),
    (re.compile("[🍆🍑👅].{0,30}💦|🍆.{0,30}[🍑👅]"), Entry("lewd emoji", "sexual")),
)


def name_hits(name: str, words: Sequence[Word]) -> Iterator[Hit]:
    for pattern, entry in _SYMBOLS:
        for match in pattern.finditer(name):
            yield Hit(*match.span(), entry, entry.term, 0, frozenset(), False)
    for first in range(len(words)):
        yield from _terms_from(words[first : first + _LONGEST_PHRASE])
        yield from _pairs_from(words[first : first + 2 * _LONGEST_SIDE + 2])


def innocent_ranges(words: Sequence[Word]) -> Iterator[tuple[int, int]]:
    for first, word in enumerate(words):
        for count, joined in _openings(words[first : first + _LONGEST_PHRASE]):
            if joined in _INNOCENT:
                yield word.start, words[first + count - 1].end


def hit_on(words: Sequence[Word], entry: Entry) -> Hit:
    plain = " ".join(word.text for word in words)
    return Hit(words[0].start, words[-1].end, entry, plain, 0, frozenset(), False)


def _openings(words: Sequence[Word]) -> Iterator[tuple[int, str]]:
    """The first word, the first two and so on, each time without spaces."""
    joined = ""
    for count, word in enumerate(words, 1):
        joined += word.text
        yield count, joined


def _terms_from(words: Sequence[Word]) -> Iterator[Hit]:
    for count, joined in _openings(words):
        # A short word's plural is too often a surname, as "Coons" is.
        is_plural = len(joined) > 5 and joined[-1] in "sz" and joined not in UNSPLIT
        singular = joined[:-1] if is_plural else joined
        if found := _TERMS.get(joined) or _TERMS.get(singular):
            category, severity, term = found
            # "Ana L" is not one word, but "Porn Hub" is.
            if count == 1 or " " in term or len(term) >= _SHORTEST_JOINED:
                yield hit_on(words[:count], Entry(term, category, severity))


def _pairs_from(words: Sequence[Word]) -> Iterator[Hit]:
    for count, first in _openings(words[:_LONGEST_SIDE]):
        for pair in (pair for pair in _PAIRS if first in pair.first):
            for place in range(count, min(count + 3, len(words))):
                for more, second in _openings(words[place : place + _LONGEST_SIDE]):
                    if second in pair.second:
                        entry = Entry(f"{first} {second}", pair.category, pair.severity)
                        yield hit_on(words[: place + more], entry)
                if words[place].text not in FILLERS:
                    break
