"""The listed words that each stretch of folded text could be."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from presend.dictionary.candidates import (
    joined_fragments,
    spaced_letters,
    with_signs,
    without_digits,
)
from presend.dictionary.pieces import PIECE
from presend.dictionary.segmentation import inner_words
from presend.dictionary.speller import SHORTEST_PART, Reading, Speller
from presend.text.english import English
from presend.text.lookalikes import leet_readings

# By where it starts, the end of each stretch and its readings.
Words = dict[int, list[tuple[int, Sequence[Reading]]]]

_RUN_TOGETHER_LENGTHS = range(6, 121)


class WordFinder:
    def __init__(self, speller: Speller, english: English) -> None:
        self._speller, self._english = speller, english
        self._openings = {form[:SHORTEST_PART] for form in speller.forms}

    def find(self, text: str) -> Words:
        words: Words = defaultdict(list)
        for start, end, readings in self._stretches(text):
            if readings:
                words[start].append((end, readings))
        return words

    def _stretches(self, text: str) -> Iterator[tuple[int, int, Sequence[Reading]]]:
        speller, english = self._speller, self._english
        pieces = list(PIECE.finditer(text))
        is_ordinary = [piece[0] in english for piece in pieces]
        for piece, ordinary in zip(pieces, is_ordinary, strict=True):
            word, (start, end) = piece[0], piece.span()
            yield start, end, speller.read(word)
            if not ordinary:
                for first, last, core in without_digits(start, end, word):
                    yield first, last, speller.read(core)
                yield from self._run_together(start, word)
        for start, end, typed in with_signs(text, pieces, english):
            yield start, end, speller.read(typed)
        # Fragments join into a listed word, but never into a compound or a wildcard's.
        for start, end, joined in joined_fragments(text, pieces, is_ordinary):
            if joined in speller.forms:
                yield start, end, [r._replace(decoded=True) for r in speller.as_listed(joined)]
        for run in spaced_letters(text, english):
            # "a s h i t" is found first without its "a", which a compound would take in.
            inner: dict[str, range] = {}
            for start, end, joined in run:
                readings = [
                    reading._replace(masked=True, decoded=True)
                    for reading in speller.read(joined)
                    if not (reading.word in inner and start <= inner[reading.word].start < end)
                    or joined in speller.forms
                ]
                inner |= {reading.word: range(start, end) for reading in readings}
                yield start, end, readings

    def _run_together(self, start: int, word: str) -> Iterator[tuple[int, int, Sequence[Reading]]]:
        if len(word) not in _RUN_TOGETHER_LENGTHS or not word.isascii():
            return
        stem = word.strip("0123456789")
        spellings = {stem: start + word.find(stem)} if stem.isalpha() else {}
        if not spellings and sum(map(str.isdigit, word)) <= len(word) / 4:
            spellings = {leet_readings(word)[0]: start}
        for plain, offset in spellings.items():
            openings = (plain[i : i + SHORTEST_PART] for i in range(len(plain) - SHORTEST_PART + 1))
            if plain in self._english or self._openings.isdisjoint(openings):
                continue
            for first, last in inner_words(plain, self._speller.forms, self._english):
                readings = (r for r in self._speller.read(plain[first:last]) if not r.decoded)
                yield offset + first, offset + last, [r._replace(inner=True) for r in readings]
