"""Takes phone numbers, e-mail addresses and street addresses out of text before it is stored."""

import re
from collections.abc import Iterator

from presend.review.addresses import street_addresses
from presend.text.fold import fold
from presend.text.mapped import Edit, MappedText

# Not "you @jo.bloggs", which is a mention.
_AT = r"(?:@\s?|\s@\s|\s?[(\[{]\s?at\s?[)\]}]\s?)"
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


def mask_contacts(text: str) -> MappedText:
    """Patterns, so a determined disguise or an address in an unusual form gets through."""
    folded = fold(text)
    found = sorted(
        (*folded.original_span(start, end), label) for start, end, label in _contacts(folded, text)
    )
    edits: list[Edit] = []
    for start, end, label in found:
        if edits and start < edits[-1][1]:
            start, earlier_end, label = edits.pop()
            end = max(end, earlier_end)
        edits.append((start, end, label))
    return MappedText.aligned(text).edited(edits)


def _contacts(folded: MappedText, original: str) -> Iterator[Edit]:
    yield from ((*span, "[address]") for span in street_addresses(folded, original))
    for pattern, label in ((_EMAIL, "[email]"), (_PHONE, "[phone]")):
        for found in pattern.finditer(folded.text):
            if not _DATE.fullmatch(found[0]):
                yield *found.span(), label
