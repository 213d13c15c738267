"""Puts back the spaces or the vowels that were left out of English, by word frequency."""

import re
from collections.abc import Iterator

from presend.text.english import English
from presend.text.mapped import Edit

_RUN = re.compile(r"(?<![^\W\d])[a-z']{7,400}(?![^\W\d])")
_WORD = re.compile(r"[^\W\d]+")
_CONSONANTS = re.compile("[b-df-hj-np-tv-z]+")
_CLITICS = ("'s", "'t", "'m", "'d", "'ll", "'re", "'ve", "n't")
# In bits. English takes about 2.5 a letter, and another language cut into English words over 4.
_MOST_BITS_A_LETTER, _MOST_FOR_TWO_WORDS = 3.6, 2.9
_UNKNOWN_LETTER_BITS, _CLITIC_BITS = 14, 4
_SHORTEST_IN_ANY_LANGUAGE = 28
_LEAST_SHARE_WITHOUT_VOWELS = 0.75


def with_spaces(text: str, english: English, *, is_foreign: bool) -> Iterator[Edit]:
    for run in _RUN.finditer(text):
        letters = run[0]
        if is_foreign and len(letters) < _SHORTEST_IN_ANY_LANGUAGE:
            continue
        if letters.removesuffix("n't").partition("'")[0] in english and len(letters) < 12:
            continue
        if letters not in english:
            for cut in _cuts(letters, english):
                yield run.start() + cut, run.start() + cut + 1, f" {letters[cut]}"


def _cuts(letters: str, english: English) -> list[int]:
    """Where the words begin in the likeliest split. Empty if that is not likely enough."""
    # For each place: the fewest bits that reach it, where the last part began, and if it's a word.
    best = [(0, 0, False)] + [(10**6, 0, False)] * len(letters)
    for start in range(len(letters)):
        rest = letters[start : start + 24]
        parts = [(len(word), english.bits(word), True) for word in english.prefixes_of(rest)]
        parts += [(len(c), _CLITIC_BITS, False) for c in _CLITICS if rest.startswith(c)]
        for size, bits, is_word in (*parts, (1, _UNKNOWN_LETTER_BITS, False)):
            best[start + size] = min(best[start + size], (best[start][0] + bits, start, is_word))
    cuts, end = [], len(letters)
    while end:
        _, end, is_word = best[end]
        if is_word and end:
            cuts.append(end)
    most = _MOST_BITS_A_LETTER if len(cuts) > 1 else _MOST_FOR_TWO_WORDS
    return cuts[::-1] if best[-1][0] <= most * len(letters) else []


def with_vowels(text: str, english: English) -> Iterator[Edit]:
    """Only where nearly every word lacks them. A tilde tells the models that these are guesses."""
    words = list(_WORD.finditer(text))
    bare = [word for word in words if _CONSONANTS.fullmatch(word[0])]
    if len(bare) < max(2, _LEAST_SHARE_WITHOUT_VOWELS * len(words)):
        return
    # "k thx" and "hmm brb" are ordinary chat.
    if any(word[0] not in english and word[0] != english.with_vowels(word[0]) for word in bare):
        for word in bare:
            if text[word.start() - 1 : word.start()] != "'":
                mark = "~ " if word is bare[0] else ""
                yield *word.span(), mark + english.with_vowels(word[0])
