"""From the encoder's score for each word to the stretches of the message that offend."""

import re
from collections.abc import Iterable

from presend.models.odds import logistic
from presend.text.mapped import MappedText

_WITHIN_A_PHRASE = re.compile(r"[ '*-]*")
_CONTRACTION = re.compile(r"'[a-z]{1,2}\b")
_WORD_START = re.compile(r"(?<!\w')\w")


def offending_spans(
    words: Iterable[tuple[int, int, float]], floor: float, share: float, cleaned: MappedText
) -> tuple[tuple[int, int], ...]:
    """The words at least `floor` likely to offend, and `share` as likely as the worst one.

    `words` are ranges of the cleaned text with log-odds; the result is ranges of the message.
    """
    likely = [(a, b, logistic(odds)) for a, b, odds in words if _WORD_START.match(cleaned.text, a)]
    least = max(floor, share * max((chance for *_, chance in likely), default=0))
    phrases: list[list[int]] = []
    for start, end, chance in sorted(likely):
        if chance < least:
            continue
        # The tokenizer cuts "I'll" in three, and half a word shouldn't be masked.
        if contraction := _CONTRACTION.match(cleaned.text, end):
            end = contraction.end()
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
