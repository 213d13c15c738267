"""Try new flag words on the sample of everyday chat, and on the bundle's ordinary words."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from importlib.resources import files

from presend.dictionary.editing import ordinary_words_caught
from presend.dictionary.entry import Entry
from presend.dictionary.matcher import Dictionary
from presend.dictionary.pieces import PIECE
from presend.text.english import English
from presend.text.fold import fold
from presend.text.language import is_foreign

# The lemma table holds slurs and their forms too, so a few of its words prove nothing.
_MOST_BASE_WORDS = 25


@dataclass
class Caught:
    """What one spelling matches."""

    severity: str
    identity_messages: list[str] = field(default_factory=list)
    messages: list[str] = field(default_factory=list)
    ordinary_words: list[str] = field(default_factory=list)
    # Those of `ordinary_words` that show it to be too broad.
    everyday_words: list[str] = field(default_factory=list)
    matches_itself: bool = False

    @property
    def example(self) -> str:
        """Of harmless text that it matches, or nothing."""
        if self.identity_messages:
            return f'people naming their identity, as in "{self.identity_messages[0]}"'
        if self.messages:
            return f'everyday chat, as in "{min(self.messages, key=len)}"'
        if self.everyday_words:
            return f"everyday words, such as {', '.join(self.everyday_words[:5])}"
        return ""

    def blocks_harmless_text(self, counted: Collection[str]) -> bool:
        # A stricter policy may count a mild word, and no policy should block an identity.
        return bool(self.identity_messages or (self.example and self.severity in counted))


@cache
def sample(name: str) -> tuple[str, ...]:
    text = files(__package__).joinpath("sample", f"{name}.txt").read_text(encoding="utf-8")
    return tuple(text.splitlines())


def sample_size() -> int:
    return len(sample("identity")) + len(sample("everyday"))


def try_spellings(
    new: Sequence[Entry], listed: Sequence[Entry], english: English
) -> dict[str, Caught]:
    """What each spelling of the new entries matches, outside the allowed phrases of `listed`."""
    singles = [replace(entry, term=text, also=()) for entry in new for text in entry.spellings]
    caught = {entry.term: Caught(entry.severity) for entry in singles}
    if not singles:
        return caught
    dictionary = Dictionary([*singles, *(e for e in listed if e.rule == "allow")], english)
    for message in sample("identity"):
        for term in _terms_in(message, dictionary):
            caught[term].identity_messages.append(message)
    for message in sample("everyday"):
        for term in _terms_in(message, dictionary):
            caught[term].messages.append(message)
    for term, found in caught.items():
        # A wildcard's own text is no message.
        text = term.replace("*", "")
        found.matches_itself = any(h.entry.term == term for h in dictionary.find(fold(text).text))

    everyday = set(map(english.lemma, PIECE.findall(" ".join(sample("everyday")).lower())))
    for term, words in ordinary_words_caught(singles, listed, english).items():
        # A form in -ing often has a sense of its own, as "pegging" does.
        forms = [w for w in words if english.lemma(w) in everyday and not w.endswith("ing")]
        is_broad = len(set(map(english.lemma, words))) > _MOST_BASE_WORDS
        caught[term].ordinary_words = words
        caught[term].everyday_words = forms or (words if is_broad else [])
    return caught


def _terms_in(message: str, dictionary: Dictionary) -> set[str]:
    # Every hit counts: a term that another hides would block the message once that one is left out.
    text = fold(message).text
    return {
        hit.entry.term
        for hit in dictionary.find(text)
        if not (hit.entry.english_only and is_foreign(text, dictionary.english))
    }
