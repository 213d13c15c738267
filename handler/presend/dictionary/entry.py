"""One row of the dictionary, checked so that it can neither match nothing nor match slowly."""

import re
from dataclasses import dataclass

from presend.dictionary.pieces import PIECE
from presend.errors import InputFileError
from presend.text.fold import fold

SEVERITIES = ("mild", "strong", "severe")
# "allow" rows name phrases inside which nothing is flagged.
RULES = ("flag", "exact", "disguised", "allow")

MAX_SPELLING_LENGTH = 100
MAX_PHRASE_WORDS = 20
MIN_WILDCARD_LETTERS = 3

_CATEGORY = re.compile(r"[a-z][a-z0-9_]{0,39}")
_CONNECTORS = re.compile(r"""[\s'"._/&,:;?-]+""")


@dataclass(frozen=True, slots=True)
class Entry:
    term: str
    category: str = "profanity"
    severity: str = "strong"
    rule: str = "flag"
    # Other spellings, which are reported as `term`.
    also: tuple[str, ...] = ()
    note: str = ""
    # For a word that is innocent in another language, as "slut" is in Swedish.
    english_only: bool = False

    def __post_init__(self) -> None:
        for field, value, known in (
            ("severity", self.severity, SEVERITIES),
            ("rule", self.rule, RULES),
        ):
            if value not in known:
                raise InputFileError(f"the {field} {value!r} is not one of {', '.join(known)}")
        if not _CATEGORY.fullmatch(self.category):
            raise InputFileError(
                f"the category {self.category!r} must be one short word, such as profanity"
            )
        for spelling in self.spellings:
            _check_spelling(spelling)
        if any("|" in spelling for spelling in self.also):
            raise InputFileError("another spelling can't hold |, which separates them")

    @property
    def spellings(self) -> tuple[str, ...]:
        return (self.term, *self.also)

    @property
    def settings(self) -> str:
        """How it is matched and reported, such as "insult, strong, exact"."""
        language = ["English only"] if self.english_only else []
        if self.rule == "allow":
            return ", ".join(["allowed", *language])
        rule = [] if self.rule == "flag" else [self.rule]
        return ", ".join([self.category, self.severity, *rule, *language])

    @property
    def key(self) -> tuple[bool, tuple[str, ...]]:
        """Two rows with the same key are rows for the same thing."""
        return self.rule == "allow", words_of(self.term)


def words_of(spelling: str, *, beside_foreign: bool = False) -> tuple[str, ...]:
    """A spelling as the folded words that a message must hold, in order."""
    folded = fold(spelling + " ж").text[:-2] if beside_foreign else fold(spelling).text
    if folded.isascii() and folded.isalpha():
        return (folded,)
    words: list[str] = []
    for part in _CONNECTORS.split(folded):
        # "a$$" and "wank*" stay whole; emoji and Chinese characters are a word each.
        is_whole = part.isascii() or "*" in part
        words += [part] if is_whole else PIECE.findall(part)
    return tuple(word for word in words if word)


def _check_spelling(spelling: str) -> None:
    if len(spelling) > MAX_SPELLING_LENGTH:
        raise InputFileError(f"a term is over {MAX_SPELLING_LENGTH} characters long")
    if "\n" in spelling or "\r" in spelling:
        raise InputFileError(f"{spelling!r} runs over two lines; give each term its own row")
    words = words_of(spelling)
    if not words:
        raise InputFileError(f"{spelling!r} holds no letter, digit or emoji")
    if len(words) > MAX_PHRASE_WORDS:
        raise InputFileError(f"{spelling!r} has more than {MAX_PHRASE_WORDS} words")
    for word in words:
        if "*" in word and sum(sign.isalnum() for sign in word) < MIN_WILDCARD_LETTERS:
            raise InputFileError(
                f"{spelling!r} would match too much: a word with * needs at least "
                f"{MIN_WILDCARD_LETTERS} letters"
            )
        if not PIECE.search(word):
            raise InputFileError(f"{spelling!r} has a word with no letter, digit or emoji")
