"""Which listed forms a stretched, masked or leetspeak word could be.

A set of forms is the bits of one integer, so each typed character is tried against all forms at
once. The time depends on the typed word, and hardly on the length of the list.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from presend.text.lookalikes import LEET

LONGEST_FORM = 32

_READINGS = {**LEET, **dict.fromkeys("@#%?._-'", "aeiou")}
# These may also be there only to break the word up.
_FILLERS = frozenset("*._-'/~^+|")
# Thousands of a long list's forms fit "s****". Those listed first are enough.
_MOST_FORMS = 24


class FormIndex:
    def __init__(self, forms: Iterable[str]) -> None:
        self._by_initial: dict[str, list[str]] = defaultdict(list)
        for form in forms:
            if len(form) <= LONGEST_FORM:
                self._by_initial[form[0]].append(form)
        # Built on first need, to keep cold starts short.
        self._groups: dict[str, _Group] = {}

    def forms_of(self, typed: str, shortest: int = 0) -> Iterator[str]:
        for initial in LEET.get(typed[0], typed[0]):
            if initial in self._by_initial:
                if initial not in self._groups:
                    self._groups[initial] = _Group(self._by_initial[initial])
                yield from self._groups[initial].matching(typed, shortest)


class _Group:
    """The forms that share a first letter."""

    def __init__(self, forms: list[str]) -> None:
        # The first form gets the highest bit, which is the quickest to find.
        self._forms = forms = forms[::-1]
        table = np.array(forms, f"<U{LONGEST_FORM + 1}").view(np.uint32).reshape(len(forms), -1)
        # For each place, the forms that have each letter there. A form that has ended has NUL.
        columns = table.T[: max(map(len, forms)) + 1].copy()
        self._places = [
            {chr(c): _bits(column == c) for c in np.unique(column)} for column in columns
        ]
        for place, column in zip(self._places, columns, strict=True):
            letters = dict(place)
            for sign, readings in _READINGS.items():
                place[sign] = sum(letters.get(letter, 0) for letter in readings)
            place["*"] = _bits(column != 0)

    def matching(self, typed: str, shortest: int) -> Iterator[str]:
        places = self._places
        # By how many letters have been read, the forms that still fit.
        states = {1: places[0]["*"]}
        for position, sign in enumerate(typed[1:], 2):
            is_last = position == len(typed)
            may_skip = sign in _FILLERS and not is_last
            # In "asshole3" the digit trails the word. It is not one more "e".
            may_repeat = not (is_last and sign.isdigit() and sign != typed[-2])
            repeats = LEET.get(sign, sign) if may_repeat else ""
            reached: dict[int, int] = {}
            for count, forms in states.items():
                if may_skip:
                    reached[count] = reached.get(count, 0) | forms
                else:
                    for letter in repeats:
                        if letter.isalpha() and (same := forms & places[count - 1].get(letter, 0)):
                            reached[count] = reached.get(count, 0) | same
                if longer := forms & places[count].get(sign, 0):
                    reached[count + 1] = reached.get(count + 1, 0) | longer
            if not (states := reached):
                return
        whole = sum(
            f & places[count].get("\0", 0) for count, f in states.items() if count >= shortest
        )
        for _ in range(_MOST_FORMS):
            if not whole:
                return
            yield self._forms[highest := whole.bit_length() - 1]
            whole ^= 1 << highest


def _bits(flags: np.ndarray) -> int:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")
