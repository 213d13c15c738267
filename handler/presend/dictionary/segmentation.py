"""Finds listed words among words that were typed without spaces: "thisgameisshit"."""

import math
from collections.abc import Container, Iterator

from presend.text.english import English

_COMMON = frozenset(
    """
    am an as at be by do go he if im in is it me my no of oh ok on or so to up ur us we xx xxx ya
    all and any are ask bad big boy but can day did die eat end far fat for fun get god got guy had
    has her hey him his hot how its let lol lot man mom mum new non not now off old omg one our out
    own put sad saw say see she sir son the too try two ura use was way who why yet you
    about again been being cant could does dont even ever every from going gonna have here isnt
    just know like look made make more most much never only over really said same should some still
    such take than that thats their them then there these they this those very want well were what
    when where will with wont would your youre
    """.split()  # noqa: SIM905
)
# What a part costs. Names split into rare, short words: "yam a shit a".
_COMMON_COST, _LETTER_COST, _WORD_COST, _SHORT_WORD_COST = 2, 3, 4, 6
_LONGEST_PART, _LEAST_OTHER_LETTERS = 24, 3


def inner_words(word: str, listed: Container[str], english: English) -> Iterator[tuple[int, int]]:
    """The ranges of listed words that leave only likely words around them.

    A listed word counts only where no other way to split the word costs less, so "whoreally" is
    "who really". The other parts never depend on the list.
    """
    size = len(word)
    parts = [list(_parts_at(word, start, english)) for start in range(size)]
    before, after = [0.0] + [math.inf] * size, [math.inf] * size + [0.0]
    for start in range(size):
        for end, cost in parts[start]:
            before[end] = min(before[end], before[start] + cost)
    for start in reversed(range(size)):
        after[start] = min((cost + after[end] for end, cost in parts[start]), default=math.inf)
    for start in (place for place in range(size) if before[place] < math.inf):
        for end in range(start + 1, min(start + _LONGEST_PART, size) + 1):
            rest = before[start] + after[end]
            letters, part = size - (end - start), word[start:end]
            is_likely = rest <= letters and letters >= _LEAST_OTHER_LETTERS and part in listed
            # After one uncommon word, it is as often a typo: "sweatshit".
            is_likely &= end < size or (start, _WORD_COST) not in parts[0]
            if is_likely and rest + min(_cost(part), _WORD_COST) <= before[size]:
                yield start, end


def _parts_at(word: str, start: int, english: English) -> Iterator[tuple[int, int]]:
    ends = {start + len(found) for found in english.prefixes_of(word[start:]) if len(found) > 2}
    ends |= {end for end in range(start + 2, start + 7) if word[start:end] in _COMMON}
    yield from ((end, _cost(word[start:end])) for end in ends if end <= len(word))
    # No sentence ends in "a", and many names do.
    if word[start] in ("aiu" if start + 1 < len(word) else "u"):
        yield start + 1, _LETTER_COST


def _cost(part: str) -> int:
    if part in _COMMON:
        return _COMMON_COST
    return _LETTER_COST if len(part) == 1 else _WORD_COST if len(part) > 3 else _SHORT_WORD_COST
