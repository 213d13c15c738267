"""Lower-case a message and strip it of accents, styling and invisible characters.

Characters are folded one at a time. Whole-string NFKC is quadratic on a run of combining marks,
loses offsets, and moves word edges: it would glue "TM" to the word before a trade mark sign.
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache

from emoji import EMOJI_DATA

from presend.text.lookalikes import COUSINS, LATIN, LEET, TWINS
from presend.text.mapped import MappedText

_PUNCTUATION = {
    **dict.fromkeys("’‘ʼ´`′＇", "'"),
    **dict.fromkeys("“”„«»", '"'),
    **dict.fromkeys("‐‑‒−", "-"),
    **dict.fromkeys("∗⁎✱★☆•·", "*"),
    **dict.fromkeys("–—―", " - "),
    **dict.fromkeys("\x85\u2028\u2029", "\n"),
    "\u2800": " ",
    "。": ". ",
    "、": ", ",
    "…": "... ",
}
_UNSEEN = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f"
    "\u0300-\u036f\u0483-\u0489\u1ab0-\u1aff\u1dc0-\u1dff\u20d0-\u20ff\ufe00-\ufe0f\ufe20-\ufe2f"
    "\u115f\u1160\u17b4\u17b5\u180b-\u180f\u3164\uffa0"
    "\U0001f3fb-\U0001f3ff\U000e0000-\U000e01ef]"
)
_NOT_PLAIN = re.compile(r"[^\t\n\r -_a-~]")
_NAMED_LETTER = re.compile(r"\bLATIN (?:[A-Z-]+ )*?LETTER (?:[A-Z-]+ )*?([A-Z])(?: WITH .*| BAR)?$")
_INDICATORS = re.compile("[\U0001f1e6-\U0001f1ff]+")
_WORD = re.compile(r"[^\W_]+")
_ASCII_LETTER = re.compile("[a-z]")
_ANY_LOOKALIKE = TWINS | COUSINS


def fold(message: str) -> MappedText:
    if not _NOT_PLAIN.search(message):
        return MappedText.aligned(message.lower())
    characters: list[str] = []
    starts: list[int] = []
    ends: list[int] = []
    for index, character in enumerate(_spell_indicators(message)):
        folded = _fold_character(character)
        if unicodedata.category(character)[0] == "M" and characters:
            # A mark belongs to the letter under it, so that redaction covers both.
            if not folded or characters[-1].isascii():
                ends[-1] = index + 1
                continue
        elif "\U0001f3fb" <= character <= "\U0001f3ff" and characters and is_emoji(characters[-1]):
            ends[-1] = index + 1
        characters += folded
        starts += [index] * len(folded)
        ends += [index + 1] * len(folded)
    for index, letter in _lookalike_letters("".join(characters)):
        characters[index] = letter
    # Case goes last, since styled capitals appear only now. Each character stays one character.
    return MappedText("".join(character.casefold()[0] for character in characters), starts, ends)


def is_emoji(character: str) -> bool:
    return character in EMOJI_DATA and character not in LEET


def as_latin(word: str) -> str:
    """The word with each letter that has a Latin twin replaced by it."""
    return "".join(TWINS.get(letter) or TWINS.get(letter.upper(), letter) for letter in word)


@lru_cache(maxsize=8192)
def _fold_character(character: str) -> str:
    if character in _PUNCTUATION:
        return _PUNCTUATION[character]
    category = unicodedata.category(character)
    if category == "Cf" or _UNSEEN.match(character):
        return ""
    if character.isascii():
        return character.lower()
    if character in LEET or character in _ANY_LOOKALIKE or _INDICATORS.match(character):
        return character
    bare = _UNSEEN.sub("", unicodedata.normalize("NFKD", character))
    if category[0] == "L" and bare.casefold().isascii() and bare.isalpha():
        return bare.casefold()
    if bare.lower() in LATIN:
        return LATIN[bare.lower()]
    if named := _NAMED_LETTER.search(unicodedata.name(character, "")):
        return named[1].lower()
    if is_emoji(character):
        return character
    if len(bare) == 1 and bare.isascii():
        return bare.lower()
    if category[0] in "LM" or category == "Nd":
        return bare if len(bare) == 1 else character
    return " "


def _spell_indicators(message: str) -> str:
    """Read regional indicators as letters, but never where they pair up into flags."""

    def spell(run: re.Match[str]) -> str:
        signs = run[0]
        pairs = [signs[index : index + 2] for index in range(0, len(signs) - 1, 2)]
        if pairs and pairs[0] in EMOJI_DATA:
            return signs
        return "".join(chr(ord(sign) - 0x1F1E6 + ord("a")) for sign in signs)

    return _INDICATORS.sub(spell, message)


def _lookalike_letters(text: str) -> Iterator[tuple[int, str]]:
    """Where a foreign letter stands in for a Latin one. Real Russian or Greek is left alone."""
    foreign: list[re.Match[str]] = []
    for word in _WORD.finditer(text):
        if word[0].isascii():
            continue
        if not _ASCII_LETTER.search(word[0]):
            foreign.append(word)
            continue
        for index, letter in enumerate(word[0], word.start()):
            if letter in _ANY_LOOKALIKE:
                yield index, _ANY_LOOKALIKE[letter]
    amid_latin = len(foreign) == 1 or _ASCII_LETTER.search(text)
    if amid_latin and all(letter in TWINS for word in foreign for letter in word[0]):
        for word in foreign:
            yield from enumerate(as_latin(word[0]), word.start())
