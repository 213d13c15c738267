"""The bundle's lemma table: which words are ordinary English, and the base form of each."""

import gzip
import zlib
from bisect import bisect_left
from collections.abc import Iterator, Mapping
from functools import cached_property, lru_cache

from presend.errors import BundleError

_LONGEST_REMEMBERED = 30
_BITS_OF_A_RARE_WORD = 24
_WITHOUT_VOWELS = str.maketrans("", "", "aeiou")


class English:
    """Sorted `word<TAB>lemma` lines, searched in place: a dict would slow each cold start.

    The lemma is `=` where WordNet has the word as its own base form, and empty for a common chat
    word that WordNet lacks. A third field may give the word's rarity, in bits.
    """

    def __init__(self, lines: list[str]) -> None:
        self._lines = lines
        self._remembered = lru_cache(maxsize=20_000)(self._search)

    @classmethod
    def from_lemmas(
        cls, lemmas: Mapping[str, str], bits: Mapping[str, int] | None = None
    ) -> "English":
        lines = (
            f"{word}\t{'=' if lemma == word else lemma}"
            + (f"\t{bits[word]}" if bits and word in bits else "")
            for word, lemma in lemmas.items()
        )
        return cls(sorted(lines))

    @classmethod
    def from_bytes(cls, data: bytes) -> "English":
        try:
            return cls(gzip.decompress(data).decode().split("\n"))
        except (OSError, EOFError, zlib.error, UnicodeDecodeError) as error:
            raise BundleError(f"the lemma table can't be read: {error}") from error

    def to_bytes(self) -> bytes:
        return gzip.compress("\n".join(self._lines).encode(), mtime=0)

    def __contains__(self, word: str) -> bool:
        return self._look_up(word) is not None

    def __iter__(self) -> Iterator[str]:
        return (line.partition("\t")[0] for line in self._lines)

    def prefixes_of(self, text: str) -> Iterator[str]:
        """The words that `text` starts with, shortest first."""
        index = 0
        for end in range(1, len(text) + 1):
            index = bisect_left(self._lines, start := text[:end], index)
            if index == len(self._lines) or not self._lines[index].startswith(start):
                return
            if self._lines[index][end] == "\t":
                yield start

    def wordnet_lemma(self, word: str) -> str | None:
        lemma = self._look_up(word)
        return word if lemma == "=" else lemma or None

    def lemma(self, word: str) -> str:
        return self.wordnet_lemma(word) or word

    def bits(self, word: str) -> int:
        """Minus the binary logarithm of a listed word's frequency."""
        fields = self._lines[bisect_left(self._lines, word + "\t")].split("\t")
        return int(fields[2]) if len(fields) > 2 else _BITS_OF_A_RARE_WORD

    def with_vowels(self, letters: str, *, has_first: bool) -> str:
        """The commonest word that leaves these letters. `has_first` if it kept a first vowel."""
        return self._by_consonants[has_first].get(letters, letters)

    @cached_property
    def _by_consonants(self) -> list[dict[str, str]]:
        counted = (line.split("\t") for line in self._lines if line[-1].isdigit())
        words = [fields[0] for fields in sorted(counted, key=lambda fields: -int(fields[2]))]
        return [
            {word[:kept] + word[kept:].translate(_WITHOUT_VOWELS): word for word in words}
            for kept in (0, 1)
        ]

    def _look_up(self, word: str) -> str | None:
        return self._remembered(word) if len(word) <= _LONGEST_REMEMBERED else self._search(word)

    def _search(self, word: str) -> str | None:
        key = word + "\t"
        index = bisect_left(self._lines, key)
        if index < len(self._lines) and self._lines[index].startswith(key):
            return self._lines[index].split("\t")[1]
        return None
