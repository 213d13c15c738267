"""Tells swearing at someone from swearing at nobody, by the words around a flag word."""

import re

from presend.signals.reading import Reading

# These are said to someone, whatever stands beside them.
_ADDRESSED = frozenset(
    ("motherfucker", "stfu", "gtfo", "gfy", "stfd", "foad", "esad", "piss off", "f off", "eff you")
)
_TARGET_AFTER = re.compile(r"\W{0,3}(?:off|(?:you|u|ya|yourself|urself|your|ur)(?! guys))\b", re.I)
# "fucking" and the like only stress what follows: "you fucking legend".
_ONLY_STRESSES = re.compile(r"(?:ing?|n)'?$", re.I)
_TARGET_BEFORE = re.compile(
    r"\b(?:you|u|you'?re|ur|(?:you|u) (?:are|r)|eat|shut the)"
    r"(?: (?:a|an|such a|so|piece of|full of|little|dumb|stupid)){0,2} $",
    re.I,
)
_LOOK_BACK = 40


def count_aimed_words(reading: Reading) -> int:
    """Any flag word but plain profanity is taken to be aimed."""
    text, count = reading.message.text, 0
    for match in reading.matches:
        is_addressed = match.category != "profanity" or match.term in _ADDRESSED
        if not (is_addressed or _ONLY_STRESSES.search(text, match.start, match.end)):
            before = _TARGET_BEFORE.search(text, max(match.start - _LOOK_BACK, 0), match.start)
            after = match.term.startswith("fu") and _TARGET_AFTER.match(text, match.end)
            is_addressed = bool(before or after)
        count += is_addressed
    return count
