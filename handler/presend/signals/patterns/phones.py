"""Phone numbers. A run of digits is judged by its shape and by the words before it."""

import re
from collections.abc import Iterator
from itertools import pairwise

from presend.signals.patterns import plain
from presend.signals.patterns.digit_runs import Group, digit_runs
from presend.signals.patterns.number_cues import cue
from presend.signals.patterns.number_words import DIGITS, spelled_digits
from presend.signals.patterns.numbering_plans import is_international, is_national
from presend.signals.patterns.reading import Found, Reading
from presend.signals.patterns.split_numbers import split_numbers

_DIGIT = re.compile("[0-9]")
_DAY = r"(?:(?:19|20)\d\d([./-])[01]?\d\1[0-3]?\d|[0-3]?\d([./-])[0-3]?\d\2(?:19|20)?\d\d)"
_OTHER_NUMBER = re.compile(
    rf"""(?<![\d.-]){_DAY}(?![./-]?\d)
    | (?<![\d:])[0-2]?\d:[0-5]\d(?::[0-5]\d)?(?![:\d])  # a time
    | (?<![\d.])\d{{1,3}}\.\d{{4,}}[°nsew, -]{{1,5}}\d{{1,3}}\.\d{{4,}}  # coordinates
    | [$£€][ ]?\d[\d,.]*+
    | (?<![\d,])[1-9]\d{{0,2}}(?:,\d\d\d)++(?:\.\d\d)?(?!,?\d)
    """,
    re.VERBOSE,
)
_NEVER_A_PHONE = re.compile(
    rf"{plain.DATE}|{plain.QUANTITY}|\d+[.,]\d\d?|\d{{1,3}}(?:\.\d{{1,3}}){{3}}"
    rf"|97[89](?:[ -]?\d){{10}}"
    r"|(?:(?:19|20)\d\d\D{0,6})+|[0-8]\d{4}-\d{4}|\d{3}-\d\d-\d{4}"
    r"|(?:\d\d?-\d\d?(?:,? |, and | and |$)){2,}|\d{3}\.\d{3}\.\d{3}-\d\d"
    r"|(?=.{13}$)\d-\d{2,5}-\d{2,6}-\d"
)
_PHONE_SHAPE = re.compile(
    r"(?:1\W{1,3})?[2-9]\d\d\D{1,5}\d{3}\D{1,5}\d{4}|[2-9]\d\d-(?!\d\d00)\d{4}"
    r"|0[1-9](?:\W?\d\d){4}|0[1-9]\d{1,3}\W{1,3}\d{3,4}\W{0,3}\d{3,4}|\d\d\) ?9?\d{4}[ -]?\d{4}"
)
# Ranges kept for fiction are in no numbering plan, yet readers take them for phone numbers.
_PHONE_DIGITS = re.compile(r"1?(?:555\d{7}|[2-9]\d\d555\d{4})|0[1-9]\d{9}|447\d{9}")
_BETWEEN_NUMBERS = re.compile(r"[,/\n+]|\. | - |[a-z]")
_LIST = re.compile(r", |\band\b|\bto\b|\bx\b|\bplus\b| [+*=] ")
_PLUS = re.compile(r"(?:\(?\+ ?\(?|\b(?:plus|mas|mais|piu) )$")
_PART_OF_A_CODE = re.compile(r"(?:#|\b[a-z]{1,4}-|\d[a-z]{1,3}|\b[a-z]{1,3}|[=_])$")
_CONTINUED_CODE = re.compile(r"[a-z]{1,3}\d|[a-z]{1,2}\b|-[a-z]|\.(?:jpe?g|png|pdf|mp4)")
_FEWEST, _MOST = 7, 15

_LOOSE_DIGIT = r"(?:\d|\b(?:zero|oh|one|two|three|four|five|six|seven|eight|nine)\b)"
_LOOSE = re.compile(rf"(?:\+\s?)?\(?{_LOOSE_DIGIT}(?:[\s()./_-]{{0,3}}+{_LOOSE_DIGIT}){{6,}}")
_DATE_AND_HOUR = re.compile(r"(?:\d{4}([./-])\d\d?\1\d\d?|\d\d?([./-])\d\d?\2\d{4})(?: \d\d?)?")


def phones(reading: Reading) -> Iterator[Found]:
    if not _has_enough_digits(reading):
        return
    text = _OTHER_NUMBER.sub(lambda number: ";" * len(number[0]), reading.text)
    for run in digit_runs(text):
        if found := _phone(run, reading):
            yield found
        elif len(parts := _separate_numbers(run, text)) > 1:
            yield from filter(None, (_phone(part, reading) for part in parts))
    yield from split_numbers(text)


def possible_phones(reading: Reading) -> Iterator[Found]:
    """Any seven digits in a row but a date: for masking, where a miss costs more."""
    for match in _LOOSE.finditer(reading.text):
        if not _DATE_AND_HOUR.fullmatch(match[0]):
            yield *match.span(), 0.5


def _has_enough_digits(reading: Reading) -> bool:
    count = len(_DIGIT.findall(reading.text))
    for word in reading.words:
        if word in DIGITS:
            count += 2
        elif len(word) > 8:
            count += len(spelled_digits(word))
    return count >= _FEWEST - 1


def _separate_numbers(run: list[Group], text: str) -> list[list[Group]]:
    """The run cut wherever two numbers may meet, as in "555 0143, 555 0144"."""
    parts = [[run[0]]]
    for last, group in pairwise(run):
        is_whole = max(len(last.digits), len(group.digits)) >= 10
        if is_whole or group.is_stand_in or _BETWEEN_NUMBERS.search(text, last.end, group.start):
            parts.append([])
        if not group.is_stand_in:
            parts[-1].append(group)
    return [part for part in parts if part]


def _phone(run: list[Group], reading: Reading) -> Found | None:
    digits = "".join(group.digits for group in run)
    if not _FEWEST <= len(digits) <= _MOST:
        return None
    start, end = run[0].start, run[-1].end
    if (plus := _PLUS.search(reading.before(start, 6))) and is_international(digits):
        return start - len(plus[0]), end, 1.0
    score = _score(run, digits, reading)
    if reading.before(start, 1) == "(" and ")" in reading.text[start:end]:
        start -= 1
    return (start, end, score) if score else None


def _score(run: list[Group], digits: str, reading: Reading) -> float:
    start, end = run[0].start, run[-1].end
    written, said = reading.text[start:end], cue(reading, start, end)
    if said == "other":
        return 0
    if _is_counting(run, digits) and not (said == "phone" and (len(run) < 4 or len(digits) == 10)):
        return 0
    if _NEVER_A_PHONE.fullmatch(written):
        return 0
    has_shape = _PHONE_SHAPE.fullmatch(written) or _PHONE_DIGITS.fullmatch(digits)
    if said == "phone":
        is_list = len(digits) < 9 and _LIST.search(written)
        return 0 if is_list else 1.0 if has_shape else 0.9
    if _PART_OF_A_CODE.search(reading.before(start, 6)) or _CONTINUED_CODE.match(reading.text, end):
        return 0
    if has_shape:
        return 0.9
    is_digit_by_digit = all(len(group.digits) == 1 for group in run)
    if _LIST.search(written) and not (is_digit_by_digit and len(digits) >= 10):
        return 0
    is_disguised = any(group.is_disguised and not group.is_stand_in for group in run)
    if is_disguised or not any(map(str.isascii, reading.original(start, end)[-1:])):
        return 0.8 if len(digits) >= 9 or (is_digit_by_digit and len(set(digits)) > 2) else 0
    if digits.startswith("00"):
        return 0.8 if is_international(digits[2:]) else 0
    is_in_pairs = len(run) > 3 and not is_digit_by_digit and max(len(g.digits) for g in run) <= 2
    if len(digits) < 9 or (is_in_pairs and digits[0] != "0"):
        return 0
    return 0.7 if is_national(digits) else 0


def _is_counting(run: list[Group], digits: str) -> bool:
    """Whether it goes "1 2 3 4", "ten nine eight", "5 6 7 8 5 6 7 8" or "0000000"."""
    if len(set(digits)) <= 2 and (len(set(digits)) == 1 or max(digits) == "1"):
        return True
    if len(run) < 4:
        return digits in "01234567890"
    numbers = [int(group.digits) for group in run]
    steps = [after - before for before, after in pairwise(numbers)]
    if len(numbers) > 5 and all(
        a + b == c for a, b, c in zip(numbers, numbers[1:], numbers[2:], strict=False)
    ):
        return True
    usual = max(steps, key=steps.count)
    is_repeated = digits[: len(digits) // 2] * 2 == digits or digits[:3] * 3 == digits
    odd_steps = len(steps) - steps.count(usual)
    return is_repeated or (usual != 0 and odd_steps <= (len(steps) > 5))
