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

# The columns are named below. The forest gets no hate set: their harmless rows are unknown, and
# without those a forest learns that naming a group is abuse.
_QUOTAS = {
    "edos": ((0, 0), (7500, 18000), (3300, 8500), (5000, 10000), (3335, 10362), (470, 1490)),
    "dynahate": ((0, 0), (11000, 12000), (3000, 3000), (5000, 5500), (8000, 8000), (260, 230)),
    "measuring_hate": ((0, 0), (3500, 3500), (700, 700), (500, 500), (2500, 2500), (100, 100)),
    "hatemoji_build": ((0, 0), (2300, 2300), (600, 600), (600, 600), (1200, 1200), (0, 0)),
    "toxic_spans": ((2000, 0), (7800, 0), (2500, 0), (2200, 0), (5000, 0), (300, 0)),
    "sbic": ((1500, 1500), (4000, 3300), (2000, 1600), (3000, 2500), (1974, 1648), (335, 300)),
    "convabuse": ((200, 1100), (600, 2200), (600, 2200), (420, 1700), (420, 1124), (25, 120)),
    "davidson": ((2500, 1500), (3000, 3000), (1200, 1000), (800, 800), (1500, 1500), (150, 150)),
    "jigsaw_toxic_lowercased": (
        (2500, 1500), (3500, 2500), (1500, 800), (700, 400), (1300, 800), (200, 200),
    ),
    "jigsaw_sample": ((400, 1500), (400, 1500), (400, 600), (300, 300), (300, 600), (35, 200)),
    "wiki_context": ((0, 0), (200, 1500), (100, 600), (100, 300), (100, 600), (0, 0)),
    "paradetox": ((2000, 1000), (3000, 1500), (1500, 300), (800, 200), (1800, 600), (0, 0)),
    "sms_spam": ((450, 2000), (1000, 3500), (700, 2000), (400, 700), (465, 2000), (50, 450)),
    "smishing": ((230, 300), (500, 340), (300, 200), (200, 100), (239, 200), (38, 0)),
    "chitchat": ((0, 22000), (0, 14000), (0, 10000), (0, 5000), (0, 16000), (0, 3000)),
    "goemotions": ((0, 7000), (0, 7000), (0, 3000), (0, 1500), (0, 4000), (0, 0)),
}  # fmt: skip

# For the forest; the encoder's first stage; its chat stages, so as not to forget the first; the
# teacher; the distillation; and, from development rows, the calibration.
FOREST, BROAD, REPLAY, TEACHER, DISTILLED, TUNING = (
    {source: counts[column] for source, counts in _QUOTAS.items()} for column in range(6)
)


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
