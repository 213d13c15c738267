"""Which rows each of the starter's models learns from."""

import random
from collections import defaultdict
from collections.abc import Iterable

from presend_training.example import Example

# For each source, how many harmful rows and how many others.
Quotas = dict[str, tuple[int, int]]

# The hate sets are left out: their harmless rows are unknown, and without those a forest learns
# that naming a group is abuse.
FOREST: Quotas = {
    "chitchat": (0, 22_000),
    "goemotions": (0, 7_000),
    "convabuse": (200, 1_100),
    "davidson": (2_500, 1_500),
    "sbic": (1_500, 1_500),
    "jigsaw_sample": (400, 1_500),
    "jigsaw_toxic_lowercased": (2_500, 1_500),
    "toxic_spans": (2_000, 0),
    "paradetox": (2_000, 1_000),
    "sms_spam": (450, 2_000),
    "smishing": (230, 300),
}

# The encoder's first stage: abuse in general, from public data alone.
BROAD: Quotas = {
    "edos": (7_500, 18_000),
    "dynahate": (11_000, 12_000),
    "measuring_hate": (3_500, 3_500),
    "hatemoji_build": (2_300, 2_300),
    "toxic_spans": (7_800, 0),
    "sbic": (4_000, 3_300),
    "convabuse": (600, 2_200),
    "davidson": (3_000, 3_000),
    "jigsaw_toxic_lowercased": (3_500, 2_500),
    "jigsaw_sample": (400, 1_500),
    "wiki_context": (200, 1_500),
    "paradetox": (3_000, 1_500),
    "sms_spam": (1_000, 3_500),
    "smishing": (500, 340),
    "chitchat": (0, 14_000),
    "goemotions": (0, 7_000),
}

# What the second stage, on private chat, goes over again so as not to forget it.
REPLAY: Quotas = {
    "edos": (3_300, 8_500),
    "dynahate": (3_000, 3_000),
    "measuring_hate": (700, 700),
    "hatemoji_build": (600, 600),
    "toxic_spans": (2_500, 0),
    "sbic": (2_000, 1_600),
    "convabuse": (600, 2_200),
    "davidson": (1_200, 1_000),
    "jigsaw_toxic_lowercased": (1_500, 800),
    "jigsaw_sample": (400, 600),
    "wiki_context": (100, 600),
    "paradetox": (1_500, 300),
    "sms_spam": (700, 2_000),
    "smishing": (300, 200),
    "chitchat": (0, 10_000),
    "goemotions": (0, 3_000),
}

# Development rows for the blend and the calibration.
TUNING: Quotas = {
    "edos": (470, 1_490),
    "dynahate": (260, 230),
    "measuring_hate": (100, 100),
    "toxic_spans": (300, 0),
    "sbic": (335, 300),
    "convabuse": (25, 120),
    "davidson": (150, 150),
    "jigsaw_toxic_lowercased": (200, 200),
    "jigsaw_sample": (35, 200),
    "sms_spam": (50, 250),
    "smishing": (38, 0),
    "chitchat": (0, 3_000),
}


def draw(examples: Iterable[Example], quotas: Quotas, purpose: str) -> list[Example]:
    """Fill each quota at random. A set is gone through whole before any row is repeated."""
    groups: dict[tuple[str, bool], list[Example]] = defaultdict(list)
    for example in examples:
        if example.source in quotas:
            groups[example.source, bool(example.harmful)].append(example)
    drawn = []
    for (source, harmful), rows in sorted(groups.items()):
        random.Random(f"{purpose} {source}").shuffle(rows)
        drawn += [rows[i % len(rows)] for i in range(quotas[source][0 if harmful else 1])]
    random.Random(purpose).shuffle(drawn)
    return drawn


def scaled(quotas: Quotas, factor: float) -> Quotas:
    return {source: (round(a * factor), round(b * factor)) for source, (a, b) in quotas.items()}
