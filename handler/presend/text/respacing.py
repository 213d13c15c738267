"""Puts back the spaces or the vowels that were left out of English, by word frequency."""

import re
from collections.abc import Iterator
from functools import partial

from presend.text.english import English
from presend.text.mapped import Edit

_RUN = re.compile(r"(?<![^\W\d])[a-z']{7,400}(?![^\W\d])")
_AFTER_A_STOP = re.compile(r"(?<=[a-z]{2}[,.!?])[a-z](?=[a-z'])")
_WORD = re.compile(r"(?<![\w'])[^\W\d]\w*")
_VOWELS = "aeiou"
_BARE = re.compile("[a-z][b-df-hj-np-tv-z]*")
_CLITICS = ("'s", "'t", "'m", "'d", "'ll", "'re", "'ve", "n't")
# In bits. English takes about 2.5 a letter, and another language cut into English words over 4.
_MOST_BITS_A_LETTER, _MOST_FOR_TWO_WORDS = 3.8, 2.9
_UNKNOWN_LETTER_BITS, _CLITIC_BITS = 14, 4
_SHORTEST_IN_ANY_LANGUAGE = 28
_LEAST_SHARE_WITHOUT_VOWELS, _LEAST_SHARE_RESTORED = 0.85, 0.6
_BITS_OF_A_COMMON_WORD = 13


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


def spaces_after_stops(text: str) -> Iterator[Edit]:
    return ((*letter.span(), f" {letter[0]}") for letter in _AFTER_A_STOP.finditer(text))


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
    bare = [word for word in words if _BARE.fullmatch(word[0])]
    if len(bare) < max(3, _LEAST_SHARE_WITHOUT_VOWELS * len(words)):
        return
    restore = partial(english.with_vowels, has_first=any(w[0][0] in _VOWELS for w in bare))
    # Whoever keeps a word's first vowel also leaves "it" and "and" whole.
    bare = [word for word in bare if word[0][0] not in _VOWELS or not _is_common(word[0], english)]
    unknown = [word[0] for word in bare if len(word[0]) > 2 and word[0] not in english]
    restored = sum(restore(word) != word for word in unknown)
    # "hmm k brb" is ordinary chat, and random keys are no words at all.
    if restored and restored >= _LEAST_SHARE_RESTORED * len(unknown):
        for word in bare:
            yield *word.span(), ("~ " if word is bare[0] else "") + restore(word[0])


def _is_common(word: str, english: English) -> bool:
    return word in english and english.bits(word) <= _BITS_OF_A_COMMON_WORD
