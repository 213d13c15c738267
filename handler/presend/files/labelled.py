"""Read a team's labelled messages."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from presend.errors import InputFileError
from presend.files.column_names import GROUP_NAMES, LABEL_NAMES, TEXT_NAMES
from presend.files.columns import choose_text_column
from presend.files.dialect import header_key
from presend.files.example import Example
from presend.files.formats import open_table
from presend.files.labelling import Labelling, find_labelling
from presend.files.labels import label_key
from presend.files.table import Record, Wanted

_MOST_LISTED = 5


@dataclass(frozen=True, slots=True)
class LabelledFile:
    examples: list[Example]
    # What was guessed or left out, for the user to check. Each starts with the file's name.
    notes: list[str]


def read_labelled(
    path: Path,
    text_column: str | None = None,
    label_column: str | None = None,
    harmful_labels: Collection[str] = (),
) -> LabelledFile:
    """Read a whole labelled file. With `harmful_labels`, every other label is harmless."""
    wanted = Wanted(True, text_column, label_column, frozenset(map(label_key, harmful_labels)))
    with open_table(path, wanted) as table:
        text_column = choose_text_column(table, text_column)
        texts = [(record, table.message(record, text_column)) for record in table.records]
    records = [record for record, text in texts if text.strip()]
    if not records:
        raise InputFileError(f"{table.name}: the file has no messages.")
    labelling = find_labelling(table, records, text_column, wanted)
    group_column = next((c for c in table.columns if header_key(c) in GROUP_NAMES), None)

    examples = []
    for record in records:
        harmful, categories = labelling.read(record)
        group = table.cell(record, group_column).strip() if group_column else ""
        text = table.cell(record, text_column)
        examples.append(Example(text, harmful, path.name, record.number, categories, group=group))

    notes = [*table.notes, *_column_notes(labelling, text_column, wanted)]
    if blank := [record.number for record, text in texts if not text.strip()]:
        notes.append(f"Skipped for having no text: {_list(table.unit, blank)}.")
    if mixed := [e.row for e in examples if not e.harmful and any(e.categories.values())]:
        notes.append(f"Labelled harmless, yet marked with a category: {_list(table.unit, mixed)}.")
    notes.extend(_unused_label_notes(labelling, records, harmful_labels))
    return LabelledFile(examples, [f"{table.name}: {note}" for note in notes])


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
        seen = {label_key(labelling.table.cell(record, column)) for record in records}
        for label in harmful_labels:
            if label_key(label) not in seen:
                yield f"No row has the harmful label {label!r}."


def _list(unit: str, numbers: Sequence[int]) -> str:
    listed = ", ".join(map(str, numbers[:_MOST_LISTED]))
    more = f" and {len(numbers) - _MOST_LISTED:,} more" if len(numbers) > _MOST_LISTED else ""
    return f"{unit}{'s' if len(numbers) > 1 else ''} {listed}{more}"
