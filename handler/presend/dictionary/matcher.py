"""Finds the dictionary's words and phrases in folded text."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from presend.dictionary.entry import Entry, words_of
from presend.dictionary.hits import Hit, without_allowed
from presend.dictionary.speller import SHORTEST_PART, Reading, Speller
from presend.dictionary.words import WordFinder, Words
from presend.text.english import English
from presend.text.fold import as_latin

# A phrase doesn't run across the end of a clause, unless it is itself written with one.
_GAP = re.compile(r"""(?:[ \t_"'/&~-]|[.,](?=\w)|\*\*?(?!\*))*""")
_GAP_WITH_STOPS = re.compile(r"""[\s_*"'/&~.,:;?-]*""")
_TIGHT = re.compile(r"\w[-.&]\S+")
_HAS_STOP = re.compile(r"[.,:;?]\s|[:;?]")


class _Spelling(NamedTuple):
    entry: Entry
    rank: int
    may_hold_stop: bool
    # "a-hole" is not "a hole".
    may_hold_space: bool


@dataclass(slots=True)
class _Phrases:
    """A node of the word-by-word trie of every spelling."""

    following: dict[str, "_Phrases"] = field(default_factory=dict)
    spellings: list[_Spelling] = field(default_factory=list)


class _Step(NamedTuple):
    """A phrase that has been read up to a trie node."""

    node: _Phrases
    # Where its next word starts.
    position: int
    readings: tuple[Reading, ...] = ()
    has_crossed_a_stop: bool = False


class Dictionary:
    def __init__(self, entries: Sequence[Entry], english: English) -> None:
        self.entries = tuple(entries)
        self.english = english
        self._phrases = _Phrases()
        every_word: dict[str, None] = {}
        for rank, entry in enumerate(entries):
            for text in entry.spellings:
                spelling = _Spelling(
                    entry, rank, bool(_HAS_STOP.search(text)), not _TIGHT.fullmatch(text)
                )
                for words in _wordings(text, english):
                    node = self._phrases
                    for word in words:
                        node = node.following.setdefault(word, _Phrases())
                        every_word[word] = None
                    node.spellings.append(spelling)
        roots = {
            word
            for word, node in self._phrases.following.items()
            if any(
                entry.rule == "flag" and entry.severity != "mild" for entry, *_ in node.spellings
            )
        }
        self._finder = WordFinder(Speller(list(every_word), roots, english), english)

    def find(self, text: str) -> list[Hit]:
        """Every hit that no allowed phrase covers, in order. Hits may overlap."""
        return without_allowed(self.find_all(text))

    def find_all(self, text: str) -> Iterator[Hit]:
        """The hits of allowed phrases too. Of those in one place, the likeliest comes first."""
        words = self._finder.find(text)
        return (hit for start in words for hit in self._hits_from(start, text, words))

    def _hits_from(self, start: int, text: str, words: Words) -> Iterator[Hit]:
        steps, seen = [_Step(self._phrases, start)], set()
        while steps:
            node, position, so_far, has_crossed_a_stop = steps.pop()
            for end, readings in words.get(position, ()):
                for reading in readings:
                    if (reached := node.following.get(reading.word)) is None:
                        continue
                    phrase = (*so_far, reading)
                    # Many ways through a long phrase end alike, and only one of each goes on.
                    state = id(reached), end, has_crossed_a_stop, reading[2:], _kind(so_far)
                    if state in seen:
                        continue
                    seen.add(state)
                    for entry, rank, may_hold_stop, may_hold_space in reached.spellings:
                        fits = may_hold_stop or not has_crossed_a_stop
                        fits &= may_hold_space or not so_far or " " not in text[start:end]
                        if fits and _accepts(entry, phrase):
                            plain = " ".join(each.plain for each in phrase)
                            decoded = frozenset(each.plain for each in phrase if each.decoded)
                            is_guessed = reading.guessed and not so_far
                            yield Hit(start, end, entry, plain, rank, decoded, is_guessed)
                    if reached.following and not reading.extended:
                        after = _skip(_GAP_WITH_STOPS, text, end)
                        has_stop = has_crossed_a_stop or after != _skip(_GAP, text, end)
                        steps.append(_Step(reached, after, phrase, has_stop))


def _kind(readings: Sequence[Reading]) -> tuple[bool, bool]:
    return any(each.masked for each in readings), any(each.decoded for each in readings)


def _skip(gap: re.Pattern[str], text: str, position: int) -> int:
    match = gap.match(text, position)
    return match.end() if match else position


def _accepts(entry: Entry, phrase: Sequence[Reading]) -> bool:
    last = phrase[-1]
    # A phrase takes a plural only: "Dick headed home" holds no insult. So does an allowed word.
    takes_any_ending = len(phrase) == 1 and entry.rule != "allow"
    if last.extended and (entry.rule == "exact" or not (takes_any_ending or _is_plural(last))):
        return False
    if (
        last.inner
        and len(phrase) == 1
        and (entry.rule == "exact" or len(last.word) < SHORTEST_PART)
    ):
        return False
    return entry.rule != "disguised" or any(each.masked for each in phrase)


def _is_plural(reading: Reading) -> bool:
    word = reading.word
    return reading.plain in (f"{word}s", f"{word}z", f"{word}es", f"{word}ez", f"{word[:-1]}ies")


def _wordings(spelling: str, english: English) -> Iterable[tuple[str, ...]]:
    """Each sequence of words that stands for a spelling."""
    words = words_of(spelling)
    wordings = [words]
    if "'" in spelling or "’" in spelling:
        wordings.append(words_of(spelling.replace("'", "").replace("’", "")))
    joined = "".join(words)
    if len(words) > 1 and joined.isalpha() and joined.isascii() and joined not in english:
        wordings.append((joined,))
    if not spelling.isascii():
        # Whether a Cyrillic word folds to Latin twins depends on the message around it.
        wordings += [tuple(map(as_latin, words)), words_of(spelling, beside_foreign=True)]
    return dict.fromkeys(wordings)
