"""Name the columns of a table that has no header, where its values leave no doubt."""

from collections import Counter
from collections.abc import Sequence

from presend.errors import InputFileError
from presend.files.delimited import Row
from presend.files.labels import label_key, parse_label
from presend.files.table import Wanted


def infer_columns(sample: Sequence[Row], wanted: Wanted) -> list[str] | None:
    """Names for one column of messages, perhaps beside one of labels or numbers."""
    width = Counter(len(row.cells) for row in sample).most_common(1)[0][0]
    rows = [row.cells for row in sample if len(row.cells) == width]
    used = [index for index in range(width) if any(cells[index].strip() for cells in rows)]
    columns = [""] * width
    if len(used) == 2:
        shares = {index: _label_share([cells[index] for cells in rows], wanted) for index in used}
        text, label = sorted(used, key=shares.__getitem__)
        if shares[label] <= max(0.5, shares[text]) or not _starts_with_data(sample, label, wanted):
            return None
        columns[text], columns[label] = "message", "label"
        return columns
    if len(used) == 1:
        columns[used[0]] = "message"
        return columns
    return None


def no_header_error(name: str, unit: str, first: Row, wanted: Wanted) -> InputFileError:
    """The first row isn't quoted: without a header, it is someone's message."""
    if wanted.named_columns:
        asked = " or ".join(repr(c) for c in (wanted.text_column, wanted.label_column) if c)
        cause = f"no header has a column named {asked}. Check the name, or add a header."
    elif wanted.labels:
        cause = (
            "no header names the message and label columns. Add a 'message,label' header, "
            "or name yours with --column and --label-column."
        )
    else:
        cause = (
            "no header names the message column. Head it 'message', or name yours with --column. "
            "If each line is one message, save the file as .txt."
        )
    return InputFileError(f"{name}, {unit} {first.number}: {cause}")


def _is_label(value: str, wanted: Wanted) -> bool:
    key = label_key(value)
    return bool(parse_label(value)) or key.isdigit() or key in wanted.harmful_labels


def _label_share(values: list[str], wanted: Wanted) -> float:
    if wanted.harmful_labels & set(map(label_key, values)):
        return 1.0
    return sum(_is_label(value, wanted) for value in values) / len(values)


def _starts_with_data(sample: Sequence[Row], label: int, wanted: Wanted) -> bool:
    """A first row with a label like no other may be a header that we don't know."""
    first, *rest = ("".join(row.cells[label : label + 1]) for row in sample)
    return _is_label(first, wanted) or (bool(first.strip()) and first in rest)
