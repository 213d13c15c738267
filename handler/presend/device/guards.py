"""Which allowed phrases could cover a word. One too many does no harm, and one too few does."""

from collections import defaultdict
from collections.abc import Sequence
from fnmatch import fnmatchcase


class Guards:
    def __init__(self, phrases: Sequence[tuple[str, ...]]) -> None:
        self._by_word: dict[str, set[int]] = defaultdict(set)
        for number, words in enumerate(phrases):
            for word in words:
                self._by_word[word].add(number)
        self._by_part: dict[str, set[int]] = defaultdict(set)
        # A word's plural may change its last letter.
        self._by_stem: dict[str, set[int]] = defaultdict(set)
        for word, numbers in self._by_word.items():
            self._by_stem[word[:-1] if len(word) > 2 else word] |= (
                numbers if len(word) > 1 else set()
            )
            for start in range(len(word)):
                for end in range(start + 1, len(word) + 1):
                    self._by_part[word[start:end]] |= numbers
        self._wildcards = [word for word in self._by_word if "*" in word]

    def of_word(self, word: str) -> set[int]:
        found = [self._by_part.get(word, set())]
        found += (
            self._by_stem.get(word[:end], set())
            for end in range(max(len(word) - 3, 2), len(word) + 1)
        )
        found += (self._by_word[each] for each in self._wildcards if fnmatchcase(word, f"{each}*"))
        return set().union(*found)

    def of_wildcard(self, pattern: str) -> set[int]:
        return {
            number
            for word, numbers in self._by_word.items()
            for form in (word, f"{word}s", f"{word}es", f"{word[:-1]}ies")
            if "*" in word or fnmatchcase(form, pattern)
            for number in numbers
        }
