"""Terms as someone types them, to add or allow them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from presend.dictionary.editing import by_spelling, spelling_keys
from presend.dictionary.entry import Entry
from presend.errors import InputFileError
from presend.files.word_patterns import doubtful_kind, pattern_kind
from presend.text.english import English
from presend.text.message import replace_surrogates


def typed_entries(terms: Sequence[str], listed: Sequence[Entry], **stated: Any) -> list[Entry]:
    """A listed term keeps the settings that aren't stated."""
    owners, spellings = by_spelling(listed), spelling_keys(listed)
    is_allowed = stated.get("rule") == "allow"
    entries = []
    for term in (replace_surrogates(term.strip()) for term in terms):
        if (is_allowed, term.casefold()) not in spellings and (kind := pattern_kind(term)):
            raise InputFileError(f'"{term}" is {kind}. A term is a word or a phrase, or has a *')
        new = Entry(term, rule="allow" if is_allowed else "flag")
        old = owners.get(new.key, new)
        if old.key != new.key:
            old = replace(old, term=term, also=(), note="")
        entries.append(replace(old, **stated))
    return entries


def doubts_about(entries: Sequence[Entry], english: English) -> list[str]:
    return [
        f"Warning: {entry.term!r} looks like {kind}."
        for entry in entries
        if (kind := doubtful_kind(entry.term, english.__contains__))
    ]
