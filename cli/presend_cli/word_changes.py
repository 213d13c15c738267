"""`presend words add`, `remove`, `allow` and `import`."""

from argparse import Namespace
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from presend.bundle.contents import Contents
from presend.bundle.locations import locate_bundle
from presend.bundle.manifest import FLAG_WORDS
from presend.bundle.word_changes import describe_change
from presend.dictionary.editing import with_entries, without_term
from presend.dictionary.entry import Entry
from presend.errors import BundleError, InputFileError
from presend.files.word_file import read_entries, write_entries
from presend.files.word_list import read_word_list
from presend.text.message import replace_surrogates
from presend_cli.options import editable_location


def add(arguments: Namespace) -> None:
    stated = _stated(arguments, "category", "severity", "rule")
    terms = [Entry(replace_surrogates(term.strip())) for term in arguments.terms]

    def edit(entries: list[Entry]) -> list[Entry]:
        listed = {entry.key: entry for entry in entries}
        return with_entries(entries, (replace(listed.get(t.key, t), **stated) for t in terms))

    _apply(arguments, edit)


def allow(arguments: Namespace) -> None:
    phrases = [Entry(replace_surrogates(term.strip()), rule="allow") for term in arguments.terms]
    _apply(arguments, lambda entries: with_entries(entries, phrases))


def remove(arguments: Namespace) -> None:
    def edit(entries: list[Entry]) -> list[Entry]:
        for term in arguments.terms:
            entries = without_term(entries, term, allowed=arguments.allowed)
        return entries

    _apply(arguments, edit, removed_terms=() if arguments.allowed else arguments.terms)


def import_file(arguments: Namespace) -> None:
    plain = replace(Entry("default"), **_stated(arguments, "category", "severity"))

    def edit(entries: list[Entry]) -> list[Entry]:
        imported = read_word_list(arguments.file, plain, entries)
        if not imported:
            raise InputFileError(f"{arguments.file} holds no words")
        return imported if arguments.replace else with_entries(entries, imported)

    _apply(arguments, edit, is_replacing=arguments.replace)


def _stated(arguments: Namespace, *names: str) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(arguments, name))}


def _apply(
    arguments: Namespace,
    edit: Callable[[list[Entry]], list[Entry]],
    *,
    removed_terms: Sequence[str] = (),
    is_replacing: bool = False,
) -> None:
    report: list[str] = []

    def change(contents: Contents) -> Contents:
        try:
            before = read_entries(contents.read(FLAG_WORDS), FLAG_WORDS)
        except BundleError:
            # Replacing is how a file that was edited in place is taken in.
            if not is_replacing:
                raise
            before = []
        after = edit(before)
        report[:] = describe_change(before, after, removed_terms, contents)
        return contents.changed({FLAG_WORDS: write_entries(after)})

    if arguments.dry_run:
        change(locate_bundle(arguments.bundle).current())
        outcome = "Nothing was changed."
    else:
        location = editable_location(arguments)
        outcome = f"Version {location.update(change).manifest.version} is live in {location}"
    print("\n".join([*report, outcome]))
