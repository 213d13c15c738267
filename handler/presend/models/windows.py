"""Cuts a long message into stretches of the size that the models were trained on."""

import re
from itertools import pairwise
from typing import NamedTuple

from presend.text.clean import lemmatize
from presend.text.english import English
from presend.text.mapped import MappedText

WINDOW_CHARACTERS = 320
_SHORTEST_CUT = WINDOW_CHARACTERS // 2
_OVERLAP = 48
_SHORTEST_PASSAGE = 40

_SENTENCE_END = re.compile(r"[.!?]\s|\n")
_LAST_SENTENCE_END = re.compile(r".*(?:[.!?]\s|\n)", re.DOTALL)


class Window(NamedTuple):
    """Where it starts in the cleaned text, and its text in each form that a model may read."""

    start: int
    cleaned: str
    lemmas: str
    raw: str


def split_into_windows(message: str, cleaned: MappedText, english: English) -> list[Window]:
    return [
        Window(
            start,
            text,
            lemmatize(text, english),
            message[slice(*cleaned.original_span(start, end))],
        )
        for start, end in _passages(cleaned.text)
        if (text := cleaned.text[start:end]).strip()
    ]


def _passages(text: str) -> list[tuple[int, int]]:
    """A long message is read a sentence or two at a time: small talk around a threat dilutes it."""
    edges = [0]
    if len(text) > WINDOW_CHARACTERS:
        for stop in _SENTENCE_END.finditer(text):
            if stop.end() - edges[-1] >= _SHORTEST_PASSAGE:
                edges.append(stop.end())
    return [
        (first + start, first + end)
        for first, last in pairwise([*edges, len(text)])
        for start, end in windows(text[first:last])
    ]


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
