"""Emoji as cleaner 2 gives them to the models."""

import re
from collections.abc import Iterator
from functools import lru_cache

from emoji import EMOJI_DATA

from presend.text.fold import is_emoji
from presend.text.mapped import Edit

_PICTURE = re.compile("[\U0001f1e6-\U0001f1ff]+|([^\\w\\s\x00-\x7f])\\1*")
_PICTURES_IN_A_GAP = re.compile(r"(?<=[\w,.!?'])\s?([^\w\s\x00-\x7f]{1,3})\s?(?=\w)")
_WORD = re.compile(r"[\w']+")
# Every picture of a person reads alike, so that a verdict can't depend on whom it shows.
_PEOPLE = frozenset("👨👩🧑🧔👱👴👵🧓👦👧🧒🧕👳👲👰🤵🤴👸🫅🤰🫃🫄🕺💃🎅🤶👫👬👭🤱")
_GENDER_AND_HAIR = frozenset("♀♂🦰🦱🦳🦲")
_FILLER = frozenset(("face", "with", "and", "of"))
_MOST_NAMED = 48


def emoji_between_words(text: str) -> Iterator[Edit]:
    """Emoji that are typed in place of spaces are dropped."""
    gaps = [gap for gap in _PICTURES_IN_A_GAP.finditer(text) if is_emoji(gap[1][0])]
    if len(gaps) >= max(2, 0.4 * (len(_WORD.findall(text)) - 1)):
        yield from ((*gap.span(), " ") for gap in gaps)


def emoji_as_words(text: str) -> Iterator[Edit]:
    named = 0
    for picture in _PICTURE.finditer(text):
        if picture[1] is None or is_emoji(picture[1]):
            # A wall of emoji would be tens of thousands of tokens.
            named += 1
            name = "" if named > _MOST_NAMED else _name(picture[1]) if picture[1] else "flag"
            yield *picture.span(), f" :{name} " if name else " "


@lru_cache(maxsize=2_048)
def _name(emoji: str) -> str:
    if emoji in _GENDER_AND_HAIR:
        return ""
    words = (
        ["person"] if emoji in _PEOPLE else EMOJI_DATA[emoji]["en"].strip(":").lower().split("_")
    )
    return " ".join(word for word in words if word not in _FILLER)
