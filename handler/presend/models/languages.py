"""Which language a message is in, and whether the models can read it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from presend.models.categories import LANGUAGES

UNDETERMINED = "und"

_LETTER = re.compile(r"[^\W\d_]")
# The encoder's vocabulary holds only these scripts: Latin and Devanagari.
_READABLE = re.compile("[a-zA-Z\u00c0-\u024f\u0900-\u097f\u1e00-\u1eff]")
_DEVANAGARI = re.compile("[\u0900-\u097f]")
# In a word or two, the model often mistakes a name or slang for another language.
_SHORT_LETTERS, _MARGIN_WHEN_SHORT, _MARGIN = 12, 3.0, 0.5
# The log-odds against English where the English lexicon lacks most of the words.
_FOREIGN_WORDS = 2.0


class Language(NamedTuple):
    code: str
    is_judged: bool
    is_english: bool


def without_a_model(*, is_foreign: bool, english_only: bool) -> Language:
    return Language(
        UNDETERMINED if is_foreign else "en", not (is_foreign and english_only), not is_foreign
    )


def identify(folded: str, odds: Sequence[Sequence[float]], has_foreign_words: bool) -> Language:
    """`odds` holds, for each window, the encoder's log-odds for each of `LANGUAGES`."""
    letters = _LETTER.findall(folded)
    if not (letters and odds):
        return Language(UNDETERMINED, is_judged=True, is_english=True)
    unreadable = 0 if folded.isascii() else sum(not _READABLE.match(each) for each in letters)
    if unreadable >= 2 and unreadable > len(letters) / 2:
        return Language(UNDETERMINED, is_judged=False, is_english=False)
    if not folded.isascii() and len(_DEVANAGARI.findall(folded)) > len(letters) / 2:
        return Language("hi", is_judged=True, is_english=False)
    totals: dict[str, float] = dict(zip(LANGUAGES, map(sum, zip(*odds, strict=True)), strict=True))
    margin = _MARGIN_WHEN_SHORT if len(letters) < _SHORT_LETTERS else _MARGIN
    totals["en"] += -_FOREIGN_WORDS if has_foreign_words else margin
    totals[UNDETERMINED] -= margin / 2
    code = max(totals, key=totals.__getitem__)
    return Language(code, is_judged=code != UNDETERMINED, is_english=code == "en")
