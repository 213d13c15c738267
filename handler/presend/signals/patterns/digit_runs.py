"""Stretches of digits, however each digit is written."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from presend.signals.patterns.number_words import JOINERS, REPEATS, STAND_INS, spelled_digits

_TOKEN = re.compile(
    r"(?:quatre[ -]vingts?(?:[ -]dix)?|soixante[ -]dix|dix(?=[ -](?:sept|huit|neuf)))(?![a-z])"
    "|[a-z0-9]+|[\u0900-\u0963]+"
)
_PIECE = re.compile("[0-9]+|[a-z]+")
_LETTERS_FOR_DIGITS = re.compile(r"(?=[a-z]*[0-9])(?:[0-9oil]|[sbz](?=[0-9oils]))+")
_AS_DIGITS = str.maketrans("oilsbz", "011582")
_GAP = re.compile(r"[^\w$£€%?;]{0,5}|[ _]{1,8}")
_TIME_OR_UNIT = re.compile(r"[0-9]{1,4}(?:[ap]m|st|nd|rd|th|k|kg|km|h|min|s|p|ppm)")


class Group(NamedTuple):
    start: int
    end: int
    digits: str
    is_disguised: bool = False
    is_stand_in: bool = False


def digit_runs(text: str) -> Iterator[list[Group]]:
    """Groups of digits with only separators between them, seven digits or more in all."""
    run: list[Group] = []
    last_end = joiners = 0
    repeat: Group | None = None
    for token in _tokens(text):
        word = text[token.start : token.end]
        joiners = joiners + 1 if not token.digits and word in JOINERS else 0
        is_part = token.digits or word in REPEATS or 0 < joiners <= 2
        if run and not (is_part and _GAP.fullmatch(text, last_end, token.start)):
            yield from _finished(run, text)
            run, repeat = [], None
        last_end = token.end
        if not token.digits:
            repeat = token if word in REPEATS else None
        elif repeat:
            more = token.digits[0] * (REPEATS[text[repeat.start : repeat.end]] - 1)
            run.append(Group(repeat.start, token.end, more + token.digits, True))
            repeat = None
        elif run and (compound := _compound(run[-1], token, text)):
            run[-1] = compound
        else:
            run.append(token)
    yield from _finished(run, text)


def _tokens(text: str) -> Iterator[Group]:
    for token in _TOKEN.finditer(text):
        word, (start, end) = token[0], token.span()
        if word.isdigit():
            yield Group(start, end, word)
        elif word in STAND_INS:
            yield Group(start, end, STAND_INS[word], True, True)
        elif digits := spelled_digits(word.replace(" ", "-")):
            yield Group(start, end, digits, True)
        elif word.isalpha() or len(word) > 60 or _TIME_OR_UNIT.fullmatch(word):
            yield Group(start, end, "")
        elif _LETTERS_FOR_DIGITS.fullmatch(word):
            yield Group(start, end, word.translate(_AS_DIGITS), True)
        else:
            for piece in _PIECE.finditer(text, start, end):
                is_word = piece[0].isalpha()
                yield Group(
                    *piece.span(), spelled_digits(piece[0]) if is_word else piece[0], is_word
                )


def _compound(tens: Group, units: Group, text: str) -> Group | None:
    """One group for "fifty five", "treinta y dos" or "soixante-douze"."""
    if not (tens.is_disguised and units.is_disguised) or units.is_stand_in:
        return None
    if len(tens.digits) != 2 or tens.digits[1] != "0" or not text[tens.start].isalpha():
        return None
    is_french = text.startswith(("dix", "soixante", "quatre"), tens.start)
    if not 0 < int(units.digits) < (20 if is_french else 10):
        return None
    if int(tens.digits) < (10 if is_french else 20):
        return None
    return Group(tens.start, units.end, str(int(tens.digits) + int(units.digits)), True)


def _finished(run: list[Group], text: str) -> Iterator[list[Group]]:
    first, last = 0, len(run)
    while first < last and _is_ordinary_word(run[first], text):
        first += 1
    while first < last and _is_ordinary_word(run[last - 1], text):
        last -= 1
    if sum(len(group.digits) for group in run[first:last]) >= 7:
        yield run[first:last]


def _is_ordinary_word(group: Group, text: str) -> bool:
    return group.is_stand_in and group.digits != "0"
