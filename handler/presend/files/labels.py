"""What a label's many spellings mean."""

import re
from dataclasses import dataclass

from presend.files.column_names import CATEGORY_BY_KEY
from presend.files.dialect import header_key

# Spreadsheets translate TRUE and FALSE when they save CSV.
_YES = {"1", "yes", "y", "true", "t", "wahr", "vrai", "verdadero"}
_NO = {"0", "no", "n", "false", "f", "falsch", "faux", "falso"}
_HARMFUL = {
    *("inappropriate", "potentiallyinappropriate", "401", "402", "harmful", "unsafe", "bad"),
    *("toxic", "abusive", "abuse", "offensive", "hateful", "hatespeech", "harassment"),
    *("obscene", "profane", "nsfw", "flagged", "block", "blocked"),
}
_HARMLESS = {
    *("appropriate", "400", "harmless", "safe", "good", "ham", "ok", "okay", "fine", "clean"),
    *("benign", "neutral", "normal", "neither", "acceptable", "allow", "allowed"),
}
_WHOLE_NUMBER = re.compile(r"\+?(-?\d{1,18})(?:[.,]0+)?(?:[eE][+-]?0+)?")


@dataclass(frozen=True, slots=True)
class Label:
    harmful: bool
    categories: tuple[str, ...] = ()


def label_key(value: str) -> str:
    """A label in comparable form: case and spacing are dropped, and 1.0 is 1."""
    number = _WHOLE_NUMBER.fullmatch(value.strip())
    return str(int(number[1])) if number else header_key(value)


def parse_yes_no(value: str) -> bool | None:
    key = label_key(value)
    return key in _YES if key in _YES or key in _NO else None


def parse_label(value: str) -> Label | None:
    """The meaning of a label, or None if it isn't known."""
    key = label_key(value)
    if key in _YES or key in _HARMFUL:
        return Label(harmful=True)
    if key in _NO or key in _HARMLESS:
        return Label(harmful=False)
    if key.startswith(("not", "non")) and (key[3:] in _HARMFUL or key[3:] in CATEGORY_BY_KEY):
        return Label(harmful=False)
    parts = re.split(r"[,;|/+]", key)
    if all(part in CATEGORY_BY_KEY for part in parts):
        return Label(harmful=True, categories=tuple(CATEGORY_BY_KEY[part] for part in parts))
    return None


def describe(value: str, withheld: bool = False) -> str:
    """A value for an error's text, withheld if it could be someone's message."""
    value = value.strip()
    return (
        repr(value) if is_short(value) and not withheld else f"a text of {len(value):,} characters"
    )


def is_short(value: str) -> bool:
    return len(value) <= 25 and len(value.split()) <= 2
