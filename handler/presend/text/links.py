"""Where the links in a message are."""

import re

_ENDINGS = "com|org|net|io|gg|app|dev|xyz|info|edu|gov"
# These also end ordinary words after a stop, so they need a path.
_ENDINGS_WITH_A_PATH = "ly|be|me|co|tv|gl|to|us|uk|de|fr|es|br|in|ru|cc|gy|link|site"
_REST = r"""[^\s<>"\[\]]"""
_LINK = re.compile(
    rf"\b(?:(?:https?|ftp)://|www\.){_REST}+"
    r"|(?<![\w.@-])(?:[a-z0-9-]{1,63}\.){1,5}"
    rf"(?:(?:{_ENDINGS}|{_ENDINGS_WITH_A_PATH})/{_REST}*|(?:{_ENDINGS})\b)",
    re.IGNORECASE,
)


def link_ranges(text: str) -> list[tuple[int, int]]:
    if "." not in text and "://" not in text:
        return []
    return [(m.start(), m.start() + len(m[0].rstrip(".,;:!?)'*"))) for m in _LINK.finditer(text)]
