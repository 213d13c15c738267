"""Finds street addresses, without taking for one the abuse that a moderator needs to read."""

import re
from collections.abc import Iterator

from presend.text.mapped import MappedText

_SURE_KINDS = (
    "street|st|road|rd|avenue|ave|av|boulevard|blvd|lane|ln|crescent|cres|terrace|highway|hwy|"
    "parkway|pkwy|mews|plaza|broadway|ct|pl|sq|cir"
)
# These also end sentences that begin with a number: "2 bullets coming your way".
_UNSURE_KINDS = (
    "drive|dr|court|close|way|place|square|circle|trail|gardens|grove|row|alley|parade|walk|loop"
)
# "5 minutes down the road" and "a 2 hour drive" are not addresses.
_NO_NAME = re.compile(
    r"(?<!\S)(?:the|a|an|to|of|on|in|at|is|my|your|ur|u|his|her|that|this|and|or|for|by|i|you|we|"
    r"it|so|no|am|pm|people|(?:min|minute|hour|hr|mile|km|day|week|month|year|time|block)s?)(?!\S)"
)
_CUE = re.compile(r"\b(?:at|address|addy|to|is|outside|its|it's)[:,]?\s+$")

_HOUSE = r"\b\d{1,6}(?:[/-]\d{1,4})?[a-z]?,?\s{1,3}"
_NAME = r"(?:[^\W\d][\w'.-]{0,29}+|\d{1,3}(?:st|nd|rd|th))\s{1,3}"
_UNIT = r"(?:apt|apartment|flat|unit|suite|ste|#)\.?\s?#?(?:\d{1,5}[a-z]?|[a-z]\d{0,4})\b"
_POSTCODE = r"[a-z]{1,2}\d[a-z\d]?\s\d(?!am|pm|st|nd|rd|th)[abd-hjlnp-uw-z]{2}\b"
_TOWN = rf",?\s(?:[a-z]{{2,20}},?\s){{0,3}}(?:\d{{5}}(?:-\d{{4}})?\b|{_POSTCODE})"
_ENGLISH = re.compile(
    rf"(?:\b{_UNIT},?\s)?{_HOUSE}(?P<names>(?:{_NAME}){{1,4}}?)"
    rf"(?:(?P<sure>{_SURE_KINDS})|{_UNSURE_KINDS})\b"
    rf"(?P<rest>(?:\s[ns][ew]\b)?(?:\.?,?\s{_UNIT})?(?:\.?{_TOWN})?)"
)
_OTHER_FORMS = re.compile(
    rf"\b{_POSTCODE}|\bp\.?\s?o\.?\sbox\s\d{{1,6}}|{_HOUSE}broadway\b"
    rf"|{_HOUSE}(?:rue|avenue|boulevard)\s(?:(?:de|du|des|la)\s){{0,2}}\w{{1,30}}"
    r"|\b(?:[\w-]{1,30}(?:stra(?:ss|ß)e|straat|gasse|weg|gatan)|\w{2,30}str\.)\s\d{1,4}[a-z]?\b"
    r"|\b(?:calle|avenida|rua)\s(?:[^\W\d]{1,20},?\s){1,4}\d{1,5}\b"
)


def street_addresses(folded: MappedText, original: str) -> Iterator[tuple[int, int]]:
    """Ranges of the folded text."""
    yield from (found.span() for found in _OTHER_FORMS.finditer(folded.text))
    for found in _ENGLISH.finditer(folded.text):
        typed = original[slice(*folded.original_span(found.start("names"), found.start("rest")))]
        is_capitalised = not typed.isupper() and not any(w[0].islower() for w in typed.split())
        if is_capitalised or _reads_as_address(found):
            yield found.span()


def _reads_as_address(found: re.Match[str]) -> bool:
    if found["rest"]:
        return True
    if _NO_NAME.search(found["names"]):
        return False
    is_cued = _CUE.search(found.string, max(found.start() - 12, 0), found.start())
    return bool(found["sure"]) or len(found["names"].split()) <= (2 if is_cued else 1)
