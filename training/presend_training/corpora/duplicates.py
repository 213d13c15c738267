"""Keep one copy of each message, so that nothing scored was trained on."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

from presend.files.example import Example
from presend_training.corpora.keys import duplicate_key
from presend_training.corpora.row import PRESUMED, Row


def remove_duplicates(rows: Sequence[Row]) -> list[Example]:
    """Return the survivors in their first order. Official test rows all survive, unchanged.

    Otherwise an official dev row wins, and failing that the first copy. Letting a hashed test row
    win would move every common message ("hi", "lol") out of training.
    """
    copies: defaultdict[str, list[int]] = defaultdict(list)
    for index, row in enumerate(rows):
        copies[duplicate_key(row.example.text)].append(index)

    survivors: dict[int, Example] = {}
    for indices in copies.values():
        if len(indices) == 1:
            survivors[indices[0]] = rows[indices[0]].example
            continue
        official = [index for index in indices if rows[index].official_split]
        if tests := [index for index in official if rows[index].example.split == "test"]:
            survivors.update((index, rows[index].example) for index in tests)
            continue
        winner = next((i for i in official if rows[i].example.split == "dev"), indices[0])
        others = (rows[index].example for index in indices if index != winner)
        survivors[winner] = reduce(_merge, others, rows[winner].example)
    return [survivors[index] for index in sorted(survivors)]


def _merge(kept: Example, copy: Example) -> Example:
    """Add the labels that `kept` lacks. Spans stay behind: they index the copy's own text."""
    if copy.group == PRESUMED:
        return kept
    if kept.group == PRESUMED and copy.harmful is not None:
        kept = replace(kept, harmful=None, group="")
    if _contradict(kept, copy):
        return kept
    return replace(
        kept,
        harmful=copy.harmful if kept.harmful is None else kept.harmful,
        agreement=copy.agreement if kept.agreement is None else kept.agreement,
        categories={**copy.categories, **kept.categories},
        misogyny_type=kept.misogyny_type or copy.misogyny_type,
    )


def _contradict(first: Example, second: Example) -> bool:
    return {first.harmful, second.harmful} == {True, False} or any(
        (first.categories[name] >= 0.5) != (second.categories[name] >= 0.5)
        for name in first.categories.keys() & second.categories.keys()
    )
