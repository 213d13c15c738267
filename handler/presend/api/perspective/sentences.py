"""The stretches of a comment that get a score each."""

import re
from itertools import pairwise

from presend.result import Result

_END = re.compile(r"[.!?…]++[\"'”’)]*+\s++|[。！？\n]\s*+")
# Each span is one more pass through the models.
_MOST_SPANS = 200


def sentences(whole: Result) -> list[tuple[int, int]]:
    """Ranges that cover the comment. None cuts a flag word, even one spelled "w. o. r. d"."""
    text = whole.message
    inside = {place for match in whole.matches for place in range(match.start + 1, match.end)}
    cuts = [end for stop in _END.finditer(text) if (end := stop.end()) < len(text)]
    cuts = [cut for cut in cuts if cut not in inside]
    step = len(cuts) // _MOST_SPANS + 1
    return list(pairwise([0, *cuts[step - 1 :: step], len(text)]))
