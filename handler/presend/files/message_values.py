"""Judge whether a column that isn't named for messages could still hold them."""

import re
from collections.abc import Sequence

from presend.files.column_names import METADATA_WORDS
from presend.files.dialect import header_words
from presend.files.id_columns import is_kept
from presend.files.labels import parse_label

_LONGEST_DATUM = 300
_DATUM = re.compile(
    r"""(?:[-+$€£(]\s?)?[.,]?\d[\d\s.,:/()+\-TZ]*+(?:e[-+]?\d+|[ap]m|utc|gmt|[%$€£])?  # or a date
    | (?:\w{3},?\s)?(?:\d\d?[\s-])?(?:jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec)[a-z]{0,6}
      [\s.-]+\d[\d\s,:+-]*+(?:[ap]m|utc|gmt)?
    | (?=\S*\d)[a-z\d_.:\#/-]+  # a code, such as a UUID
    | [^\s@]+@[^\s@]+\.\w+ | https?://\S+
    | true | false | null | nan""",
    re.IGNORECASE | re.VERBOSE,
)
_LEAST_TEXT_SHARE = 0.2
_LEAST_ROWS_TO_SEE_REPEATS = 6


def is_datum(value: str) -> bool:
    """Whether a value is a number, a date, a code or an address."""
    return len(value) <= _LONGEST_DATUM and bool(_DATUM.fullmatch(value.strip()))


def holds_text(values: Sequence[str]) -> bool:
    return sum(not is_datum(value) for value in values) > len(values) * _LEAST_TEXT_SHARE


def names_metadata(column: str) -> bool:
    return is_kept(column) or not METADATA_WORDS.isdisjoint(header_words(column)[-1:])


def holds_choices(values: Sequence[str]) -> bool:
    """Whether the values are labels, or a few single words that recur, as statuses do."""
    distinct = set(values)
    if len(distinct) < 2:
        return False
    if all(map(parse_label, distinct)):
        return True
    recur = len(values) >= max(_LEAST_ROWS_TO_SEE_REPEATS, 2 * len(distinct))
    return recur and all(value.isascii() and value.isalpha() for value in distinct)
