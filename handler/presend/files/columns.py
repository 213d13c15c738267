"""Choose the columns that hold the messages and their labels."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, islice

from presend.errors import InputFileError
from presend.files.column_names import KNOWN_NAMES, LABEL_TIERS, TEXT_TIERS
from presend.files.delimited import SAMPLE_LINES
from presend.files.dialect import header_key
from presend.files.labels import describe
from presend.files.message_values import holds_choices, holds_text, names_metadata
from presend.files.table import Table

_MOST_LISTED = 20


def choose_text_column(table: Table, asked: str | None) -> tuple[Table, str]:
    """The column, and the table to read on from, since its first records may have been used."""
    column = _choose(table, asked, TEXT_TIERS, "--column")
    # "Messages" or "comments" may head a count.
    if column and table.has_header and (asked or header_key(column) not in TEXT_TIERS[-1]):
        return table, column
    unknown = unknown_columns(table)
    if column is None and len(unknown) == 1 and not names_metadata(unknown[0]):
        column = unknown[0]
    sample = list(islice(table.records, SAMPLE_LINES))
    if column and _could_be_messages(table, column, [record.text(column) for record in sample]):
        return replace(table, records=chain(sample, table.records)), column
    if not table.has_header:
        raise InputFileError(
            f"{table.name}: no column is named for the messages, and none holds text. "
            "If these are messages, put a 'message' header on top."
        )
    raise column_error(table, "no column is named for the messages", "--column")


def choose_label_column(table: Table, asked: str | None) -> str | None:
    return _choose(table, asked, LABEL_TIERS, "--label-column")


def unknown_columns(table: Table) -> list[str]:
    return [column for column in table.columns if header_key(column) not in KNOWN_NAMES]


def column_error(table: Table, cause: str, flag: str) -> InputFileError:
    listed = ", ".join(map(describe, table.columns[:_MOST_LISTED]))
    listed += "".join(f", {path!r}" for path in table.nested[:_MOST_LISTED] if " " not in path)
    return InputFileError(f"{table.name}: {cause}. Choose one with {flag}: {listed}.")


def _could_be_messages(table: Table, column: str, cells: Sequence[str]) -> bool:
    values = [cell.strip() for cell in cells if cell.strip()]
    if not values:
        # An empty or unreadable column is reported row by row, if its name is a known one.
        return header_key(column) in KNOWN_NAMES or not cells
    if not table.has_header:
        # The first value may be a header that we don't know.
        return holds_text(values[1:] if values[1:] and names_metadata(values[0]) else values)
    return holds_text(values) and (header_key(column) in KNOWN_NAMES or not holds_choices(values))


def _choose(
    table: Table, asked: str | None, tiers: Sequence[frozenset[str]], flag: str
) -> str | None:
    if not table.columns:
        if (first := next(table.records, None)) and first.fault:
            raise table.fault(first, first.fault)
        raise InputFileError(f"{table.name}: the file has no messages.")
    for tier in [frozenset({header_key(asked)})] if asked else tiers:
        found = [column for column in table.columns if header_key(column) in tier]
        if len(set(map(header_key, found))) > 1:
            raise column_error(table, f"both {found[0]!r} and {found[-1]!r} could be meant", flag)
        if found:
            return found[0]
    if asked:
        raise column_error(table, f"there is no column {asked!r}", flag)
    return None
