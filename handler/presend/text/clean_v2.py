"""Text cleaner 2: what cleaner 1 does, for seven languages, and with more disguises undone.

Stored bundles depend on its exact output, so it never changes.
"""

import re
from collections.abc import Iterable, Iterator

from presend.text import clean as v1
from presend.text.emoji_words import emoji_as_words, emoji_between_words
from presend.text.english import English
from presend.text.language import is_foreign
from presend.text.mapped import Edit, MappedText
from presend.text.markup import without_markup
from presend.text.respacing import spaces_after_stops, with_spaces, with_vowels

_ACCENTED = re.compile("[àáâãäçèéêëìíîïñòóôõöùúûü]", re.IGNORECASE)
_LETTERS = re.compile("[a-z]+")
_LINK = re.compile(
    r"\b(?:https?://|www\.)\S{1,300}|(?<![\w.@-])(?:[a-z0-9-]{1,63}\.){1,4}[a-z]{2,6}/[\w/?=&%#.-]{1,200}"
    r"|(?<![\w.@-])(?:[a-z0-9-]{1,63}\.){1,4}(?:com|org|net|xyz|info)\b(?!@)"
)
_UNDERSCORES = re.compile(r"_+")
_JOINED_WORDS = re.compile(r"(?<![\w'])[a-z']{1,30}([-./|+~*,])[a-z']{1,30}(?:\1[a-z']{1,30})+")
# A long stretch with no space and many signs is noise, and would cost a token for each character.
_LONG_CHUNK = re.compile(r"(?<!\S)\S{24,}")
_SHORT_BITS = re.compile(r"(?<![a-z])(?:[!-@\[-`{-~]|(?<![a-z])[a-z]{1,2}(?![a-z])){8,}")


def clean(
    message: str, folded: MappedText, english: English, unmasked: Iterable[Edit]
) -> MappedText:
    text = folded.edited(unmasked)
    text = text.edited(without_markup(text.text))
    text = text.edited((*m.span(), " link ") for m in _LINK.finditer(text.text))
    text = v1.without_contacts(text)
    if not text.text.isascii():
        text = text.edited(emoji_between_words(text.text))
    text = text.edited(_wrapping_quotes(text.text))
    text = v1.with_plain_spellings(text, english)
    text = text.edited((*m.span(), " ") for m in _UNDERSCORES.finditer(text.text))
    text = text.edited(_separators(text.text))
    text = text.edited(_noise(text.text))
    foreign = is_foreign(text.text, english)
    text = text.edited(with_vowels(text.text, english))
    # English without its spaces looks foreign.
    text = text.edited(with_spaces(text.text, english, is_foreign=foreign and " " in message))
    text = text.edited(spaces_after_stops(text.text))
    if _ACCENTED.search(message):
        text = text.edited(_accents(message, text, english, foreign))
    if not text.text.isascii():
        text = text.edited(emoji_as_words(text.text))
    return v1.with_plain_spacing(text)


def _wrapping_quotes(text: str) -> Iterator[Edit]:
    """Quotes around a whole message change nothing. Those inside one may mark reported speech."""
    core = text.strip(" \t\n\"'*>")
    if core and core != text and '"' not in core:
        start = text.index(core)
        for span in ((0, start), (start + len(core), len(text))):
            if span[0] < span[1]:
                yield *span, ""


def _separators(text: str) -> Iterator[Edit]:
    for run in _JOINED_WORDS.finditer(text):
        for index, character in enumerate(run[0], run.start()):
            if character == run[1]:
                yield index, index + 1, " "


def _noise(text: str) -> Iterator[Edit]:
    for chunk in _LONG_CHUNK.finditer(text):
        yield from ((*m.span(), " ") for m in _SHORT_BITS.finditer(text, *chunk.span()))


def _accents(message: str, text: MappedText, english: English, foreign: bool) -> Iterator[Edit]:
    """Folding took them off. They are put back, except where they only disguise an English word."""
    for word in _LETTERS.finditer(text.text):
        if foreign or word[0] not in english:
            for index in range(*word.span()):
                typed = message[text.starts[index] : text.ends[index]]
                if _ACCENTED.fullmatch(typed):
                    yield index, index + 1, typed.lower()
