"""Splits a display name into plain words: "xXB1gSp00nXx" is "big spoon"."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from presend.dictionary.names.lexicon import LONGEST_WORD, Lexicon
from presend.text.lookalikes import leet_readings
from presend.text.mapped import MappedText

_TOKEN = re.compile(r"(?:[^\W_]|[@$]|(?<=\w)[!|](?=[a-z])|(?<=[a-z])'(?=[a-z]))+")
_SPACED_LETTERS = re.compile(r"(?<![^\W_])(?:[a-z\d][ ._*-]){2,}[a-z\d](?![^\W_])")
_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_NUMBER = re.compile(r"\d+")
_RUN = re.compile(r"\d+|[^\W\d]+")
# The words of one letter, each where a phrase has it. Many names end in "a" or "i".
_LETTER_WORD = re.compile(r"^[iu]|(?<=...)[an](?=...)|(?<=....)u")
# So seldom part of a real name that they are cut out of unknown words too.
_UNMISTAKABLE = re.compile(
    "(slut(?!s[kc]|z[ke]|t?er)|(?<!s)cunt|bitch|whore|faggot|nigg(?:er|a(?!rd))|(?<![ws])hitler"
    "|retard|pussy|dildo|vagina|asshole|(?<!t)penis(?!t)|jizz|milf(?!ord|ort))"
)
_DECORATION = re.compile(r"x{2,3}|(?:xo)+x?|ii")
# Costs are in bits, as the rarity of words is.
_NUMBER_COST, _DECORATION_COST, _LEET_COST = 6, 6, 2
_UNKNOWN_COST, _UNKNOWN_LETTER_COST = 11, 3
_LETTER_COST = 8
_LEAST_MEAN_LENGTH = 2.5


class Word(NamedTuple):
    text: str
    # Offsets into the name.
    start: int
    end: int


class _Part(NamedTuple):
    """A word of one token, with offsets into that token."""

    text: str
    start: int
    end: int
    cost: int


def typed_words(name: str, folded: MappedText) -> list[Word]:
    """The runs of letters, cut only where the name itself has a sign, a digit or a capital."""
    return [
        Word(run[0], *token.original_span(*run.span()))
        for whole in _tokens(folded)
        for token in _at_capitals(name, whole)
        for run in _RUN.finditer(token.text)
        if not run[0].isdigit() and not _DECORATION.fullmatch(run[0]) and run[0] != "x"
    ]


def plain_words(name: str, folded: MappedText, lexicon: Lexicon) -> list[Word]:
    """With leetspeak read, run-together words parted, and decorations left out."""
    words: list[Word] = []
    for whole in _tokens(folded):
        # Capitals may be decoration too, as in "SLuT" and "xXslutXx".
        splits = [
            [(token, part) for token in tokens for part in _cheapest(token.text, lexicon)]
            for tokens in (_at_capitals(name, whole), [whole])
        ]
        best = min(splits, key=lambda split: sum(part.cost for _, part in split))
        words += (word for token, part in best for word in _words_of(part, token))
    return words


def _words_of(part: _Part, token: MappedText) -> Iterator[Word]:
    """A listed phrase is one part, but several words."""
    start = part.start
    texts = part.text.split()
    for count, text in enumerate(texts, 1):
        end = part.end if count == len(texts) else start + len(text)
        yield Word(text, *token.original_span(start, end))
        start = end


def _tokens(folded: MappedText) -> Iterator[MappedText]:
    gaps = (
        (index, index + 1, "")
        for run in _SPACED_LETTERS.finditer(folded.text)
        for index in range(run.start() + 1, run.end(), 2)
    )
    joined = folded.edited(gaps)
    for match in _TOKEN.finditer(joined.text):
        token = _slice(joined, *match.span())
        yield token.edited((i, i + 1, "") for i, sign in enumerate(token.text) if sign == "'")


def _slice(text: MappedText, start: int, end: int) -> MappedText:
    return MappedText(text.text[start:end], text.starts[start:end], text.ends[start:end])


def _at_capitals(name: str, token: MappedText) -> list[MappedText]:
    cases = "".join(
        "0" if not letter.isalpha() else "A" if name[start].isupper() else "a"
        for letter, start in zip(token.text, token.starts, strict=True)
    )
    cuts = [0, *(hump.start() for hump in _HUMP.finditer(cases)), len(cases)]
    if len(cases) < _LEAST_MEAN_LENGTH * (len(cuts) - 1):
        return [token]
    return [_slice(token, start, end) for start, end in pairwise(cuts)]


def _cheapest(token: str, lexicon: Lexicon) -> list[_Part]:
    """The likeliest split. Only a word that is all known parts is cut, so "Kshitij" is not."""
    readings = leet_readings(token)
    best: dict[int, tuple[int, list[_Part]]] = {0: (0, [])}
    for start in range(len(token)):
        if start in best:
            cost, parts = best[start]
            for part in _parts_at(token, start, readings, lexicon):
                if part.end not in best or cost + part.cost < best[part.end][0]:
                    best[part.end] = cost + part.cost, [*parts, part]
    return [piece for part in best[len(token)][1] for piece in _unmistakable(part, lexicon)]


def _unmistakable(part: _Part, lexicon: Lexicon) -> Iterator[_Part]:
    pieces = _UNMISTAKABLE.split(part.text)
    if (
        len(pieces) == 1
        or lexicon.read(part.text.replace(" ", ""))
        or lexicon.cost_alone(part.text)
    ):
        yield part
        return
    start = part.start
    for piece in filter(None, pieces):
        yield _Part(piece, start, start + len(piece), part.cost * len(piece) // len(part.text))
        start += len(piece)


def _parts_at(token: str, start: int, readings: list[str], lexicon: Lexicon) -> Iterator[_Part]:
    if number := _NUMBER.match(token, start):
        yield _Part(number[0], *number.span(), _NUMBER_COST)
    elif not (run := _RUN.match(token, start)):
        yield _Part("", start, start + 1, _UNKNOWN_COST)
    elif start == 0 or not token[start - 1].isalpha():
        cost = lexicon.cost_alone(run[0]) or _UNKNOWN_COST + _UNKNOWN_LETTER_COST * len(run[0])
        yield _Part(run[0], *run.span(), cost)
    if _LETTER_WORD.match(token, start):
        yield _Part(token[start], start, start + 1, _LETTER_COST)
    for end in range(start + 1, min(start + LONGEST_WORD, len(token)) + 1):
        typed = token[start:end]
        is_at_an_edge = start == 0 or not token[end : end + 1].isalpha()
        if is_at_an_edge and _DECORATION.fullmatch(typed):
            yield _Part("", start, end, _DECORATION_COST)
        elif typed.isalpha():
            if known := lexicon.read(typed):
                yield _Part(known[0], start, end, known[1])
        elif _may_be_leet(token, start, end, lexicon):
            signs = sum(not sign.isalpha() for sign in typed)
            for known in filter(None, (lexicon.read(each[start:end]) for each in readings)):
                yield _Part(known[0], start, end, known[1] + _LEET_COST * signs)


def _may_be_leet(token: str, start: int, end: int, lexicon: Lexicon) -> bool:
    """Digits after a word are a number: neither "Ana1" nor "Ana1990" is "anal"."""
    typed = token[start:end]
    stem = typed.rstrip("0123456789")
    if stem != typed and stem.isalpha() and (token[end:].isdigit() or lexicon.cost_alone(stem)):
        return False
    return any(map(str.isalpha, typed)) and sum(not sign.isdigit() for sign in typed) >= 2
