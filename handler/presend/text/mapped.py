"""Rewritten text that remembers where each of its characters came from."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

Edit = tuple[int, int, str]


@dataclass(frozen=True, slots=True)
class MappedText:
    text: str
    # For each character, the half-open range of the original that it stands for.
    starts: Sequence[int]
    ends: Sequence[int]

    @classmethod
    def aligned(cls, text: str) -> "MappedText":
        """Text whose characters line up one for one with the original's."""
        return cls(text, range(len(text)), range(1, len(text) + 1))

    def original_span(self, start: int, end: int) -> tuple[int, int]:
        return self.starts[start], self.ends[end - 1]

    def own_span(self, start: int, end: int) -> tuple[int, int]:
        """The part of this text that stands for a range of the original."""
        return bisect_right(self.ends, start), bisect_left(self.starts, end)

    def edited(self, edits: Iterable[Edit]) -> "MappedText":
        """Apply (start, end, new text) edits, given in order. One that overlaps is skipped."""
        parts: list[str] = []
        starts: list[int] = []
        ends: list[int] = []
        done = 0
        for start, end, new in edits:
            if start < done or new == self.text[start:end]:
                continue
            parts += self.text[done:start], new
            starts += self.starts[done:start]
            starts += [self.starts[start]] * len(new)
            ends += self.ends[done:start]
            ends += [self.ends[end - 1]] * len(new)
            done = end
        if not parts:
            return self
        starts += self.starts[done:]
        ends += self.ends[done:]
        return MappedText("".join(parts) + self.text[done:], starts, ends)
