"""From the encoder's opinion of each word to the stretches of the message that offend."""

import re
from collections.abc import Iterable

from presend.text.mapped import MappedText

_WITHIN_A_PHRASE = re.compile(r"[ '*-]*")
_LETTER = re.compile(r"\w")


def offending_spans(
    words: Iterable[tuple[int, int, float]], least_odds: float, cleaned: MappedText
) -> tuple[tuple[int, int], ...]:
    """`words` are ranges of the cleaned text; the result is ranges of the message as sent."""
    phrases: list[list[int]] = []
    for start, end, odds in sorted(words):
        if odds < least_odds or not _LETTER.match(cleaned.text, start):
            continue
        if phrases and (
            start <= phrases[-1][1]
            or _WITHIN_A_PHRASE.fullmatch(cleaned.text, phrases[-1][1], start)
        ):
            phrases[-1][1] = max(end, phrases[-1][1])
        else:
            phrases.append([start, end])
    spans: list[tuple[int, int]] = []
    for start, end in (cleaned.original_span(*phrase) for phrase in phrases):
        # Several words may stand for one emoji.
        if spans and start <= spans[-1][1]:
            start = spans.pop()[0]
        spans.append((start, end))
    return tuple(spans)
