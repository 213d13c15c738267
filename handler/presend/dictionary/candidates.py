"""The stretches of folded text that could each be one word.

Word edges are settled here, before any disguise is decoded, so nothing is ever found inside an
ordinary word or across two of them. Each piece starts a bounded number of candidates.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

from presend.dictionary.speller import LONGEST_DISGUISE
from presend.text.english import English

# Start, end, and the word as typed less any spaces that split it.
Candidate = tuple[int, int, str]

_Piece = re.Match[str]

_MOST_PIECES = 5
# In characters of candidates. Ordinary chat never uses up the first budget.
_FIRST_BUDGET, _BUDGET_PER_CHARACTER, _COST_OF_A_CANDIDATE = 600, 2, 4
_DIGITS = "0123456789"
_LETTER_SIGNS = "*#%&@$!?|+(<€¢£¡§¥©†"
_INNER_SIGNS = re.compile(rf"(?!\.{{4}})[{_LETTER_SIGNS}._'/~^-]{{1,10}}")
_BREAKS_ONLY = re.compile(r"[\w._'/~^?+|(<&-]+")
_LEADING_SIGNS = re.compile(r"[@$¢§€©]{1,3}$")
_TRAILING_SIGNS = re.compile(r"!?[*#%&@$+€¢§†][*#%&@$!+€¢§†]{0,11}|_{2,8}|-{3,8}")
_CLITIC = re.compile(r"(?<=[a-z]')(?:s|t|d|m|ll|re|ve)(?![^\W_])")

_LONE = r"(?:[^\W_]|[@$!](?=\s|[.-]\w))(?![^\W_]|'[a-z]{1,2}\b(?!'))"
_SPACED_LETTERS = re.compile(
    rf"(?<![^\W_])(?<![a-z]{{2}}')(?<!\bi'){_LONE}(?:(?:[^\w@$]|_){{1,3}}?(?:{_LONE}|\$)){{2,}}"
)
_SPACED_UNIT = re.compile(r"[^\W_]|[@$]|(?<=[\s.-])!")
_LETTER_WORDS_BEFORE = ("", "a", "i", "u", "ur", "ura")
_LETTER_WORDS_AFTER = ("", "u", "i", "a")


def with_signs(text: str, pieces: Sequence[_Piece], english: English) -> Iterator[Candidate]:
    """Words with signs among their letters, as many as the budget for decoding them allows.

    Each run of pieces and signs adds to the budget by its length. So the time is linear in the
    text, and padding can't use up the share of a word that stands apart from it.
    """
    budget = _FIRST_BUDGET
    for run in _runs(text, pieces):
        start, end = run[0].start(), run[-1].end()
        # Most words stand between spaces, and start nothing more.
        if len(run) == 1 and text[start - 1 : start] in " " and text[end : end + 1] in " ":
            continue
        signs = _TRAILING_SIGNS.match(text, end)
        budget += _BUDGET_PER_CHARACTER * ((signs.end() if signs else end) - start + 2)
        for candidate in _in_run(text, run, english):
            cost = min(len(candidate[2]), LONGEST_DISGUISE) + _COST_OF_A_CANDIDATE
            if cost > budget:
                break
            budget -= cost
            yield candidate


def _runs(text: str, pieces: Sequence[_Piece]) -> Iterator[Sequence[_Piece]]:
    first = 0
    for index, (left, right) in enumerate(pairwise(pieces), 1):
        end, start = left.end(), right.start()
        if not _INNER_SIGNS.fullmatch(text, end, start) or _CLITIC.match(text, start):
            yield pieces[first:index]
            first = index
    if pieces:
        yield pieces[first:]


def _in_run(text: str, run: Sequence[_Piece], english: English) -> Iterator[Candidate]:
    """The whole run comes first, then its shorter and shorter parts."""
    for count in range(min(len(run), _MOST_PIECES), 0, -1):
        for index in range(len(run) - count + 1):
            if not _CLITIC.match(text, run[index].start()):
                yield from _spanning(text, run[index : index + count], english)


def without_digits(start: int, end: int, word: str) -> Iterator[Candidate]:
    stem = word.rstrip(_DIGITS)
    if len(stem) >= 3 and stem != word:
        yield start, start + len(stem), stem
    core = stem.lstrip(_DIGITS)
    if len(core) >= 4 and core != stem and core.isalpha():
        yield start + len(stem) - len(core), start + len(stem), core


def _spanning(text: str, pieces: Sequence[_Piece], english: English) -> Iterator[Candidate]:
    """The words that hold just these pieces, and signs: "$h!t", "f**k"."""
    start, end, word = pieces[0].start(), pieces[-1].end(), pieces[-1][0]
    starts = [start]
    before = text[start - 1] if start else " "
    if before != " " and (signs := _LEADING_SIGNS.search(text, max(start - 3, 0), start)):
        starts.insert(0, signs.start())
    # Stars after a whole word are emphasis or a correction: "**who**", "but*".
    if (signs := _TRAILING_SIGNS.match(text, end)) and not _is_inside_word(text, signs.end()):
        is_whole_word = len(pieces) == 1 and len(word) > 1 and word in english
        if before != "*" and not (is_whole_word and signs[0][0] != "$"):
            for last in dict.fromkeys((end + len(signs[0].rstrip("!")), signs.end())):
                yield from ((first, last, text[first:last]) for first in starts)
    for first in starts:
        typed = text[first:end]
        is_joined = len(pieces) > 1 and _BREAKS_ONLY.fullmatch(typed)
        if typed != word and not (is_joined and _all_words(pieces, english)):
            yield first, end, typed
            yield from without_digits(first, end, typed)


def _is_inside_word(text: str, position: int) -> bool:
    return text[position : position + 1].isalnum()


def _all_words(pieces: Sequence[_Piece], english: English) -> bool:
    return all(piece[0] in english or piece[0].isdigit() for piece in pieces)


def joined_fragments(
    text: str, pieces: Sequence[_Piece], is_ordinary: Sequence[bool]
) -> Iterator[Candidate]:
    """ "fu ck", but never "pen is": one of the parts must be no word at all."""
    for first, piece in enumerate(pieces):
        if all(is_ordinary[first : first + _MOST_PIECES]) or _CLITIC.match(text, piece.start()):
            continue
        joined, end = piece[0], piece.end()
        longest_strange = 0 if is_ordinary[first] else len(joined)
        for count, part in enumerate(pieces[first + 1 : first + _MOST_PIECES], 2):
            joined += part[0]
            if len(joined) > 12 or text[end : part.start()] != " " or not joined.isalpha():
                break
            end = part.end()
            if not is_ordinary[first + count - 1]:
                longest_strange = max(longest_strange, len(part[0]))
            # A stray letter is too common ("plan b", "90 s hit") to be evidence of a short word.
            is_strange = longest_strange >= (1 if len(joined) > 4 else 2)
            if is_strange and len(joined) > max(3, count) and not text.startswith(("'", "-"), end):
                yield piece.start(), end, joined


def spaced_letters(text: str, english: English) -> Iterator[Iterator[Candidate]]:
    """For each run of single letters, the words that it could spell."""
    for run in _SPACED_LETTERS.finditer(text):
        yield _spelled(text, list(_SPACED_UNIT.finditer(text, *run.span())), english)


def _spelled(text: str, units: Sequence[_Piece], english: English) -> Iterator[Candidate]:
    """ "s h i t" and "a b.i.t.c.h", but nothing inside "c l a s s i c". Shortest first."""
    gaps = [text[left.end() : right.start()] for left, right in pairwise(units)]
    if not gaps:
        return
    usual = Counter(gaps).most_common(1)[0][0]
    edges = [0, *(index for index, gap in enumerate(gaps, 1) if gap != usual), len(units)]
    found = set()
    for first, last in {(0, len(units)), *pairwise(edges)}:
        word = "".join(unit[0] for unit in units[first:last])
        for before, after in product(_LETTER_WORDS_BEFORE, _LETTER_WORDS_AFTER):
            core = word[len(before) : len(word) - len(after)]
            is_cut_right = len(core) >= 3 and word.startswith(before) and word.endswith(after)
            if is_cut_right and (core == word or word not in english):
                head, tail = units[first + len(before)], units[last - len(after) - 1]
                found.add((head.start(), tail.end(), core))
    yield from sorted(found, key=lambda candidate: (len(candidate[2]), candidate))
