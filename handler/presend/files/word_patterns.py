"""Tell a term from what other filters' lists hold beside their terms."""

import re
from collections.abc import Callable
from itertools import product
from string import ascii_lowercase

REGULAR_EXPRESSION = "a regular expression"
LINK_PATTERN = "a link pattern"

# Only signs that leetspeak doesn't use in this way: "a$$" and "l3i+ch" are terms.
_REGULAR_EXPRESSION = re.compile(
    r"""
    \\[bBdDsSwW](?![a-z]{2})|^\\b|\\b$|\\[.+*?$()\[|]|\\[pux]\{?[0-9A-Z]  # \d  \bword  \.  \p{L}
    | \[\^ | \[[^\[\]]*\w-\w[^\[\]]*\]                                   # [^a]  [a-z]
    | \S\[[^\[\]]{2,}\] | \[[^\[\]]{2,}\]\S                              # sh[i1]t
    | \{\d+,?\d*\}                                                       # {3}
    | \(\? | \([^()|]*\|[^()]*\) | \w\)[?+*] | \w\([a-z]+\)\?            # (?i)  (a|b)  (ing)?
    | \w{3}\|\w{3}                                                       # one|two
    | \.[*+] | \w\.\?\w | [a-z]\?[a-z]                                   # .*  a.?b  wh?at
    | [a-z]\+[a-z]+\+                                                    # f+u+
    | ^\^\w{2} | ^/.+/[gimsux]*$                                         # ^word  /word/i
    """,
    re.VERBOSE,
)
_SCHEME = r"(?:h[tx]{2}ps?|ftp)"
_TOP_LEVEL = r"\.(?:com|net|org|info|biz|xyz|top|app|link|gift|io|gg|ly|me|co|ru|cn|tk|tv|uk|de)\b"
# The start or the end of any link, with no site named.
_PART_OF_LINK = re.compile(
    rf"[*^]?(?:{_SCHEME}(?:[?*]+|\??:/*|\(s\)\??:/*)(?:www\.?)?|://|www[.*]|{_TOP_LEVEL}/?)\*?"
    rf"|{_SCHEME}\?://.*",
    re.IGNORECASE,
)
_ADDRESS = re.compile(rf"://|\bwww\.|\w{_TOP_LEVEL}", re.IGNORECASE)
_WORD = re.compile(r"[\w*]+")
_MOST_STARS_TRIED = 2


def pattern_kind(spelling: str) -> str | None:
    """What a spelling is, if as a term it would match nothing or the wrong thing."""
    if _PART_OF_LINK.fullmatch(spelling):
        return LINK_PATTERN
    if _REGULAR_EXPRESSION.search(spelling):
        return LINK_PATTERN if _ADDRESS.search(spelling) else REGULAR_EXPRESSION
    return None


def doubtful_kind(spelling: str, is_word: Callable[[str], bool]) -> str | None:
    """What a spelling most likely is, where it could also be meant as a term."""
    if "*" in spelling and _ADDRESS.search(spelling):
        return LINK_PATTERN
    if "*" in spelling and any(_is_masked(w, is_word) for w in _WORD.findall(spelling.lower())):
        return "a masked spelling, whose * would be read as a wildcard"
    # The plus sign of "bi+ch" is a letter, and that of "fu+ck" repeats one.
    if re.fullmatch(r"[a-z]+\+[a-z]+", spelling) and is_word(spelling.replace("+", "")):
        return None if is_word(spelling.replace("+", "t")) else REGULAR_EXPRESSION
    return None


def _is_masked(word: str, is_word: Callable[[str], bool]) -> bool:
    """Whether the stars hide letters of a known word, as in "c*nt" but not "gl*rp"."""
    first, *rest = word.strip("*").split("*")
    if "**" in word or len(rest) > _MOST_STARS_TRIED:
        return any(sign.isalnum() for sign in word)
    return bool(rest) and any(
        is_word(first + "".join(map(str.__add__, letters, rest)))
        for letters in product(["", *ascii_lowercase], repeat=len(rest))
    )
