"""Where money can be sent: wallets, bank accounts, cards and ids on payment apps."""

import re
from collections.abc import Iterator

from presend.signals.patterns.accounts import account_numbers
from presend.signals.patterns.app_names import PAYMENT_APPS
from presend.signals.patterns.reading import Found, Reading
from presend.signals.patterns.user_names import user_names
from presend.signals.patterns.wallets import wallets

_LINK = re.compile(
    r"(?<![\w-])(?:(?:paypal|revolut|monzo|bunq)\.me|paypal\.com/paypalme|cash\.(?:app|me)"
    r"|venmo\.com(?:/u)?|wise\.com/pay/me|ko-fi\.com|buymeacoffee\.com)/"
    r"(?!(?:help|about|legal|login|signup|account)\b)[$£@]?[\w-]{2,40}"
)
_UPI = re.compile(
    r"(?<![\w.-])[\w.-]{2,64}+ ?(?:@| at |\(at\)) ?"
    r"(?:ok(?:axis|sbi|icici|hdfcbank|hdfc)|[yi]bl|axl|apl|upi"
    r"|paytm|pt(?:yes|axis|sbi|hdfc)|sbi|icici|hdfcbank|axisbank|kotak|airtel)\b(?!\.\w)"
)
_CASHTAG = re.compile(r"(?<![\w$])\$[a-z][\w-]{2,20}+(?![$({\[/]| ?=)")
_NOT_A_CASHTAG = re.compile(r"\$(?:[A-Z_]+|h[i1]t\w*|exy?|lut\w*|uck\w*|ome|weet|tuff|ave|ale|end)")
_LIKE_A_CASHTAG = re.compile(r"\$(?:[A-Za-z_]{3,}\d{2,}|[A-Z][a-z]+[A-Z]\w*)")
_CASH_APP = re.compile(r"c[a@4][s$5]h ?[._-]?(?:[a@4]pp|tag)")
_PAYING = re.compile(
    r"\b(?:send|sent|pay|tip|spoil|donate|transfer|money|bucks|cash)|\$\d|[💸💰💵]"
)
_LEADS_TO_AN_ID = re.compile(r"(?:[^.?!\n]{0,32}|[.?!] (?:it'?s|use|send to) )")


def payment_addresses(reading: Reading) -> Iterator[Found]:
    text = reading.text
    yield from wallets(reading)
    yield from account_numbers(reading)
    if "/" in text:
        yield from ((*match.span(), 1.0) for match in _LINK.finditer(text))
    if "@" in text or "upi" in text:
        for match in _UPI.finditer(text):
            if " " not in match[0] or "upi" in reading.before(match.start(), 40):
                yield *match.span(), 1.0
    if "$" in text:
        yield from _cashtags(reading)


def payment_names(reading: Reading) -> Iterator[Found]:
    return user_names(reading, PAYMENT_APPS)


def payment_contacts(reading: Reading, contacts: list[Found]) -> Iterator[Found]:
    """The phone numbers and e-mail addresses that are given as ids on a payment app."""
    if not contacts:
        return
    apps = [app for app in PAYMENT_APPS.mentions(reading) if not app.is_ambiguous]
    starts, ends = {app.start for app in apps}, {app.end for app in apps}
    for start, end, _ in contacts if apps else ():
        near = ends.intersection(range(start - 32, start + 1))
        follows = any(_LEADS_TO_AN_ID.fullmatch(reading.text, app, start) for app in near)
        if follows or not starts.isdisjoint(range(end, end + 10)):
            yield start, end, 0.8


def _cashtags(reading: Reading) -> Iterator[Found]:
    for match in _CASHTAG.finditer(reading.text):
        typed = reading.original(*match.span())
        around = reading.text[max(0, match.start() - 60) : match.end() + 40]
        if _CASH_APP.search(around.replace(match[0], "")):
            yield *match.span(), 1.0
        elif not _NOT_A_CASHTAG.fullmatch(typed) and (
            _LIKE_A_CASHTAG.fullmatch(typed) or _PAYING.search(around)
        ):
            yield *match.span(), 0.8
