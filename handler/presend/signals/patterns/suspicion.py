"""How likely a link is to mislead. A trick decides alone, and weaker evidence adds up."""

import re
from functools import cached_property

from presend.signals.patterns import bait, brands
from presend.signals.patterns.imitation import has_lookalike_letters, is_misspelled_brand
from presend.signals.patterns.links import Link
from presend.signals.patterns.reading import Reading
from presend.signals.patterns.suffixes import THROWAWAY_ENDINGS, split_host

# In hundredths. A link is suspicious from 50.
_TRICK = 90
_GUARDED_BRAND = 70
_DISGUISE = 60
_POPULAR_BRAND = 40
_STRONG_BAIT = 35
_THROWAWAY = 30
_SHORT_BRAND = _SCAM_WORDING = 25
_MILD_BAIT = _BAIT_PATH = 15
_HYPHEN_OR_DIGIT = 10

_NUMERIC_HOST = re.compile(r"\[.*|(?:(?:\d+|0x[0-9a-f]+)(?:\.|$)){1,4}")
_HOME_NETWORK = re.compile(r"(?:10|127|192\.168|172\.(?:1[6-9]|2\d|3[01]))\.[\d.]+|\[::1\]")
_OFFICIAL = re.compile(
    r"(?:^|\.)(?:gov|edu|mil|(?:gov|gouv|gob|govt|go|edu|ac|nhs|police)\.[a-z]{2})$"
)
_USUAL_SUFFIX = re.compile(r"com|net|org|(?:com?\.)?[a-z]{2}|github\.io")
_COUNTRY_SUFFIX = re.compile(r"(?:com?|org|net|or|ne)\.[a-z]{2}|github\.io")
# "example.com-pay.top" and "example.co.uk.pay.top" read as if they ended sooner.
_FALSE_ENDING = re.compile(r"(?<!dot)[.-](?:com|gov|co[.-]uk)[.-]|^gov[.-]uk[.-]|^www-")
_WELL_KNOWN = brands.GUARDED | brands.POPULAR
_KNOWN_WORDS = bait.STRONG_BAIT | bait.MILD_BAIT | bait.FILLERS | brands.BRANDS
_GUARDED = re.compile("|".join(sorted(brand for brand in brands.GUARDED if len(brand) > 4)))
_POPULAR = re.compile("|".join(sorted(brands.POPULAR)))
_SENDER = re.compile(
    r"\b(?:apple|chase|irs|dmv|dhl|ups|evri|dpd|royal mail|e-zpass|bank|sbi|gov\.uk)\b"
)


class Suspicion:
    """Scores the links of one message, whose wording is evidence too."""

    def __init__(self, reading: Reading) -> None:
        self._reading = reading

    def score(self, link: Link) -> float:
        return min(self._points(link), 95) / 100

    def _points(self, link: Link) -> int:
        host = link.host
        if "." in link.user or not brands.BRANDS.isdisjoint(re.split(r"\W", link.user)):
            return _TRICK
        if _NUMERIC_HOST.fullmatch(host):
            return 0 if _HOME_NETWORK.fullmatch(host) else _TRICK
        subdomains, name, suffix = split_host(host)
        site = f"{name}.{suffix}"
        if is_honest(host, name, suffix):
            return 0
        if site in brands.IP_LOGGERS or ("xn--" in host and has_lookalike_letters(host)):
            return _TRICK
        points = _DISGUISE * link.is_disguised + _BAIT_PATH * bool(bait.BAIT_PATH.search(link.path))
        points += self._wording
        if site in brands.SHORTENERS:
            return points + _THROWAWAY
        # A suffix such as "web.app" gives anyone a name for nothing.
        is_free = "." in suffix and not _COUNTRY_SUFFIX.fullmatch(suffix)
        is_throwaway = is_free or suffix in THROWAWAY_ENDINGS
        points += _THROWAWAY * is_throwaway
        if name.startswith("xn--"):
            return points
        points += _HYPHEN_OR_DIGIT * (not name.isalpha())
        points += _TRICK * bool(_FALSE_ENDING.search(f"{subdomains}.{name}".lstrip(".")))
        own_words = f"{subdomains}.{name}.{suffix}" if is_throwaway and not is_free else name
        # "login.example.com" is usual, and "bank-login.example.com" is not.
        if "-" in subdomains and not is_throwaway:
            own_words += f".{subdomains}"
        return points + _brand_points(f"{subdomains}.{name}") + _bait_points(own_words)

    @cached_property
    def _wording(self) -> int:
        text, words = self._reading.text, self._reading.words
        phrases = len(set(bait.SCAM_WORDING.findall(text)))
        if not phrases:
            return 0
        names_a_firm = _SENDER.search(text) or not _WELL_KNOWN.isdisjoint(words)
        return _SCAM_WORDING * min(phrases + bool(names_a_firm), 2)


def is_honest(host: str, name: str, suffix: str) -> bool:
    if f"{name}.{suffix}" in brands.KNOWN_SITES or _OFFICIAL.search(host):
        return True
    is_usual = _USUAL_SUFFIX.fullmatch(suffix) and suffix not in THROWAWAY_ENDINGS
    return bool(is_usual) and (name in brands.BRANDS or name in brands.HONEST_NAMES)


def _brand_points(name: str) -> int:
    parts = re.split(r"[._-]+", name.strip("."))
    pieces = {piece for part in parts for piece in _pieces(part)}
    joined = name.replace("-", "")
    if any(map(is_misspelled_brand, {*pieces, *parts, joined.strip(".")})):
        return _TRICK
    if _GUARDED.search(joined) or any(p.startswith(("usps", "hsbc", "hmrc")) for p in pieces):
        return _GUARDED_BRAND
    if not brands.GUARDED.isdisjoint(pieces):
        return _GUARDED_BRAND
    if _POPULAR.search(joined):
        return _POPULAR_BRAND
    # "myapplestore" is all known words. "pineapple" and "posting" only end in a brand.
    whole = [
        *parts,
        *(p for part in parts if _is_all_known(part) for p in _pieces(part) if p != "ing"),
    ]
    return 0 if brands.SHORT.isdisjoint(whole) else _SHORT_BRAND


def _bait_points(name: str) -> int:
    words: set[str] = set()
    for part in re.split(r"[\d._-]+", name):
        is_whole = _is_all_known(part)
        words.update(piece for piece in _pieces(part) if is_whole or len(piece) > 4)
    strong, mild = len(words & bait.STRONG_BAIT), len(words & bait.MILD_BAIT)
    return _STRONG_BAIT * strong + _MILD_BAIT * min(mild, 3)


def _pieces(part: str) -> list[str]:
    """A part of a name, cut around its bait words: "my", "dhl", "parcel"."""
    part = part.strip("0123456789")
    if part in brands.BRANDS or part in brands.HONEST_NAMES:
        return [part]
    return [piece for piece in bait.BAIT_WORD.split(part) if piece]


def _is_all_known(part: str) -> bool:
    return _KNOWN_WORDS.issuperset(_pieces(part))
