"""Choose the columns that hold the messages and their labels."""

from collections.abc import Sequence

from presend.errors import InputFileError
from presend.files.column_names import KNOWN_NAMES, LABEL_TIERS, TEXT_TIERS
from presend.files.dialect import header_key
from presend.files.labels import describe
from presend.files.table import Table

_MOST_LISTED = 20


def choose_text_column(table: Table, asked: str | None) -> str:
    if column := _choose(table, asked, TEXT_TIERS, "--column"):
        return column
    if len(unknown := unknown_columns(table)) == 1:
        return unknown[0]
    raise column_error(table, "no column is named for the messages", "--column")


def choose_label_column(table: Table, asked: str | None) -> str | None:
    return _choose(table, asked, LABEL_TIERS, "--label-column")


def unknown_columns(table: Table) -> list[str]:
    return [column for column in table.columns if header_key(column) not in KNOWN_NAMES]


def column_error(table: Table, cause: str, flag: str) -> InputFileError:
    listed = ", ".join(map(describe, table.columns[:_MOST_LISTED]))
    return InputFileError(f"{table.name}: {cause}. Choose one with {flag}: {listed}.")


def _choose(
    table: Table, asked: str | None, tiers: Sequence[frozenset[str]], flag: str
) -> str | None:
    if not table.columns:
        # Records that aren't objects are reported as they are read.
        next(table.records, None)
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
