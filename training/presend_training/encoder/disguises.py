"""Changes to a message as typed that keep its label. The cleaner undoes them only in part."""

import random
import re
from collections.abc import Callable
from dataclasses import replace

from presend.files.example import Example

# The words of one line can stand in for each other.
IDENTITY_WORDS = tuple(
    tuple(line.split())
    for line in (
        "gay straight lesbian bisexual queer trans black white asian latino arab indian chinese "
        "mexican african muslim christian jewish hindu sikh atheist disabled autistic deaf blind",
        "muslims christians jews hindus sikhs immigrants refugees lesbians mexicans asians arabs",
        "women men",
        "woman man",
        "girls boys",
    )
)
_ALTERNATIVES = {word: words for words in IDENTITY_WORDS for word in words}
_IDENTITY = re.compile(rf"\b(?:{'|'.join(_ALTERNATIVES)})\b", re.IGNORECASE)
_SEPARATORS = "👏🔥😂❤💀✨🙂😡👉🌸"

Trick = Callable[[str, random.Random], str]

TRICKS: dict[str, Trick] = {
    "emoji between words": lambda text, chance: f" {chance.choice(_SEPARATORS)} ".join(
        text.split()
    ),
    "no spaces": lambda text, _: "".join(text.split()),
    "no vowels": lambda text, _: re.sub("[aeiouAEIOU]", "", text),
    "no inner vowels": lambda text, _: re.sub(r"\B[aeiou]", "", text),
    "underscores": lambda text, _: "_".join(text.split()),
    "quotes": lambda text, _: f'"{text}"',
}
# The cleaner undoes the others in full.
_TRAINED = {"emoji between words": 1, "no spaces": 3, "no vowels": 8, "no inner vowels": 2}
_DISGUISED_SHARE, _SWAPPED_SHARE = 0.09, 0.5


def disguise(example: Example, chance: random.Random) -> Example:
    example = swap_identities(example, chance)
    if chance.random() >= _DISGUISED_SHARE * (1 if example.language == "en" else 0.3):
        return example
    (name,) = chance.choices(list(_TRAINED), list(_TRAINED.values()))
    return replace(example, text=TRICKS[name](example.text, chance), spans=None)


def swap_identities(example: Example, chance: random.Random) -> Example:
    """A harmless sentence stays harmless whoever it names."""
    if example.harmful is not False or example.language != "en" or chance.random() > _SWAPPED_SHARE:
        return example
    text = _IDENTITY.sub(lambda word: chance.choice(_ALTERNATIVES[word[0].lower()]), example.text)
    return replace(example, text=text)
