"""Tell a file's encoding from its bytes."""

import codecs
import re

WINDOWS_1252 = "Windows-1252"

# UTF-32's little-endian mark starts with UTF-16's, so it is tried first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32-LE",
    codecs.BOM_UTF32_BE: "UTF-32-BE",
    codecs.BOM_UTF16_LE: "UTF-16-LE",
    codecs.BOM_UTF16_BE: "UTF-16-BE",
    codecs.BOM_UTF8: "UTF-8",
}

# UTF-8's accented letters, curly punctuation and emoji. Windows-1252 prose never spells these.
_TELLTALE_UTF8 = re.compile(rb"[\xc2\xc3][\xa0-\xbf]|\xe2\x80[\x80-\xbf]|\xf0\x9f[\x80-\xbf]{2}")


def encoding_from_start(start: bytes) -> str | None:
    """The encoding that a byte order mark or UTF-16's zero bytes give away, if any."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return encoding
    for encoding, high_bytes in (("UTF-16-LE", start[1::2]), ("UTF-16-BE", start[::2])):
        mostly_latin = high_bytes.count(0) > len(high_bytes) / 2
        wide_newlines = start.count("\n".encode(encoding)) >= max(1, start.count(b"\n") * 0.9)
        if high_bytes.count(0) > start.count(0) / 2 and (mostly_latin or wide_newlines):
            return encoding
    return None


def utf8_or_windows_1252(sample: bytes) -> str:
    """Choose for bytes that aren't all ASCII. Damaged UTF-8 is still UTF-8."""
    text = sample.decode("utf-8", "surrogateescape")
    broken = sum("\udc80" <= character <= "\udcff" for character in text)
    whole = sum(not character.isascii() for character in text) - broken
    return "UTF-8" if whole >= broken or _TELLTALE_UTF8.search(sample) else WINDOWS_1252


def find_utf8(data: bytes) -> int | None:
    """The offset of the first character that can only be UTF-8."""
    found = _TELLTALE_UTF8.search(data)
    return found.start() if found else None
