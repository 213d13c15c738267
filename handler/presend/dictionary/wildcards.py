"""Words with `*` in them, matched without backtracking so that no pattern can be slow."""

from collections import defaultdict
from collections.abc import Iterable

_ANCHOR_LENGTH = 6


class Wildcards:
    def __init__(self, patterns: Iterable[str]) -> None:
        # A word is tried only against patterns with which it shares a few letters in a row.
        self._by_anchor: dict[str, list[tuple[str, list[str]]]] = defaultdict(list)
        for pattern in patterns:
            parts = pattern.split("*")
            self._by_anchor[max(parts, key=len)[:_ANCHOR_LENGTH]].append((pattern, parts))
        self._lengths = {len(anchor) for anchor in self._by_anchor}

    def matching(self, word: str) -> list[str]:
        runs = {word[i : i + n] for n in self._lengths for i in range(len(word) - n + 1)}
        return [
            pattern
            for anchor in sorted(runs & self._by_anchor.keys())
            for pattern, parts in self._by_anchor[anchor]
            if _fits(word, parts)
        ]


def _fits(word: str, parts: list[str]) -> bool:
    first, *middle, last = parts
    if not (word.startswith(first) and word.endswith(last)):
        return False
    position, limit = len(first), len(word) - len(last)
    for part in middle:
        position = word.find(part, position, limit)
        if position < 0:
            return False
        position += len(part)
    return position <= limit
