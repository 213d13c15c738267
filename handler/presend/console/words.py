"""Adding, allowing or removing a word, with a preview of what that would change."""

from contextlib import suppress
from typing import Any, Literal

from pydantic import BaseModel

from presend.bundle.contents import Contents
from presend.bundle.manifest import FLAG_WORDS
from presend.bundle.word_changes import WordReport
from presend.dictionary.editing import with_entries, without_term
from presend.dictionary.entry import Entry
from presend.dictionary.matcher import Dictionary
from presend.dictionary.preprocessor import PreparedMessage
from presend.errors import BundleError, InputFileError, RequestError, SettingsError, StorageError
from presend.files.word_file import read_entries, write_entries
from presend.files.word_terms import doubts_about, typed_entries
from presend.policy.actions import Severity
from presend.review.word_log import note_word_change, word_changes
from presend.service.failures import invalid
from presend.web.routing import Context, Router

router = Router()

_CASES_TRIED = 100
_MOST_SHOWN = 20


class WordChange(BaseModel):
    change: Literal["add", "allow", "remove", "remove_allowed"]
    term: str
    category: str = "profanity"
    severity: Severity = "strong"

    def entries(self, contents: Contents) -> tuple[list[Entry], list[Entry], list[Entry]]:
        """Before, after, and the one that is asked for unless this is a removal."""
        before = read_entries(contents.read(FLAG_WORDS), FLAG_WORDS)
        try:
            if self.change.startswith("remove"):
                is_allowed = self.change == "remove_allowed"
                return before, without_term(before, self.term.strip(), allowed=is_allowed), []
            grades = {"category": self.category, "severity": self.severity}
            stated = {"rule": "allow"} if self.change == "allow" else grades
            asked = typed_entries([self.term], before, **stated)
            return before, with_entries(before, asked), asked
        except (InputFileError, SettingsError) as error:
            raise invalid(str(error)) from None


@router.route("GET /console/api/words")
def recent_changes(context: Context) -> dict[str, Any]:
    return {
        "changes": word_changes(context.service.reviews().repository)
        if context.service.resources.reviews
        else []
    }


@router.route("POST /console/api/words/preview")
def preview(context: Context, body: WordChange) -> dict[str, Any]:
    contents = context.service.resources.bundles.location.current()
    before, after, asked = body.entries(contents)
    report = WordReport(before, contents)
    removed = [body.term] if body.change == "remove" else []
    return {
        "changes_anything": before != after,
        "lines": [*report.describe(after, asked, removed), *doubts_about(asked, report.english)],
        **_effect_on_cases(context, before, after),
    }


@router.route("POST /console/api/words")
def change_word(context: Context, body: WordChange) -> dict[str, Any]:
    if not context.service.resources.bundles.location.is_editable:
        how = "serve a copy: `presend copy DIR`, then `presend serve --bundle DIR`"
        raise RequestError("read_only", f"the starter bundle is not changed in place; {how}")
    changed = context.service.resources.bundles.location.update(
        lambda live: live.changed({FLAG_WORDS: write_entries(body.entries(live)[1])})
    )
    # The word is live by now, so nothing below may answer that it isn't.
    with suppress(BundleError, StorageError):
        context.service.resources.bundles.load()
    if context.service.resources.reviews:
        with suppress(StorageError):
            note_word_change(
                context.service.reviews().repository,
                context.caller.name,
                body.change,
                body.term.strip(),
            )
    return {"bundle": changed.manifest.version}


def _effect_on_cases(context: Context, before: list[Entry], after: list[Entry]) -> dict[str, Any]:
    if context.service.resources.reviews is None:
        return {"cases_tried": 0, "changed_count": 0, "changed": []}
    repository, english = context.service.reviews().repository, context.service.bundle.english
    cases = repository.page("open", "", _CASES_TRIED) + repository.page("decided", "", _CASES_TRIED)
    dictionaries = Dictionary(before, english), Dictionary(after, english)
    changed = []
    for case, excerpt in zip(cases, repository.messages(cases), strict=True):
        text = excerpt.text[:1_000] if excerpt else ""
        old, new = (
            set(PreparedMessage(text, dictionary).matches(context.service.bundle.policy.severities))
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
