"""The stretches of folded text that could each be one word.

Word edges are settled here, before any disguise is decoded, so nothing is ever found inside an
ordinary word or across two of them. Each piece starts a bounded number of candidates.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

from presend.dictionary.pieces import PIECE
from presend.text.english import English

# Start, end, and the word as typed less any spaces that split it.
Candidate = tuple[int, int, str]

_MOST_PIECES = 5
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


def candidates(text: str, english: English) -> Iterator[Candidate]:
    pieces = list(PIECE.finditer(text))
    is_ordinary = [piece[0] in english for piece in pieces]
    for index, piece in enumerate(pieces):
        word, (start, end) = piece[0], piece.span()
        yield start, end, word
        if not word.isalpha():
            yield from _without_digits(start, end, word)
        # Most words are ordinary ones between spaces, and start nothing more.
        touches_sign = text[start - 1 : start] not in " " or text[end : end + 1] not in " "
        may_be_split = not all(is_ordinary[index : index + _MOST_PIECES])
        if (touches_sign or may_be_split) and not _CLITIC.match(text, start):
            following = pieces[index : index + _MOST_PIECES]
            if touches_sign:
                yield from _with_signs(text, following, english)
            if may_be_split:
                yield from _split_by_spaces(text, following, english)
    for run in _SPACED_LETTERS.finditer(text):
        yield from _spaced_letters(text, list(_SPACED_UNIT.finditer(text, *run.span())), english)


def _without_digits(start: int, end: int, word: str) -> Iterator[Candidate]:
    stem = word.rstrip(_DIGITS)
    if len(stem) >= 3 and stem != word:
        yield start, start + len(stem), stem
    core = stem.lstrip(_DIGITS)
    if len(core) >= 4 and core != stem and core.isalpha():
        yield start + len(stem) - len(core), start + len(stem), core


def _with_signs(
    text: str, pieces: Sequence[re.Match[str]], english: English
) -> Iterator[Candidate]:
    """Words that begin at the first piece and have signs among their letters: "$h!t", "f**k"."""
    start = pieces[0].start()
    starts = [start]
    before = text[start - 1] if start else " "
    if before != " " and (signs := _LEADING_SIGNS.search(text, max(start - 3, 0), start)):
        starts.append(signs.start())
    for count, piece in enumerate(pieces, 1):
        end = piece.end()
        for first in starts:
            typed = text[first:end]
            is_joined = count > 1 and _BREAKS_ONLY.fullmatch(typed)
            if typed != piece[0] and not (is_joined and _all_words(pieces[:count], english)):
                yield first, end, typed
                yield from _without_digits(first, end, typed)
        if text[end : end + 1] in " ":
            return
        # Stars after a whole word are emphasis or a correction: "**who**", "but*".
        if (signs := _TRAILING_SIGNS.match(text, end)) and not _is_inside_word(text, signs.end()):
            is_whole_word = count == 1 and len(piece[0]) > 1 and piece[0] in english
            if before != "*" and not (is_whole_word and signs[0][0] != "$"):
                for last in {signs.end(), end + len(signs[0].rstrip("!"))}:
                    yield from ((first, last, text[first:last]) for first in starts)
        if count == len(pieces):
            return
        following = pieces[count].start()
        if not _INNER_SIGNS.fullmatch(text, end, following) or _CLITIC.match(text, following):
            return


def _is_inside_word(text: str, position: int) -> bool:
    return text[position : position + 1].isalnum()


def _all_words(pieces: Sequence[re.Match[str]], english: English) -> bool:
    return all(piece[0] in english or piece[0].isdigit() for piece in pieces)


def _split_by_spaces(
    text: str, pieces: Sequence[re.Match[str]], english: English
) -> Iterator[Candidate]:
    """ "fu ck", but never "pen is": one of the parts must be no word at all."""
    joined = pieces[0][0]
    for count, (previous, piece) in enumerate(pairwise(pieces), 2):
        joined += piece[0]
        if len(joined) > 12 or text[previous.end() : piece.start()] != " " or not joined.isalpha():
            return
        if len(joined) < 4 or len(joined) == count or text.startswith(("'", "-"), piece.end()):
            continue
        # A stray letter is too common ("plan b", "90 s hit") to be evidence of a short word.
        shortest = 1 if len(joined) > 4 else 2
        if any(len(p[0]) >= shortest and p[0] not in english for p in pieces[:count]):
            yield pieces[0].start(), piece.end(), joined


def _spaced_letters(
    text: str, units: Sequence[re.Match[str]], english: English
) -> Iterator[Candidate]:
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
