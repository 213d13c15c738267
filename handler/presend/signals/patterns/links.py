"""Where the links are, and the host that each would open."""

import re
from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING, NamedTuple
from urllib.parse import unquote

from presend.signals.patterns.common_words import COMMON_WORDS
from presend.signals.patterns.domains import ascii_host
from presend.signals.patterns.reading import Reading
from presend.signals.patterns.suffixes import (
    ALSO_WORDS,
    PLAIN_ENDINGS,
    SITE_ENDINGS,
    WORD_ENDINGS,
    is_ending,
)

if TYPE_CHECKING:
    from linkify_it import LinkifyIt

_MAY_HOLD_A_LINK = re.compile(r"\.[^\W\d]{2}|\.\d{1,3}\.\d{1,3}\.\d|://")
_SCHEME = r"(?:h[tx*]{2}ps?|ftp)(?: ?(?::|\[:\]) ?/ ?/ ?|:/|//|:)"
_LABELS = r"[^\W_][\w-]{0,62}+(?:\.[\w-]{1,63}+)"
_LINK = re.compile(
    rf"(?P<scheme>{_SCHEME})(?:(?P<user>[^\s/\\?#]{{1,200}})@)?"
    r"(?P<any_host>\[[0-9a-f:]{2,45}\]|[\w%-]{1,200}+(?:\.[\w%-]{1,200}+){0,120})(?::\d{2,5}\b)?"
    rf"|(?<![\w@$-])(?<![\w-]\.)(?:(?P<decoy>[\w.-]{{1,63}}\.com)@)?(?P<host>{_LABELS}{{1,40}}+)"
    r"(?!@)(?P<port>:\d{2,5}\b)?"
)
_PATH = re.compile(rf"[/?#](?:(?!{_SCHEME})[^\s<>\"\]]){{0,2000}}+")
_SIMPLE_PATH = re.compile(r"/[\w/-]*")
_IP = re.compile(r"(?:(?:25[0-5]|2[0-4]\d|1?\d?\d)(?:\.|$)){4}")
_POINTS_TO_A_SITE = re.compile(
    r"\b(?:visit|go to|goto|click|tap|site|website|link|url|log ?in at|check out|visita|visite"
    r"|acesse|besuche)(?: is| here| on)?:? $"
)
_LONGEST_FOR_LINKIFY = 200
_NEXT_WORD = re.compile(r" \w|'")
_NOT_A_SITE = re.compile(r"(?:asp|vb|ado|system|java|socket)\.(?:net|io)|(?:console|log\w*)\.info")
_ABOUT_THE_ENDING = re.compile(
    r" (?:bubble|boom|era|crash|bust|domain|compan|startup|framework|dev)"
)


class Link(NamedTuple):
    start: int
    end: int
    # In lower case and punycode.
    host: str
    path: str
    # What stands before an "@", and is often taken for the host.
    user: str
    is_disguised: bool
    # False for "ok.so" and "notes.md", which are links only if something else says so.
    is_certain: bool


def links(reading: Reading) -> Iterator[Link]:
    text, position = reading.text, 0
    if not _MAY_HOLD_A_LINK.search(text):
        return
    while match := _LINK.search(text, position):
        link = _with_scheme(match, reading) if match["scheme"] else _bare(match, reading)
        position = link.end if link and link.is_certain else match.end()
        if link:
            yield link


def _with_scheme(match: re.Match[str], reading: Reading) -> Link | None:
    if "." not in match["any_host"] and not match["scheme"].endswith("//"):
        return None
    host, is_disguised = _host(reading, *match.span("any_host"))
    is_disguised |= not re.fullmatch("(?:https?|ftp)[:/]+", match["scheme"])
    path = _path(reading.text, match.end())
    return Link(
        match.start(), match.end() + len(path), host, path, match["user"] or "", is_disguised, True
    )


def _bare(match: re.Match[str], reading: Reading) -> Link | None:
    text, (start, end), after = reading.text, match.span("host"), match.end()
    labels = match["host"].split(".")
    has_path = text.startswith("/", after) or bool(match["port"])
    # A missing space, as in "example.com.See you".
    if len(labels) > 2 and labels[-2] == "com" and not has_path and _is_next_word(labels[-1]):
        after = end = end - len(labels.pop()) - 1
    name, ending = labels[-2:]
    is_plain = has_path or labels[0] == "www"
    is_announced = is_plain or bool(_POINTS_TO_A_SITE.search(reading.before(start, 24)))
    if _IP.fullmatch(match["host"]):
        if not is_announced:
            return None
    elif not ending[0].isalpha() or len(ending) < 2 or _NOT_A_SITE.fullmatch(match["host"]):
        return None
    is_certain = is_announced or _reads_as_a_host(labels, bool(_NEXT_WORD.match(text, end)))
    if is_certain and ending[0].isalpha() and not is_ending(ending):
        return None
    host, is_disguised = _host(reading, start, end)
    if is_disguised and not is_plain:
        is_certain &= name not in COMMON_WORDS and not _ABOUT_THE_ENDING.match(text, end)
        is_certain &= ending in PLAIN_ENDINGS or ending in SITE_ENDINGS or is_announced
    path, user = _path(text, after), match["decoy"] or ""
    return Link(match.start(), after + len(path), host, path, user, is_disguised, is_certain)


def _reads_as_a_host(labels: list[str], is_mid_sentence: bool) -> bool:
    """Tells "example.de" from a file's name, and from two sentences with no space between."""
    name, ending = labels[-2:]
    is_word = len(name) < 3 or name in COMMON_WORDS
    if len(labels) > 2 and name in ("co", "com", "gov", "org", "ac"):
        return True
    if ending in PLAIN_ENDINGS:
        is_word |= is_mid_sentence and len(name) < 6
        return not name.isdigit() and not (is_word and ending in ALSO_WORDS)
    if ending in WORD_ENDINGS:
        return ending in SITE_ENDINGS and len(name) > 7 and not (is_word or is_mid_sentence)
    return not is_word and (len(ending) == 2 or ending in SITE_ENDINGS)


def _is_next_word(label: str) -> bool:
    return (len(label) > 2 and label in COMMON_WORDS) or not is_ending(label)


def _host(reading: Reading, start: int, end: int) -> tuple[str, bool]:
    """The host, and whether it was disguised. Folding hides look-alike letters, so undo it."""
    folded, typed = reading.text[start:end], reading.original(start, end).lower()
    if (
        typed != folded
        and typed.count(".") == folded.count(".")
        and " " not in typed
        and not typed.isascii()
    ):
        host = ascii_host(typed)
        return host, host == folded
    host = ascii_host(unquote(folded).lower())
    return host, typed != folded or "%" in folded


def _path(text: str, start: int) -> str:
    """linkify knows which brackets and stops at the end belong to the sentence."""
    if not (match := _PATH.match(text, start)) or _SIMPLE_PATH.fullmatch(match[0]):
        return match[0] if match else ""
    if len(match[0]) > _LONGEST_FOR_LINKIFY:
        return match[0].rstrip(".,;:!?)'")
    origin = "http://example.com"
    found = _linkify().match_at_start(origin + match[0])
    return match[0][: found.last_index - len(origin)] if found else ""


@cache
def _linkify() -> "LinkifyIt":
    from linkify_it import LinkifyIt

    return LinkifyIt()
