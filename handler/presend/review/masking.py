"""Takes phone numbers, e-mail addresses and street addresses out of text before it is stored."""

import re
from collections.abc import Iterator

from presend.text.fold import fold
from presend.text.mapped import Edit, MappedText

_AT = r"(?:\s?@\s?|\s?[(\[{]\s?at\s?[)\]}]\s?)"
_DOT = r"(?:\.|\s?[(\[{]\s?dot\s?[)\]}]\s?|\sdot\s)"
_USER = r"(?<![\w.%+'-])[\w.%+'-]{1,64}+"
_EMAIL = re.compile(
    rf"{_USER}{_AT}[\w-]{{1,63}}+(?:{_DOT}[\w-]{{1,63}}+){{1,6}}"
    rf"|{_USER}\sat\s[\w-]{{1,63}}+(?:{_DOT}(?:com|net|org|edu|co|io|uk)\b){{1,2}}"
    rf"|{_USER}(?:{_AT}|\sat\s)(?:gmail|hotmail|icloud|protonmail)\b"
)

_DIGIT = r"(?:\d|\b(?:zero|oh|one|two|three|four|five|six|seven|eight|nine)\b)"
_PHONE = re.compile(rf"(?:\+\s?)?\(?{_DIGIT}(?:[\s()./_–—-]{{0,3}}+{_DIGIT}){{6,}}")
_DATE = re.compile(r"(?:\d{4}([./-])\d\d?\1\d\d?|\d\d?([./-])\d\d?\2\d{4})(?: \d\d?)?")

_STREET_KINDS = (
    "street|st|road|rd|avenue|ave|av|boulevard|blvd|lane|ln|drive|dr|court|ct|crescent|cres|close|"
    "way|place|pl|terrace|ter|square|sq|highway|hwy|parkway|pkwy|circle|cir|trail|gardens|grove|"
    "mews|row|alley|plaza|broadway|parade|walk|loop"
)
# "5 minutes down the road" and "a 2 hour drive" are not addresses.
_NO_NAME = (
    "the|a|an|to|of|on|in|at|is|my|your|that|this|and|or|for|by|i|you|we|it|so|no|am|pm|"
    "min|mins|minutes?|hours?|hrs?|miles?|km|days?|years?|times?|blocks?|people"
)
_NAME = rf"(?!(?:{_NO_NAME})\b)[\w'.-]{{1,30}}+"
_UNIT = r"(?:apt|apartment|flat|unit|suite|ste|#)\.?\s?#?(?:\d{1,5}[a-z]?|[a-z]\d{0,4})\b"
_POSTCODE = r"[a-z]{1,2}\d[a-z\d]?\s?\d[a-z]{2}\b"
_TOWN = rf",?\s(?:[a-z]{{2,20}},?\s){{0,3}}(?:\d{{5}}(?:-\d{{4}})?\b|{_POSTCODE})"
_HOUSE = r"\b\d{1,6}(?:[/-]\d{1,4})?[a-z]?"
_ADDRESS = re.compile(
    rf"(?:\b{_UNIT},?\s)?{_HOUSE},?\s(?:(?:{_NAME}\s){{1,4}}(?:{_STREET_KINDS})|broadway)\b"
    rf"(?:\s[ns][ew]\b)?(?:\.?,?\s{_UNIT})?(?:\.?{_TOWN})?"
    r"|\bp\.?\s?o\.?\sbox\s\d{1,6}"
    rf"|{_HOUSE},?\s(?:rue|avenue|boulevard)\s(?:(?:de|du|des|la)\s){{0,2}}{_NAME}"
    r"|\b(?:[\w-]{1,30}(?:stra(?:ss|ß)e|straat|gasse|weg|gatan)|\w{2,30}str\.)\s\d{1,4}[a-z]?\b"
    rf"|\b(?:calle|avenida|rua)\s(?:[^\W\d]{{1,20}},?\s){{1,4}}\d{{1,5}}\b"
    r"|\b[a-z]{1,2}\d[a-z\d]?\s\d(?!am|pm|st|nd|rd|th)[abd-hjlnp-uw-z]{2}\b"
)


def mask_contacts(text: str) -> MappedText:
    """Patterns, so a determined disguise or an address in an unusual form gets through."""
    folded = fold(text)
    found = sorted(
        (*folded.original_span(start, end), label) for start, end, label in _contacts(folded.text)
    )
    edits: list[Edit] = []
    for start, end, label in found:
        if edits and start < edits[-1][1]:
            start, earlier_end, label = edits.pop()
            end = max(end, earlier_end)
        edits.append((start, end, label))
    return MappedText.aligned(text).edited(edits)


def _contacts(text: str) -> Iterator[Edit]:
    for pattern, label in ((_EMAIL, "[email]"), (_ADDRESS, "[address]"), (_PHONE, "[phone]")):
        for found in pattern.finditer(text):
            if not _DATE.fullmatch(found[0]):
                yield *found.span(), label
