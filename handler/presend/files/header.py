"""Find the header among a table's first rows, below any title."""

from collections.abc import Sequence

from presend.errors import InputFileError
from presend.files.column_names import KNOWN_NAMES, LABEL_NAMES, TEXT_NAMES, TEXT_TIERS
from presend.files.delimited import Row
from presend.files.dialect import header_key
from presend.files.labels import parse_label, parse_yes_no
from presend.files.table import Wanted

_MOST_TITLE_ROWS = 30
_MOST_TITLE_ROWS_OVER_ONE_COLUMN = 4


def find_header(sample: Sequence[Row], wanted: Wanted, name: str, unit: str) -> Row | None:
    """The row that names the columns, or None if the data starts at once."""
    candidates = [
        index for index in range(len(sample[:_MOST_TITLE_ROWS])) if _fits(sample, index, wanted)
    ]
    if not candidates:
        return None
    index = max(candidates, key=lambda index: _strength(sample[index], wanted))
    header = sample[index]
    alone = len(filled(header)) == 1 and not wanted.named_columns
    if alone and index and not _follows_gap(sample, index):
        raise InputFileError(
            f"{name}, {unit} {header.number}: this could be a header under a title, or a message. "
            "If it is the header, name it with --column. If not, put a 'message' header on top."
        )
    return header


def filled(row: Row) -> list[str]:
    return [cell for cell in row.cells if cell.strip()]


def known_names(row: Row, wanted: Wanted) -> set[str]:
    return set(map(header_key, row.cells)) & (KNOWN_NAMES | wanted.named_columns)


def _fits(sample: Sequence[Row], index: int, wanted: Wanted) -> bool:
    row, above, below = sample[index], sample[:index], sample[index + 1 :]
    names, cells = known_names(row, wanted), filled(row)
    data = {
        header_key(cell) for column, cell in enumerate(row.cells) if _is_data(cell, column, below)
    }
    sure_names = names - (data - wanted.named_columns)
    if not sure_names & (TEXT_NAMES | LABEL_NAMES | wanted.named_columns) and len(sure_names) < 2:
        return False
    if len(cells) == 1:
        if names <= LABEL_NAMES - wanted.named_columns:
            return bool(below) and all(parse_label(filled(other)[0]) for other in below)
        return index <= _MOST_TITLE_ROWS_OVER_ONE_COLUMN
    if below and sum(len(other.cells) > 1 for other in below) < len(below) / 2 and len(names) < 2:
        return False
    if len(sure_names) > 1 or (index == 0 and len(names) > 1):
        return True
    # One name could be a message that reads "text". It would stand beside a label or an id.
    if data:
        return False
    return _follows_gap(sample, index) or all(_is_title(other, len(cells)) for other in above)


def _is_data(cell: str, column: int, below: Sequence[Row]) -> bool:
    """Whether a cell is an id or a label. Over a column of 0 and 1, "toxic" is a header instead."""
    if cell.strip().isdigit() or parse_yes_no(cell) is not None:
        return True
    if not parse_label(cell):
        return False
    values = [value for row in below for value in row.cells[column : column + 1] if value.strip()]
    return sum(parse_yes_no(value) is not None for value in values) <= len(values) / 2


def _is_title(row: Row, header_width: int) -> bool:
    return len(filled(row)) < header_width or row.cells[0].startswith("#")


def _follows_gap(sample: Sequence[Row], index: int) -> bool:
    return index > 0 and sample[index].number > sample[index - 1].number + 1


def _strength(row: Row, wanted: Wanted) -> tuple[int, int, int, bool]:
    names = known_names(row, wanted)
    # "Messages" is as likely a title as a header.
    singular = not names <= TEXT_TIERS[-1]
    return len(names & wanted.named_columns), len(names), len(filled(row)), singular
