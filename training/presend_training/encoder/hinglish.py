"""Writes Hindi in Latin letters, as people text it. Few labelled rows are written that way.

Transliteration libraries give scholarly spellings, which keep vowels that nobody says or types.
"""

import random
import re

_SOUNDS = "k kh g gh n ch chh j jh n t th d dh n t th d dh n p f b bh m y r l v sh sh s h"
_CONSONANTS = dict(zip("कखगघङचछजझञटठडढणतथदधनपफबभमयरलवशषसह", _SOUNDS.split(), strict=True))
# Each vowel as a letter and as a sign, with the ways that people spell it.
_VOWELS = {
    letter: spellings.split()
    for letters, spellings in {
        "अ": "a", "आा": "a a aa", "इि": "i", "ईी": "i i ee", "उु": "u", "ऊू": "u u oo",
        "ऋृ": "ri", "एे": "e", "ऐै": "ai ai e", "ओोऑॉ": "o", "औौ": "au au o",
    }.items()
    for letter in letters
}  # fmt: skip
_NASALS, _VIRAMA, _NUKTA = "ंँ", "्", "़"
_WORD = re.compile("[\u0900-\u0963]+")
# In a word's sounds, C is a consonant, V a written vowel, and "a" a consonant's own vowel.
_SILENT = re.compile(r"(?<=[Va]C)a$|(?<=CC)a$|(?<=[Va]C)a(?=CV|CaC)")


def romanized(text: str, chance: random.Random) -> str:
    return _WORD.sub(lambda word: _spelled(word[0], chance), text).replace("।", ".")


def _spelled(word: str, chance: random.Random) -> str:
    word = word.replace("ज" + _NUKTA, "z").replace(_NUKTA, "")
    sounds: list[tuple[str, str]] = []
    for letter, following in zip(word, word[1:] + " ", strict=True):
        if letter in _CONSONANTS or letter == "z":
            sounds.append(("C", _CONSONANTS.get(letter, letter)))
            if not "ा" <= following <= _VIRAMA:
                sounds.append(("a", "a"))
        elif letter in _VOWELS:
            sounds.append(("V", chance.choice(_VOWELS[letter])))
        elif letter in _NASALS and (following != " " or chance.random() < 0.5):
            sounds.append(("N", "n"))
    silent = {match.start() for match in _SILENT.finditer("".join(kind for kind, _ in sounds))}
    return "".join(
        spelling
        for index, (_, spelling) in enumerate(sounds)
        # Two in a row are never both silent.
        if index not in silent or index + 2 in silent
    )
