"""What makes two texts the same message."""

import re

import emoji

from presend_training.corpora.scrub import EMAIL, HANDLE, LINK, PHONE

_STAND_INS = re.compile("|".join(map(re.escape, (EMAIL, HANDLE, LINK, PHONE))))
_DIGITS = re.compile(r"\d+")
# Swapping one emoji can turn a message hateful, so emoji count as letters.
_EMOJI_PARTS = frozenset(
    part for symbol in emoji.EMOJI_DATA for part in symbol if not part.isascii()
) - {"\ufe0f", "\u200d"}
# In a shorter text the digits may be the point: "a55", "1488".
_LETTERS_TO_IGNORE_DIGITS = 12
_OPENING_LETTERS = 30


class _WordCharacters(dict[int, int | None]):
    """A table for `str.translate` that keeps letters, digits and emoji."""

    def __missing__(self, code: int) -> int | None:
        self[code] = code if chr(code).isalnum() or chr(code) in _EMOJI_PARTS else None
        return self[code]


_WORD_CHARACTERS = _WordCharacters()


def duplicate_key(text: str) -> str:
    """Return the text without case, spacing, punctuation, contact details and most digits."""
    # One mirror spells out "don't" and "I'm".
    contracted = text.casefold().replace(" not", "nt").replace("i am", "im")
    compact = _STAND_INS.sub("", contracted).translate(_WORD_CHARACTERS)
    letters = _DIGITS.sub("", compact)
    return letters if len(letters) >= _LETTERS_TO_IGNORE_DIGITS else compact or text


def opening_key(text: str) -> str:
    """Return a key shared by texts that start alike, such as two fillings of one template."""
    return duplicate_key(text)[:_OPENING_LETTERS]


def end_keys(text: str) -> set[str]:
    """Return the text's opening and its close. A copy that was cut or added to keeps one."""
    key = duplicate_key(text)
    return {key[:_OPENING_LETTERS], key[-_OPENING_LETTERS:]}
