"""Changes to a list of entries, and what a new entry would catch besides."""

from collections.abc import Container, Iterable, Sequence
from dataclasses import replace

from presend.dictionary.entry import RULES, SEVERITIES, Entry, words_of
from presend.dictionary.inflections import inflections
from presend.dictionary.matcher import Dictionary
from presend.errors import SettingsError
from presend.text.english import English


def by_spelling(entries: Sequence[Entry]) -> dict[tuple[bool, tuple[str, ...]], Entry]:
    """Each entry under its own key, and under the key that each other spelling would have."""
    others = {(e.rule == "allow", words_of(other)): e for e in entries for other in e.also}
    return others | {entry.key: entry for entry in entries}


def spelling_keys(entries: Iterable[Entry]) -> set[tuple[bool, str]]:
    """Finer than `Entry.key`, since "a-hole" matches less than "a hole" does."""
    return {(e.rule == "allow", spelling.casefold()) for e in entries for spelling in e.spellings}


def merged(first: Entry, second: Entry) -> Entry:
    """Two rows for one term as one row, which matches all that either did."""
    if first == second:
        return first
    return replace(
        max(first, second, key=lambda entry: SEVERITIES.index(entry.severity)),
        term=first.term,
        rule=min(first.rule, second.rule, key=RULES.index),
        also=_with_spellings(first, second.spellings).also,
        note=first.note or second.note,
        english_only=first.english_only and second.english_only,
    )


def with_entries(entries: Sequence[Entry], new: Iterable[Entry]) -> list[Entry]:
    """A term that is already listed keeps its place, and its other spellings unless given some."""
    by_key, owners = {entry.key: entry for entry in entries}, by_spelling(entries)
    for entry in new:
        key = entry.key
        if old := by_key.get(key):
            entry = replace(entry, also=entry.also or old.also, note=entry.note or old.note)
        elif key in owners:
            owner = by_key[owners[key].key]
            if owner.settings == entry.settings:
                by_key[owner.key] = _with_spellings(owner, entry.spellings)
                continue
            # Left where it is, the spelling would still be reported with the old settings.
            moved = [other for other in owner.also if words_of(other) == key[1]]
            by_key[owner.key] = replace(owner, also=tuple(a for a in owner.also if a not in moved))
            entry = _with_spellings(entry, moved)
        by_key[key] = entry
    return list(by_key.values())


def with_imported(
    entries: Sequence[Entry], new: Iterable[Entry], respelled: Container[object] = ()
) -> list[Entry]:
    """`with_entries`, but a listed term loses no spelling unless its key is in `respelled`."""
    listed = {entry.key: entry for entry in entries}

    def keeping_spellings(entry: Entry) -> Entry:
        old = listed.get(entry.key)
        if not old or entry.key in respelled:
            return entry
        return _with_spellings(replace(entry, term=old.term, also=old.also), entry.spellings)

    return with_entries(entries, map(keeping_spellings, new))


def _with_spellings(entry: Entry, spellings: Iterable[str]) -> Entry:
    known = {spelling.casefold() for spelling in entry.spellings}
    added = {s.casefold(): s for s in spellings if s.casefold() not in known and "|" not in s}
    return replace(entry, also=(*entry.also, *added.values())) if added else entry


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
    """For each new term, the words of the lemma table that it would flag."""
    suspects: set[str] = set()
    cores: set[str] = set()
    catching = []
    for entry in new:
        spellings = {"".join(words_of(spelling)) for spelling in entry.spellings}
        forms = {f for word in spellings for f in (word, *inflections(word)) if f in english}
        wildcards = {max(word.split("*"), key=len) for word in spellings if "*" in word}
        if forms or wildcards:
            suspects |= forms
            cores |= wildcards
            catching.append(entry)
    if lengths := set(map(len, cores)):
        suspects.update(
            word
            for word in english
            if any(word[i : i + n] in cores for n in lengths for i in range(len(word) - n + 1))
        )
    dictionary = Dictionary([*catching, *(e for e in listed if e.rule == "allow")], english)
    caught: dict[str, list[str]] = {}
    for word in sorted(suspects):
        for term in dict.fromkeys(hit.entry.term for hit in dictionary.find(word)):
            caught.setdefault(term, []).append(word)
    return caught
