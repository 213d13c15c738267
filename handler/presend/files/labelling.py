"""How one table says which of its rows are harmful."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from presend.files.column_names import CATEGORY_BY_KEY
from presend.files.columns import choose_label_column, column_error, unknown_columns
from presend.files.dialect import header_key
from presend.files.labels import Label, describe, is_short, label_key, parse_label, parse_yes_no
from presend.files.table import Record, RowError, Table, Wanted

# Under such a header, "yes" means harmless.
_ASKS_IF_HARMLESS = re.compile(
    r"(?:is)?(?:ok|okay|safe|clean|good|ham|appropriate|acceptable|allowed|approved|harmless)\??"
    r"|(?:is)?no[nt](?:toxic|spam|offensive|abusive|harmful)\??"
)
_MOST_UNKNOWN_LABELS = 10


class UnlabelledError(RowError):
    """A row that nobody has labelled yet."""


@dataclass(frozen=True, slots=True)
class Labelling:
    table: Table
    label_column: str | None
    # Each category's column.
    category_columns: Mapping[str, str]
    harmful_labels: frozenset[str]
    # The label column seems to hold messages, so that not even its short values are quoted.
    holds_messages: bool

    def read(self, record: Record) -> tuple[bool, dict[str, float]]:
        """Whether the row is harmful, and the categories that it labels."""
        categories = self._categories(record)
        if self.label_column is None:
            if not categories:
                raise self._unlabelled(record, "every category is empty. Put 0 or 1 in one.")
            return any(categories.values()), categories
        label = self._label(record, self.label_column)
        return label.harmful, dict.fromkeys(label.categories, 1.0) | categories

    def _label(self, record: Record, column: str) -> Label:
        value = self.table.cell(record, column)
        if not value.strip():
            raise self._unlabelled(record, f"{column!r} is empty. Label the row, or remove it.")
        label = parse_label(value)
        if self.harmful_labels:
            harmful = label_key(value) in self.harmful_labels
            return Label(harmful, label.categories if label and harmful else ())
        if label is None:
            raise self.table.fault(
                record,
                f"{describe(value, self.holds_messages)} in {column!r} isn't a known label. "
                "Use 0 or 1, name each harmful label with --harmful-label VALUE, "
                "or choose another --label-column.",
            )
        if parse_yes_no(value) is not None and _ASKS_IF_HARMLESS.fullmatch(header_key(column)):
            raise self.table.fault(
                record,
                f"{describe(value)} in {column!r} could mean harmful or harmless. "
                "Name the harmful value with --harmful-label VALUE.",
            )
        return label

    def _unlabelled(self, record: Record, cause: str) -> UnlabelledError:
        return UnlabelledError(self.table.name, self.table.unit, record.number, cause)

    def _categories(self, record: Record) -> dict[str, float]:
        categories = {}
        for category, column in self.category_columns.items():
            if value := self.table.cell(record, column).strip():
                if (marked := parse_yes_no(value)) is None:
                    raise self.table.fault(
                        record, f"{describe(value)} in {column!r} should be 0, 1 or empty."
                    )
                categories[category] = float(marked)
        return categories


def find_labelling(
    table: Table, records: Sequence[Record], text_column: str, wanted: Wanted
) -> Labelling:
    label_column = choose_label_column(table, wanted.label_column)
    category_columns = {
        CATEGORY_BY_KEY[header_key(column)]: column
        for column in table.columns
        if header_key(column) in CATEGORY_BY_KEY
        and column != text_column
        and (column != label_column or _holds_yes_no(records, column))
    }
    if label_column is None and (wanted.harmful_labels or not category_columns):
        label_column = _guess_label_column(table, records, text_column)
    if label_column == text_column:
        raise column_error(table, f"{text_column!r} can't be both message and label", "--column")
    labels = _values(records, label_column) if label_column else []
    holds_messages = _are_messages(labels, wanted.harmful_labels)
    return Labelling(table, label_column, category_columns, wanted.harmful_labels, holds_messages)


def _values(records: Sequence[Record], column: str) -> list[str]:
    return [value for record in records if (value := record.text(column).strip())]


def _are_messages(values: Sequence[str], harmful_labels: frozenset[str]) -> bool:
    """Labels recur, and messages don't."""
    unknown = {value for value in set(values) if not parse_label(value)}
    if len(unknown) <= len(values) / 2:
        return False
    if len(unknown) > _MOST_UNKNOWN_LABELS:
        return True
    return harmful_labels.isdisjoint(map(label_key, values)) and not all(map(is_short, unknown))


def _holds_yes_no(records: Sequence[Record], column: str) -> bool:
    return all(parse_yes_no(value) is not None for value in _values(records, column))


def _guess_label_column(table: Table, records: Sequence[Record], text_column: str) -> str:
    others = [column for column in unknown_columns(table) if column != text_column]
    # Among several columns, a 0 or a "yes" may answer any question. "Toxic" answers only ours.
    if len(table.columns) > 2:
        others = [column for column in others if _holds_verdicts(records, column)]
    if len(others) != 1:
        raise column_error(table, "no column is named for the labels", "--label-column")
    return others[0]


def _holds_verdicts(records: Sequence[Record], column: str) -> bool:
    values = _values(records, column)
    return bool(values) and all(parse_label(v) and parse_yes_no(v) is None for v in values)
