"""Where a message names another app, however it is spelled. The lists are model-written."""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from presend.signals.patterns.reading import Reading, word_set

_SHAPES = {
    "a": "a4@",
    "e": "e3",
    "i": "i1!l",
    "l": "l1i",
    "o": "o0",
    "s": "s5$",
    "t": "t7",
    "g": "g9",
}
_SQUEEZED = bytes.maketrans(b"4@31!l05$79", b"aaeiiiosstg")


class Mention(NamedTuple):
    start: int
    end: int
    # "line" and "signal" are ordinary words too.
    is_ambiguous: bool


class Apps:
    def __init__(self, names: str, short: str, ambiguous: str, emoji: str) -> None:
        """`names` are matched through disguises, and the others as they are written."""
        self._names = sorted(names.split(), key=len, reverse=True)
        self._ambiguous = word_set(ambiguous)
        self._exact = word_set(short) | self._ambiguous
        self._emoji = emoji
        self._stem = re.compile(b"|".join(sorted({_squeezed(name)[:5] for name in self._names})))

    def mentions(self, reading: Reading) -> Iterator[Mention]:
        text = reading.text
        if (
            not self._exact.isdisjoint(reading.words)
            or self._stem.search(_squeezed(text))
            or (not text.isascii() and any(sign in text for sign in self._emoji))
        ):
            for match in self._pattern.finditer(text):
                yield Mention(*match.span(), match[0] in self._ambiguous or bool(match["emoji"]))

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        disguised = (
            "[ ._*-]?".join(f"[{_SHAPES.get(letter, letter)}]{{1,3}}" for letter in name)
            for name in self._names
        )
        names = "|".join((*disguised, *sorted(self._exact)))
        return re.compile(rf"(?<![\w'./$])(?:{names})(?!\w|\.\w+/)|(?P<emoji>[{self._emoji}])")


def _squeezed(text: str) -> bytes:
    return text.encode("ascii", "ignore").translate(_SQUEEZED, b" ._*-")


SOCIAL_APPS = Apps(
    names="""
        instagram insta snapchat snap telegram whatsapp watsapp whatsap discord tiktok twitter
        facebook wechat skype viber onlyfans fansly kakaotalk kakao threema wickr hangouts
        googlechat messenger reddit twitch tumblr bluesky bereal fetlife gamertag zangi kik
        birdapp yellowapp ghostapp
    """,
    short="ig igram sc tg tlg tgram telega fb snp snapc wsp wpp psn vsco vk qq icq weixin zalo",
    ambiguous="line signal x tele gram wa dc disc tt threads session steam xbox zap face of ghost",
    emoji="👻📸📷✈🐦",
)
PAYMENT_APPS = Apps(
    names="""
        paypal venmo cashapp cashtag revolut revtag zelle paytm phonepe googlepay applepay bizum
        monzo skrill payoneer interac mbway picpay satispay mercadopago
    """,
    short="upi pix gpay payid",
    ambiguous="wise chime pp",
    emoji="💸",
)
