"""Which known spellings a stretched, masked or leetspeak word could be."""

import string
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from presend.text.lookalikes import LEET

# Each letter leads to a node, and "" to the spelling that ends here.
_Node = dict[str, Any]

_VOWELS = "aeiou"
_READINGS = {
    **LEET,
    **dict.fromkeys("@#%?._-'", _VOWELS),
    "*": string.ascii_lowercase,
}
# These may also be there only to break the word up.
_FILLERS = frozenset("*._-'/~^+|")


class SpellingTrie:
    def __init__(self, spellings: Iterable[str]) -> None:
        self._by_initial: dict[str, list[str]] = defaultdict(list)
        for spelling in spellings:
            self._by_initial[spelling[0]].append(spelling)
        # Grown a letter at a time, on first need, to keep cold starts short.
        self._roots: dict[str, _Node] = {}

    def spellings_of(self, typed: str) -> list[str]:
        """One pass over `typed`, holding each trie node at most once: never exponential."""
        first = LEET.get(typed[0], typed[0])
        states = [(self._root(letter), letter) for letter in first if letter in self._by_initial]
        for position, sign in enumerate(typed[1:], 2):
            if not states:
                break
            letters = _READINGS.get(sign, sign)
            may_skip = sign in _FILLERS and position < len(typed)
            repeats = LEET.get(sign, sign)
            reached: dict[int, tuple[_Node, str]] = {}
            for node, last in states:
                if may_skip or last in repeats:
                    reached[id(node)] = node, last
                for letter in node if sign == "*" else letters:
                    if letter and letter in node:
                        reached[id(node[letter])] = node[letter], letter
            states = list(reached.values())
        return [node[""] for node, _ in states if "" in node]

    def _root(self, initial: str) -> _Node:
        if initial not in self._roots:
            root: _Node = {}
            for spelling in self._by_initial[initial]:
                node = root
                for letter in spelling[1:]:
                    node = node.setdefault(letter, {})
                node[""] = spelling
            self._roots[initial] = root
        return self._roots[initial]
