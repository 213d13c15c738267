"""A team's labelled files, made ready: duplicates and conflicts set aside."""

import hashlib
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from presend.errors import InputFileError
from presend.files.example import Example
from presend.text.fold import fold

_HELD_OUT_SHARE = 0.2
_MOST_HELD_OUT = 2_000
_MOST_LISTED = 10


@dataclass(frozen=True)
class DistinctRows:
    examples: list[Example]
    duplicates: int
    # Each is the rows of one message that don't agree on its label.
    conflicts: list[list[Example]]

    def remarks(self) -> list[str]:
        lines = [f"{self.duplicates:,} duplicate rows counted once."] if self.duplicates else []
        if self.conflicts:
            lines.append(
                f"{len(self.conflicts):,} messages have conflicting labels. "
                "The majority's label is used, and a tie is left out:"
            )
        for rows in self.conflicts[:_MOST_LISTED]:
            lines.append("  " + "; ".join(map(_describe, rows[:_MOST_LISTED])))
        if len(self.conflicts) > _MOST_LISTED:
            lines.append(f"  and {len(self.conflicts) - _MOST_LISTED:,} more")
        return lines


def distinct(examples: Sequence[Example]) -> DistinctRows:
    same: dict[str, list[Example]] = defaultdict(list)
    for example in examples:
        same[_key(example.text)].append(example)
    kept, conflicts, duplicates = [], [], 0
    # By key, so that the order of a file's rows doesn't change the model.
    for _, rows in sorted(same.items()):
        harmful = [row for row in rows if row.harmful]
        harmless = [row for row in rows if not row.harmful]
        duplicates += len(rows) - bool(harmful) - bool(harmless)
        if harmful and harmless:
            conflicts.append(rows)
        if len(harmful) != len(harmless):
            kept.append(max(harmful, harmless, key=len)[0])
    conflicts.sort(key=lambda rows: (rows[0].source, rows[0].row))
    return DistinctRows(kept, duplicates, conflicts)


def hold_out(
    examples: Sequence[Example], least_of_each: int = 5
) -> tuple[list[Example], list[Example]]:
    """Rows to fit on, and a fifth of each label to measure on."""
    share = min(_HELD_OUT_SHARE, _MOST_HELD_OUT / max(len(examples), 1))
    fitting, held_out = [], []
    for label, name in ((True, "harmful"), (False, "harmless")):
        rows = [example for example in examples if example.harmful is label]
        if len(rows) < least_of_each:
            raise InputFileError(
                f"training needs at least {least_of_each} different {name} messages, "
                f"and these files have {len(rows)}"
            )
        count = max(1, round(share * len(rows)))
        held_out += rows[:count]
        fitting += rows[count:]
    return fitting, held_out


def _key(text: str) -> str:
    # Hashed, so that sorting by it also shuffles.
    return hashlib.sha256(" ".join(fold(text).text.split()).encode()).hexdigest()


def _describe(example: Example) -> str:
    return f"{example.source} row {example.row}: {'harmful' if example.harmful else 'harmless'}"
