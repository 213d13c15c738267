"""Logistic regression over hashed words, word pairs and runs of three to five characters."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from pathlib import Path

from pydantic import BaseModel

# `python training/teach_light_model.py` writes it.
STARTER = Path(__file__).with_name("light_model.json")

_BASIS, _PRIME, _MASK = 0x811C9DC5, 0x01000193, 0xFFFFFFFF


class LightModel(BaseModel):
    bias: float
    levels: list[float]
    # A character for each bucket. Its code, less that of a space, is its place in `levels`.
    weights: str

    def score(self, words: Sequence[str]) -> float:
        found = buckets_of(words, len(self.weights))
        if not found:
            return 0.0
        total = sum(self.levels[ord(self.weights[bucket]) - 32] for bucket in found)
        return 1 / (1 + math.exp(-min(max(self.bias + total / math.sqrt(len(found)), -30), 30)))


def buckets_of(words: Sequence[str], count: int) -> set[int]:
    pairs = (_hash(f"{first} {second}") for first, second in pairwise(words))
    return {each % count for each in (*pairs, *(h for word in words for h in _of_a_word(word)))}


@lru_cache(maxsize=200_000)
def _of_a_word(word: str) -> tuple[int, ...]:
    padded = f" {word} "
    runs = (padded[i : i + n] for n in (3, 4, 5) for i in range(len(padded) - n + 1))
    return _hash(f"={word}"), *map(_hash, runs)


def _hash(text: str) -> int:
    """FNV-1a, over code points."""
    value = _BASIS
    for character in text:
        value = ((value ^ ord(character)) * _PRIME) & _MASK
    return value
