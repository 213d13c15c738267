"""Groups open cases whose messages are the same but for a few words, such as a name or a sum."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from typing import NamedTuple

from presend.review.cases import Case
from presend.review.excerpts import Excerpt
from presend.text.fold import fold

_SMALLEST_WAVE = 3
# A shorter message must have the very same words, since one word can turn it round.
_LEAST_WORDS = 6
_MOST_REPLACED = 0.25
# More words than this, and it may be a quotation of the message, or a reply to it.
_MOST_ADDED = 2
# A longer message is only grouped with its exact copies.
_MOST_CHARACTERS = 1_000
_WORD = re.compile(r"[^\W\d_]+")
_LINK = re.compile(r"(?<!\S)\S*?(?:://|\w\.[a-z]{2,}/|www\.)\S*")


class Message(NamedTuple):
    case: Case
    excerpt: Excerpt
    words: frozenset[str]


def find_waves(found: Iterable[tuple[Case, Excerpt | None]]) -> list[list[Message]]:
    """Largest first. Each starts with its most typical message, and ends with its least."""
    kinds = defaultdict(list)
    for case, excerpt in found:
        if excerpt and can_be_decided_in_bulk(case):
            message = Message(case, excerpt, _words(excerpt.text))
            kinds[_kind(message)].append(message)
    waves = (wave for messages in kinds.values() for wave in _cluster(messages))
    return sorted((wave for wave in waves if len(wave) >= _SMALLEST_WAVE), key=len, reverse=True)


def can_be_decided_in_bulk(case: Case) -> bool:
    """An appeal, a photo, or someone who may be in danger, is looked at alone."""
    is_text = case.kind == "message" and not (case.finding and case.finding.photo)
    return case.status == "open" and is_text and not case.is_for_welfare


def _words(text: str) -> frozenset[str]:
    """Links and numbers differ from copy to copy, so they are left out."""
    if len(text) > _MOST_CHARACTERS:
        return frozenset([text])
    words = _WORD.findall(fold(_LINK.sub(" ", text)).text)
    return frozenset(words if len(words) >= _LEAST_WORDS else [" ".join(words) or text])


def _kind(message: Message) -> Hashable:
    """A threat, another flag word or an excuse sets a message apart, however alike it is."""
    finding, terms = message.case.finding, {mark.term for mark in message.excerpt.marks}
    return frozenset(terms - {None}), finding and (finding.is_dangerous, finding.is_excused)


def _cluster(messages: list[Message]) -> list[list[Message]]:
    """Each message joins the first leader that it is close to, so that no chain drifts away."""
    uses = Counter(word for message in messages for word in message.words)
    waves: list[list[Message]] = []
    by_word: dict[str, list[int]] = defaultdict(list)
    for message in sorted(
        messages, key=lambda m: -sum(map(uses.__getitem__, m.words)) / len(m.words)
    ):
        # A close leader has at least one of any so many words, and the rarest list the fewest.
        spare = math.floor(_MOST_REPLACED * len(message.words))
        rarest = sorted(message.words, key=uses.__getitem__)[: spare + 1]
        candidates = sorted({number for word in rarest for number in by_word[word]})
        own = next((n for n in candidates if _are_close(message.words, waves[n][0].words)), None)
        if own is None:
            for word in message.words:
                by_word[word].append(len(waves))
            waves.append([message])
        else:
            waves[own].append(message)
    return waves


def _are_close(a: frozenset[str], b: frozenset[str]) -> bool:
    if abs(len(a) - len(b)) > _MOST_ADDED:
        return False
    return len(a - b) <= _MOST_REPLACED * len(a) and len(b - a) <= _MOST_REPLACED * len(b)
