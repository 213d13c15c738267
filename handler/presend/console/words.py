"""Adding, allowing or removing a word, with a preview of what that would change."""

from contextlib import suppress
from dataclasses import replace
from typing import Any, Literal

from pydantic import BaseModel

from presend.api.call import Router
from presend.api.errors import ApiError, invalid
from presend.bundle.contents import Contents
from presend.bundle.manifest import FLAG_WORDS
from presend.dictionary.editing import with_entries, without_term
from presend.dictionary.entry import Entry
from presend.dictionary.matcher import Dictionary
from presend.dictionary.word_file import read_entries, write_entries
from presend.errors import BundleError, InputFileError, SettingsError, StorageError
from presend.policy.rules import Severity
from presend.reading import MessageReading
from presend.review.word_log import note_word_change, word_changes
from presend.word_effects import describe_change

router = Router()

_CASES_TRIED = 100
_MOST_SHOWN = 20


class WordChange(BaseModel):
    change: Literal["add", "allow", "remove", "remove_allowed"]
    term: str
    category: str = "profanity"
    severity: Severity = "strong"

    def entries(self, contents: Contents) -> tuple[list[Entry], list[Entry]]:
        """Before and after."""
        before, term = read_entries(contents.read(FLAG_WORDS), FLAG_WORDS), self.term.strip()
        try:
            if self.change.startswith("remove"):
                return before, without_term(before, term, allowed=self.change == "remove_allowed")
            if self.change == "allow":
                return before, with_entries(before, [Entry(term, rule="allow")])
            new = Entry(term)
            listed = next((entry for entry in before if entry.key == new.key), new)
            graded = replace(listed, category=self.category, severity=self.severity)
            return before, with_entries(before, [graded])
        except (InputFileError, SettingsError) as error:
            raise invalid(str(error)) from None


@router.get("/console/api/words")
def recent_changes() -> dict[str, Any]:
    return {"changes": word_changes(router.call.desk().archive) if router.call.recorder else []}


@router.post("/console/api/words/preview")
def preview(body: WordChange) -> dict[str, Any]:
    contents = router.call.bundles.home.current()
    before, after = body.entries(contents)
    removed = [body.term] if body.change == "remove" else []
    return {
        "changes_anything": before != after,
        "lines": describe_change(before, after, removed, contents),
        **_effect_on_cases(before, after),
    }


@router.post("/console/api/words")
def change_word(body: WordChange) -> dict[str, Any]:
    call = router.call
    if not call.bundles.home.is_editable:
        how = "serve a copy: `presend copy DIR`, then `presend serve --bundle DIR`"
        raise ApiError(409, "read_only", f"the starter bundle is not changed in place; {how}")
    changed = call.bundles.home.update(
        lambda live: live.changed({FLAG_WORDS: write_entries(body.entries(live)[1])})
    )
    # The word is live by now, so nothing below may answer that it isn't.
    with suppress(BundleError, StorageError):
        call.bundles.load()
    if call.recorder:
        with suppress(StorageError):
            note_word_change(call.desk().archive, call.caller.name, body.change, body.term.strip())
    return {"bundle": changed.manifest.version}


def _effect_on_cases(before: list[Entry], after: list[Entry]) -> dict[str, Any]:
    call = router.call
    if call.recorder is None:
        return {"cases_tried": 0, "changed_count": 0, "changed": []}
    archive, english = call.desk().archive, call.bundle.english
    cases = archive.page("open", "", _CASES_TRIED) + archive.page("decided", "", _CASES_TRIED)
    dictionaries = Dictionary(before, english), Dictionary(after, english)
    changed = []
    for case, excerpt in zip(cases, archive.messages(cases), strict=True):
        text = excerpt.text[:1_000] if excerpt else ""
        old, new = (
            set(MessageReading(text, dictionary, english).matches(call.bundle.policy.severities))
            for dictionary in dictionaries
        )
        if old != new:
            marks = [{"start": m.start, "end": m.end, "term": m.term} for m in old ^ new]
            changed.append({"status": case.status, "message": {"text": text, "marks": marks}})
    return {
        "cases_tried": len(cases),
        "changed_count": len(changed),
        "changed": changed[:_MOST_SHOWN],
    }
