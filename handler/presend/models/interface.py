"""What the ensemble needs of a model."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

# A word's range in the text, and the log-odds that it offends.
WordOdds = tuple[int, int, float]


class Output(NamedTuple):
    # A forest's share for each class, or an encoder's log-odds. The model's spec interprets them.
    values: list[float]
    # A function, since only flagged text needs its words scored.
    words: Callable[[], list[WordOdds]] = list


class Model(Protocol):
    output_count: int

    def score(self, texts: Sequence[str]) -> list[Output]:
        """One output for each text, in order."""
