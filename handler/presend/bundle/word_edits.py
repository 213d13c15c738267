"""One change to the flag words, as a moderator asks for it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from pydantic import BaseModel

from presend.bundle.word_history import Change, Row, RowChange
from presend.dictionary.editing import by_spelling, with_entries, without_term
from presend.dictionary.entry import Entry
from presend.errors import InputFileError, SettingsError, StaleRevisionError
from presend.files.word_terms import typed_entries
from presend.policy.actions import Severity


class Edited(NamedTuple):
    entries: list[Entry]
    # The rows that the change puts in.
    asked: list[Entry]


class WordEdit(BaseModel):
    change: Literal["add", "allow", "remove", "remove_allowed", "edit", "undo"]
    term: str = ""
    # Left out, they stay as the word is listed, or as it was when it was removed.
    category: str | None = None
    severity: Severity | None = None
    # For an edit: the row as the moderator saw it, and as it should be.
    row: RowChange | None = None
    # For an undo: the id of the change.
    undoes: str | None = None

    def apply(self, listed: list[Entry], history: Sequence[Change]) -> Edited:
        if self.change == "edit":
            return _replaced(listed, [self._typed_row(listed)])
        if self.change == "undo":
            return _replaced(listed, self._reversed_rows(history))
        if self.change.startswith("remove"):
            is_allowed = self.change == "remove_allowed"
            return Edited(without_term(listed, self.term.strip(), allowed=is_allowed), [])
        grades = {"category": self.category, "severity": self.severity}
        stated = (
            {"rule": "allow"} if self.change == "allow" else {k: v for k, v in grades.items() if v}
        )
        (asked,) = typed_entries([self.term], listed, **stated)
        if asked.key not in by_spelling(listed) and (removed := _last_removed(asked, history)):
            asked = replace(removed, **stated)  # type: ignore[arg-type]
        return Edited(with_entries(listed, [asked]), [asked])

    def _typed_row(self, listed: list[Entry]) -> RowChange:
        if self.row is None:
            raise SettingsError('an edit needs a "row"')
        if new := self.row.new:
            spellings = [text.strip() for text in (new.term, *new.also)]
            stated = {"rule": "allow"} if new.rule == "allow" else {}
            term, *also = (e.term for e in typed_entries(spellings, listed, **stated))
            # The file keeps no grades for an allowed phrase.
            grades = Row(term=term).model_dump(include={"category", "severity"}) if stated else {}
            note = " ".join(new.note.split())
            new = new.model_copy(update={"term": term, "also": tuple(also), "note": note} | grades)
        return RowChange(old=self.row.old, new=new)

    def _reversed_rows(self, history: Sequence[Change]) -> list[RowChange]:
        change = next((each for each in history if each.id == self.undoes), None)
        if change is None or not change.rows:
            raise SettingsError("the history doesn't have the rows from before that change")
        return [RowChange(old=row.new, new=row.old) for row in change.rows]


def _last_removed(asked: Entry, history: Sequence[Change]) -> Entry | None:
    first_letters = asked.term[:1].casefold()
    for change in history:
        for row in change.rows:
            # Checking a row is slow, and an import may have removed thousands.
            is_candidate = row.old and not row.new and row.old.term[:1].casefold() == first_letters
            if row.old and is_candidate and (entry := row.old.entry()).key == asked.key:
                return entry
    return None


def _replaced(listed: list[Entry], rows: Sequence[RowChange]) -> Edited:
    """Each new row takes its old row's place, if that row is still as it was."""
    places: dict[object, Entry] = {entry.key: entry for entry in listed}
    pairs = [(row.old and row.old.entry(), row.new and row.new.entry()) for row in rows]
    for old, _ in pairs:
        if old and places.get(old.key) != old:
            raise StaleRevisionError(f"{old.term!r} has been changed or removed since")
    taken = places.keys() - {old.key for old, _ in pairs if old}
    for number, (old, new) in enumerate(pairs):
        if new and new.key in taken:
            raise InputFileError(f"{new.term!r} is already listed in another row")
        if new:
            places[old.key if old else number] = new
        elif old:
            del places[old.key]
    return Edited(list(places.values()), [new for _, new in pairs if new])
