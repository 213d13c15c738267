"""Cuts a long message into stretches of the size that the models were trained on."""

import re
from dataclasses import dataclass, field

from presend.models.word_model import WordModel
from presend.text.clean import lemmatize
from presend.text.english import English
from presend.text.mapped import MappedText

WINDOW_CHARACTERS = 320
_SHORTEST_CUT = WINDOW_CHARACTERS // 2
_OVERLAP = 48

_LAST_SENTENCE_END = re.compile(r".*(?:[.!?]\s|\n)", re.DOTALL)


@dataclass(frozen=True, slots=True)
class Window:
    # Where it starts in the cleaned text.
    start: int
    text: str
    lemmas: str
    raw: str
    _shares: dict[WordModel, list[float]] = field(default_factory=dict)

    def shares(self, reads: str, model: WordModel) -> list[float]:
        if model not in self._shares:
            self._shares[model] = model.probabilities(self.raw if reads == "raw" else self.lemmas)
        return self._shares[model]


def split_into_windows(message: str, cleaned: MappedText, english: English) -> list[Window]:
    return [
        Window(
            start,
            text,
            lemmatize(text, english),
            message[slice(*cleaned.original_span(start, end))],
        )
        for start, end in windows(cleaned.text)
        if (text := cleaned.text[start:end]).strip()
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
