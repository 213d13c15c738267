"""Our own rows, from which a team's forest learns what to leave alone."""

import random
import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from presend.files.example import Example
from presend_training.chat import read_chat
from presend_training.forests.fit import SEED

_RANDOM_ROWS, _MOST_SIMILAR_ROWS, _ROWS_FOR_A_PAIR = 5_000, 1_000, 4
_WORD = re.compile(r"\w+")


def background_rows(team: Sequence[Example]) -> list[Example]:
    """A random sample, and harmless rows that share a pair of words with a harmful one of theirs.

    Without those, "good morning florb" could teach that "good morning" is the insult.
    """
    ours = read_chat("train") + read_chat("labelled/train")
    random.Random(SEED).shuffle(ours)
    wanted = {pair for example in team if example.harmful for pair in _pairs(example)}
    chosen, seen = ours[:_RANDOM_ROWS], Counter[tuple[str, str]]()
    for number, example in enumerate(ours):
        shared = set() if example.harmful else _pairs(example) & wanted
        if number >= _RANDOM_ROWS:
            if all(seen[pair] >= _ROWS_FOR_A_PAIR for pair in shared):
                continue
            chosen.append(example)
        seen.update(shared)
    return chosen[: _RANDOM_ROWS + _MOST_SIMILAR_ROWS]


def _pairs(example: Example) -> set[tuple[str, str]]:
    return set(pairwise(_WORD.findall(example.text.lower())))
