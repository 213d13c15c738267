"""Spellings that people might type for the flag words, the likeliest kinds first."""

from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase
from itertools import product

from presend.dictionary.entry import Entry, words_of
from presend.dictionary.inflections import inflections
from presend.text.english import English
from presend.text.fold import fold

_SIGNS = {"a": "*4@", "e": "*3", "i": "*1!", "o": "*0", "u": "*v", "s": "$5", "c": "*"}
_FIRST, _NEWEST = 400, 100
_CHAT_WORDS = "urself", "yerself"


def candidates(entries: Sequence[Entry], english: English, common: Sequence[str]) -> Iterator[str]:
    """Guesses only. The server's dictionary decides which of them count."""
    # A list starts with its usual words and ends with its newest, so in a long one those go first.
    yield from _guesses([*entries[:_FIRST], *entries[_FIRST:][-_NEWEST:]], english, common)
    yield from _guesses(entries[_FIRST:-_NEWEST], english, common)


def _guesses(entries: Sequence[Entry], english: English, common: Sequence[str]) -> Iterator[str]:
    spellings = [fold(each).text for entry in entries for each in entry.spellings]
    yield from (each for each in spellings if "*" not in each)
    plain = [each for spelling in spellings for each in _wordings(spelling, common)]
    yield from plain
    for each in plain:
        yield from [f"{each}s"] if " " in each else sorted(inflections(each))
    words = [each for each in plain if each.isascii() and each.isalpha()]
    terms = {fold(entry.term).text for entry in entries}
    for word in (word for word in words if word in terms):
        for form in (word, *sorted(filter(english.__contains__, inflections(word)))):
            yield from _disguises(form, len(word))


def _wordings(spelling: str, common: Sequence[str]) -> list[str]:
    if "*" in spelling:
        choices = (_fillings(word, common) if "*" in word else [word] for word in spelling.split())
        return [" ".join(words) for words, _ in zip(product(*choices), range(12), strict=False)]
    words = words_of(spelling)
    return [spelling, spelling.replace("'", ""), *(gap.join(words) for gap in (" ", "-", ""))]


def _fillings(pattern: str, common: Sequence[str]) -> list[str]:
    longest = max(pattern.split("*"), key=len)
    fitting = (w for w in (*_CHAT_WORDS, *common) if longest in w and fnmatchcase(w, pattern))
    return [pattern.replace("*", ""), *fitting][:6]


def _disguises(form: str, stem: int) -> Iterator[str]:
    for index, letter in enumerate(form[:stem]):
        before, after = form[:index], form[index + 1 :]
        yield from (before + sign + after for sign in _SIGNS.get(letter, ""))
        if letter in "aeiou" or index == stem - 1:
            yield from (before + letter * count + after for count in (2, 3, 4))
    for start, end in (1, stem), (1, stem - 1), (2, stem), (1, 3):
        yield form[:start] + "*" * (end - start) + form[end:]
    yield from (form.replace("ss", signs) for signs in ("$$", "**"))
