"""Mark rows in which an unquoted separator may have cut a message in two."""

from collections.abc import Iterable, Iterator, Sequence

from presend.files.column_names import LABEL_NAMES, TEXT_NAMES
from presend.files.delimited import BadRow, Row
from presend.files.dialect import header_key
from presend.files.labels import parse_label
from presend.files.table import Wanted

_SPLIT = (
    "this row splits into more cells than it should. "
    "If a message holds the separator, put double quotes around the message."
)


def whole_rows(
    rows: Iterable[Row], columns: Sequence[str], sample: Sequence[Row], wanted: Wanted
) -> Iterator[Row]:
    """Give a `BadRow` for each that is split wrongly. `sample` is the first rows of data."""
    keys = [header_key(column) for column in columns]
    text_keys = {header_key(wanted.text_column)} if wanted.text_column else TEXT_NAMES
    widths = {len(row.cells) for row in sample}
    # Some programs end every row but the header with a separator.
    width = max(len(keys), min(widths)) if len(sample) > 1 else len(keys)
    # Where cells may be left out, the rest of a message can land in one and not widen the row.
    may_omit = any(seen < len(keys) for seen in widths)
    spill_columns = [
        index + 1
        for index, key in enumerate(keys[:-1])
        if key in text_keys and (may_omit or keys[index + 1] in {"", *_unchecked_labels(wanted)})
    ]
    for row in rows:
        overflows = any(cell.strip() for cell in row.cells[len(keys) :])
        shifted = len(row.cells) > width and not _ends_in_place(row, keys, text_keys)
        if overflows or shifted or any(_continues_prose(row, index) for index in spill_columns):
            yield BadRow(row.number, row.cells, _SPLIT)
        else:
            yield row


def _unchecked_labels(wanted: Wanted) -> frozenset[str]:
    """Reading labels reports a stray value itself, unless any value is allowed."""
    return frozenset() if wanted.labels and not wanted.harmful_labels else LABEL_NAMES


def _ends_in_place(row: Row, keys: Sequence[str], text_keys: Iterable[str]) -> bool:
    """Whether the last column holds what it should, so that the empty cells after it are noise."""
    last = row.cells[len(keys) - 1]
    return keys[-1] in text_keys or (keys[-1] in LABEL_NAMES and bool(parse_label(last)))


def _continues_prose(row: Row, index: int) -> bool:
    if index >= len(row.cells):
        return False
    cell = row.cells[index]
    padded_alike = row.cells[index - 1].startswith(" ")
    return cell.startswith(" ") and bool(cell.strip()) and not (padded_alike or parse_label(cell))
