"""Read a team's labelled messages."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from presend.errors import InputFileError, MessageTooLongError
from presend.files.bad_rows import count_rows, report
from presend.files.column_names import GROUP_NAMES, LABEL_NAMES, TEXT_NAMES
from presend.files.columns import choose_text_column
from presend.files.dialect import header_key
from presend.files.example import Example
from presend.files.formats import open_table
from presend.files.labelling import Labelling, UnlabelledError, find_labelling
from presend.files.labels import describe, label_key
from presend.files.table import Record, RowError, Table, Wanted
from presend.text.message import validate_message

Skip = Literal["nothing", "unlabelled", "bad"]

_MOST_LISTED = 5
_MOST_LABELS_LISTED = 50
_LONGEST_LABEL = 40


@dataclass(frozen=True, slots=True)
class LabelledFile:
    examples: list[Example]
    # What was guessed or left out, for the user to check. Each starts with the file's name.
    notes: list[str]
    # A line that lists the labels which were taken for harmless, or "" if none was.
    harmless_note: str


def read_labelled(
    path: Path,
    text_column: str | None = None,
    label_column: str | None = None,
    harmful_labels: Collection[str] = (),
    skip: Skip = "nothing",
) -> LabelledFile:
    """Read a whole labelled file. With `harmful_labels`, every other label is harmless."""
    wanted = Wanted(True, text_column, label_column, frozenset(map(label_key, harmful_labels)))
    with open_table(path, wanted) as opened:
        table, text_column = choose_text_column(opened, text_column)
        records, blank, faults, stop = _read_records(table, text_column)
    if not records:
        _refuse_bad_rows(table.name, faults, stop, can_skip=False)
        raise InputFileError(f"{table.name}: the file has no messages.")
    labelling = find_labelling(table, records, text_column, wanted)
    group_column = next((c for c in table.columns if header_key(c) in GROUP_NAMES), None)

    examples, harmless = [], []
    for record in records:
        try:
            harmful, categories = labelling.read(record)
            group = table.cell(record, group_column).strip() if group_column else ""
            text = _checkable_text(table, record, text_column)
        except RowError as fault:
            faults.append(fault)
            continue
        examples.append(Example(text, harmful, path.name, record.number, categories, group=group))
        if not harmful:
            harmless.append(record)

    faults.sort(key=lambda fault: fault.number)
    refused = [fault for fault in faults if not (examples and _is_skipped(fault, skip))]
    _refuse_bad_rows(table.name, refused, stop, can_skip=bool(examples))

    notes = [*table.notes, *_column_notes(labelling, text_column, wanted)]
    if blank:
        notes.append(f"Skipped for having no text: {_list(table.unit, blank)}.")
    notes.extend(_skipped_notes(table.unit, faults))
    if mixed := [e.row for e in examples if not e.harmful and any(e.categories.values())]:
        notes.append(f"Labelled harmless, yet marked with a category: {_list(table.unit, mixed)}.")
    notes.extend(_unused_label_notes(labelling, records, harmful_labels))
    named_notes = [f"{table.name}: {note}" for note in notes]
    return LabelledFile(examples, named_notes, _harmless_note(labelling, harmless))


def _read_records(
    table: Table, text_column: str
) -> tuple[list[Record], list[int], list[RowError], InputFileError | None]:
    """Records with text, the numbers of those without, bad rows, and any fault that ended it."""
    records, blank, faults, stop = [], [], [], None
    try:
        for record in table.records:
            try:
                if table.message(record, text_column).strip():
                    records.append(record)
                else:
                    blank.append(record.number)
            except RowError as fault:
                faults.append(fault)
    except InputFileError as fault:
        stop = fault
    return records, blank, faults, stop


def _checkable_text(table: Table, record: Record, column: str) -> str:
    try:
        return validate_message(table.cell(record, column))
    except MessageTooLongError as error:
        raise RowError(table.name, "row", record.number, f"{error}.") from None


def _is_skipped(fault: RowError, skip: Skip) -> bool:
    return skip == "bad" or (skip == "unlabelled" and isinstance(fault, UnlabelledError))


def _refuse_bad_rows(
    name: str, faults: Sequence[RowError], stop: InputFileError | None, can_skip: bool
) -> None:
    lines = [str(fault) for fault in faults[:1]]
    if len(faults) > 1:
        lines = [f"{name} has {count_rows(len(faults), 'bad')}:{report(faults)}"]
    if stop:
        lines.append(f"{stop} The file can't be read past this point.")
    elif faults and can_skip:
        unlabelled = all(isinstance(fault, UnlabelledError) for fault in faults)
        flag = "--skip-unlabelled" if unlabelled else "--skip-bad-rows"
        lines.append(f"To go on without {'them' if len(faults) > 1 else 'it'}, pass {flag}.")
    if lines:
        raise InputFileError("\n".join(lines))


def _skipped_notes(unit: str, faults: Sequence[RowError]) -> Iterator[str]:
    if unlabelled := [fault.number for fault in faults if isinstance(fault, UnlabelledError)]:
        yield f"Skipped {count_rows(len(unlabelled), 'unlabelled')}: {_list(unit, unlabelled)}."
    if bad := [fault for fault in faults if not isinstance(fault, UnlabelledError)]:
        yield f"Skipped {count_rows(len(bad), 'bad')}:{report(bad)}"


def _harmless_note(labelling: Labelling, harmless: Sequence[Record]) -> str:
    """With --harmful-label, a harmful label that wasn't named would otherwise go unseen."""
    if not harmless or labelling.label_column is None:
        return ""
    labels = [record.text(labelling.label_column).strip() for record in harmless]
    spellings = {label_key(label): label for label in reversed(labels)}
    counts = Counter(map(label_key, labels))
    listed = []
    for key, count in counts.most_common(_MOST_LABELS_LISTED):
        label = spellings[key]
        withheld = labelling.holds_messages or len(label) > _LONGEST_LABEL
        listed.append(f"{describe(label, True) if withheld else repr(label)} ({count_rows(count)})")
    if len(counts) > len(listed):
        listed.append(f"and {len(counts) - len(listed):,} more")
    return f"{labelling.table.name}: Labels taken for harmless: {', '.join(listed)}."


def _column_notes(labelling: Labelling, text_column: str, wanted: Wanted) -> Iterator[str]:
    """Name a chosen column unless the user did, or it was the only one with a fitting name."""
    keys = set(map(header_key, labelling.table.columns))
    if not wanted.text_column and keys & TEXT_NAMES != {header_key(text_column)}:
        yield f"Read messages from {text_column!r}. Choose another with --column."
    if labelling.label_column is None:
        yield "There is no label column: a row is harmful if any category is marked."
    elif not wanted.label_column and keys & LABEL_NAMES != {header_key(labelling.label_column)}:
        yield f"Read labels from {labelling.label_column!r}. Choose another with --label-column."


def _unused_label_notes(
    labelling: Labelling, records: Sequence[Record], harmful_labels: Collection[str]
) -> Iterator[str]:
    """A misspelt --harmful-label would otherwise turn its rows harmless unseen."""
    if harmful_labels and (column := labelling.label_column):
        seen = {label_key(record.text(column)) for record in records}
        for label in harmful_labels:
            if label_key(label) not in seen:
                yield f"No row has the harmful label {label!r}."


def _list(unit: str, numbers: Sequence[int]) -> str:
    listed = ", ".join(map(str, numbers[:_MOST_LISTED]))
    more = f" and {len(numbers) - _MOST_LISTED:,} more" if len(numbers) > _MOST_LISTED else ""
    return f"{unit}{'s' if len(numbers) > 1 else ''} {listed}{more}"
