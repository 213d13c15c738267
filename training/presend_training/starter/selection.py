"""Which rows the starter's forest learns from."""

import random
from collections import defaultdict
from collections.abc import Iterable

from presend_training.example import Example

# The most (harmful, harmless) rows to take from each source. The hate sets are left out: their
# harmless rows are unknown, and without those a forest learns that naming a group is abuse.
FOREST_QUOTAS = {
    "private_chat": (20_000, 20_000),
    "chitchat": (0, 22_000),
    "goemotions": (0, 7_000),
    "convabuse": (2_000, 2_000),
    "davidson": (2_500, 1_500),
    "sbic": (1_500, 1_500),
    "jigsaw_sample": (500, 1_500),
    "jigsaw_toxic_lowercased": (2_500, 1_500),
    "toxic_spans": (2_000, 0),
    "paradetox": (2_000, 1_000),
    "sms_spam": (500, 2_000),
    "smishing": (300, 300),
}


def within_quotas(examples: Iterable[Example], quotas: dict[str, tuple[int, int]]) -> list[Example]:
    groups: dict[tuple[str, bool], list[Example]] = defaultdict(list)
    for example in examples:
        if example.source in quotas and example.harmful is not None:
            groups[example.source, example.harmful].append(example)
    chosen = []
    for (source, harmful), rows in sorted(groups.items()):
        random.Random(source).shuffle(rows)
        chosen += rows[: quotas[source][0 if harmful else 1]]
    return chosen
