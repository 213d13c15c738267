"""Text cleaner 1. Stored bundles depend on its exact output, so it never changes."""

import re
from collections.abc import Container, Iterable, Iterator

from emoji import EMOJI_DATA

from presend.text.english import English
from presend.text.fold import is_emoji
from presend.text.lookalikes import leet_readings
from presend.text.mapped import Edit, MappedText

# Each pattern starts at a word's edge and is bounded, so none is quadratic on a long word.
_CONTACTS = re.compile(
    r"(?P<email>(?<![\w.+-])[\w.+-]{1,64}@[a-z0-9-]{1,63}(?:\.[a-z]{2,12}){1,3}\b)"
    r"|(?P<link>\b(?:https?://|www\.)[\w./?=&%#~+:-]{1,300})"
    r"|(?P<phone>(?<![\w+])\+?\(?\d(?:[ ().-]{0,2}\d){6,14}(?!\d))"
)
_SPACED_LETTERS = re.compile(r"(?<![\w'])[a-z]([ .*_-])[a-z](?:\1[a-z])+(?![\w'])")
_WORD_WITH_SIGNS = re.compile(r"[a-z0-9@$]+(?:[!*|][a-z0-9@$]+)*")
_STRETCH = re.compile(r"([a-z])\1{2,}")
_REPEATED_SIGN = re.compile(r"([^\w\s])(?:\s?\1){2,}")
_PICTURE = re.compile("[\U0001f1e6-\U0001f1ff]+|([^\\w\\s\x00-\x7f])\\1*")
_TOKEN = re.compile(r"[^\W_]+(?:'[a-z]+)?|[?!$£€]")
_TOKEN_WITH_A_DIGIT = re.compile(r"\b[a-z]*\d[a-z\d]*\b")
_EMOJI_NAMED_IN_FULL = 64
_RUN_OF_SIGNS = re.compile(r"([!-/:-@\[-`{-~]{6})[!-/:-@\[-`{-~]+")
_RUN_OF_SPACES = re.compile(r"\s{2,}")
_LONG_WORD = re.compile(r"\w{30}(?=\w)")


def clean(
    message: str, folded: MappedText, english: English, unmasked: Iterable[Edit]
) -> MappedText:
    """Folded text as the models read it: disguises undone, emoji as words, contacts as a word.

    `unmasked` holds the plain spellings of what the dictionary saw through.
    """
    text = with_plain_spellings(without_contacts(folded.edited(unmasked)), english)
    if not text.text.isascii():
        text = text.edited(_emoji_as_words(text.text))
    return with_plain_spacing(text)


def without_contacts(text: MappedText) -> MappedText:
    return text.edited((*m.span(), f" {m.lastgroup} ") for m in _CONTACTS.finditer(text.text))


def with_plain_spellings(text: MappedText, english: English) -> MappedText:
    text = text.edited(_joined_letters(text.text))
    text = text.edited(_plain_spellings(text.text, english))
    text = text.edited((*m.span(), m[1] * 2) for m in _REPEATED_SIGN.finditer(text.text))
    return text.edited((*m.span(), m[1]) for m in _RUN_OF_SIGNS.finditer(text.text))


def with_plain_spacing(text: MappedText) -> MappedText:
    # Padding must not push the words of one sentence into different windows.
    gaps = _RUN_OF_SPACES.finditer(text.text)
    text = text.edited((*gap.span(), "\n" if "\n" in gap[0] else " ") for gap in gaps)
    return text.edited((*m.span(), m[0] + " ") for m in _LONG_WORD.finditer(text.text))


def lemmatize(cleaned: str, english: English) -> str:
    """Cleaned text as a forest's vectorizer reads it. Stop words stay: "not" and "you" decide."""
    return " ".join(english.lemma(token) for token in _TOKEN.findall(cleaned))


def without_leet(lemmas: str, known: Container[str]) -> str:
    """`clean` undoes leetspeak only for English. This does it for other words, such as slang."""

    def plain(token: re.Match[str]) -> str:
        readings = leet_readings(token[0]) if _may_be_leet(token[0]) else []
        return next((word for word in (token[0], *readings) if word in known), token[0])

    return _TOKEN_WITH_A_DIGIT.sub(plain, lemmas)


def _joined_letters(text: str) -> Iterator[Edit]:
    for run in _SPACED_LETTERS.finditer(text):
        if len(run[0]) >= 7:
            yield *run.span(), run[0][::2]


def _plain_spellings(text: str, english: English) -> Iterator[Edit]:
    for match in _WORD_WITH_SIGNS.finditer(text):
        word = match[0]
        if _STRETCH.search(word):
            doubled, single = _STRETCH.sub(r"\1\1", word), _STRETCH.sub(r"\1", word)
            # "goood" is "good" and "sooo" is "so": short words are seldom the doubled ones.
            prefer_single = single in english and (doubled not in english or len(single) <= 2)
            word = single if prefer_single else doubled
        if not word.isalpha() and _may_be_leet(word):
            word = next((plain for plain in leet_readings(word) if plain in english), word)
        if word != match[0]:
            yield *match.span(), word


def _may_be_leet(word: str) -> bool:
    letters = sum(character.isalpha() for character in word)
    is_measure = word.lstrip("$0123456789").isalpha() and word[0].isdigit() and letters <= 2
    return letters >= 2 and len(word) >= 3 and not is_measure


def _emoji_as_words(text: str) -> Iterator[Edit]:
    seen: set[str] = set()
    for count, picture in enumerate(_PICTURE.finditer(text)):
        # A wall of emoji would be tens of thousands of tokens, so its repeats go unnamed.
        is_repeat = picture[0][0] in seen
        seen.add(picture[0][0])
        if is_repeat and count >= _EMOJI_NAMED_IN_FULL:
            yield *picture.span(), " "
        elif picture[1] is None:
            yield *picture.span(), " flag "
        elif is_emoji(picture[1]):
            name = EMOJI_DATA[picture[1]]["en"].strip(":").replace("_", " ").lower()
            yield *picture.span(), f" :{name}: "
