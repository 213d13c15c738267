"""How one table says which of its rows are harmful."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from presend.files.column_names import CATEGORY_BY_KEY
from presend.files.columns import choose_label_column, column_error, unknown_columns
from presend.files.dialect import header_key
from presend.files.labels import Label, describe, label_key, parse_label, parse_yes_no
from presend.files.table import Record, Table, Wanted

# Under such a header, "yes" means harmless.
_ASKS_IF_HARMLESS = re.compile(
    r"(?:is)?(?:ok|okay|safe|clean|good|ham|appropriate|acceptable|allowed|approved|harmless)\??"
    r"|(?:is)?no[nt](?:toxic|spam|offensive|abusive|harmful)\??"
)


@dataclass(frozen=True, slots=True)
class Labelling:
    table: Table
    label_column: str | None
    # Each category's column.
    category_columns: Mapping[str, str]
    harmful_labels: frozenset[str]

    def read(self, record: Record) -> tuple[bool, dict[str, float]]:
        """Whether the row is harmful, and the categories that it labels."""
        categories = self._categories(record)
        if self.label_column is None:
            if not categories:
                raise self.table.fault(record, "every category is empty. Put 0 or 1 in one.")
            return any(categories.values()), categories
        label = self._label(record, self.label_column)
        return label.harmful, dict.fromkeys(label.categories, 1.0) | categories

    def _label(self, record: Record, column: str) -> Label:
        value = self.table.cell(record, column)
        if not value.strip():
            raise self.table.fault(record, f"{column!r} is empty. Label the row, or remove it.")
        label = parse_label(value)
        if self.harmful_labels:
            harmful = label_key(value) in self.harmful_labels
            return Label(harmful, label.categories if label and harmful else ())
        if label is None:
            raise self.table.fault(
                record,
                f"{describe(value)} in {column!r} isn't a known label. Use 0 or 1, name each "
                "harmful label with --harmful-label VALUE, or choose another --label-column.",
            )
        if parse_yes_no(value) is not None and _ASKS_IF_HARMLESS.fullmatch(header_key(column)):
            raise self.table.fault(
                record,
                f"{describe(value)} in {column!r} could mean harmful or harmless. "
                "Name the harmful value with --harmful-label VALUE.",
            )
        return label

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
        and (column != label_column or _holds_yes_no(table, records, column))
    }
    if label_column is None and (wanted.harmful_labels or not category_columns):
        label_column = _guess_label_column(table, records, text_column)
    if label_column == text_column:
        raise column_error(table, f"{text_column!r} can't be both message and label", "--column")
    return Labelling(table, label_column, category_columns, wanted.harmful_labels)


def _holds_yes_no(table: Table, records: Sequence[Record], column: str) -> bool:
    return all(parse_yes_no(table.cell(record, column)) is not None for record in records)


def _guess_label_column(table: Table, records: Sequence[Record], text_column: str) -> str:
    others = [column for column in unknown_columns(table) if column != text_column]
    # Among several columns, a 0 or a "yes" may answer any question. "Toxic" answers only ours.
    if len(table.columns) > 2:
        others = [column for column in others if _holds_verdicts(records, header_key(column))]
    if len(others) != 1:
        raise column_error(table, "no column is named for the labels", "--label-column")
    return others[0]


def _holds_verdicts(records: Sequence[Record], key: str) -> bool:
    values = (record.cells.get(key) for record in records)
    return all(isinstance(v, str) and parse_label(v) and parse_yes_no(v) is None for v in values)
