"""Flag words in links. The words of a link count, and its random parts don't."""

import re
from bisect import bisect_left, bisect_right

from presend.dictionary.hits import Hit
from presend.text.camel_case import camel_case_parts
from presend.text.english import English
from presend.text.links import link_ranges

_TOKEN = re.compile(r"[\w-]+")
_WORD = re.compile(r"[A-Za-z]{2,}\d*|[aAiIuU]|\d+")
_SHORTEST_ALONE = 4


class Links:
    def __init__(self, message: str, english: English) -> None:
        self._message, self._english = message, english
        ranges = link_ranges(message)
        self._starts, self._ends = [start for start, _ in ranges], [end for _, end in ranges]
        self._tokens = [token for link in ranges for token in _TOKEN.finditer(message, *link)]
        self._is_wordlike: dict[str, bool] = {}

    def widened(self, start: int, end: int) -> tuple[int, int]:
        """The range with each link that it touches, since a half-masked link leads elsewhere."""
        first, last = bisect_right(self._ends, start), bisect_left(self._starts, end) - 1
        if first > last:
            return start, end
        return min(start, self._starts[first]), max(end, self._ends[last])

    def trimmed(self, start: int, end: int) -> tuple[int, int]:
        """The range without the links that it only partly covers. It may be left empty."""
        if (before := self.widened(start, start + 1))[0] < start:
            start = before[1]
        if (after := self.widened(end - 1, end))[1] > end:
            end = after[0]
        return start, end

    def is_accident(self, hit: Hit) -> bool:
        link = bisect_right(self._starts, hit.start) - 1
        if link < 0 or hit.end > self._ends[link]:
            return False
        first = bisect_right(self._tokens, hit.start, key=re.Match.end)
        tokens = self._tokens[first : bisect_left(self._tokens, hit.end, key=re.Match.start)]
        cut = [token[0] for token in tokens if token.start() < hit.start or token.end() > hit.end]
        if not cut:
            if len(tokens) > 1:
                return bool(hit.decoded)
            is_known = hit.plain in self._english or hit.plain in map(
                str.lower, hit.entry.spellings
            )
            is_word = is_known or _is_word(self._message[hit.start : hit.end])
            return hit.end - hit.start < _SHORTEST_ALONE or not is_word
        return bool(hit.decoded) or not all(self._holds_words(token, hit) for token in cut)

    def _holds_words(self, token: str, hit: Hit) -> bool:
        if token not in self._is_wordlike:
            self._is_wordlike[token] = all(map(_is_word, filter(None, re.split("[_-]", token))))
        if not self._is_wordlike[token]:
            return False
        # Three letters come up by chance, as in the meeting code "abc-fuk-xyz".
        others = re.split("[_-]", token[:200].lower())
        return len(hit.plain) >= _SHORTEST_ALONE or sum(w not in self._english for w in others) <= 1


def _is_word(part: str) -> bool:
    is_one_case = part[1:].islower() or part.isupper() or not part[1:].strip("0123456789")
    return bool(_WORD.fullmatch(part) and (is_one_case or camel_case_parts(part)))
