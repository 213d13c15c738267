"""Turn the rows of a word list into entries to import, and account for every other row."""

import csv
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from presend.dictionary.editing import by_spelling, merged, spelling_keys
from presend.dictionary.entry import MAX_SPELLING_LENGTH, SEVERITIES, Entry, words_of
from presend.errors import InputFileError
from presend.files.word_file import DEFAULTS, entry_from_row
from presend.files.word_formats import read_word_rows
from presend.files.word_grades import Grades
from presend.files.word_patterns import doubtful_kind, pattern_kind
from presend.files.word_rows import WordRow, as_name, other_spellings
from presend.text.english import English
from presend.text.message import replace_surrogates


@dataclass
class WordList:
    entries: list[Entry] = field(default_factory=list)
    # The keys of those whose `also` column is filled.
    respelled: set[object] = field(default_factory=set)
    # Each of these is a sentence that names its row.
    bad_rows: list[str] = field(default_factory=list)
    patterns: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


def read_word_list(
    data: bytes,
    name: str,
    listed: Sequence[Entry] = (),
    english: English | None = None,
    *,
    category: str | None = None,
    severity: str | None = None,
    keep_patterns: bool = False,
) -> WordList:
    """`category` and `severity` are for the rows that give none."""
    read = read_word_rows(data, name)
    reader = _RowReader(read.rows, listed, english, category, severity, keep_patterns)
    found = WordList()
    entries: dict[object, tuple[str, Entry]] = {}
    for row in read.rows:
        try:
            if not (entry := reader.entry(row, found.patterns)):
                continue
            place, first = entries.get(entry.key, (row.place, entry))
            entries[entry.key] = place, _storable(merged(first, entry))
        except InputFileError as error:
            found.bad_rows.append(f"{name}, {row.place}: {error}")
            continue
        if row.cells.get("also"):
            found.respelled.add(entry.key)
        if first.settings != entry.settings:
            found.remarks.append(
                f"{entry.term!r} ({row.place}) was merged with {first.term!r} ({place}), "
                f"as {entries[entry.key][1].settings}."
            )
    found.entries = [entry for _, entry in entries.values()]
    found.remarks[:0] = [*read.remarks, *reader.grades.remarks, *reader.remarks]
    return found


def _as_stored(text: str) -> str:
    """JSON can spell NUL and half an emoji, and CSV can't."""
    return replace_surrogates(text).replace("\0", "\ufffd")


def _storable(entry: Entry) -> Entry:
    if max(len(entry.note), len(" | ".join(entry.also))) >= csv.field_size_limit():
        raise InputFileError("the note or the other spellings are too long for one cell")
    return entry


class _RowReader:
    def __init__(
        self,
        rows: Sequence[WordRow],
        listed: Sequence[Entry],
        english: English | None,
        category: str | None,
        severity: str | None,
        keep_patterns: bool,
    ) -> None:
        self.grades = Grades(rows)
        self.remarks: list[str] = []
        self._category, self._severity = category, severity
        self._listed, self._spellings = by_spelling(listed), spelling_keys(listed)
        self._english, self._keep_patterns = english, keep_patterns
        self._words = {row.cells.get("term", "").lower() for row in rows}
        self._words |= {word for _, words in self._listed for word in words}

    def entry(self, row: WordRow, patterns: list[str]) -> Entry | None:
        """None if each of its spellings is a pattern. Those are added to `patterns`."""
        cells = {_as_stored(c): _as_stored(cell) for c, cell in row.cells.items()}
        if cells.get("term") and not row.fault:
            is_allowed = as_name(cells.get("rule", "")) == "allow"
            spellings = []
            others = (*other_spellings(cells.get("also", "")), *row.more_spellings)
            for spelling in map(_as_stored, (cells["term"], *others)):
                if kind := row.not_a_term or self._kind(spelling, is_allowed):
                    patterns.append(f'Left out "{spelling}" ({row.place}): it is {kind}.')
                elif self._is_accepted(spelling, is_allowed):
                    spellings.append(spelling)
                else:
                    spellings.append(spelling.replace("\xa0", " "))
            if not spellings:
                return None
            cells |= {"term": spellings[0], "also": "|".join(spellings[1:])}
        defaults = self._defaults(cells)
        return entry_from_row(replace(row, cells=cells), defaults)

    def _is_accepted(self, spelling: str, is_allowed: bool) -> bool:
        return self._keep_patterns or (is_allowed, spelling.casefold()) in self._spellings

    def _kind(self, spelling: str, is_allowed: bool) -> str | None:
        if self._is_accepted(spelling, is_allowed):
            return None
        # The start of an overlong row is enough to name it.
        start = spelling[: MAX_SPELLING_LENGTH * 3]
        return pattern_kind(start) or doubtful_kind(start, self._is_word)

    def _is_word(self, word: str) -> bool:
        return word in self._words or word in (self._english or ())

    def _defaults(self, cells: dict[str, str]) -> Entry:
        category, severity = self.grades.take_category(cells), self.grades.take_severity(cells)
        self.grades.translate_language(cells)
        severity = self._severity or severity
        listed = self._listed.get((False, words_of(cells.get("term", ""))))
        if not listed or as_name(cells.get("rule", "")) == "allow":
            category = self._category or category or DEFAULTS.category
            return replace(DEFAULTS, category=category, severity=severity or DEFAULTS.severity)
        # A grade given to a whole list, or by another filter, must not switch a listed word off.
        highest = max(severity or listed.severity, listed.severity, key=SEVERITIES.index)
        if self._severity not in (None, highest) and not cells.get("severity"):
            self.remarks.append(
                f"{cells['term']!r} stays {highest}. To lower it, use `words add --severity`."
            )
        return replace(listed, category=self._category or listed.category, severity=highest)
