"""Which rows each of the starter's models learns from."""

import random
from collections import defaultdict
from collections.abc import Iterable, Sequence

from presend.files.example import Example, Split
from presend_training.chat import read_chat
from presend_training.chat.rows import Part
from presend_training.forests.fit import SEED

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

# The teacher is slow, so it gets mostly the sets that take most understanding.
TEACHER: Quotas = {
    "edos": (5_000, 10_000),
    "dynahate": (5_000, 5_500),
    "measuring_hate": (500, 500),
    "hatemoji_build": (600, 600),
    "toxic_spans": (2_200, 0),
    "sbic": (3_000, 2_500),
    "convabuse": (420, 1_700),
    "davidson": (800, 800),
    "jigsaw_toxic_lowercased": (700, 400),
    "jigsaw_sample": (300, 300),
    "wiki_context": (100, 300),
    "paradetox": (800, 200),
    "sms_spam": (400, 700),
    "smishing": (200, 100),
    "chitchat": (0, 5_000),
    "goemotions": (0, 1_500),
}

# What the encoder goes over in its last stage, with the teacher's opinion of each row.
DISTILLED: Quotas = {
    "edos": (3_335, 10_362),
    "dynahate": (8_000, 8_000),
    "measuring_hate": (2_500, 2_500),
    "hatemoji_build": (1_200, 1_200),
    "toxic_spans": (5_000, 0),
    "sbic": (1_974, 1_648),
    "convabuse": (420, 1_124),
    "davidson": (1_500, 1_500),
    "jigsaw_toxic_lowercased": (1_300, 800),
    "jigsaw_sample": (300, 600),
    "wiki_context": (100, 600),
    "paradetox": (1_800, 600),
    "sms_spam": (465, 2_000),
    "smishing": (239, 200),
    "chitchat": (0, 16_000),
    "goemotions": (0, 4_000),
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
    "sms_spam": (50, 450),
    "smishing": (38, 0),
    "chitchat": (0, 3_000),
}


class Rows:
    def __init__(self, public: Sequence[Example], sample: int | None) -> None:
        """`sample` caps each set of rows, for a quick trial of the whole path."""
        self._sample = sample
        # Test rows are dropped here, so that no part of the recipe can see one.
        self.public: dict[Split, list[Example]] = {
            "train": [example for example in public if example.split == "train"],
            "dev": [example for example in public if example.split == "dev"],
        }

    def drawn(self, split: Split, quotas: Quotas, purpose: str) -> list[Example]:
        return draw(self.public[split], quotas, purpose)[: self._sample]

    def for_the_forest(self) -> list[Example]:
        return self.drawn("train", FOREST, "forest") + self.chat("train", "hard", "transfer")

    def chat(self, *parts: Part) -> list[Example]:
        examples = [example for part in parts for example in read_chat(part)]
        random.Random(SEED).shuffle(examples)
        return examples[: self._sample]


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
