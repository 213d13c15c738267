"""Random changes that keep a row's meaning, so that spelling and length don't decide."""

import random
import re
import string
from collections.abc import Sequence
from dataclasses import replace

from presend.text.mapped import Edit, MappedText
from presend_training.encoder.targets import TrainingRow

_WORD = re.compile(r"[a-z]{4,}")
_PUNCTUATION = re.compile(r"[.,!?']")
_TEXT_SPEAK = {"you": "u", "your": "ur", "you're": "ur", "are": "r", "please": "pls"}
_SOFTENERS = (
    *(":)", ";)", "lol", "haha", "xx", "take care", "thanks!", "no offence", "love you", "cheers"),
    *("good night", "enjoy your weekend", ":red heart", ":smiling smiling eyes", ":tears joy"),
)
_SHORTENABLE = re.compile(r"\b(?:you're|your|you|are|please)\b(?!')")


def augment(
    row: TrainingRow, small_talk: Sequence[TrainingRow], chance: random.Random
) -> TrainingRow:
    text = row.text
    edits: list[Edit] = []
    if chance.random() < 0.2:
        words = list(_WORD.finditer(text))
        for word in chance.sample(words, min(len(words), chance.randint(1, 2))):
            edits.append((*word.span(), _misspelled(word[0], chance)))
    if chance.random() < 0.15:
        edits += [(*mark.span(), "") for mark in _PUNCTUATION.finditer(text)]
    if chance.random() < 0.1:
        edits += [(*word.span(), _TEXT_SPEAK[word[0]]) for word in _SHORTENABLE.finditer(text)]
    changed = MappedText.aligned(text).edited(sorted(edits))
    if not changed.text.strip():
        return row

    before, after, language = "", "", row.language
    if small_talk and chance.random() < 0.26:
        # In any language, so that foreign words around a threat don't hide it either.
        added = chance.choices(small_talk, k=chance.randint(1, 3))
        cut = chance.randint(0, len(added))
        ends = _sentence if chance.random() < 0.6 else str
        before = "".join(ends(each.text) + " " for each in added[:cut])
        after = "".join(chance.choice((". ", " ")) + each.text.rstrip(".") for each in added[cut:])
        language = language if all(each.language == language for each in added) else -1
    elif chance.random() < 0.08:
        after = " " + chance.choice(_SOFTENERS)
    elif chance.random() < 0.015:
        before, after, language = _noise(chance) + " ", " " + _noise(chance), -1
    spans = row.spans and tuple(
        (len(before) + inside[0], len(before) + inside[-1] + 1)
        for low, high in row.spans
        if (inside := [i for i, start in enumerate(changed.starts) if low <= start < high])
    )
    body = changed.text.rstrip(".") if after else changed.text
    return replace(row, text=before + body + after, spans=spans, language=language)


def _misspelled(word: str, chance: random.Random) -> str:
    at = chance.randrange(1, len(word) - 1)
    head, letter, tail = word[:at], word[at], word[at + 1 :]
    return chance.choice(
        (
            head + tail,
            head + letter * 2 + tail,
            head + tail[0] + letter + tail[1:],
            head + chance.choice("*. -") + letter + tail,
            head + "*" + tail,
            word[0] + re.sub("[aeiou]", "", word[1:], count=1),
        )
    )


def _noise(chance: random.Random) -> str:
    keys = chance.sample(string.ascii_lowercase + string.digits + ";%#/=", chance.randint(4, 12))
    sizes = chance.choices(range(2, 7), k=chance.randint(1, 6))
    return " ".join("".join(chance.choices(keys, k=size)) for size in sizes)


def _sentence(text: str) -> str:
    return text if text.endswith((".", "!", "?")) else text + "."
