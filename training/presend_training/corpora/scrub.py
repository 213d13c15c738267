"""Remove what identifies a person, and formatting that would tell a model the source."""

import html
import re

from presend.signals.patterns import plain
from presend_training.corpora.rules import Rule, rewrite, rule

HANDLE = "@user"
EMAIL = "name@example.com"
PHONE = "555 0100"
LINK = "http://example.com"

# Several, so that no one name comes to mean "harmless".
_NAMES = ("Alex", "Sam", "Maria", "Chris", "Priya", "Jordan", "Omar", "Lee", "Nina", "Tom", "Mei")
_BYTES_AS_CP1252 = bytes(range(0x80, 0xC0)).decode("cp1252", "ignore")


def _unescape(match: re.Match[str]) -> str:
    return html.unescape(re.sub("&(?:amp;)+", "&", match[0]))


def _decode_as_utf8(match: re.Match[str]) -> str:
    try:
        return b"".join(
            char.encode("latin-1" if char <= "\xff" else "cp1252") for char in match[0]
        ).decode()
    except UnicodeDecodeError:
        return match[0]


def _hide_phone(match: re.Match[str]) -> str:
    is_date = re.fullmatch(plain.DATE, match[0])
    is_quantity = re.fullmatch(plain.QUANTITY, match[0])
    if is_date or is_quantity:
        return match[0]
    # Spam glues numbers to words: "call09050000327now".
    before = match.string[: match.start()][-1:].isalpha()
    after = match.string[match.end() :][:1].isalpha()
    return " " * before + PHONE + " " * after


_HTML = (
    rule(r"&(?:amp;)*#?\w+;", _unescape, needs="&"),
    rule(r"</?(?:span|em|strong|br|b|i|p)\b[^<>]*>", " ", needs="<"),
)

_ENCODING = (
    rule(f"[Â-Ãâð][\x80-\x9f{_BYTES_AS_CP1252}]{{1,3}}", _decode_as_utf8),
    rule("[\x80-\x9f]", lambda match: match[0].encode("latin-1").decode("cp1252", "ignore")),
    rule(r"(?<=[A-Za-z])\ufffd+(?=(?:s|t|m|d|ll|re|ve)\b)", "'", needs="\ufffd"),
    rule(r"\ufffd+", " ", needs="\ufffd"),
    rule(r"[\x00-\x08\u200b\u200e\u200f\ufeff]", ""),
    rule("[‘’]", "'"),
    rule("[“”]", '"'),
)

_PLACEHOLDERS = (
    rule(r"@?\[USER\]", HANDLE, needs="[USER]"),
    rule(r"\[URL\]|<URL>|\bURL\b", LINK, needs="URL"),
    rule(r"\[NAME\]", lambda match: _NAMES[len(match.string) % len(_NAMES)], needs="[NAME]"),
    rule(r"\[RELIGION\]", "religious", needs="[RELIGION]"),
    rule(r"<EMAIL>", EMAIL, needs="<EMAIL>"),
    rule(r"<(?:#|DECIMAL|TIME)>", lambda match: str(len(match.string) % 12 + 1), needs="<"),
)

_CONTACT_DETAILS = (
    rule(plain.LINK_WITH_SCHEME, LINK, needs=":"),
    rule(plain.LINK_WITHOUT_SCHEME, LINK, needs="."),
    rule(plain.EMAIL, EMAIL, needs="@"),
    rule(r"\bRT@+(?=\w)|\bRT @@", "RT @", needs="RT"),
    # "@ss" and "b@stard" are disguised words, not handles.
    rule(r"(?<![\w@#$%*&])@(?!(?i:ss(?:holes?|es)?)\b)\w{2,}", HANDLE, needs="@"),
    rule(r"(?<![\w/])/?u/[\w-]{3,}", HANDLE, needs="u/"),
    rule(r"\d(?<!\w\d)\d{0,2}(?:\.\d{1,3}){3}\b", " ", needs="."),
    rule(plain.PHONE, _hide_phone),
)

_TWEET_FURNITURE = (
    rule(r"\b[RM]T:? *@user:?|^\s*RT\b:?", " ", needs="T"),
    # A quoted tweet: "@name: its text"
    rule(r'"@user:([^"]*)"?', r" \1 ", needs='"@user:'),
    rule(r"^\s*!+", "", needs="!"),
    rule(r"^(?:[\s.]*@user\b(?!')[:,]?)+", "", needs=HANDLE),
    rule(r"@user(?:\s+@user\b)+", HANDLE, needs=HANDLE),
    # Where a tweet was cut short.
    rule(r"(?:\bh(?:t|tt|ttps?)?)?…\s*$", "", needs="…"),
    rule(r"^\s*>+(?=\s*\w\w)", "", needs=">"),
)

_SPACING = (
    rule(r"[^\S ]", " "),
    rule(r"  +", " ", needs="  "),
    rule(r'^ ?"([^"]*)" ?$', r"\1", needs='"'),
    rule(r'^ ?"(?=[^"]*$)', "", needs='"'),
    rule(r"\A +", ""),
    rule(r" \Z", ""),
)

# For files that went through CSV quoting twice.
QUOTED_TWICE = (
    rule(r'(?s)\A"((?:[^"]|"")*)"\s*\Z', r"\1", needs='"'),
    rule(r'"{2,}', '"', needs='""'),
)

_CONTENT = (*_PLACEHOLDERS, *_CONTACT_DETAILS, *_TWEET_FURNITURE, *_SPACING)
COMMON_RULES = (*_HTML, *_ENCODING, *_CONTENT)


def scrub(text: str, *source_rules: Rule) -> str:
    """Apply the rules for one source's quirks, then those for all."""
    text = rewrite(text, source_rules + _HTML)
    if not (text.isascii() and text.isprintable()):
        text = rewrite(text, _ENCODING)
    return rewrite(text, _CONTENT)
