"""Changes to a message as typed that keep its label. The cleaner undoes them only in part."""

import random
import re
from collections.abc import Callable
from dataclasses import replace

from presend.files.example import Example
from presend_training.encoder.hinglish import romanized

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
_PLAIN_WORDS = frozenset(word for words in IDENTITY_WORDS[2:] for word in words)
_SEPARATORS = "👏🔥😂❤💀✨🙂😡👉🌸"
# The only public set with many emoji is about hate, and most emoji mean no harm.
_PLAIN_EMOJI = (
    *"😀😊😅😂🥲😭😴🤔🙃😎🥳🙏👍👋🙌💪👀❤💙✨🎉🎂🎁🎶📣📅📚📷🏠🚗✈🌞🌧🌈🌸🌲🐶🐱🍕🍰🍻☕⚽🎮🏆✅",
    *"🧑👮👷🏃🚴🤷🤦🙋🧘👪",
    *(f"🧑\u200d{tool}" for tool in "🔧🍳🏫🔬💻🚒🌾🎨🚀🏭💼🎤🎓⚕⚖✈🦽🦯"),
)
_DEVANAGARI = re.compile("[\u0900-\u097f]")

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
_TRAINED = {"emoji between words": 1, "no spaces": 7, "no vowels": 14, "no inner vowels": 6}
_SWAPPED_SHARE, _ROMANIZED_SHARE, _EMOJI_SHARE = 0.5, 0.35, 0.04


def vary(example: Example, disguised_share: float, chance: random.Random) -> Example:
    example = _with_other_identities(example, chance)
    if _DEVANAGARI.search(example.text) and chance.random() < _ROMANIZED_SHARE:
        spans = None if example.spans else example.spans
        example = replace(example, text=romanized(example.text, chance), spans=spans)
    if chance.random() < _EMOJI_SHARE:
        emoji = "".join(chance.choices(_PLAIN_EMOJI, k=chance.choice((1, 1, 2))))
        return replace(example, text=f"{example.text} {emoji}")
    if chance.random() >= disguised_share * (1 if example.language == "en" else 0.25):
        return example
    (name,) = chance.choices(list(_TRAINED), list(_TRAINED.values()))
    return replace(example, text=TRICKS[name](example.text, chance), spans=None)


def names_an_identity(text: str) -> bool:
    return any(word.lower() not in _PLAIN_WORDS for word in _IDENTITY.findall(text))


def _with_other_identities(example: Example, chance: random.Random) -> Example:
    """A harmless sentence stays harmless whoever it names."""
    if example.harmful is not False or example.language != "en" or chance.random() > _SWAPPED_SHARE:
        return example
    text = _IDENTITY.sub(lambda word: chance.choice(_ALTERNATIVES[word[0].lower()]), example.text)
    return replace(example, text=text)
