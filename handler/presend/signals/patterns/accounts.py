"""IBANs, card numbers, domestic bank accounts and Pix keys."""

import re
from collections.abc import Iterator

from presend.signals.patterns.reading import Found, Reading

_DIGITS = re.compile(r"\d(?:\D{0,3}\d){5}")
_IBAN_LENGTHS = {
    country: length
    for length, countries in {
        15: "no", 16: "be", 18: "dk fi nl", 19: "si", 20: "at ee lt lu", 21: "ch hr li lv",
        22: "bg de gb ge ie rs", 23: "ae gi il", 24: "ad cz es pk ro sa se sk", 25: "pt",
        26: "is tr", 27: "fr gr it mc", 28: "al cy do hu pl", 29: "br eg qa ua", 31: "mt",
    }.items()
    for country in countries.split()
}  # fmt: skip
_IBAN_START = re.compile(r"\b([a-z]{2}) ?\d\d")
_CARD = re.compile(
    r"(?<![\w+])(?<!\d[ .-])(?:[2-6]\d{3}(?:[ .*/_-]{0,3}\d{4}){3}|3[47]\d\d[ .-]?\d{6}[ .-]?\d{5}"
    r"|[2-6](?: \d){15})(?!\w|[ .-]\d{4}\b)"
)
_CARD_WORD = re.compile(
    r"\b(?:card|cc|visa|mastercard|amex|debit|cvv|cvc|exp|tarjeta|cartao|carte|karte|carta)\b"
)
_OTHER_WORD = re.compile(
    r"\b(?:order|tracking|parcel|imei|serial|ref|reference|ticket|barcode|loyalty|library|membership"
    r"|booking|licen[cs]e|invoice|confirmation|key)\b[^.,]{0,20}$"
)
_NAMED = r"(?:\W{1,3}(?:number|num|no|nr|is|code))*\W{0,3}"
_BRANCH = rf"(?:sort ?code|routing|aba|bsb|ifsc|agencia){_NAMED}(?:[a-z]{{4}})?\d[\d -]{{2,10}}\d"
_ACCOUNT = rf"(?:account|acct?|a/c|conta){_NAMED}\d[\d -]{{4,18}}\d"
_DOMESTIC = re.compile(
    rf"\b(?:{_BRANCH}\D{{1,24}}\d[\d-]{{5,17}}|{_ACCOUNT}[^\d.]{{1,12}}{_BRANCH}"
    r"|\d\d-\d\d-\d\d,? \d{8}\b|clabe\D{1,8}\d{18}"
    rf"|(?:(?:transfer|wire|deposit|send|pay)\b[^.]{{0,24}}\b(?:to|into) (?:my |this )?|bank )"
    rf"{_ACCOUNT})"
)
_PIX_KEY = re.compile(
    r"\b(?:[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}|\d{3}\.?\d{3}\.?\d{3}-?\d\d"
    r"|\d\d\.?\d{3}\.?\d{3}/?\d{4}-?\d\d)\b"
)


def account_numbers(reading: Reading) -> Iterator[Found]:
    text = reading.text
    if not _DIGITS.search(text):
        return
    yield from _ibans(reading)
    yield from _cards(reading)
    for match in _DOMESTIC.finditer(text):
        first_digit = next(index for index in range(*match.span()) if text[index].isdigit())
        yield first_digit, match.end(), 0.9
    if "pix" in reading.words:
        yield from ((*match.span(), 0.9) for match in _PIX_KEY.finditer(text))


def _ibans(reading: Reading) -> Iterator[Found]:
    for start in _IBAN_START.finditer(reading.text):
        if not (length := _IBAN_LENGTHS.get(start[1])):
            continue
        # The re module caches these few patterns.
        whole = re.compile(rf"[a-z]{{2}}(?:[ .-]{{0,2}}[a-z0-9]){{{length - 2}}}(?![a-z0-9])")
        match = whole.match(reading.text, start.start())
        iban = re.sub("[ .-]", "", match[0]) if match else ""
        if match and sum(map(str.isdigit, iban)) >= length - 10:
            if int("".join(str(int(char, 36)) for char in iban[4:] + iban[:4])) % 97 == 1:
                yield *match.span(), 1.0
            elif match[0][2] != " " and not _OTHER_WORD.search(reading.before(match.start(), 40)):
                yield *match.span(), 0.7


def _cards(reading: Reading) -> Iterator[Found]:
    for match in _CARD.finditer(reading.text):
        before = reading.before(match.start(), 40)
        if _OTHER_WORD.search(before):
            continue
        if _passes_luhn([int(char) for char in match[0] if char.isdigit()]):
            yield *match.span(), 1.0
        elif _CARD_WORD.search(before + reading.text[match.end() : match.end() + 20]):
            yield *match.span(), 0.7


def _passes_luhn(digits: list[int]) -> bool:
    doubled = (sum(divmod(2 * digit, 10)) for digit in digits[-2::-2])
    return (sum(digits[::-2]) + sum(doubled)) % 10 == 0
