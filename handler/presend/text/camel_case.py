"""Splits names such as "BigSpoonEnergy99" at their capitals."""

import re
from collections.abc import Iterator

from presend.text.mapped import Edit

_HUMP = re.compile(r"[a-z\d][A-Z]|[A-Z]{2}[a-z]{2}")
_TOKEN = re.compile(r"(?<![A-Za-z\d])[A-Za-z\d]{5,60}(?![A-Za-z\d])")
_PART = re.compile(r"^[xX]{2,3}(?=[A-Za-z]{3})|[A-Z]?[a-z]+(?:[013457][a-z]+)?|[A-Z]+(?![a-z])|\d+")
# Random codes and aLtErNaTiNg case have shorter parts.
_LEAST_MEAN_LENGTH = 2.6


def split_camel_case(text: str) -> Iterator[Edit]:
    if not _HUMP.search(text):
        return
    for token in _TOKEN.finditer(text):
        if _HUMP.search(token[0]) and (parts := camel_case_parts(token[0])):
            for part in parts[1:]:
                yield (
                    token.start() + part.start(),
                    token.start() + part.start() + 1,
                    f" {part[0][0]}",
                )


def camel_case_parts(token: str) -> list[re.Match[str]]:
    """Empty if the token doesn't look like words."""
    parts = list(_PART.finditer(token))
    words = [part[0] for part in parts if not part[0].isdigit() and part[0] not in "AIU"]
    is_wordlike = len(token.rstrip("0123456789")) >= _LEAST_MEAN_LENGTH * len(parts) - 3
    return parts if is_wordlike and sum(map(len, words)) >= _LEAST_MEAN_LENGTH * len(words) else []
