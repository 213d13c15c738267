"""Cuts a long message into stretches of the size that the models were trained on."""

import re

WINDOW_CHARACTERS = 320
_SHORTEST_CUT = WINDOW_CHARACTERS // 2
_OVERLAP = 48

_LAST_SENTENCE_END = re.compile(r".*(?:[.!?]\s|\n)", re.DOTALL)


def windows(text: str) -> list[tuple[int, int]]:
    """Ranges that cover the text. They end with a sentence where they can, and else overlap."""
    ranges = []
    start = 0
    while len(text) - start > WINDOW_CHARACTERS:
        earliest, latest = start + _SHORTEST_CUT, start + WINDOW_CHARACTERS
        if sentence := _LAST_SENTENCE_END.match(text, earliest, latest):
            end = following = sentence.end()
        else:
            end = text.rfind(" ", earliest, latest) + 1 or latest
            following = text.find(" ", end - _OVERLAP, end) + 1 or end
        ranges.append((start, end))
        start = following
    return [*ranges, (start, len(text))]
