"""Whether a name is made to be mistaken for a brand's."""

import re
import unicodedata
from collections import defaultdict
from functools import cache

from presend.signals.patterns.brands import BRANDS, GUARDED, HONEST_NAMES, POPULAR
from presend.text.fold import as_latin, fold

_ALIKE = str.maketrans("01ij345n", "ollleasm")
_REPEATS = re.compile(r"(.)\1+")
_DIGITS_AS_LETTERS = str.maketrans("01345", "oleas")


def is_misspelled_brand(part: str) -> bool:
    """True for "paypa1", "arnazon" and "steamcomunnity", and false for the brands themselves."""
    if part in BRANDS or part in HONEST_NAMES or not 3 <= len(part) <= 24:
        return False
    if not part.isalpha() and not BRANDS.isdisjoint(
        (part.translate(_DIGITS_AS_LETTERS), part.replace("1", "i"))
    ):
        return len(part) > 3
    shape = _skeleton(part)
    for brand, brand_shape, letters in _skeletons().get(shape[0], ()):
        edits = 0 if len(brand_shape) < 6 else 1 if len(brand_shape) < 10 else 2
        edits += len(brand_shape) >= 12
        if edits and shape.startswith(brand_shape) and not part.startswith(brand[:-1]):
            return True
        if (
            abs(len(shape) - len(brand_shape)) <= edits
            and len(letters.difference(shape)) <= edits
            and brand not in part
            and _is_within(edits, shape, brand_shape)
        ):
            return True
    return False


def has_lookalike_letters(host: str) -> bool:
    """Whether a punycode host mixes scripts, or spells a brand with accents. "münchen" does not."""
    ending = host.rpartition(".")[2]
    for label in host.split("."):
        if not label.startswith("xn--"):
            continue
        try:
            shown = label[4:].encode().decode("punycode")
        except UnicodeError:
            return True
        scripts = {unicodedata.name(char, "?").split()[0] for char in shown if char.isalpha()}
        if "LATIN" in scripts and not scripts.isdisjoint(("CYRILLIC", "GREEK", "ARMENIAN")):
            return True
        if as_latin(shown).isascii() and not ending.startswith(("xn--", "ru", "ua", "bg", "gr")):
            return True
        if not BRANDS.isdisjoint(fold(shown).text.split("-")):
            return True
    return False


def _skeleton(name: str) -> str:
    """The name with letters that look alike made the same, and doubled letters made single."""
    name = name.replace("rn", "m").replace("vv", "w").replace("cl", "d")
    return _REPEATS.sub(lambda run: run[1], name.translate(_ALIKE))


@cache
def _skeletons() -> dict[str, list[tuple[str, str, frozenset[str]]]]:
    """By first letter, which imitations keep: "finance" is no "binance"."""
    by_letter = defaultdict(list)
    for brand in sorted(GUARDED | POPULAR):
        if len(brand) >= 5:
            shape = _skeleton(brand)
            by_letter[shape[0]].append((brand, shape, frozenset(shape)))
    return by_letter


def _is_within(edits: int, one: str, other: str) -> bool:
    """Damerau-Levenshtein distance, given up as soon as it passes `edits`."""
    if not edits or abs(len(one) - len(other)) > edits:
        return one == other
    same = 0
    for first, second in zip(one, other, strict=False):
        if first != second:
            break
        same += 1
    one, other, edits = one[same:], other[same:], edits - 1
    return (
        not (one and other)
        or _is_within(edits, one[1:], other[1:])
        or _is_within(edits, one[1:], other)
        or _is_within(edits, one, other[1:])
        or (one[:2] == other[1::-1] and _is_within(edits, one[2:], other[2:]))
    )
