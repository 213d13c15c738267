"""New texts cut from old ones. Their meaning may change, so only the teacher labels them."""

import random
from collections.abc import Sequence

import numpy as np

from presend_training.encoder.targets import TrainingRow

_LENGTHS = range(4, 40)


def splice(rows: Sequence[TrainingRow], count: int, seed: int) -> list[TrainingRow]:
    chance = random.Random(seed)
    texts = [words for row in rows if len(words := row.text.split()) in _LENGTHS]
    if not texts:
        return []
    unknown = np.zeros_like(rows[0].targets)
    return [
        TrainingRow(
            " ".join(_mixed(chance.choice(texts), chance.choice(texts), chance)), unknown, unknown
        )
        for _ in range(count)
    ]


def _mixed(words: list[str], other: list[str], chance: random.Random) -> list[str]:
    at, way = chance.randrange(1, len(words)), chance.random()
    if way < 0.35:
        return words[:at] + other[chance.randrange(1, len(other)) :]
    if way < 0.55:
        return max(words[:at], words[at:], key=len)
    changed = list(words)
    for index in chance.sample(range(len(words)), 1 + len(words) // 7):
        changed[index] = chance.choice(other)
    return changed
