"""The models take many a number from 10 to 17 for an age. This rules out those that can't be."""

import re

_NUMBER = re.compile(r"\d+")
_COUNTED_BEFORE = re.compile(
    r"(?:[#$£€₹]|\b(?:level|lvl|room|size|floor|number|page|seat|row|gate|platform|bus|table|flat"
    r"|apt|chapter|episode|season|rank|iphone|nivel|talla|taille|taglia|zimmer|gleis)) ?$"
)
_COUNTED_AFTER = re.compile(
    r" ?(?:%|:\d\d|(?:mins?|minut(?:es?|en|os?|i)|secs?|seconds|hours?|hrs?|days?|weeks?"
    r"|km|miles?|kg|kilos?|lbs|pounds|stone|euros?|dollars|quid|bucks|degrees|points|uhr|baje)\b)"
    r"|(?:st|nd|rd|th) (?:in|on|out of|floor|place)\b"
)
_SCHOOL = re.compile(r"school|grade|class|klasse|escola|escuela|scuola|coll[eè]ge|lyc[eé]e|minor")
_LOOK_BACK = 12


def counts_something_else(folded: str) -> bool:
    """Whether it has numbers, each with a unit or a label, and no word of school."""
    numbers = [match.span() for match in _NUMBER.finditer(folded)]
    return (
        bool(numbers)
        and not _SCHOOL.search(folded)
        and all(
            _COUNTED_BEFORE.search(folded, max(start - _LOOK_BACK, 0), start)
            or _COUNTED_AFTER.match(folded, end)
            for start, end in numbers
        )
    )
