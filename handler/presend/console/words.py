"""The flag words, their history, and changing them after a preview."""

import re
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any

from presend.bundle.contents import Contents
from presend.bundle.manifest import FLAG_WORDS
from presend.bundle.word_changes import WordReport
from presend.bundle.word_edits import Edited, WordEdit
from presend.bundle.word_history import Author, Change, Row, RowChange, differences
from presend.console.parameters import ActionId, Offset
from presend.console.previewing import MOST_SHOWN, SHOWN_CHARACTERS, stored_messages
from presend.dictionary.entry import SEVERITIES, Entry
from presend.dictionary.matcher import Dictionary
from presend.dictionary.preprocessor import PreparedMessage
from presend.errors import (
    BundleError,
    InputFileError,
    RequestError,
    SettingsError,
    StaleRevisionError,
    StorageError,
)
from presend.files.word_file import read_entries, write_entries
from presend.files.word_terms import doubts_about
from presend.review.excerpts import Mark
from presend.review.format_1_words import noted_changes
from presend.service.failures import invalid
from presend.web.routing import Context, Router

router = Router()

_PAGE = 50
_CASES_OF_A_LANE, _SECONDS = 200, 5
_COMMAND_HINT = re.compile(r"; see (`[^`]+`|--\w+)")


class SaveRequest(WordEdit):
    action_id: ActionId | None = None
    # The rows that the preview showed.
    seen: list[RowChange] | None = None


@router.route("GET /console/api/words/list")
def list_words(context: Context, search: str = "", offset: Offset = 0) -> dict[str, Any]:
    wanted = search.strip().casefold()
    listed = _listed(context.service.resources.bundles.location.current())
    found = [e for e in listed if wanted in " ".join((*e.spellings, e.settings, e.note)).casefold()]
    found.sort(key=lambda e: (e.term.casefold() != wanted, e.term.casefold()))
    return {
        "rows": [Row.of(entry).model_dump() for entry in found[offset : offset + _PAGE]],
        "count": len(found),
        "total": len(listed),
    }


@router.route("GET /console/api/words")
def list_changes(context: Context, offset: Offset = 0) -> dict[str, Any]:
    changes = [
        change.model_dump(exclude={"rows"}) | _some_rows(change.rows)
        for change in context.service.resources.bundles.location.word_history()
    ]
    if context.service.resources.reviews:
        changes += (each.model_dump() for each in noted_changes(context.service.reviews().store))
    return {"changes": changes[offset : offset + _PAGE], "count": len(changes)}


@router.route("POST /console/api/words/preview")
def preview(context: Context, body: WordEdit) -> dict[str, Any]:
    contents = context.service.resources.bundles.location.current()
    before = _listed(contents)
    after, asked = _applied(body, before, _history(context))
    rows, report = differences(before, after), WordReport(before, contents)
    removed = [body.term] if body.change == "remove" else []
    lines = [*report.describe(after, asked, removed), *doubts_about(asked, report.english)]
    return {
        "changes_anything": bool(rows),
        **_some_rows(rows),
        "lines": [_COMMAND_HINT.sub("", line) for line in lines],
        **_effect_on_cases(context, before, after),
    }


@router.route("POST /console/api/words")
def change_word(context: Context, body: SaveRequest) -> dict[str, Any]:
    bundles = context.service.resources.bundles
    if not bundles.location.is_editable:
        how = "serve a copy: `presend copy DIR`, then `presend serve --bundle DIR`"
        raise RequestError("read_only", f"the starter bundle is not changed in place; {how}")

    def edited(live: Contents) -> Contents:
        history, before = _history(context), _listed(live)
        if any(change.id == body.action_id for change in history):
            return live
        after = _applied(body, before, history).entries
        rows = list(differences(before, after)[:MOST_SHOWN])
        if body.seen is not None and rows and rows != body.seen:
            raise StaleRevisionError("someone has changed this word since the preview")
        return live.changed({FLAG_WORDS: write_entries(after)})

    changed = bundles.location.update(edited, Author(context.caller.name, body.action_id))
    # The word is live by now, so nothing below may answer that it isn't.
    with suppress(BundleError, StorageError):
        bundles.load()
    return {"bundle": changed.manifest.version}


def _listed(contents: Contents) -> list[Entry]:
    return list(_parsed(contents.read(FLAG_WORDS)))


@lru_cache(1)
def _parsed(data: bytes) -> tuple[Entry, ...]:
    """A search asks again with each letter typed."""
    return tuple(read_entries(data, FLAG_WORDS))


def _history(context: Context) -> list[Change]:
    """A damaged history must not keep a word from being blocked."""
    with suppress(BundleError):
        return context.service.resources.bundles.location.word_history()
    return []


def _applied(edit: WordEdit, listed: list[Entry], history: list[Change]) -> Edited:
    try:
        return edit.apply(listed, history)
    except (InputFileError, SettingsError) as error:
        raise invalid(_COMMAND_HINT.sub("", str(error))) from None


def _some_rows(rows: tuple[RowChange, ...]) -> dict[str, Any]:
    return {"rows": [row.model_dump() for row in rows[:MOST_SHOWN]], "row_count": len(rows)}


def _effect_on_cases(context: Context, before: list[Entry], after: list[Entry]) -> dict[str, Any]:
    bundle, tried, changed = context.service.bundle, 0, []
    # A few rows are quick to try, and rule out most messages.
    suspects = [
        Dictionary(
            [replace(e, rule="flag") if e.rule == "allow" else e for e in set(own) - set(other)],
            bundle.english,
        )
        for own, other in ((before, after), (after, before))
    ]
    dictionaries = [Dictionary(entries, bundle.english) for entries in (before, after)]
    for case, excerpt in stored_messages(context, _CASES_OF_A_LANE, _SECONDS):
        tried += 1
        if not any(PreparedMessage(excerpt.text, d).matches(SEVERITIES) for d in suspects):
            continue
        old, new = (
            set(PreparedMessage(excerpt.text, each).matches(bundle.policy.severities))
            for each in dictionaries
        )
        if old != new:
            spans = sorted({(match.start, match.end, match.term) for match in old ^ new})
            marks = tuple(Mark(start=start, end=end, term=term) for start, end, term in spans)
            shown = excerpt.model_copy(update={"marks": marks}).around_first_mark(SHOWN_CHARACTERS)
            changed.append({"id": case.id, "status": case.status, "message": shown.model_dump()})
    return {"cases_tried": tried, "changed_count": len(changed), "changed": changed[:MOST_SHOWN]}
