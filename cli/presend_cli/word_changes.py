"""`presend words add`, `remove`, `allow` and `import`."""

from argparse import Namespace
from collections.abc import Callable

from presend.bundle.contents import Contents
from presend.bundle.locations import locate_bundle
from presend.bundle.manifest import FLAG_WORDS
from presend.bundle.word_changes import WordReport
from presend.dictionary.editing import with_entries, with_imported, without_term
from presend.dictionary.entry import Entry
from presend.errors import BundleError, InputFileError
from presend.files.word_file import read_entries, write_entries
from presend.files.word_formats import is_export
from presend.files.word_list import read_word_list
from presend.files.word_terms import doubts_about, typed_entries
from presend_cli.options import editable_location

# The new entries, and the lines to print.
_Edited = tuple[list[Entry], list[str]]


def add(arguments: Namespace) -> None:
    _add(arguments, **_stated(arguments, "category", "severity", "rule"))


def allow(arguments: Namespace) -> None:
    _add(arguments, rule="allow")


def remove(arguments: Namespace) -> None:
    def edit(contents: Contents) -> _Edited:
        before = after = _listed(contents)
        for term in arguments.terms:
            after = without_term(after, term, allowed=arguments.allowed)
        removed = () if arguments.allowed else arguments.terms
        return after, WordReport(before, contents).describe(after, removed=removed)

    _apply(arguments, edit)


def import_file(arguments: Namespace) -> None:
    try:
        data = arguments.file.read_bytes()
    except OSError as error:
        raise InputFileError(f"{arguments.file}: can't be read ({error.strerror}).") from None
    # A bad option is one error, not one in each row.
    Entry("default", category=arguments.category or "profanity")
    _apply(arguments, lambda contents: _import(data, arguments, contents))


def _import(data: bytes, arguments: Namespace, contents: Contents) -> _Edited:
    name = str(arguments.file)
    # Its terms were accepted once, and putting it back must lose none of them.
    is_whole_dictionary = arguments.replace and is_export(data, name)
    try:
        before = _listed(contents)
    except BundleError:
        # Replacing is how a file that was edited in place is taken in.
        if not arguments.replace:
            raise
        before = []
        is_whole_dictionary |= data == contents.fetch(FLAG_WORDS)
    report = WordReport(before, contents)
    found = read_word_list(
        data,
        name,
        before,
        report.english,
        category=arguments.category,
        severity=arguments.severity,
        keep_patterns=is_whole_dictionary,
    )
    if found.bad_rows and not arguments.skip_bad_rows:
        count = _count(len(found.bad_rows), "bad row")
        advice = f"{name} has {count}, so nothing was changed. To go on, add --skip-bad-rows."
        raise InputFileError("\n".join([advice, *found.bad_rows]))
    new, everyday = found.entries, list[str]()
    if not (arguments.force or is_whole_dictionary):
        new, everyday = report.without_everyday_terms(new, () if arguments.replace else before)
    left_out = [*everyday, *found.patterns, *(f"Skipped {row}" for row in found.bad_rows)]
    if not new and (arguments.replace or not (everyday or found.patterns)):
        lines = [f"{name} holds no words to import", *left_out, *found.remarks]
        raise InputFileError("\n".join(lines))

    after = new if arguments.replace else with_imported(before, new, found.respelled)
    summary, *details = report.describe(after, new)
    if everyday:
        count = _count(len(everyday), "term")
        summary += f"\nLeft out {count} that would block harmless chat; --force imports such terms."
    if found.patterns:
        summary += f"\nLeft out {_count(len(found.patterns), 'pattern')}."
    if found.bad_rows:
        summary += f"\nSkipped {_count(len(found.bad_rows), 'bad row')}."
    return after, [summary, *found.remarks, *left_out, *details]


def _add(arguments: Namespace, **stated: str) -> None:
    def edit(contents: Contents) -> _Edited:
        before = _listed(contents)
        new = typed_entries(arguments.terms, before, **stated)
        after, report = with_entries(before, new), WordReport(before, contents)
        return after, [*report.describe(after, new), *doubts_about(new, report.english)]

    _apply(arguments, edit)


def _listed(contents: Contents) -> list[Entry]:
    return read_entries(contents.read(FLAG_WORDS), FLAG_WORDS)


def _stated(arguments: Namespace, *names: str) -> dict[str, str]:
    return {name: value for name in names if (value := getattr(arguments, name))}


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def _apply(arguments: Namespace, edit: Callable[[Contents], _Edited]) -> None:
    report: list[str] = []

    def change(contents: Contents) -> Contents:
        after, report[:] = edit(contents)
        return contents.changed({FLAG_WORDS: write_entries(after)})

    if arguments.dry_run:
        change(locate_bundle(arguments.bundle).current())
        outcome = "Nothing was changed."
    else:
        location = editable_location(arguments)
        outcome = f"Version {location.update(change).manifest.version} is live in {location}"
    print("\n".join([*report, outcome]))
