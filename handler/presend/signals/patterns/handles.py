"""User names on other apps. A plain @mention, with no app beside it, is not one."""

import re
from collections.abc import Iterator

from presend.signals.patterns.app_names import SOCIAL_APPS
from presend.signals.patterns.reading import Found, Reading
from presend.signals.patterns.user_names import user_names

_PROFILE = re.compile(
    r"(?<![\w-])(?:(?:t|telegram|wa|m|kik|line|fb)\.me/(?:ti/p/)?|snapchat\.com/add/|linktr\.ee/"
    r"|(?:instagram|twitter|x|facebook|onlyfans|fansly|tiktok)\.com/)"
    r"(?P<name>[@~+]?\w[\w.]{1,38}\w)(?![\w.]{0,40}/\w)"
)
_NOT_A_PROFILE = re.compile(r"watch|explore|home|search|share|login|about|help|events|.*\.php")
_ELSEWHERE = re.compile(
    r"\b(?:username|handle|id|i'?m|me) (?:on |over )?there(?: is| as|:) "
    r"(?P<name>@\w[\w.]{2,30}\w|[a-z][a-z.]{1,30}+[\d_]\w{0,30})"
)
_DISCORD_TAG = re.compile(r"(?<![\w/.#])(?P<name>[a-z][\w.]{1,31})#\d{4}\b")
_NUMBERED_THING = re.compile("order|ticket|issue|case|room|invoice|ref|bug|pr|item|apt|unit|flight")


def handles(reading: Reading) -> Iterator[Found]:
    """Names that the words around them give away."""
    yield from user_names(reading, SOCIAL_APPS)
    if "there" in reading.words:
        yield from ((*match.span("name"), 0.7) for match in _ELSEWHERE.finditer(reading.text))
    if "#" in reading.text:
        for match in _DISCORD_TAG.finditer(reading.text):
            if not _NUMBERED_THING.fullmatch(match["name"]):
                yield *match.span(), 0.8


def handles_in_links(reading: Reading) -> Iterator[Found]:
    """The names in links to profiles, but not in links to posts."""
    if "/" in reading.text:
        for match in _PROFILE.finditer(reading.text):
            if not _NOT_A_PROFILE.fullmatch(match["name"]):
                yield *match.span("name"), 1.0
