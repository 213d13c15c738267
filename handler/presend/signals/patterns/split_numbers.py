"""A phone number given in parts with words between: "area code 202, then 555, last four 0143"."""

import re
from collections.abc import Iterator

from presend.signals.patterns.reading import Found

_IN_PARTS = re.compile(
    r"\b(?:area code|last (?:four|4|part|bit)|first (?:three|part|bit|half)|the rest|followed by"
    r"|my (?:number|digits|cell))\b"
)
_PARTS = re.compile(r"\b\d{3,7}(?:[a-z ,.:'-]{1,32}+\d{3,7}){1,3}\b")


def split_numbers(text: str) -> Iterator[Found]:
    for match in _PARTS.finditer(text):
        digits = sum(map(str.isdigit, match[0]))
        if digits in (10, 11) and _IN_PARTS.search(text, max(0, match.start() - 32), match.end()):
            yield *match.span(), 0.7
