"""Cryptocurrency addresses, by shape. A mistyped one is still an attempt, so no checksums."""

import re
from collections.abc import Iterator

from presend.signals.patterns.reading import Found, Reading

_LONG_TOKEN = re.compile(r"(?<![\w/=.-])[a-z0-9]{25,110}+(?![\w/=+])")
_IN_PIECES = re.compile(r"\b(?:0x|bc1)(?: ?[a-z0-9]){36,40}\b")
_ADDRESS = re.compile(
    r"0[xX][0-9a-fA-F]{40}|(?i:(?:bc|ltc|bnb|addr|cosmos)1[a-z0-9]{22,100})"
    r"|(?=.*[a-z])(?=.*[A-Z])(?=.+\d)"
    r"(?:[13LM][^\W_0OIl]{25,34}|[TDX][^\W_0OIl]{33}|r[^\W_0OIl]{27,34}|[48][^\W_0OIl]{94})"
)
_RANDOM = re.compile(r"(?=.*[A-Za-z])(?=.*\d)(?!(?:0x)?[0-9a-f]{64}$).*")
_COIN = re.compile(
    r"\b(?:wallet|btc|bitcoin|bitcoincash|eth|ethereum|usdt|usdc|trc-?20|erc-?20|tron|sol|solana|ltc"
    r"|litecoin|doge|dogecoin|xrp|xmr|monero|ton|crypto|billetera|carteira)\b"
)
_HASH = re.compile(
    r"\b(?:hash|txid|tx|commit|checksum|md5|sha\d*|token|key|password|id)\b[^.]{0,12}$"
)
_NAME = re.compile(r"(?<![\w.-])[a-z0-9-]{3,40}\.eth\b")


def wallets(reading: Reading) -> Iterator[Found]:
    text = reading.text
    for match in _LONG_TOKEN.finditer(text):
        typed, before = reading.original(*match.span()), reading.before(match.start(), 60)
        if _HASH.search(before) and not _COIN.search(before[-20:]):
            continue
        if _ADDRESS.fullmatch(typed):
            yield *match.span(), 1.0
        elif _RANDOM.fullmatch(typed) and _COIN.search(
            before + text[match.end() : match.end() + 30]
        ):
            yield *match.span(), 0.8
    if "0x" in text or "bc1" in text:
        for match in _IN_PIECES.finditer(text):
            if " " in match[0] and sum(map(str.isdigit, match[0])) >= 8:
                yield *match.span(), 0.8
    if ".eth" in text:
        yield from ((*match.span(), 0.8) for match in _NAME.finditer(text))
