"""Finds the dictionary's words and phrases in folded text."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from presend.dictionary.candidates import candidates
from presend.dictionary.entry import SEVERITIES, Entry, words_of
from presend.dictionary.speller import Reading, Speller
from presend.text.english import English
from presend.text.fold import as_latin

# A phrase doesn't run across the end of a clause, unless it is itself written with one.
_GAP = re.compile(r"""(?:[ \t_"'/&~-]|[.,](?=\w)|\*\*?(?!\*))*""")
_GAP_WITH_STOPS = re.compile(r"""[\s_*"'/&~.,:;?-]*""")
_TIGHT = re.compile(r"\w[-.&]\S+")
_HAS_STOP = re.compile(r"[.,:;?]\s|[:;?]")


class Hit(NamedTuple):
    """Offsets are into the folded text."""

    start: int
    end: int
    entry: Entry
    plain: str


class _Spelling(NamedTuple):
    entry: Entry
    may_hold_stop: bool
    # "a-hole" is not "a hole".
    may_hold_space: bool


@dataclass(slots=True)
class _Phrases:
    """A node of the word-by-word trie of every spelling."""

    following: dict[str, "_Phrases"] = field(default_factory=dict)
    spellings: list[_Spelling] = field(default_factory=list)


_Words = dict[int, list[tuple[int, tuple[Reading, ...]]]]


class Dictionary:
    def __init__(self, entries: Sequence[Entry], english: English) -> None:
        self.entries = tuple(entries)
        self.english = english
        self._phrases = _Phrases()
        every_word: dict[str, None] = {}
        for entry in entries:
            for text in entry.spellings:
                spelling = _Spelling(
                    entry, bool(_HAS_STOP.search(text)), not _TIGHT.fullmatch(text)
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
        self._speller = Speller(list(every_word), roots, english)

    def find(self, text: str) -> list[Hit]:
        """Every hit that no allowed phrase covers, in order. Hits may overlap."""
        words = self._words(text)
        hits = [hit for start in sorted(words) for hit in self._hits_from(start, text, words)]
        hits.sort(key=lambda hit: (hit.start, -hit.end, hit.entry.rule != "allow"))
        allowed_until = 0
        kept = []
        for hit in hits:
            if hit.entry.rule == "allow":
                allowed_until = max(allowed_until, hit.end)
            elif hit.end > allowed_until:
                kept.append(hit)
        return kept

    def _words(self, text: str) -> _Words:
        words: _Words = defaultdict(list)
        spelled_out = range(0)
        for start, end, typed in candidates(text, self.english):
            readings = self._speller.read(typed)
            if not readings:
                continue
            listed = tuple(r for r in readings if self._speller.is_listed_as(typed, r))
            if typed == text[start:end]:
                readings = self._less_unlikely(typed, readings)
            elif end - start < 2 * len(typed) - 1:
                # Fragments join into a listed word, but never into a compound or a wildcard's.
                readings = listed
            else:
                # "a s h i t" has been found without its "a", which a compound would take in.
                readings = (
                    listed if start <= spelled_out.start < spelled_out.stop <= end else readings
                )
                readings = tuple(reading._replace(masked=True) for reading in readings)
                if listed or any(not r.extended and "*" not in r.word for r in readings):
                    spelled_out = range(start, end)
            if readings:
                words[start].append((end, readings))
        return words

    def _less_unlikely(self, typed: str, readings: tuple[Reading, ...]) -> tuple[Reading, ...]:
        likeliest = readings[0]
        if not likeliest.masked:
            return readings
        stem = typed.rstrip("0123456789")
        if stem != typed and any(not reading.masked for reading in self._speller.read(stem)):
            return ()  # In "asshole3" the digit trails the word; it isn't one more letter.
        node = self._phrases.following.get(likeliest.word)
        return (likeliest,) if node and node.spellings else readings

    def _hits_from(self, start: int, text: str, words: _Words) -> Iterator[Hit]:
        # Each step is a trie node, where its next word starts, the words so far, and whether
        # any of them was masked and any gap held a stop.
        steps = [(self._phrases, start, "", False, False)]
        seen: set[tuple[int, int]] = set()
        while steps:
            node, position, so_far, was_masked, crossed_stop = steps.pop()
            for end, readings in words.get(position, ()):
                for reading in readings:
                    reached = node.following.get(reading.word)
                    if reached is None or (id(reached), end) in seen:
                        continue
                    seen.add((id(reached), end))
                    plain, masked = so_far + reading.plain, was_masked or reading.masked
                    for entry, may_hold_stop, may_hold_space in reached.spellings:
                        fits = may_hold_stop or not crossed_stop
                        fits &= may_hold_space or not so_far or " " not in text[start:end]
                        if fits and _accepts(entry, reading, masked, is_phrase=bool(so_far)):
                            yield Hit(start, end, entry, plain)
                    if reached.following and not reading.extended:
                        after = _skip(_GAP_WITH_STOPS, text, end)
                        stopped = crossed_stop or after != _skip(_GAP, text, end)
                        steps.append((reached, after, plain + " ", masked, stopped))


def outermost(hits: Sequence[Hit], severities: Collection[str] = SEVERITIES) -> list[Hit]:
    """The hits of these severities, less each that lies inside another as severe.

    Of several readings of the same characters, only the likeliest counts.
    """
    kept: list[Hit] = []
    reach = dict.fromkeys(SEVERITIES, 0)
    judged = None
    for hit in hits:
        if (hit.start, hit.end) == judged:
            continue
        judged = hit.start, hit.end
        if hit.entry.severity in severities and hit.end > reach[hit.entry.severity]:
            kept.append(hit)
            for severity in SEVERITIES[: SEVERITIES.index(hit.entry.severity) + 1]:
                reach[severity] = max(reach[severity], hit.end)
    return kept


def _skip(gap: re.Pattern[str], text: str, position: int) -> int:
    match = gap.match(text, position)
    return match.end() if match else position


def _accepts(entry: Entry, last: Reading, masked: bool, is_phrase: bool) -> bool:
    # A phrase takes a plural only: "Dick headed home" holds no insult.
    if last.extended and (entry.rule == "exact" or (is_phrase and last.plain[-1] not in "sz")):
        return False
    return masked or entry.rule != "disguised"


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
