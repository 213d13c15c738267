"""Changes to a list of entries, and what a new entry would catch besides."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from presend.dictionary.entry import Entry, words_of
from presend.dictionary.inflections import inflections
from presend.dictionary.matcher import Dictionary
from presend.errors import SettingsError
from presend.text.english import English


def with_entries(entries: Sequence[Entry], new: Iterable[Entry]) -> list[Entry]:
    """A term that is already listed keeps its place, and its other spellings unless given some."""
    by_key = {entry.key: entry for entry in entries}
    for entry in new:
        if old := by_key.get(entry.key):
            entry = replace(entry, also=entry.also or old.also, note=entry.note or old.note)
        by_key[entry.key] = entry
    return list(by_key.values())


def without_term(entries: Sequence[Entry], term: str, *, allowed: bool) -> list[Entry]:
    """Drop the row for `term`, or just that spelling where it is a row's other spelling."""
    words = words_of(term)
    kept = []
    for entry in entries:
        if (entry.rule == "allow") != allowed:
            kept.append(entry)
        elif words_of(entry.term) != words:
            kept.append(replace(entry, also=tuple(a for a in entry.also if words_of(a) != words)))
    if kept == list(entries):
        kind = "an allowed phrase" if allowed else "a flag word"
        raise SettingsError(f"{term!r} is not listed as {kind}; see `presend words list`")
    return kept


def ordinary_words_caught(
    new: Sequence[Entry], listed: Sequence[Entry], english: English
) -> dict[str, list[str]]:
    """For each new term, the words of everyday English that it would flag."""
    spellings = {"".join(words_of(spelling)) for entry in new for spelling in entry.spellings}
    forms = {form for word in spellings for form in (word, *inflections(word))}
    suspects = {form for form in forms if form in english}
    if cores := {max(word.split("*"), key=len) for word in spellings if "*" in word}:
        everything = list(english)
        suspects.update(word for core in cores for word in everything if core in word)
    dictionary = Dictionary([*new, *(entry for entry in listed if entry.rule == "allow")], english)
    caught: dict[str, list[str]] = {}
    for word in sorted(suspects):
        for term in dict.fromkeys(hit.entry.term for hit in dictionary.find(word)):
            caught.setdefault(term, []).append(word)
    return caught
